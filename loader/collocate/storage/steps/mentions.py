"""Makes the stale records' mentions of works again, now that their names and links are known.

It also enters those records' manifestations and items in the register. Each of these is a group by
itself, and gets its address in the next step.
"""

from collections.abc import Sequence
from typing import NamedTuple

import msgspec
from msgspec import Struct

from operum.loader.collocate import matching
from operum.loader.collocate.matching import (
    Evidence,
    Number,
    RecordContext,
    RecordLink,
    RecordMentions,
    WorkMention,
)
from operum.loader.collocate.storage.components import Components
from operum.loader.collocate.storage.evidence_rows import number_digest
from operum.loader.collocate.storage.register import Entries, Register, encode_members
from operum.loader.collocate.storage.regrouping import RankedMention
from operum.loader.collocate.storage.steps.links import LinkStep
from operum.loader.collocate.storage.tables import (
    AMONG,
    EVIDENCE,
    StoredEvidence,
    Tables,
    digest,
    rank_of,
)
from operum.loader.tasks.workers import Workers

MANIFESTATION = -1
"""The position of a record's manifestation in the table `own_paths`. Its items count from 0."""


class _MentionTask(Struct, frozen=True):
    records: list[StoredEvidence]
    links: dict[int, list[RecordLink]]
    agent_numbers: set[int]


class _MentionRow(NamedTuple):
    record: int
    at: int
    member: int
    features: bytes
    keys: list[int]


class _MentionBatch(Struct):
    """What a worker has made of some records, as rows for the tables."""

    records: list[int]
    mentions: list[_MentionRow] = []
    wordings: list[tuple[str, str, str]] = []
    entries: Entries = msgspec.field(default_factory=Entries)
    """The manifestations and the items."""
    own_entities: list[tuple[int, int, int]] = []
    """Each is a record, a position in it, and the number of the entry for that position."""

    def add(self, record: int, evidence: Evidence, mentions: RecordMentions) -> None:
        origin = evidence.origin
        for at, mention in enumerate(mentions.works):
            encoded = msgspec.msgpack.encode(RankedMention(mention, rank_of(origin.parts, at)))
            member = digest(mention.member)
            self.mentions.append(_MentionRow(record, at, member, encoded, _keys(mention)))
        worded = [mention.member for mention in mentions.works if mention.known_by_wording]
        self.wordings.append(("work", origin.key, encode_members(worded)))
        self.wordings.append(("item", origin.key, encode_members(mentions.items)))
        if mentions.manifestation:
            members = {mentions.manifestation: 1}
            entry = self.entries.add("manifestation", rank_of(origin.parts), members)
            self.own_entities.append((record, MANIFESTATION, entry))
        for at, item in enumerate(mentions.items):
            entry = self.entries.add("item", rank_of(origin.parts, at), {item: 1})
            self.own_entities.append((record, at, entry))


class MentionStep:
    def __init__(
        self, tables: Tables, register: Register, links: LinkStep, components: Components
    ) -> None:
        self._tables, self._register = tables, register
        self._links, self._components = links, components
        tables.run("CREATE TEMP TABLE own_entities (record INT, at, entity INT)")

    def run(self, gone: list[int], workers: Workers) -> None:
        self._store(_MentionBatch(gone))
        for batch in workers.map(_make_mentions, map(self._task, self._tables.batches("stale"))):
            self._store(batch)

    def _task(self, records: Sequence[int]) -> _MentionTask:
        return _MentionTask(
            self._tables.stored_evidence(records),
            self._links.links_of(records),
            self._links.agent_numbers(records),
        )

    def _store(self, batch: _MentionBatch) -> None:
        """A mention that has not changed keeps its node, so its component is not grouped again."""
        tables = self._tables
        query = f"SELECT record, at, features, mention FROM mentions WHERE record {AMONG}"
        outdated = {
            (record, at, features): node
            for record, at, features, node in tables.among(query, batch.records)
        }
        new = []
        for record, at, member, features, keys in batch.mentions:
            if (record, at, features) in outdated:
                del outdated[record, at, features]
            else:
                new.append((self._components.add(keys), record, at, member, features))
        self._components.touch(outdated.values())
        tables.among(f"DELETE FROM mentions WHERE mention {AMONG}", outdated.values())
        tables.run_many("INSERT INTO mentions VALUES (?, ?, ?, ?, ?)", new)
        self._register.add_wordings(batch.wordings)
        offset = self._register.enter(batch.entries)
        tables.run_many(f"INSERT INTO own_entities VALUES (?, ?, ? + {offset})", batch.own_entities)


def _make_mentions(task: _MentionTask) -> _MentionBatch:
    """This runs in a worker."""
    batch = _MentionBatch([stored.record for stored in task.records])
    for record, encoded, names in task.records:
        evidence = EVIDENCE.decode(encoded)
        agent_numbers = _numbers_among(evidence, task.agent_numbers)
        context = RecordContext(names, task.links.get(record, []), agent_numbers)
        batch.add(record, evidence, matching.mentions_of(evidence, context))
    return batch


def _numbers_among(evidence: Evidence, digests: set[int]) -> set[Number]:
    if not digests:
        return set()
    numbers = (number for _, number in matching.numbers_of(evidence))
    return {number for number in numbers if number_digest(number) in digests}


def _keys(mention: WorkMention) -> list[int]:
    """Mentions that may have the same member must be in one component, so a wording is a key."""
    keys = list(map(digest, set(matching.work_keys(mention))))
    if mention.known_by_wording:
        keys.append(digest(mention.member))
    return keys
