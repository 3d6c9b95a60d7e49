"""Collects what one emit task returns: triples, members of the dumps, index rows and counts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from enum import Enum
from hashlib import sha256
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import astuple

from operum.loader.emit.buckets.index_rows import rows_of
from operum.loader.emit.joins import kind_of
from operum.loader.emit.writers.entities import EmittedEntity, NodeSummary
from operum.loader.emit.writers.nodes import ConceptUse, NodeOrigin
from operum.loader.tasks.spool import packed, save
from operum.store.export.jsonld import json_line
from operum.store.export.marcxml import record_xml
from operum.store.snapshots.dumps import JSON_LINES, TRIPLES, records_dump

ENTITY_DATA = "entity-data"
"""The name of the cache's file that keeps the gathered data of every entity."""
ORIGINS_SUFFIX = ".origins"
# This is about 100,000 triples: little to hold in memory, but enough to be worth starting a SHACL
# engine.
_BATCH_BYTES = 16_000_000
_DIGEST_BYTES = 12


class Purpose(Enum):
    """Says what a build is for, so that it can leave out what is not needed."""

    CONVERT = "convert"
    CHECK = "check"
    SERVE = "serve"


class EmitResult(Struct):
    batches: list[Path] = []
    """Gzipped files of the changed entities' triples, each with a file of its nodes' origins."""
    members: dict[str, dict[int, bytes]] = {}
    """The gzip members, by the name of the dump and then by bucket."""
    added: str = ""
    removed: str = ""
    """In an update, the triples that were added and removed."""
    stale: list[str] = []
    """The paths whose rows and findings in the earlier snapshot are out of date."""
    rows: dict[str, list[tuple[Any, ...]]] = {}
    digests: list[tuple[str, bytes | None, str]] = []
    """For the log of changes: a path, its digest (None if it is gone) and a record's dialect."""
    summaries: list[NodeSummary] = []
    stale_summaries: list[str] = []
    """The nodes whose earlier summaries are out of date."""
    concepts: dict[ConceptUse, int] = {}
    """The change in the number of entities that use each concept."""
    counts: dict[str, int] = {}
    """The change in the number of entities of each kind, and of entries in each dump."""


class EmitResultBuilder:
    def __init__(self, stem: Path, base_url: str, purpose: Purpose, updating: bool) -> None:
        self._stem, self._base_url, self._updating = stem, base_url, updating
        self._purpose, self._publishing = purpose, purpose is Purpose.SERVE
        self._result = EmitResult()
        self._concepts, self._counts = Counter[ConceptUse](), Counter[str]()
        self._added: list[str] = []
        self._removed: list[str] = []
        self._batch: list[bytes] = []
        self._batch_bytes = 0
        self._origins: dict[str, NodeOrigin] = {}

    def add_member(self, dump: str, bucket: int, data: bytes) -> None:
        self._result.members.setdefault(dump, {})[bucket] = data

    def add_bucket(
        self,
        number: int,
        entities: Sequence[EmittedEntity],
        old: Sequence[EmittedEntity],
        changed: set[str],
    ) -> None:
        """Adds a bucket with all its `entities`. `old` has the changed ones as they were."""
        fresh = [one for one in entities if one.path in changed]
        triples = self.add_to_batch(fresh)
        for one in fresh:
            self._concepts.update(one.concepts)
            if self._purpose is not Purpose.CONVERT:
                self._result.summaries += one.summaries
        if not self._publishing:
            return
        if len(fresh) < len(entities):
            triples = packed("".join(one.text for one in entities).encode())
        self.add_member(TRIPLES, number, triples)
        lines = b"".join([json_line(one.lines) for one in entities if one.lines])
        self.add_member(JSON_LINES, number, packed(lines))
        digests = self._add_records(number, entities, old)
        for one in fresh:
            self._count(one, 1)
            self._add_rows(one, digests.get(one.path) or _digest(one.text.encode()))
        if self._updating:
            self._compare(fresh, old)

    def add_to_batch(self, entities: Iterable[EmittedEntity]) -> bytes:
        """Adds the entities' triples to the current batch, and returns them as a gzip member."""
        texts = []
        for one in entities:
            texts.append(one.text)
            self._origins |= one.origins
        data = "".join(texts).encode()
        member = packed(data)
        self._batch.append(member)
        self._batch_bytes += len(data)
        if self._batch_bytes >= _BATCH_BYTES:
            self._save_batch()
        return member

    def _save_batch(self) -> None:
        if self._batch_bytes:
            file = self._stem.with_name(f"{self._stem.name}-{len(self._result.batches)}")
            save(file, *self._batch)
            if self._purpose is not Purpose.CONVERT:
                save(file.with_suffix(ORIGINS_SUFFIX), msgspec.msgpack.encode(self._origins))
            self._result.batches.append(file)
        self._batch, self._batch_bytes, self._origins = [], 0, {}

    def _add_records(
        self, number: int, entities: Sequence[EmittedEntity], old: Sequence[EmittedEntity]
    ) -> dict[str, bytes]:
        """Writes the bucket's members of the MARC dumps, and returns each record's digest."""
        # A dump that has lost its last record of this bucket needs an empty member.
        dumps: dict[str, list[bytes]] = {_dump_of(one): [] for one in old if one.record_rows}
        digests = {}
        for one in entities:
            if one.record_rows:
                xml = record_xml(one.record_rows.public, self._base_url)
                dumps.setdefault(_dump_of(one), []).append(xml)
                digests[one.path] = _digest(xml)
        for dump, records in dumps.items():
            self.add_member(dump, number, packed(b"".join(records)))
        return digests

    def _add_rows(self, entity: EmittedEntity, digest: bytes) -> None:
        dialect = entity.record_rows.public.dialect if entity.record_rows else ""
        self._result.digests.append((entity.path, digest, dialect))
        for row in rows_of(entity):
            self._result.rows.setdefault(row.table, []).append(astuple(row))

    def _count(self, entity: EmittedEntity, step: int) -> None:
        if entity.record_rows:
            self._counts[_dump_of(entity)] += step
            return
        self._counts[TRIPLES] += step * len(entity.lines)
        self._counts[JSON_LINES] += step
        if entity.writer_result:
            self._counts[kind_of(entity.path)] += step

    def _compare(self, fresh: Sequence[EmittedEntity], old: Sequence[EmittedEntity]) -> None:
        before = {line for one in old for line in one.lines}
        after = {line for one in fresh for line in one.lines}
        self._added += after - before
        self._removed += before - after
        staying = {one.path for one in fresh}
        summaries = {summary for one in fresh for summary in one.summaries}
        for one in old:
            self._count(one, -1)
            self._concepts.subtract(one.concepts)
            self._result.stale.append(one.path)
            self._result.stale_summaries += [
                summary.node for summary in one.summaries if summary not in summaries
            ]
            if one.path not in staying:
                self._result.digests.append((one.path, None, ""))

    def finish(self) -> EmitResult:
        self._save_batch()
        result = self._result
        result.added, result.removed = "".join(self._added), "".join(self._removed)
        result.concepts, result.counts = dict(self._concepts), dict(self._counts)
        return result


def _digest(data: bytes) -> bytes:
    return sha256(data).digest()[:_DIGEST_BYTES]


def _dump_of(entity: EmittedEntity) -> str:
    assert entity.record_rows
    return records_dump(entity.record_rows.public.source, entity.record_rows.public.dialect)
