"""What a snapshot keeps of its making, so that the next load need redo only what has changed.

Nothing in it is truth: if it is lost, damaged or made in another way, a load builds everything.
"""

import hashlib
from pathlib import Path

import msgspec
from msgspec import Struct

from operum.loader.emit.nodes import ConceptUse
from operum.loader.emit.shares import bucket_count
from operum.loader.emit.sheaf import DOSSIERS
from operum.loader.tasks.bucket_files import BucketFile
from operum.loader.tasks.installation import installation_digest
from operum.store.records.record_store import Key, Origin, RecordStore
from operum.store.settings import Settings
from operum.store.snapshots import inventory
from operum.store.snapshots.inventory import CACHE
from operum.store.snapshots.snapshot import DUMPS, Snapshot

CARDS = "cards.sqlite"
GROUPING = "grouping.sqlite"
_TOTALS = "totals.msgpack"
# A changed record costs several times what it does in a whole build.
_SHARE_TO_UPDATE, _FEW_TO_UPDATE = 0.1, 200


class Totals(Struct):
    fingerprint: str = ""
    buckets: int = 0
    counts: dict[str, int] = {}
    """As in a `Sheaf`, for the whole catalogue."""
    concepts: list[tuple[ConceptUse, int]] = []
    tally: dict[str, int] = {}
    """As in a `Chunk`, for the whole catalogue."""


class Update(Struct, frozen=True):
    """A load that starts from the published snapshot."""

    snapshot: Snapshot
    totals: Totals
    changed: list[Key]
    """Records that are new, different or gone."""
    moved: list[Origin]
    """Records that are the same, but were read from another file or position."""


def bucket_file(snapshot: Path, name: str) -> BucketFile:
    file = snapshot / (CACHE if name == DOSSIERS else DUMPS) / name
    return BucketFile(file, snapshot / CACHE / f"{name}.offsets")


def save_totals(snapshot: Path, totals: Totals) -> None:
    (snapshot / CACHE / _TOTALS).write_bytes(msgspec.msgpack.encode(totals))


def update_of(snapshot: Snapshot, record_store: RecordStore, made_with: str) -> Update | None:
    """None where a whole build is needed, or is quicker."""
    try:
        totals = msgspec.msgpack.decode(
            (snapshot.folder / CACHE / _TOTALS).read_bytes(), type=Totals
        )
    except (OSError, *inventory.UNREADABLE):
        return None
    count = record_store.count()
    if (totals.fingerprint, totals.buckets) != (made_with, bucket_count(count)):
        return None
    changed, moved = record_store.differences()
    if len(changed) > max(_FEW_TO_UPDATE, _SHARE_TO_UPDATE * count):
        return None
    if inventory.fault_of(snapshot.folder, to_update=True):
        return None
    return Update(snapshot, totals, changed, moved)


def fingerprint(settings: Settings, shapes: str) -> str:
    """Of everything, beside the records and decisions, that what is built depends on."""
    chosen = settings.base_url, settings.private, settings.rules, shapes, installation_digest()
    return hashlib.sha256(msgspec.json.encode(chosen, order="deterministic")).hexdigest()
