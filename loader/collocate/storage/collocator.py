"""Collocation as a build asks for it: evidence in, and the placements that have changed out."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import merge
from pathlib import Path

from operum.loader.collocate.placement import Move
from operum.loader.collocate.storage.collocation import place_records, rows_on
from operum.loader.collocate.storage.evidence_rows import EvidenceRows
from operum.loader.collocate.storage.links import Links
from operum.loader.collocate.storage.named import Named
from operum.loader.collocate.storage.register import Register
from operum.loader.collocate.storage.rulings import Docket
from operum.loader.collocate.storage.tables import AMONG, Tables
from operum.loader.collocate.storage.titled import Titled
from operum.loader.tasks.workers import Workers
from operum.store.decisions import Decision
from operum.store.index.rows import NearMiss, Retired
from operum.store.records.record_store import Key, RecordStore

_NOTE_MOVE = """
INSERT INTO moves SELECT ?1, coalesce(placed, x'')
FROM (SELECT 1) LEFT JOIN placements ON record = ?1 WHERE placed IS NOT ?2 OR ?1 IN changed
"""
_MOVES = """
SELECT source, kind, number, before, placed FROM moves
    CROSS JOIN witnesses USING (record) CROSS JOIN placements USING (record)
ORDER BY source, kind, number
"""
_NEAR_MISSES = """
SELECT kind, one.work, other.work, misses.reason, rank FROM misses
    CROSS JOIN outcomes AS one ON one.mention = first
    CROSS JOIN outcomes AS other ON other.mention = second WHERE kind = 'work'
UNION ALL SELECT kind, one.path, other.path, reason, rank FROM misses
    CROSS JOIN name_paths AS one ON one.name = first
    CROSS JOIN name_paths AS other ON other.name = second WHERE kind = 'agent'
ORDER BY kind DESC, rank
"""


class Collocator:
    """Serves one load: `withdraw`, then `witness` in the truth's order, then `settle`."""

    def __init__(self, file: Path, record_store: RecordStore, workers: Workers) -> None:
        """`file` is new, or a copy of the one that the last load left."""
        self._record_store, self._workers = record_store, workers
        self._tables = tables = Tables(file, record_store)
        self._register, self._links = Register(tables), Links(tables)
        self._named = Named(tables, self._register)
        tables.run("CREATE TEMP TABLE moves (record INTEGER PRIMARY KEY, before)")
        self._last: int = tables.one("SELECT coalesce(max(record), 0) FROM witnesses")
        self._withdrawn: dict[Key, int | None] = {}
        self.near_misses: list[NearMiss] = []
        """Pairs that were nearly joined, the larger first. Each block gives a few at most."""
        self.problems: list[str] = []
        """A sentence for each line of the decisions that could not be followed."""

    @property
    def retired(self) -> Iterator[Retired]:
        return (Retired(*row) for row in self._record_store.retired())

    def remove(self, keys: Iterable[Key]) -> None:
        """These records have gone, or are about to give new evidence."""
        found = {key: self._tables.record(key) for key in keys}
        self._withdrawn |= found
        records = [record for record in found.values() if record]
        self._tables.among(f"UPDATE witnesses SET evidence = NULL WHERE record {AMONG}", records)
        self._mark(records)
        self._links.withdraw(records)

    def add(self, testimonies: Iterable[EvidenceRows]) -> None:
        records = [(self._number(one.key), one) for one in testimonies]
        self._tables.run_many(
            "INSERT OR REPLACE INTO witnesses VALUES (?, ?, ?, ?, ?)",
            [(record, *one.key, one.evidence) for record, one in records],
        )
        self._mark([record for record, _ in records])
        self._links.witness(records)
        self._named.name({record: one.names for record, one in records})
        self._register.word(("agent", "/".join(one.key), one.agents) for _, one in records)

    def _number(self, key: Key) -> int:
        """A record that has changed keeps its number, so that links to it hold."""
        if record := self._withdrawn.pop(key, None):
            return record
        self._last += 1
        return self._last

    def _mark(self, records: list[int]) -> None:
        for table in ("changed", "stale"):
            self._tables.among(
                f"INSERT OR IGNORE INTO {table} SELECT value FROM json_each(?)", records
            )

    def regroup(self, decisions: Sequence[Decision]) -> Iterator[Move]:
        """Every record that was withdrawn, is new or is placed anew, in the truth's order."""
        tables, workers = self._tables, self._workers
        gone = [record for record in self._withdrawn.values() if record]
        docket = Docket(decisions, tables, self._register)
        self._links.resolve()
        self._named.name(dict.fromkeys(gone, ()))
        self._named.settle(docket, workers)
        Titled(tables, self._links, self._register).settle(gone, docket, workers)
        self.problems = docket.problems()
        self.near_misses = [NearMiss(*row[:4]) for row in tables.run(_NEAR_MISSES)]
        tasks = (rows_on(tables, records) for records in tables.batches("unplaced"))
        for placed in workers.map(place_records, tasks):
            tables.run_many(_NOTE_MOVE, placed)
            tables.run_many("INSERT OR REPLACE INTO placements VALUES (?, ?)", placed)
        query = "SELECT placed FROM placements WHERE record = ?"
        left = [
            Move(key, tables.one(query, record) or b"", b"")
            for key, record in sorted(self._withdrawn.items())
        ]
        for table in ("witnesses", "placements"):
            tables.among(f"DELETE FROM {table} WHERE record {AMONG}", gone)
        tables.database.commit()
        moves = (Move(row[:3], *row[3:]) for row in tables.run(_MOVES))
        return merge(left, moves, key=lambda move: move.key)

    def close(self) -> None:
        self._tables.database.close()
