"""What one task of emitting hands back: the outcome of a run of buckets."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from enum import Enum
from hashlib import sha256
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import astuple

from operum.loader.emit.entities import Card, EmittedEntity
from operum.loader.emit.joins import kind_of
from operum.loader.emit.json_lines import json_line
from operum.loader.emit.nodes import Cited, ConceptUse
from operum.loader.emit.rows import rows_of
from operum.loader.tasks.spool import packed, save
from operum.store.export.marcxml import record_xml
from operum.store.snapshots.dumps import JSON_LINES, TRIPLES, records_dump

DOSSIERS = "dossiers"
# Some 100,000 triples: little to hold in memory, and enough to be worth starting an engine on.
_BATCH_BYTES = 16_000_000
_DIGEST_BYTES = 12


class Purpose(Enum):
    CONVERT = "convert"
    CHECK = "check"
    SERVE = "serve"


class Sheaf(Struct):
    batches: list[Path] = []
    """Gzipped triples of the entities that changed. What they cite is beside each, as `.cited`."""
    members: dict[str, dict[int, bytes]] = {}
    """By dump and bucket."""
    added: str = ""
    removed: str = ""
    """In an update, the triples that came and went."""
    stale: list[str] = []
    """Paths of which the earlier snapshot's rows and findings no longer hold."""
    rows: dict[str, list[tuple[Any, ...]]] = {}
    digests: list[tuple[str, bytes | None, str]] = []
    cards: list[Card] = []
    stale_cards: list[str] = []
    """IRIs whose earlier cards no longer hold."""
    concepts: dict[ConceptUse, int] = {}
    """How many more entities use each."""
    counts: dict[str, int] = {}
    """How many more there are of each kind of entity, and in each dump."""


class SheafMaker:
    def __init__(self, stem: Path, base_url: str, purpose: Purpose, updating: bool) -> None:
        self._stem, self._base_url, self._updating = stem, base_url, updating
        self._purpose, self._served = purpose, purpose is Purpose.SERVE
        self._sheaf = Sheaf()
        self._concepts, self._counts = Counter[ConceptUse](), Counter[str]()
        self._added: list[str] = []
        self._removed: list[str] = []
        self._batch: list[bytes] = []
        self._batch_bytes = 0
        self._cited: dict[str, Cited] = {}

    def member(self, dump: str, bucket: int, data: bytes) -> None:
        self._sheaf.members.setdefault(dump, {})[bucket] = data

    def bucket(
        self,
        number: int,
        entities: Sequence[EmittedEntity],
        old: Sequence[EmittedEntity],
        changed: set[str],
    ) -> None:
        """`entities` are all that it now has, and `old` the earlier forms of those that changed."""
        fresh = [one for one in entities if one.path in changed]
        triples = self.to_validate(fresh)
        for one in fresh:
            self._concepts.update(one.concepts)
            if self._purpose is not Purpose.CONVERT:
                self._sheaf.cards += one.cards
        if not self._served:
            return
        if len(fresh) < len(entities):
            triples = packed("".join(one.text for one in entities).encode())
        self.member(TRIPLES, number, triples)
        lines = "".join([json_line(one.lines) for one in entities if one.lines])
        self.member(JSON_LINES, number, packed(lines.encode()))
        digests = self._records(number, entities, old)
        for one in fresh:
            self._count(one, 1)
            self._publish(one, digests.get(one.path) or _digest(one.text.encode()))
        if self._updating:
            self._compare(fresh, old)

    def to_validate(self, entities: Iterable[EmittedEntity]) -> bytes:
        texts = []
        for one in entities:
            texts.append(one.text)
            self._cited |= one.cited
        data = "".join(texts).encode()
        member = packed(data)
        self._batch.append(member)
        self._batch_bytes += len(data)
        if self._batch_bytes >= _BATCH_BYTES:
            self._save_batch()
        return member

    def _save_batch(self) -> None:
        if self._batch_bytes:
            file = self._stem.with_name(f"{self._stem.name}-{len(self._sheaf.batches)}")
            save(file, *self._batch)
            if self._purpose is not Purpose.CONVERT:
                save(file.with_suffix(".cited"), msgspec.msgpack.encode(self._cited))
            self._sheaf.batches.append(file)
        self._batch, self._batch_bytes, self._cited = [], 0, {}

    def _records(
        self, number: int, entities: Sequence[EmittedEntity], old: Sequence[EmittedEntity]
    ) -> dict[str, bytes]:
        """Writes the bucket's members of the MARC dumps, and gives each record's digest."""
        dumps = defaultdict[str, list[bytes]](
            list, {_dump_of(one): [] for one in old if one.served}
        )
        digests = {}
        for one in entities:
            if one.served:
                xml = record_xml(one.served.public, self._base_url)
                dumps[_dump_of(one)].append(xml)
                digests[one.path] = _digest(xml)
        for dump, records in dumps.items():
            self.member(dump, number, packed(b"".join(records)))
        return digests

    def _publish(self, entity: EmittedEntity, digest: bytes) -> None:
        dialect = entity.served.public.dialect if entity.served else ""
        self._sheaf.digests.append((entity.path, digest, dialect))
        for row in rows_of(entity):
            self._sheaf.rows.setdefault(type(row).__name__, []).append(astuple(row))

    def _count(self, entity: EmittedEntity, step: int) -> None:
        if entity.served:
            self._counts[_dump_of(entity)] += step
            return
        self._counts[TRIPLES] += step * len(entity.lines)
        self._counts[JSON_LINES] += step
        if entity.written:
            self._counts[kind_of(entity.path)] += step

    def _compare(self, fresh: Sequence[EmittedEntity], old: Sequence[EmittedEntity]) -> None:
        before = {line for one in old for line in one.lines}
        after = {line for one in fresh for line in one.lines}
        self._added += after - before
        self._removed += before - after
        staying = {one.path for one in fresh}
        cards = {card for one in fresh for card in one.cards}
        for one in old:
            self._count(one, -1)
            self._concepts.subtract(one.concepts)
            self._sheaf.stale.append(one.path)
            self._sheaf.stale_cards += [card[0] for card in one.cards if card not in cards]
            if one.path not in staying:
                self._sheaf.digests.append((one.path, None, ""))

    def finish(self) -> Sheaf:
        self._save_batch()
        sheaf = self._sheaf
        sheaf.added, sheaf.removed = "".join(self._added), "".join(self._removed)
        sheaf.concepts, sheaf.counts = dict(self._concepts), dict(self._counts)
        return sheaf


def _digest(data: bytes) -> bytes:
    return sha256(data).digest()[:_DIGEST_BYTES]


def _dump_of(entity: EmittedEntity) -> str:
    assert entity.served
    return records_dump(entity.served.public.source, entity.served.public.dialect)
