"""Caches values that are slow to compute, for as long as their snapshot is served."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from operum.store.snapshots.snapshot import Snapshot

T = TypeVar("T")


class SnapshotCache(Generic[T]):
    """Holds values up to a total size, and drops the least recently used ones first.

    A value must not refer to its snapshot, or the snapshot would never be freed.
    """

    def __init__(self, size_of: Callable[[T], int], max_size: int, min_size: int = 0) -> None:
        """`max_size` limits all values together. A value smaller than `min_size` is not cached."""
        self._size_of, self._max_size, self._min_size = size_of, max_size, min_size
        self._values: WeakKeyDictionary[Snapshot, OrderedDict[Hashable, T]] = WeakKeyDictionary()
        self._sizes: WeakKeyDictionary[Snapshot, int] = WeakKeyDictionary()
        self._lock = threading.Lock()

    def get(self, snapshot: Snapshot, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            values = self._values.setdefault(snapshot, OrderedDict())
            if key in values:
                values.move_to_end(key)
                return values[key]
        value = make()
        size = self._size_of(value)
        with self._lock:
            if self._min_size <= size <= self._max_size and key not in values:
                values[key] = value
                size += self._sizes.get(snapshot, 0)
                while size > self._max_size:
                    _, oldest = values.popitem(last=False)
                    size -= self._size_of(oldest)
                self._sizes[snapshot] = size
        return value
