"""What a chunk of records adds to the dossiers of a bucket, and what it takes away."""

from collections import defaultdict
from collections.abc import Iterable

import msgspec
from msgspec import Raw, Struct

from operum.loader.collocate.ids import new_id
from operum.loader.emit.mention import RECORD, Dossier

# So few that a small update writes little again, and enough for gzip to find its repeats.
_RECORDS_PER_BUCKET = 8
_FEWEST_BUCKETS = 16
_DOSSIERS = msgspec.msgpack.Decoder(list[Dossier])


class BucketChange(Struct, array_like=True, gc=False):
    bucket: int
    adds: bool
    dossiers: Raw
    """Decoded only when its bucket is written, which keeps a worker's memory small."""


def bucket_count(records: int) -> int:
    """A power of two, so that the number changes seldom as a catalogue grows."""
    return max(1 << (records // _RECORDS_PER_BUCKET).bit_length() >> 1, _FEWEST_BUCKETS)


def bucket_of(path: str, buckets: int) -> int:
    """An entity's path ends in sixteen hexadecimal digits of a hash."""
    digits = new_id(path) if path.startswith(RECORD) else path
    return int(digits[-16:-8], 16) * buckets >> 32


def shares(dossiers: Iterable[Dossier], buckets: int, *, adds: bool) -> list[BucketChange]:
    by_bucket = defaultdict(list)
    for dossier in dossiers:
        by_bucket[bucket_of(dossier.path, buckets)].append(dossier)
    encode = msgspec.msgpack.encode
    return [BucketChange(bucket, adds, Raw(encode(own))) for bucket, own in by_bucket.items()]


def difference(shares: Iterable[BucketChange]) -> tuple[dict[str, Dossier], dict[str, Dossier]]:
    """What is added and what is removed, by path, except where the two are the same."""
    added: dict[str, Dossier] = {}
    removed: dict[str, Dossier] = {}
    for share in shares:
        whole = added if share.adds else removed
        for dossier in _DOSSIERS.decode(share.dossiers):
            known = whole.setdefault(dossier.path, dossier)
            if known is not dossier:
                known.mentions += dossier.mentions
                known.links += dossier.links
    for path in [path for path in removed if removed[path] == added.get(path)]:
        # The findings on a record's own entity quote more of it than the dossier holds.
        if not any(mention.account for mention in added[path].mentions):
            del added[path], removed[path]
    return added, removed
