"""Emits entities a bucket at a time. A bucket is one gzip member of each dump.

A load changes the data of some entities, and only their buckets are written again. A first load
writes every bucket.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

import msgspec
from msgspec import Struct

from operum.loader.emit.buckets.changes import BucketChange, bucket_of, difference
from operum.loader.emit.buckets.result import ENTITY_DATA, EmitResult, EmitResultBuilder, Purpose
from operum.loader.emit.entity_data import EntityData
from operum.loader.emit.writers.entities import EmittedEntity, concept_entities, write_entity
from operum.loader.emit.writers.nodes import ConceptUse, TripleBuffer
from operum.loader.tasks.bucket_files import BucketFile
from operum.loader.tasks.spool import packed, read_partition, unpacked

_ENTITY_DATA_LIST = msgspec.msgpack.Decoder(list[EntityData])
_CHANGES = msgspec.msgpack.Decoder(list[BucketChange])


class Emitter(Struct, frozen=True):
    base_url: str
    folder: Path
    buckets: int
    purpose: Purpose
    earlier: BucketFile | None = None
    """The entity data of the snapshot that is being updated."""

    def __call__(self, task: tuple[int, list[Path]]) -> EmitResult:
        """Emits the buckets of one partition, reading its part of each spool."""
        partition, spools = task
        changes = defaultdict(list)
        for spool in spools:
            for change in _CHANGES.decode(read_partition(spool, partition)):
                changes[change.bucket].append(change)
        builder = self._builder(f"emitted-{partition}")
        for bucket in sorted(changes):
            self._emit_bucket(bucket, changes.pop(bucket), builder)
        return builder.finish()

    def _emit_bucket(
        self, bucket: int, changes: list[BucketChange], builder: EmitResultBuilder
    ) -> None:
        added, removed = difference(changes)
        if not (added or removed):
            return
        before = self._earlier_data(bucket)
        changed = added.keys() | removed.keys()
        after = dict(before)
        for path in changed:
            after[path] = before.get(path, EntityData(path)).changed(
                added.get(path), removed.get(path)
            )
        entity_data = [after[path] for path in sorted(after) if after[path]]
        if self.purpose is Purpose.SERVE:
            builder.add_member(ENTITY_DATA, bucket, packed(msgspec.msgpack.encode(entity_data)))
        old = self._write_entities(before[path] for path in changed if path in before)
        builder.add_bucket(bucket, list(self._write_entities(entity_data)), list(old), changed)

    def concepts(self, before: Iterable[ConceptUse], after: Iterable[ConceptUse]) -> EmitResult:
        """Emits the bucket of concepts, which can be written only after all the others."""
        old, new = (concept_entities(self.base_url, uses) for uses in (before, after))
        differing = {(one.path, one.text) for one in old} ^ {(one.path, one.text) for one in new}
        changed = {path for path, _ in differing}
        builder = self._builder("emitted-concepts")
        if changed:
            builder.add_bucket(
                self.buckets, new, [one for one in old if one.path in changed], changed
            )
        return builder.finish()

    def for_revalidation(self, task: tuple[int, list[str]]) -> EmitResult:
        """Writes batches of unchanged entities that link to a node whose summary has changed."""
        number, paths = task
        builder = self._builder(f"revalidated-{number}")
        for bucket, own in groupby(paths, lambda path: bucket_of(path, self.buckets)):
            entity_data = self._earlier_data(bucket)
            builder.add_to_batch(self._write_entities(entity_data[path] for path in own))
        return builder.finish()

    def _builder(self, name: str) -> EmitResultBuilder:
        return EmitResultBuilder(
            self.folder / name, self.base_url, self.purpose, bool(self.earlier)
        )

    def _earlier_data(self, bucket: int) -> dict[str, EntityData]:
        member = self.earlier.member(bucket) if self.earlier else b""
        if not member:
            return {}
        return {one.path: one for one in _ENTITY_DATA_LIST.decode(unpacked(member))}

    def _write_entities(self, entity_data: Iterable[EntityData]) -> Iterator[EmittedEntity]:
        return (write_entity(TripleBuffer(self.base_url), data) for data in entity_data)
