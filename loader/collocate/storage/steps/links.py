"""Finds the record that each linking field or holdings record refers to.

It also marks as stale the records that a change in another record's numbers affects.
"""

from collections import defaultdict
from collections.abc import Sequence

from operum.loader.collocate.matching import NumberKind, RecordLink
from operum.loader.collocate.storage.evidence_rows import EvidenceRows
from operum.loader.collocate.storage.tables import AMONG, Tables

_TEMPORARY_TABLES = """
-- The numbers that a changed record had or has.
CREATE TEMP TABLE renumbered (use, number INT, PRIMARY KEY (use, number));
-- The records whose links must be looked up again.
CREATE TEMP TABLE unresolved (record INTEGER PRIMARY KEY)
"""
_MARK_AFFECTED = f"""
INSERT OR IGNORE INTO renumbered SELECT use, number FROM numbers WHERE record IN changed;
INSERT OR IGNORE INTO unresolved SELECT record FROM citations
    WHERE number IN (SELECT number FROM renumbered WHERE use = {NumberKind.RECORD});
INSERT OR IGNORE INTO stale SELECT record FROM numbers
    WHERE number IN (SELECT number FROM renumbered WHERE use = {NumberKind.AGENT})
    AND use = {NumberKind.WORK}
"""
# A link leads to the record of its first number that exactly one other record has.
# Both ends of a link that has come or gone are stale.
_RESOLVE = f"""
INSERT OR IGNORE INTO unresolved SELECT record FROM changed;
CREATE TEMP TABLE resolved AS SELECT record, at, role, target FROM (
    SELECT record, at, role, target, min(rank) FROM (
        SELECT *, (
            SELECT iif(count(*) = 1, min(owner), NULL) FROM (
                SELECT record AS owner FROM numbers
                WHERE number = citations.number AND use = {NumberKind.RECORD} LIMIT 2
            )
        ) AS target FROM citations WHERE record IN unresolved
    ) WHERE target != record GROUP BY record, at
);
CREATE TEMP TABLE relinked AS SELECT record, target FROM (
    SELECT * FROM resolved UNION ALL SELECT * FROM links WHERE record IN unresolved
) GROUP BY record, at, role, target HAVING count(*) = 1;
INSERT OR IGNORE INTO stale SELECT record FROM relinked UNION SELECT target FROM relinked;
DELETE FROM links WHERE record IN unresolved;
INSERT INTO links SELECT * FROM resolved
"""
_LINKS_OF = f"""
SELECT links.record, target, at, role,
    own.source || '/' || own.kind || '/' || own.number,
    other.source || '/' || other.kind || '/' || other.number
FROM links CROSS JOIN record_evidence AS own USING (record)
    CROSS JOIN record_evidence AS other ON other.record = target
WHERE links.record {AMONG} OR (target {AMONG} AND role != '')
ORDER BY own.source, own.kind, own.number, at
"""
_AGENT_NUMBERS = f"""
SELECT number FROM numbers AS own WHERE record {AMONG} AND use = {NumberKind.WORK}
    AND EXISTS (SELECT 1 FROM numbers WHERE number = own.number AND use = {NumberKind.AGENT})
"""


class LinkStep:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        tables.script(_TEMPORARY_TABLES)

    def remove(self, records: Sequence[int]) -> None:
        for statement in (
            "INSERT OR IGNORE INTO renumbered SELECT use, number FROM numbers",
            "DELETE FROM numbers",
            "DELETE FROM citations",
        ):
            self._tables.among(f"{statement} WHERE record {AMONG}", records)

    def add(self, records: Sequence[tuple[int, EvidenceRows]]) -> None:
        self._tables.run_many(
            "INSERT INTO numbers VALUES (?, ?, ?)",
            [(record, *row) for record, rows in records for row in rows.numbers],
        )
        self._tables.run_many(
            "INSERT INTO citations VALUES (?, ?, ?, ?, ?)",
            [(record, *row) for record, rows in records for row in rows.citations],
        )

    def run(self) -> None:
        tables = self._tables
        tables.index("numbers", "number", "use")
        tables.index("citations", "number")
        if not tables.whole_build:
            tables.script(_MARK_AFFECTED)
        tables.script(_RESOLVE)
        tables.index("links", "target")

    def links_of(self, records: Sequence[int]) -> dict[int, list[RecordLink]]:
        """Returns the links from each record, and the links to it that have a role.

        They are in the order of the keys of the linking records.
        """
        wanted, links = set(records), defaultdict(list)
        for record, target, at, role, record_key, target_key in self._tables.among(
            _LINKS_OF, records
        ):
            if record in wanted:
                links[record].append(RecordLink(record_key, target_key, at, role, outgoing=True))
            if role and target in wanted:
                links[target].append(RecordLink(record_key, target_key, at, role, outgoing=False))
        return dict(links)

    def agent_numbers(self, records: Sequence[int]) -> set[int]:
        """Returns the numbers that these records give to works, and any record gives to agents."""
        return {number for (number,) in self._tables.among(_AGENT_NUMBERS, records)}
