"""Assigns entities to buckets, and works out what a load adds to a bucket and removes from it."""

from collections import defaultdict
from collections.abc import Iterable

import msgspec
from msgspec import Raw, Struct

from operum.loader.collocate.ids import new_id
from operum.loader.emit.entity_data import RECORD, EntityData

# A smaller bucket makes an update quicker, and a larger one gives gzip more repeats to find.
_RECORDS_PER_BUCKET = 8
_FEWEST_BUCKETS = 16
_ENTITY_DATA_LIST = msgspec.msgpack.Decoder(list[EntityData])


class BucketChange(Struct, array_like=True, gc=False):
    """The entity data that one chunk of records adds to a bucket, or removes from it."""

    bucket: int
    adds: bool
    entity_data: Raw
    """It is decoded only when its bucket is written, which keeps a worker's memory small."""


def bucket_count(records: int) -> int:
    """Returns a power of two, so that the number seldom changes as a catalogue grows."""
    count = _FEWEST_BUCKETS
    while 2 * count <= records // _RECORDS_PER_BUCKET:
        count *= 2
    return count


def bucket_of(path: str, buckets: int) -> int:
    """Chooses by the first half of the sixteen-digit hash in which an entity's path ends."""
    digits = new_id(path) if path.startswith(RECORD) else path
    return int(digits[-16:-8], 16) * buckets // 16**8


def bucket_changes(
    entity_data: Iterable[EntityData], buckets: int, *, adds: bool
) -> list[BucketChange]:
    by_bucket = defaultdict(list)
    for data in entity_data:
        by_bucket[bucket_of(data.path, buckets)].append(data)
    encode = msgspec.msgpack.encode
    return [BucketChange(bucket, adds, Raw(encode(own))) for bucket, own in by_bucket.items()]


def difference(
    changes: Iterable[BucketChange],
) -> tuple[dict[str, EntityData], dict[str, EntityData]]:
    """Returns what is added and what is removed, by path, except where the two are the same."""
    added: dict[str, EntityData] = {}
    removed: dict[str, EntityData] = {}
    for change in changes:
        whole = added if change.adds else removed
        for data in _ENTITY_DATA_LIST.decode(change.entity_data):
            known = whole.setdefault(data.path, data)
            if known is not data:
                known.mentions += data.mentions
                known.links += data.links
    for path in [path for path in removed if removed[path] == added.get(path)]:
        # The entity that a record describes is always written again, because its findings quote
        # more of the record than its data holds.
        if not any(mention.metadata for mention in added[path].mentions):
            del added[path], removed[path]
    return added, removed
