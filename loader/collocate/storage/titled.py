"""Has the stale records' mentions of works made again, and the bundles that then differ grouped.

Works and expressions get their addresses here, and with them manifestations and items.
"""

from operum.loader.collocate.storage.bundles import Bundles
from operum.loader.collocate.storage.links import Links
from operum.loader.collocate.storage.mentioning import (
    SITED,
    Mentioned,
    Mentioning,
    is_own,
    mention_works,
)
from operum.loader.collocate.storage.register import Register
from operum.loader.collocate.storage.regrouping import regroup_works
from operum.loader.collocate.storage.rulings import Bearer, Docket
from operum.loader.collocate.storage.tables import AMONG, Tables, digest
from operum.loader.tasks.workers import Workers

_PASSING = """
CREATE TEMP TABLE owners (record INT, at, entity INT);
CREATE TEMP TABLE grouped_works (
    mention INTEGER PRIMARY KEY, work INT, expression INT,
    reason, disowned, relationship, source INT
);
CREATE TEMP TABLE work_misses AS SELECT * FROM misses LIMIT 0
"""
_ROWS = f"SELECT mention, sign FROM mentions WHERE mention {AMONG}"
_RELEASED = """
SELECT work AS path FROM outcomes WHERE mention IN regrouped_works
UNION ALL SELECT expression FROM outcomes WHERE mention IN regrouped_works
UNION ALL SELECT path FROM own_paths WHERE record IN stale
"""
_PATH = "coalesce((SELECT kind || '/' || id FROM entities WHERE entity = {}), '')"
_WRITE = f"""
CREATE TEMP TABLE new_outcomes AS SELECT new.* FROM (
    SELECT mention, {_PATH.format("work")} AS work, {_PATH.format("expression")} AS expression,
        reason, disowned, relationship, {_PATH.format("source")} AS source
    FROM grouped_works
) AS new LEFT JOIN outcomes AS old USING (mention)
WHERE (old.work, old.expression, old.reason, old.disowned, old.relationship, old.source)
    IS NOT (new.work, new.expression, new.reason, new.disowned, new.relationship, new.source);
DELETE FROM outcomes
    WHERE mention IN regrouped_works AND mention NOT IN (SELECT mention FROM grouped_works);
INSERT OR REPLACE INTO outcomes SELECT * FROM new_outcomes;
DELETE FROM own_paths WHERE record IN stale;
INSERT INTO own_paths SELECT record, at, {_PATH.format("owners.entity")} FROM owners;
DELETE FROM misses WHERE kind = 'work' AND first IN regrouped_works;
INSERT INTO misses SELECT * FROM work_misses;
INSERT INTO unplaced SELECT * FROM stale
"""
_AFFECTED = """
INSERT OR IGNORE INTO unplaced SELECT record FROM new_outcomes CROSS JOIN mentions USING (mention);
INSERT OR IGNORE INTO unplaced SELECT record FROM links WHERE target IN (
    SELECT record FROM new_outcomes CROSS JOIN mentions USING (mention) WHERE at = 0
)
"""


class Titled:
    def __init__(self, tables: Tables, links: Links, register: Register) -> None:
        self._tables, self._links, self._register = tables, links, register
        self._bundles = Bundles(tables, "work")
        tables.script(_PASSING)

    def settle(self, gone: list[int], docket: Docket, workers: Workers) -> None:
        tables, links, register = self._tables, self._links, self._register
        self._keep(Mentioned(gone))
        tasks = (
            Mentioning(
                tables.witnessed(own),
                links.around(own),
                links.last_links(own),
                links.of_agents(own),
            )
            for own in tables.batches("stale")
        )
        for mentioned in workers.map(mention_works, tasks):
            self._keep(mentioned)
        found = list(docket.find("work", self._main_member, self._bearer))
        bundles = self._bundles.tasks([one.ruling for one in found], _ROWS)
        for done in workers.map(regroup_works, bundles):
            entity = f"? + {register.enter(done.entries)}"
            tables.run_many(
                f"INSERT INTO grouped_works VALUES (?, {entity}, {entity}, ?, ?, ?, {entity})",
                done.nodes,
            )
            tables.run_many("INSERT INTO work_misses VALUES (?, ?, ?, ?, ?)", done.misses)
        register.settle(("work", "expression", "manifestation", "item"), _RELEASED)
        tables.script(_WRITE)
        if not tables.whole:
            tables.script(_AFFECTED)
        docket.check(
            found, lambda at: tables.one("SELECT work FROM outcomes WHERE mention = ?", at)
        )

    def _keep(self, mentioned: Mentioned) -> None:
        """A mention that is as it was leaves its bundle alone."""
        tables = self._tables
        query = f"SELECT record, at, sign, mention FROM mentions WHERE record {AMONG}"
        old = {row[:3]: row[3] for row in tables.among(query, mentioned.records)}
        new = [
            (self._bundles.add(keys), record, at, member, sign)
            for record, at, member, sign, keys in mentioned.mentions
            if not old or old.pop((record, at, sign), None) is None
        ]
        self._bundles.touch(old.values())
        tables.among(f"DELETE FROM mentions WHERE mention {AMONG}", old.values())
        tables.run_many("INSERT INTO mentions VALUES (?, ?, ?, ?, ?)", new)
        self._register.word(mentioned.wordings)
        first = self._register.enter(mentioned.entries)
        tables.run_many(f"INSERT INTO owners VALUES (?, ?, ? + {first})", mentioned.owners)

    def _main_member(self, record: int) -> str | None:
        evidence = self._tables.evidence(record)
        return evidence.origin.key if evidence.works and is_own(evidence.works[0]) else None

    def _bearer(self, member: str) -> Bearer | None:
        self._tables.index("mentions", "member")
        row = self._tables.run(
            """SELECT mention, sign FROM mentions CROSS JOIN witnesses USING (record)
               WHERE member = ? ORDER BY source DESC, kind DESC, number DESC, at DESC LIMIT 1""",
            [digest(member)],
        ).fetchone()
        return Bearer(row[0], SITED.decode(row[1]).mention.sign.key) if row else None
