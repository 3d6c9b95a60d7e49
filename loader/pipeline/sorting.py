"""Shares placed descriptions out among the entities that they speak of, by bucket."""

from collections.abc import Iterable
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from operum.loader.collocate.placement import CollocationResult, Move
from operum.loader.emit.dossiers import Dossiers
from operum.loader.emit.joins import kind_of
from operum.loader.emit.mention import Served
from operum.loader.emit.placement import place
from operum.loader.emit.shares import BucketChange, shares
from operum.loader.pipeline.describing import Chunk, Described, Describing
from operum.loader.read.notices import NO_PUBLICATION, finding
from operum.loader.tasks.spool import write_spool
from operum.marc import Kind, Notice
from operum.store.index.rows import PublicRecord
from operum.store.records.record_store import SourceRecord

_DESCRIBED = msgspec.msgpack.Decoder(list[Described])
_PLACED = msgspec.msgpack.Decoder(CollocationResult)


class Redoing(Struct, frozen=True):
    """Records of which an update takes back what they gave, and takes what they give now."""

    spool: Path
    moves: list[Move]
    before: list[SourceRecord]
    after: list[SourceRecord]


class Sorting(Struct, frozen=True):
    describing: Describing
    buckets: int
    partitions: int
    served: bool

    def __call__(self, task: tuple[Path, Path, list[bytes]]) -> Chunk:
        """From a chunk's saved descriptions and their placements, to its spool."""
        file, spool, placements = task
        chunk = Chunk()
        placed = zip(_DESCRIBED.decode(file.read_bytes()), placements, strict=True)
        self._save(spool, self._shares(placed, chunk, adds=True))
        return chunk

    def redo(self, task: Redoing) -> Chunk:
        """The tally is the difference, and the findings are those that hold now."""
        moves = {move.key: move for move in task.moves}
        old, taken = self.describing.described(task.before)
        new, chunk = self.describing.described(task.after)
        chunk.tally.subtract(taken.tally)
        before = ((one, moves[one.origin.parts].before) for one in old)
        after = ((one, moves[one.origin.parts].after) for one in new)
        removed = self._shares(before, taken, adds=False)
        self._save(task.spool, removed + self._shares(after, chunk, adds=True))
        return chunk

    def _shares(
        self, records: Iterable[tuple[Described, bytes]], chunk: Chunk, *, adds: bool
    ) -> list[BucketChange]:
        dossiers = Dossiers(self.describing.base_url)
        for one, encoded in records:
            placed, origin = _PLACED.decode(encoded), one.origin
            if origin.kind is Kind.HOLDINGS and not placed.placement.holdings_of:
                chunk.findings.append(finding(origin, _unheld(one)))
            if path := place(one.description, placed.placement):
                dossiers.add(origin, one.description, placed.placement)
                if self.served:
                    dossiers.serve(origin, _served(one, path, placed))
        return shares(dossiers.all(), self.buckets, adds=adds)

    def _save(self, spool: Path, own: list[BucketChange]) -> None:
        partitions: list[list[BucketChange]] = [[] for _ in range(self.partitions)]
        for share in own:
            partitions[share.bucket * self.partitions // self.buckets].append(share)
        write_spool(spool, partitions)


def _unheld(one: Described) -> Notice:
    numbers = ", ".join(one.description.holdings_of) or one.origin.number.partition("~")[0]
    advice = "Load the bibliographic record too: until then these holdings are not shown."
    return Notice(NO_PUBLICATION.id, "004", numbers, advice)


def _served(one: Described, path: str, placed: CollocationResult) -> Served:
    placings = [replace(placing, place=at) for at, placing in enumerate(placed.placings)]
    # One for each work that it embodies, even if two are one, so that a harvester can pair them.
    works = path if kind_of(path) == "work" else " ".join(own.id for own in one.description.works)
    return Served(PublicRecord(*one.origin.parts, one.dialect, path, one.public, works), placings)
