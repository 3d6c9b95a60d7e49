"""Collects the addresses of each record whose placement may have changed, and notes the moves."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import msgspec
from msgspec import Struct

from operum.loader.collocate import matching
from operum.loader.collocate.matching import MentionOutcome, MentionPaths, RecordPaths
from operum.loader.collocate.placement import Move, Target
from operum.loader.collocate.storage.steps.mentions import MANIFESTATION
from operum.loader.collocate.storage.tables import AMONG, EVIDENCE, StoredEvidence, Tables
from operum.loader.tasks.workers import Workers

_OUTCOME = msgspec.msgpack.Decoder(MentionOutcome)

_WORK_PATHS = f"""
SELECT record, work, expression, source, outcome
FROM mentions CROSS JOIN work_paths USING (mention) WHERE record {AMONG} ORDER BY record, at
"""
_OWN_PATHS = f"SELECT record, at, path FROM own_paths WHERE record {AMONG} ORDER BY record, at"
_TARGETS = f"""
SELECT links.record, links.at, path, work FROM links
    CROSS JOIN own_paths ON own_paths.record = target AND own_paths.at = {MANIFESTATION}
    CROSS JOIN mentions ON mentions.record = target AND mentions.at = 0
    CROSS JOIN work_paths USING (mention)
WHERE links.record {AMONG} ORDER BY links.record, links.at
"""
# A record that has itself changed counts as moved, even if its result is the same.
_NOTE_MOVE = """
INSERT INTO moves SELECT ?1, coalesce(result, x'')
FROM (SELECT 1) LEFT JOIN placements ON record = ?1 WHERE result IS NOT ?2 OR ?1 IN changed
"""
_MOVES = """
SELECT source, kind, number, before, result FROM moves
    CROSS JOIN record_evidence USING (record) CROSS JOIN placements USING (record)
ORDER BY source, kind, number
"""


class _PlacementTask(Struct, frozen=True):
    """What the tables have on some records. Each row begins with its record."""

    records: list[StoredEvidence]
    work_paths: list[Any]
    own_paths: list[Any]
    targets: list[Any]


class PlacementStep:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        tables.run("CREATE TEMP TABLE moves (record INTEGER PRIMARY KEY, before)")

    def run(self, workers: Workers) -> None:
        tables = self._tables
        for results in workers.map(_place_records, map(self._task, tables.batches("unplaced"))):
            tables.run_many(_NOTE_MOVE, results)
            tables.run_many("INSERT OR REPLACE INTO placements VALUES (?, ?)", results)

    def _task(self, records: Sequence[int]) -> _PlacementTask:
        tables = self._tables
        return _PlacementTask(
            tables.stored_evidence(records),
            tables.among(_WORK_PATHS, records).fetchall(),
            tables.among(_OWN_PATHS, records).fetchall(),
            tables.among(_TARGETS, records).fetchall(),
        )

    def result(self, record: int | None) -> bytes:
        """Returns the record's encoded `CollocationResult`, or no bytes if it has none."""
        return self._tables.one("SELECT result FROM placements WHERE record = ?", record) or b""

    def moves(self) -> Iterator[Move]:
        """Returns the moves of the records that still exist, in the order of their keys."""
        return (
            Move((source, kind, number), before, after)
            for source, kind, number, before, after in self._tables.run(_MOVES)
        )


def _place_records(task: _PlacementTask) -> list[tuple[int, bytes]]:
    """Returns each record with its encoded `CollocationResult`. This runs in a worker."""
    work_paths = _by_record(task.work_paths)
    own_paths = _by_record(task.own_paths)
    targets = _by_record(task.targets)
    results = []
    for record, evidence, names in task.records:
        own = dict(own_paths[record])
        manifestation = own.pop(MANIFESTATION, "")
        works = [
            MentionPaths(work, expression, source, _OUTCOME.decode(outcome))
            for work, expression, source, outcome in work_paths[record]
        ]
        links = {at: Target(path, work) for at, path, work in targets[record]}
        paths = RecordPaths(manifestation, list(own.values()), names, works, links)
        result = matching.result_of(EVIDENCE.decode(evidence), paths)
        results.append((record, msgspec.msgpack.encode(result)))
    return results


def _by_record(rows: list[Any]) -> dict[int, list[Any]]:
    by_record = defaultdict(list)
    for record, *values in rows:
        by_record[record].append(values)
    return by_record
