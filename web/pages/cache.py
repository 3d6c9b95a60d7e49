"""What is slow to work out is kept for as long as its snapshot is served, within a bound."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from operum.store.snapshots.snapshot import Snapshot

T = TypeVar("T")


class SnapshotCache(Generic[T]):
    """The least lately used go first. No value may refer to its snapshot, or it would never go."""

    def __init__(self, weigh: Callable[[T], int], most: int, least: int = 0) -> None:
        """`most` bounds the weight of all values; one lighter than `least` is not worth keeping."""
        self._weigh, self._most, self._least = weigh, most, least
        self._values: WeakKeyDictionary[Snapshot, OrderedDict[Hashable, T]] = WeakKeyDictionary()
        self._weights: WeakKeyDictionary[Snapshot, int] = WeakKeyDictionary()
        self._lock = threading.Lock()

    def get(self, snapshot: Snapshot, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            values = self._values.setdefault(snapshot, OrderedDict())
            if key in values:
                values.move_to_end(key)
                return values[key]
        value = make()
        weight = self._weigh(value)
        with self._lock:
            if self._least <= weight <= self._most and key not in values:
                values[key] = value
                weight += self._weights.get(snapshot, 0)
                while weight > self._most:
                    weight -= self._weigh(values.popitem(last=False)[1])
                self._weights[snapshot] = weight
        return value
