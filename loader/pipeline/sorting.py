"""Divides descriptions among the entities that they mention, and sorts the parts into buckets."""

from collections.abc import Iterable
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from operum.loader.collocate.placement import CollocationResult, Move
from operum.loader.emit.buckets.changes import BucketChange, bucket_changes
from operum.loader.emit.entity_data import RecordRows
from operum.loader.emit.gathering import EntityCollector
from operum.loader.emit.joins import kind_of
from operum.loader.emit.placement import place
from operum.loader.pipeline.describing import ChunkResult, DescribedRecord, Describer
from operum.loader.read.notices import NO_PUBLICATION, finding
from operum.loader.tasks.spool import write_spool
from operum.marc import Kind, Notice
from operum.store.index.rows import PublicRecord
from operum.store.records.record_store import SourceRecord

_DESCRIBED = msgspec.msgpack.Decoder(list[DescribedRecord])
_COLLOCATION_RESULT = msgspec.msgpack.Decoder(CollocationResult)


class UpdateTask(Struct, frozen=True):
    """Records whose earlier data an update removes, and whose present data it adds."""

    spool: Path
    moves: list[Move]
    before: list[SourceRecord]
    after: list[SourceRecord]


class Sorter(Struct, frozen=True):
    describer: Describer
    buckets: int
    partitions: int
    publishing: bool

    def __call__(self, task: tuple[Path, Path, list[bytes]]) -> ChunkResult:
        """Reads a chunk's saved descriptions, applies their placements, and writes its spool."""
        file, spool, placements = task
        chunk = ChunkResult()
        collocated = zip(_DESCRIBED.decode(file.read_bytes()), placements, strict=True)
        self._save(spool, self._changes(collocated, chunk, adds=True))
        return chunk

    def redo(self, task: UpdateTask) -> ChunkResult:
        """Writes the spool of an update. The result's tally is the difference from before."""
        moves = {move.key: move for move in task.moves}
        old, earlier_chunk = self.describer.describe_all(task.before)
        new, chunk = self.describer.describe_all(task.after)
        chunk.tally.subtract(earlier_chunk.tally)
        before = ((one, moves[one.origin.parts].before) for one in old)
        after = ((one, moves[one.origin.parts].after) for one in new)
        removed = self._changes(before, earlier_chunk, adds=False)
        self._save(task.spool, removed + self._changes(after, chunk, adds=True))
        return chunk

    def _changes(
        self, records: Iterable[tuple[DescribedRecord, bytes]], chunk: ChunkResult, *, adds: bool
    ) -> list[BucketChange]:
        collector = EntityCollector(self.describer.base_url)
        for one, encoded in records:
            collocated, origin = _COLLOCATION_RESULT.decode(encoded), one.origin
            if origin.kind is Kind.HOLDINGS and not collocated.placement.holdings_of:
                chunk.findings.append(finding(origin, _no_publication(one)))
            if path := place(one.description, collocated.placement):
                collector.add(origin, one.description, collocated.placement)
                if self.publishing:
                    collector.add_record_rows(origin, _record_rows(one, path, collocated))
        return bucket_changes(collector.all(), self.buckets, adds=adds)

    def _save(self, spool: Path, own: list[BucketChange]) -> None:
        partitions: list[list[BucketChange]] = [[] for _ in range(self.partitions)]
        for change in own:
            partitions[change.bucket * self.partitions // self.buckets].append(change)
        write_spool(spool, partitions)


def _no_publication(one: DescribedRecord) -> Notice:
    numbers = ", ".join(one.description.holdings_of) or one.origin.number.partition("~")[0]
    advice = "Load the bibliographic record too: until then these holdings are not shown."
    return Notice(NO_PUBLICATION.id, "004", numbers, advice)


def _record_rows(one: DescribedRecord, path: str, collocated: CollocationResult) -> RecordRows:
    placings = [replace(placing, place=at) for at, placing in enumerate(collocated.placings)]
    # There is a path for each work that the record names, even if two of them are the same work, so
    # that a harvester can pair them with the record's fields.
    works = path if kind_of(path) == "work" else " ".join(own.id for own in one.description.works)
    return RecordRows(
        PublicRecord(*one.origin.parts, one.dialect, path, one.public, works), placings
    )
