"""Has the bundles of names that have changed grouped again, and gives each group its address.

A name is kept once, however many records mention it. Only if its address changes are they stale.
"""

from collections.abc import Mapping, Sequence

from operum.loader.collocate.matching.names.rules import name_order
from operum.loader.collocate.storage.bundles import Bundles
from operum.loader.collocate.storage.evidence_rows import NameRow, name_of
from operum.loader.collocate.storage.name_members import pinned, principal
from operum.loader.collocate.storage.register import Register
from operum.loader.collocate.storage.regrouping import NAME, regroup_names
from operum.loader.collocate.storage.rulings import Bearer, Docket
from operum.loader.collocate.storage.tables import AMONG, Tables, digest
from operum.loader.tasks.workers import Workers

_MENTIONED = "EXISTS (SELECT 1 FROM namings WHERE name = names.name)"
_ROWS = f"""SELECT name, sign, (SELECT count(*) FROM namings WHERE name = names.name)
            FROM names WHERE name {AMONG} AND {_MENTIONED}"""
_WRITE = f"""
CREATE TEMP TABLE new_paths AS SELECT name, kind || '/' || id AS path
    FROM grouped_names CROSS JOIN entities USING (entity) ORDER BY name;
INSERT OR IGNORE INTO stale SELECT record FROM namings WHERE name IN (
    SELECT name FROM new_paths CROSS JOIN name_paths USING (name)
    WHERE new_paths.path != name_paths.path
);
DELETE FROM name_paths WHERE name IN regrouped_names;
INSERT INTO name_paths SELECT * FROM new_paths;
DELETE FROM names WHERE name IN regrouped_names AND NOT {_MENTIONED};
DELETE FROM misses WHERE kind = 'agent' AND first IN regrouped_names;
INSERT INTO misses SELECT * FROM name_misses
"""


class Named:
    def __init__(self, tables: Tables, register: Register) -> None:
        self._tables, self._register = tables, register
        self._bundles = Bundles(tables, "name")
        tables.script(
            """CREATE TEMP TABLE grouped_names (name INTEGER PRIMARY KEY, entity INT);
               CREATE TEMP TABLE name_misses AS SELECT * FROM misses LIMIT 0"""
        )

    def name(self, records: Mapping[int, Sequence[NameRow]]) -> None:
        """These are the names that the records now have."""
        tables = self._tables
        nodes = self._nodes({name.digest: name for own in records.values() for name in own})
        before: dict[int, list[int]] = {}
        query = f"SELECT record, name FROM namings WHERE record {AMONG} ORDER BY record, at"
        for record, node in tables.among(query, records):
            before.setdefault(record, []).append(node)
        now = {record: [nodes[name.digest] for name in own] for record, own in records.items()}
        changed = [record for record in records if now[record] != before.get(record, [])]
        for record in () if tables.whole else changed:
            self._bundles.touch((*before.get(record, ()), *now[record]))
        tables.among("INSERT OR IGNORE INTO stale SELECT value FROM json_each(?)", changed)
        tables.among(f"DELETE FROM namings WHERE record {AMONG}", before.keys() & changed)
        tables.run_many(
            "INSERT INTO namings VALUES (?, ?, ?)",
            [(record, at, node) for record in changed for at, node in enumerate(now[record])],
        )

    def _nodes(self, names: Mapping[int, NameRow]) -> dict[int, int]:
        tables = self._tables
        nodes = dict(tables.among(f"SELECT digest, name FROM names WHERE digest {AMONG}", names))
        new = {
            self._bundles.add(one.keys): one for one in names.values() if one.digest not in nodes
        }
        tables.run_many(
            "INSERT INTO names VALUES (?, ?, ?)",
            [(node, one.digest, one.sign) for node, one in new.items()],
        )
        tables.run_many(
            "INSERT INTO handles VALUES (?, ?)",
            [(handle, node) for node, one in new.items() for handle in one.handles],
        )
        return nodes | {one.digest: node for node, one in new.items()}

    def settle(self, docket: Docket, workers: Workers) -> None:
        tables, register = self._tables, self._register
        members = self._pin(docket.records_named("agent"))
        tables.index("namings", "name")
        found = list(docket.find("agent", members.get, self._bearer))
        tasks = self._bundles.tasks([one.ruling for one in found], _ROWS)
        for done in workers.map(regroup_names, tasks):
            first = register.enter(done.entries)
            tables.run_many(f"INSERT INTO grouped_names VALUES (?, ? + {first})", done.nodes)
            tables.run_many("INSERT INTO name_misses VALUES (?, ?, ?, ?, ?)", done.misses)
        register.settle(
            ("agent", "subject", "place"),
            "SELECT path FROM name_paths WHERE name IN regrouped_names",
        )
        tables.script(_WRITE)
        register.clear()
        docket.check(found, lambda at: tables.one("SELECT path FROM name_paths WHERE name = ?", at))

    def _pin(self, decided: set[int]) -> dict[int, str]:
        """Set apart the agents that decisions mean by these records, and give their members."""
        tables = self._tables
        before = tables.exchange("pinned", decided, set[int])
        query = f"SELECT record FROM witnesses WHERE record {AMONG} AND evidence NOT NULL"
        members = {}
        for (record,) in tables.among(query, decided | before).fetchall():
            evidence = tables.evidence(record)
            signs = pinned(evidence) if record in decided else evidence.names
            self.name({record: list(map(name_of, signs))})
            if record in decided and principal(evidence):
                members[record] = evidence.origin.key
        return members

    def _bearer(self, member: str) -> Bearer | None:
        self._tables.index("handles", "handle")
        rows = self._tables.run(
            f"""SELECT name, sign FROM handles CROSS JOIN names USING (name)
                WHERE handle = ? AND {_MENTIONED}""",
            [digest(member)],
        )
        nodes = {NAME.decode(sign): node for node, sign in rows}
        last = max(nodes, key=name_order, default=None)
        return Bearer(nodes[last], last.key) if last else None
