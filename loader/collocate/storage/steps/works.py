"""Regroups the works that changed records mention.

Works and expressions get their addresses here. So do the manifestations and items that the step
before has entered in the register.
"""

from operum.loader.collocate import matching
from operum.loader.collocate.storage.components import Components
from operum.loader.collocate.storage.decisions import DecisionResolver, MemberNode
from operum.loader.collocate.storage.register import Register
from operum.loader.collocate.storage.regrouping import RANKED_MENTION, regroup_works
from operum.loader.collocate.storage.tables import AMONG, Tables, digest
from operum.loader.tasks.workers import Workers


def _path(entity: str) -> str:
    """Returns SQL for the path of the register's entry in this column. NULL has an empty path."""
    return f"coalesce((SELECT kind || '/' || id FROM entities WHERE entity = {entity}), '')"


_TEMPORARY_TABLES = """
CREATE TEMP TABLE grouped_works (
    mention INTEGER PRIMARY KEY, work INT, expression INT, source INT, outcome
);
CREATE TEMP TABLE work_misses AS SELECT * FROM misses LIMIT 0
"""
_ROWS = f"SELECT mention, features FROM mentions WHERE mention {AMONG}"
_OLD_PATHS = """
SELECT work AS path FROM work_paths WHERE mention IN regrouped_works
UNION ALL SELECT expression FROM work_paths WHERE mention IN regrouped_works
UNION ALL SELECT path FROM own_paths WHERE record IN stale
"""
_WRITE = f"""
CREATE TEMP TABLE new_work_paths AS SELECT new.* FROM (
    SELECT mention, {_path("work")} AS work, {_path("expression")} AS expression,
        {_path("source")} AS source, outcome
    FROM grouped_works
) AS new LEFT JOIN work_paths AS old USING (mention)
WHERE (old.work, old.expression, old.source, old.outcome)
    IS NOT (new.work, new.expression, new.source, new.outcome);
DELETE FROM work_paths
    WHERE mention IN regrouped_works AND mention NOT IN (SELECT mention FROM grouped_works);
INSERT OR REPLACE INTO work_paths SELECT * FROM new_work_paths;
DELETE FROM own_paths WHERE record IN stale;
INSERT INTO own_paths SELECT record, at, {_path("own_entities.entity")} FROM own_entities;
DELETE FROM misses WHERE kind = 'work' AND first IN regrouped_works;
INSERT INTO misses SELECT * FROM work_misses;
INSERT INTO unplaced SELECT * FROM stale
"""
# A record needs a new placement if one of its works has changed, or the main work that it links to.
_MARK_AFFECTED = """
INSERT OR IGNORE INTO unplaced
    SELECT record FROM new_work_paths CROSS JOIN mentions USING (mention);
INSERT OR IGNORE INTO unplaced SELECT record FROM links WHERE target IN (
    SELECT record FROM new_work_paths CROSS JOIN mentions USING (mention) WHERE at = 0
)
"""


class WorkStep:
    def __init__(self, tables: Tables, register: Register, components: Components) -> None:
        self._tables, self._register, self._components = tables, register, components
        tables.script(_TEMPORARY_TABLES)

    def run(self, resolver: DecisionResolver, workers: Workers) -> None:
        tables, register = self._tables, self._register
        resolved = resolver.resolve("work", self._main_member, self._node_of)
        tasks = self._components.tasks([one.override for one in resolved], _ROWS)
        for grouped in workers.map(regroup_works, tasks):
            entity = f"? + {register.enter(grouped.entries)}"
            tables.run_many(
                f"INSERT INTO grouped_works VALUES (?, {entity}, {entity}, {entity}, ?)",
                grouped.nodes,
            )
            tables.run_many("INSERT INTO work_misses VALUES (?, ?, ?, ?, ?)", grouped.misses)
        register.assign_ids(("work", "expression", "manifestation", "item"), _OLD_PATHS)
        tables.script(_WRITE)
        if not tables.whole_build:
            tables.script(_MARK_AFFECTED)
        resolver.check_merges(
            resolved, lambda node: tables.one("SELECT work FROM work_paths WHERE mention = ?", node)
        )

    def _main_member(self, record: int) -> str | None:
        return matching.main_work_member(self._tables.evidence(record))

    def _node_of(self, member: str) -> MemberNode | None:
        self._tables.index("mentions", "member")
        row = self._tables.run(
            """SELECT mention, features FROM mentions CROSS JOIN record_evidence USING (record)
               WHERE member = ? ORDER BY source DESC, kind DESC, number DESC, at DESC LIMIT 1""",
            [digest(member)],
        ).fetchone()
        if row is None:
            return None
        node, features = row
        return MemberNode(node, RANKED_MENTION.decode(features).mention.key)
