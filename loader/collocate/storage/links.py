"""Which record a linking field or a holdings record means, and whom a change of numbers affects."""

from collections.abc import Sequence

from operum.loader.collocate.storage.evidence_rows import EvidenceRows, NumberKind
from operum.loader.collocate.storage.tables import AMONG, Tables

# A number that several records bear leads to none of them. The first that leads anywhere counts.
_RESOLVE = f"""
INSERT OR IGNORE INTO asking SELECT record FROM changed;
CREATE TEMP TABLE resolved AS SELECT record, at, role, target FROM (
    SELECT record, at, role, target, min(rank) FROM (
        SELECT *, (
            SELECT iif(count(*) = 1, min(bearer), NULL) FROM (
                SELECT record AS bearer FROM numbers
                WHERE number = citations.number AND use = {NumberKind.RECORD} LIMIT 2
            )
        ) AS target FROM citations WHERE record IN asking
    ) WHERE target != record GROUP BY record, at
);
CREATE TEMP TABLE relinked AS SELECT record, target FROM (
    SELECT * FROM resolved UNION ALL SELECT * FROM links WHERE record IN asking
) GROUP BY record, at, role, target HAVING count(*) = 1;
INSERT OR IGNORE INTO stale SELECT record FROM relinked UNION SELECT target FROM relinked;
DELETE FROM links WHERE record IN asking;
INSERT INTO links SELECT * FROM resolved
"""
_AFFECTED = f"""
INSERT OR IGNORE INTO renumbered SELECT use, number FROM numbers WHERE record IN changed;
INSERT OR IGNORE INTO asking SELECT record FROM citations
    WHERE number IN (SELECT number FROM renumbered WHERE use = {NumberKind.RECORD});
INSERT OR IGNORE INTO stale SELECT record FROM numbers
    WHERE number IN (SELECT number FROM renumbered WHERE use = {NumberKind.AGENT})
    AND use = {NumberKind.WORK}
"""

Link = tuple[int, int, str, int, str, str]
"""The linking record, the link's place and role, the record it leads to, and the two keys."""


class Links:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        tables.script(
            """CREATE TEMP TABLE renumbered (use, number INT, PRIMARY KEY (use, number));
               CREATE TEMP TABLE asking (record INTEGER PRIMARY KEY)"""
        )

    def withdraw(self, records: Sequence[int]) -> None:
        for statement in (
            "INSERT OR IGNORE INTO renumbered SELECT use, number FROM numbers",
            "DELETE FROM numbers",
            "DELETE FROM citations",
        ):
            self._tables.among(f"{statement} WHERE record {AMONG}", records)

    def witness(self, records: Sequence[tuple[int, EvidenceRows]]) -> None:
        self._tables.run_many(
            "INSERT INTO numbers VALUES (?, ?, ?)",
            [(record, *row) for record, one in records for row in one.numbers],
        )
        self._tables.run_many(
            "INSERT INTO citations VALUES (?, ?, ?, ?, ?)",
            [(record, *row) for record, one in records for row in one.citations],
        )

    def resolve(self) -> None:
        """Both ends of a link that has come or gone are stale."""
        tables = self._tables
        tables.index("numbers", "number", "use")
        tables.index("citations", "number")
        if not tables.whole:
            tables.script(_AFFECTED)
        tables.script(_RESOLVE)
        tables.index("links", "target")

    def around(self, records: Sequence[int]) -> list[Link]:
        """The links from and to these records that bear on works, in the truth's order."""
        query = f"""
            SELECT links.record, at, role, target,
                own.source || '/' || own.kind || '/' || own.number,
                other.source || '/' || other.kind || '/' || other.number
            FROM links CROSS JOIN witnesses AS own USING (record)
                CROSS JOIN witnesses AS other ON other.record = target
            WHERE (links.record {AMONG} OR target {AMONG}) AND role != ''
            ORDER BY own.source, own.kind, own.number, at"""
        return self._tables.among(query, records).fetchall()

    def last_links(self, records: Sequence[int]) -> dict[int, int]:
        """The place of each record's last link that leads somewhere."""
        query = f"SELECT record, max(at) FROM links WHERE record {AMONG} GROUP BY record"
        return dict(self._tables.among(query, records))

    def of_agents(self, records: Sequence[int]) -> set[int]:
        """The numbers that these records give to works, and any record gives to an agent."""
        query = f"""
            SELECT number FROM numbers AS own WHERE record {AMONG} AND use = {NumberKind.WORK}
            AND EXISTS (
                SELECT 1 FROM numbers WHERE number = own.number AND use = {NumberKind.AGENT}
            )"""
        return {number for (number,) in self._tables.among(query, records)}
