"""Writes entities, a bucket at a time. A bucket is one gzip member of each dump.

A load changes the dossiers of some entities, and only their buckets are written. In a first load
that is all of them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

import msgspec
from msgspec import Struct

from operum.loader.emit.entities import EmittedEntity, concept_entities, write_entity
from operum.loader.emit.mention import Dossier
from operum.loader.emit.nodes import ConceptUse, Sheet
from operum.loader.emit.shares import BucketChange, bucket_of, difference
from operum.loader.emit.sheaf import DOSSIERS, Purpose, Sheaf, SheafMaker
from operum.loader.tasks.bucket_files import BucketFile
from operum.loader.tasks.spool import packed, read_partition, unpacked

_DOSSIERS = msgspec.msgpack.Decoder(list[Dossier])
_SHARES = msgspec.msgpack.Decoder(list[BucketChange])


class Emitting(Struct, frozen=True):
    base_url: str
    folder: Path
    buckets: int
    purpose: Purpose
    earlier: BucketFile | None = None
    """The dossiers of the snapshot that is being updated."""

    def __call__(self, task: tuple[int, list[Path]]) -> Sheaf:
        """The buckets of one partition, from its share of each spool."""
        partition, spools = task
        shares = defaultdict(list)
        for spool in spools:
            for share in _SHARES.decode(read_partition(spool, partition)):
                shares[share.bucket].append(share)
        maker = self._maker(f"sheaf-{partition}")
        for bucket in sorted(shares):
            self._bucket(bucket, shares.pop(bucket), maker)
        return maker.finish()

    def _bucket(self, bucket: int, shares: list[BucketChange], maker: SheafMaker) -> None:
        added, removed = difference(shares)
        if not (added or removed):
            return
        before = self._earlier(bucket)
        changed = added.keys() | removed.keys()
        after = dict(before)
        for path in changed:
            after[path] = before.get(path, Dossier(path)).changed(
                added.get(path), removed.get(path)
            )
        dossiers = [after[path] for path in sorted(after) if after[path]]
        if self.purpose is Purpose.SERVE:
            maker.member(DOSSIERS, bucket, packed(msgspec.msgpack.encode(dossiers)))
        old = self._written(before[path] for path in changed if path in before)
        maker.bucket(bucket, list(self._written(dossiers)), list(old), changed)

    def concepts(self, before: Iterable[ConceptUse], after: Iterable[ConceptUse]) -> Sheaf:
        """The last bucket, which can be written only when all others are."""
        old, new = (concept_entities(self.base_url, uses) for uses in (before, after))
        differing = Counter((one.path, one.text) for one in (*old, *new))
        maker = self._maker("sheaf-concepts")
        changed = {path for (path, _), count in differing.items() if count == 1}
        if changed:
            maker.bucket(self.buckets, new, [one for one in old if one.path in changed], changed)
        return maker.finish()

    def again(self, task: tuple[int, list[str]]) -> Sheaf:
        """Entities that have not changed, to be validated again because what they link to has."""
        number, paths = task
        maker = self._maker(f"sheaf-again-{number}")
        for bucket, own in groupby(paths, lambda path: bucket_of(path, self.buckets)):
            dossiers = self._earlier(bucket)
            maker.to_validate(self._written(dossiers[path] for path in own))
        return maker.finish()

    def _maker(self, name: str) -> SheafMaker:
        return SheafMaker(self.folder / name, self.base_url, self.purpose, bool(self.earlier))

    def _earlier(self, bucket: int) -> dict[str, Dossier]:
        member = self.earlier.member(bucket) if self.earlier else b""
        return {one.path: one for one in _DOSSIERS.decode(unpacked(member))} if member else {}

    def _written(self, dossiers: Iterable[Dossier]) -> Iterator[EmittedEntity]:
        return (write_entity(Sheet(self.base_url), dossier) for dossier in dossiers)
