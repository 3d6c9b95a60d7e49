"""Names the files in a snapshot's cache, and decides whether a load can be a small update.

The cache lets the next load redo only what has changed. All of it can be rebuilt: if it is lost,
damaged or made in another way, the load builds everything.
"""

import hashlib
from pathlib import Path

import msgspec
from msgspec import Struct

from operum.loader.emit.buckets.changes import bucket_count
from operum.loader.emit.buckets.result import ENTITY_DATA
from operum.loader.emit.writers.nodes import ConceptUse
from operum.loader.tasks.bucket_files import BucketFile
from operum.loader.tasks.installation import installation_digest
from operum.store.records.record_store import Key, Origin, RecordStore
from operum.store.settings import Settings
from operum.store.snapshots import inventory
from operum.store.snapshots.inventory import CACHE
from operum.store.snapshots.snapshot import DUMPS, Snapshot

SUMMARIES = "summaries.sqlite"
GROUPING = "grouping.sqlite"
_TOTALS = "totals.msgpack"
# A changed record costs several times as much in an update as in a whole build. So an update may
# change a tenth of the records at most, or this many in a small catalogue.
_LARGEST_CHANGED_FRACTION = 0.1
_CHANGES_ALWAYS_ALLOWED = 200


class Totals(Struct):
    """The counts of the whole catalogue, to which an update adds its differences."""

    fingerprint: str = ""
    buckets: int = 0
    counts: dict[str, int] = {}
    """The sum of `EmitResult.counts`."""
    concepts: list[tuple[ConceptUse, int]] = []
    tally: dict[str, int] = {}
    """The sum of `ChunkResult.tally`."""


class Update(Struct, frozen=True):
    """A load that starts from the published snapshot."""

    snapshot: Snapshot
    totals: Totals
    changed: list[Key]
    """Records that are new, different or gone."""
    moved: list[Origin]
    """Records that are the same, but were read from another file or position."""


def bucket_file(snapshot: Path, name: str) -> BucketFile:
    file = snapshot / (CACHE if name == ENTITY_DATA else DUMPS) / name
    return BucketFile(file, snapshot / CACHE / f"{name}.offsets")


def save_totals(snapshot: Path, totals: Totals) -> None:
    (snapshot / CACHE / _TOTALS).write_bytes(msgspec.msgpack.encode(totals))


def plan_update(
    snapshot: Snapshot, record_store: RecordStore, build_fingerprint: str
) -> Update | None:
    """Returns None if a whole build is needed or would be quicker."""
    try:
        totals = msgspec.msgpack.decode(
            (snapshot.folder / CACHE / _TOTALS).read_bytes(), type=Totals
        )
    except (OSError, *inventory.UNREADABLE):
        return None
    count = record_store.count()
    if (totals.fingerprint, totals.buckets) != (build_fingerprint, bucket_count(count)):
        return None
    changed, moved = record_store.differences()
    if len(changed) > max(_CHANGES_ALWAYS_ALLOWED, _LARGEST_CHANGED_FRACTION * count):
        return None
    if inventory.fault_of(snapshot.folder, to_update=True):
        return None
    return Update(snapshot, totals, changed, moved)


def fingerprint(settings: Settings, shapes: str) -> str:
    """Returns a hash of all that a build depends on, apart from the records and decisions."""
    chosen = settings.base_url, settings.private, settings.rules, shapes, installation_digest()
    return hashlib.sha256(msgspec.json.encode(chosen, order="deterministic")).hexdigest()
