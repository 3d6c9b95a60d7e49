"""Regroups the names that records have gained or lost, and gives each group its address.

A name is stored once, however many records mention it. Those records become stale only if the
name's address changes.
"""

from collections.abc import Mapping, Sequence

from operum.loader.collocate import matching
from operum.loader.collocate.storage.components import Components
from operum.loader.collocate.storage.decisions import DecisionResolver, MemberNode
from operum.loader.collocate.storage.evidence_rows import NameRow, name_row
from operum.loader.collocate.storage.register import Register
from operum.loader.collocate.storage.regrouping import NAME, regroup_names
from operum.loader.collocate.storage.tables import AMONG, Tables, digest
from operum.loader.tasks.workers import Workers

_TEMPORARY_TABLES = """
CREATE TEMP TABLE grouped_names (name INTEGER PRIMARY KEY, entity INT);
CREATE TEMP TABLE name_misses AS SELECT * FROM misses LIMIT 0
"""
_IN_USE = "EXISTS (SELECT 1 FROM record_names WHERE name = names.name)"
_ROWS = f"""
SELECT name, features, (SELECT count(*) FROM record_names WHERE name = names.name)
FROM names WHERE name {AMONG} AND {_IN_USE}
"""
_OLD_PATHS = "SELECT path FROM name_paths WHERE name IN regrouped_names"
_WRITE = f"""
CREATE TEMP TABLE new_name_paths AS SELECT name, kind || '/' || id AS path
    FROM grouped_names CROSS JOIN entities USING (entity) ORDER BY name;
INSERT OR IGNORE INTO stale SELECT record FROM record_names WHERE name IN (
    SELECT name FROM new_name_paths CROSS JOIN name_paths USING (name)
    WHERE new_name_paths.path != name_paths.path
);
DELETE FROM name_paths WHERE name IN regrouped_names;
INSERT INTO name_paths SELECT * FROM new_name_paths;
DELETE FROM names WHERE name IN regrouped_names AND NOT {_IN_USE};
DELETE FROM misses WHERE kind != 'work' AND first IN regrouped_names;
INSERT INTO misses SELECT * FROM name_misses
"""


class NameStep:
    def __init__(self, tables: Tables, register: Register) -> None:
        self._tables, self._register = tables, register
        self._components = Components(tables, "name")
        tables.script(_TEMPORARY_TABLES)

    def set_names(self, records: Mapping[int, Sequence[NameRow]]) -> None:
        """Stores the names that these records now have, in place of those that they had."""
        tables = self._tables
        nodes = self._nodes({name.digest: name for own in records.values() for name in own})
        before: dict[int, list[int]] = {}
        query = f"SELECT record, name FROM record_names WHERE record {AMONG} ORDER BY record, at"
        for record, node in tables.among(query, records):
            before.setdefault(record, []).append(node)
        now = {record: [nodes[name.digest] for name in own] for record, own in records.items()}
        changed = [record for record in records if now[record] != before.get(record, [])]
        if not tables.whole_build:
            for record in changed:
                self._components.touch((*before.get(record, ()), *now[record]))
        tables.among("INSERT OR IGNORE INTO stale SELECT value FROM json_each(?)", changed)
        tables.among(f"DELETE FROM record_names WHERE record {AMONG}", before.keys() & changed)
        tables.run_many(
            "INSERT INTO record_names VALUES (?, ?, ?)",
            [(record, at, node) for record in changed for at, node in enumerate(now[record])],
        )

    def _nodes(self, names: Mapping[int, NameRow]) -> dict[int, int]:
        """Returns the node of each name, by its digest. It stores the names that are new."""
        tables = self._tables
        nodes = dict(tables.among(f"SELECT digest, name FROM names WHERE digest {AMONG}", names))
        new = {
            self._components.add(name.keys): name
            for name in names.values()
            if name.digest not in nodes
        }
        tables.run_many(
            "INSERT INTO names VALUES (?, ?, ?)",
            [(node, name.digest, name.features) for node, name in new.items()],
        )
        tables.run_many(
            "INSERT INTO aliases VALUES (?, ?)",
            [(alias, node) for node, name in new.items() for alias in name.aliases],
        )
        return nodes | {name.digest: node for node, name in new.items()}

    def run(self, gone: list[int], resolver: DecisionResolver, workers: Workers) -> None:
        tables, register = self._tables, self._register
        self.set_names(dict.fromkeys(gone, ()))
        members = self._pin_agents(resolver.records_named("agent"))
        tables.index("record_names", "name")
        resolved = resolver.resolve("agent", members.get, self._node_of)
        tasks = self._components.tasks([one.override for one in resolved], _ROWS)
        for grouped in workers.map(regroup_names, tasks):
            offset = register.enter(grouped.entries)
            tables.run_many(f"INSERT INTO grouped_names VALUES (?, ? + {offset})", grouped.nodes)
            tables.run_many("INSERT INTO name_misses VALUES (?, ?, ?, ?, ?)", grouped.misses)
        register.assign_ids(("agent", "subject", "place"), _OLD_PATHS)
        tables.script(_WRITE)
        register.clear()
        resolver.check_merges(
            resolved, lambda node: tables.one("SELECT path FROM name_paths WHERE name = ?", node)
        )

    def _pin_agents(self, decided: set[int]) -> dict[int, str]:
        """Gives the main agent of each record in a decision a node that no other record shares.

        Returns the member of each such agent, by record. A record that is no longer in a decision
        gets its ordinary names back.
        """
        tables = self._tables
        before = tables.exchange("pinned", decided, set[int])
        query = f"SELECT record FROM record_evidence WHERE record {AMONG} AND evidence NOT NULL"
        members = {}
        for (record,) in tables.among(query, decided | before).fetchall():
            evidence = tables.evidence(record)
            names = matching.pinned_names(evidence) if record in decided else evidence.names
            self.set_names({record: list(map(name_row, names))})
            if record in decided and (member := matching.main_agent_member(evidence)):
                members[record] = member
        return members

    def _node_of(self, member: str) -> MemberNode | None:
        self._tables.index("aliases", "alias")
        rows = self._tables.run(
            f"""SELECT name, features FROM aliases CROSS JOIN names USING (name)
                WHERE alias = ? AND {_IN_USE}""",
            [digest(member)],
        )
        nodes = {NAME.decode(features): node for node, features in rows}
        last = max(nodes, key=matching.name_order, default=None)
        return MemberNode(nodes[last], last.key) if last else None
