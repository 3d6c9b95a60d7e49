"""Runs collocation for one load. It takes evidence, and returns the placements that changed."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import merge
from pathlib import Path

from operum.loader.collocate.placement import Move
from operum.loader.collocate.storage.components import Components
from operum.loader.collocate.storage.decisions import DecisionResolver
from operum.loader.collocate.storage.evidence_rows import EvidenceRows
from operum.loader.collocate.storage.register import Register
from operum.loader.collocate.storage.steps.links import LinkStep
from operum.loader.collocate.storage.steps.mentions import MentionStep
from operum.loader.collocate.storage.steps.names import NameStep
from operum.loader.collocate.storage.steps.placements import PlacementStep
from operum.loader.collocate.storage.steps.works import WorkStep
from operum.loader.collocate.storage.tables import AMONG, Tables
from operum.loader.tasks.workers import Workers
from operum.store.decisions import Decision
from operum.store.index.rows import NearMiss, RetiredAddress
from operum.store.records.record_store import Key, RecordStore

_NEAR_MISSES = """
SELECT kind, one.work, other.work, reason, rank FROM misses
    CROSS JOIN work_paths AS one ON one.mention = first
    CROSS JOIN work_paths AS other ON other.mention = second WHERE kind = 'work'
UNION ALL SELECT kind, one.path, other.path, reason, rank FROM misses
    CROSS JOIN name_paths AS one ON one.name = first
    CROSS JOIN name_paths AS other ON other.name = second WHERE kind != 'work'
ORDER BY kind DESC, rank
"""


class Collocator:
    """Serves one load. Call `remove`, then `add` in the order of record keys, then `regroup`."""

    def __init__(self, file: Path, record_store: RecordStore, workers: Workers) -> None:
        """`file` is new, or a copy of the one that the last load left."""
        self._record_store, self._workers = record_store, workers
        self._tables = tables = Tables(file, record_store)
        self._register = register = Register(tables)
        work_components = Components(tables, "work")
        self._links = LinkStep(tables)
        self._names = NameStep(tables, register)
        self._mentions = MentionStep(tables, register, self._links, work_components)
        self._works = WorkStep(tables, register, work_components)
        self._placements = PlacementStep(tables)
        self._last_record: int = tables.one("SELECT coalesce(max(record), 0) FROM record_evidence")
        self._removed: dict[Key, int | None] = {}
        self.near_misses: list[NearMiss] = []
        """The pairs that were nearly joined. In each pair, the larger group comes first."""
        self.problems: list[str] = []
        """A sentence for each line of the decisions that could not be followed."""

    @property
    def retired(self) -> Iterator[RetiredAddress]:
        return (RetiredAddress(*row) for row in self._record_store.retired())

    def remove(self, keys: Iterable[Key]) -> None:
        """Removes the evidence of records that have gone, or that are about to be added again."""
        found = {key: self._tables.record(key) for key in keys}
        self._removed |= found
        records = [record for record in found.values() if record]
        self._tables.among(
            f"UPDATE record_evidence SET evidence = NULL WHERE record {AMONG}", records
        )
        self._mark_changed(records)
        self._links.remove(records)

    def add(self, evidence: Iterable[EvidenceRows]) -> None:
        records = [(self._number(rows.key), rows) for rows in evidence]
        self._tables.run_many(
            "INSERT OR REPLACE INTO record_evidence VALUES (?, ?, ?, ?, ?)",
            [(record, *rows.key, rows.evidence) for record, rows in records],
        )
        self._mark_changed([record for record, _ in records])
        self._links.add(records)
        self._names.set_names({record: rows.names for record, rows in records})
        self._register.add_wordings(
            ("agent", "/".join(rows.key), rows.agent_wordings) for _, rows in records
        )

    def _number(self, key: Key) -> int:
        """A record that has changed keeps its number, so that the links to it still hold."""
        if record := self._removed.pop(key, None):
            return record
        self._last_record += 1
        return self._last_record

    def _mark_changed(self, records: list[int]) -> None:
        for table in ("changed", "stale"):
            self._tables.among(
                f"INSERT OR IGNORE INTO {table} SELECT value FROM json_each(?)", records
            )

    def regroup(self, decisions: Sequence[Decision]) -> Iterator[Move]:
        """Returns a move for each record that has changed or has a new placement, in key order."""
        tables, workers = self._tables, self._workers
        gone = [record for record in self._removed.values() if record]
        resolver = DecisionResolver(decisions, tables, self._register)
        self._links.run()
        self._names.run(gone, resolver, workers)
        self._mentions.run(gone, workers)
        self._works.run(resolver, workers)
        self._placements.run(workers)
        self.problems = resolver.problems()
        self.near_misses = [NearMiss(*miss) for *miss, _rank in tables.run(_NEAR_MISSES)]
        removals = [
            Move(key, self._placements.result(record), b"")
            for key, record in sorted(self._removed.items())
        ]
        for table in ("record_evidence", "placements"):
            tables.among(f"DELETE FROM {table} WHERE record {AMONG}", gone)
        tables.database.commit()
        return merge(removals, self._placements.moves(), key=lambda move: move.key)

    def close(self) -> None:
        self._tables.database.close()
