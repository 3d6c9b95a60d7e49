"""Lists near misses as lines that a cataloguer can copy into `decisions.csv`."""

from collections.abc import Iterator

from operum.store.index.near_misses import pairs
from operum.store.snapshots.snapshot import Snapshot


def proposed_merges(snapshot: Snapshot) -> Iterator[tuple[str, ...]]:
    return (pair.merge(snapshot.manifest.base_url) for pair in pairs(snapshot))
