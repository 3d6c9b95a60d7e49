"""Gives an id to each group that has been made again, and keeps the ids in the record store.

The register knows a group by its members: short texts, such as a record's key or a name with its
dates. A load enters the new groups, releases the ids that their mentions had, and assigns the ids.
Most groups are new, or are the only heir of one id, and SQLite deals with those. Only the groups of
a merge or a split are read into memory.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby

import msgspec
from msgspec import Struct

from operum.loader.collocate.ids import new_id
from operum.loader.collocate.matching import Members
from operum.loader.collocate.storage.inheritance import MemberHistory, corrections, inherit_ids
from operum.loader.collocate.storage.tables import Tables

_MEMBERS = msgspec.json.Decoder(list[str])

_TEMPORARY_TABLES = """
-- The groups that need an id, and the members of each.
CREATE TEMP TABLE entities (
    entity INTEGER PRIMARY KEY, kind, rank, first_member, fresh_id TEXT, id TEXT
);
CREATE TEMP TABLE new_members (entity INT, kind TEXT, member TEXT, weight);
-- The ids of the groups that these take the place of.
CREATE TEMP TABLE released (kind TEXT, id TEXT, PRIMARY KEY (kind, id)) WITHOUT ROWID;
CREATE TEMP TABLE new_wordings (kind TEXT, record TEXT, members TEXT);
-- The ids that the members have had, each of which is a claim of their group.
CREATE TEMP TABLE histories (entity INT, kind TEXT, id TEXT, earlier TEXT, present, weight);
CREATE TEMP TABLE claims (id TEXT, entity INT, kind TEXT, PRIMARY KEY (id, entity)) WITHOUT ROWID;
-- The groups that claim several ids, or an id that another group claims or has.
CREATE TEMP TABLE disputed (entity INTEGER PRIMARY KEY)
"""
_TABLES_TO_CLEAR = (
    "entities",
    "new_members",
    "released",
    "new_wordings",
    "histories",
    "claims",
    "disputed",
)
_FIND_HISTORIES = """
CREATE INDEX new_members_index ON new_members (kind, member, entity);
INSERT INTO histories SELECT entity, kind, id, earlier, present, weight
    FROM new_members CROSS JOIN members USING (kind, member) ORDER BY new_members.rowid
"""


def _is_held(kind: str, entity_id: str) -> str:
    """Returns an SQL condition: a group that is not being made again has this id."""
    return f"""(
        NOT EXISTS (SELECT 1 FROM released WHERE kind = {kind} AND id = {entity_id})
        AND EXISTS (SELECT 1 FROM members WHERE id = {entity_id} AND present = 1)
    )"""


def _was_used(kind: str, entity_id: str) -> str:
    """Returns an SQL condition: an earlier load has given out this id."""
    return f"""(
        EXISTS (SELECT 1 FROM members WHERE id = {entity_id})
        OR EXISTS (SELECT 1 FROM merged WHERE kind = {kind} AND id = {entity_id})
    )"""


# The member ?3 is a correction of ?2. It takes over the ids of ?2, unless ?2 is still in use.
_ADD_CORRECTED_HISTORY = f"""
INSERT INTO histories SELECT new_members.entity, old.kind, id, earlier, present, 0
FROM members AS old, new_members
WHERE old.kind = ?1 AND old.member = ?2 AND new_members.kind = ?1 AND new_members.member = ?3
    AND NOT EXISTS (SELECT 1 FROM new_members WHERE kind = ?1 AND member = ?2)
    AND NOT (present AND {_is_held("?1", "old.id")})
"""
_ASSIGN_UNDISPUTED = f"""
INSERT INTO claims SELECT DISTINCT id, entity, kind FROM histories ORDER BY id;
INSERT OR IGNORE INTO disputed SELECT entity FROM claims GROUP BY entity HAVING count(*) > 1;
INSERT OR IGNORE INTO disputed SELECT entity FROM claims AS own
    WHERE EXISTS (SELECT 1 FROM claims WHERE id = own.id AND entity != own.entity)
    OR {_is_held("own.kind", "own.id")};
UPDATE entities SET id = claims.id FROM claims
    WHERE claims.entity = entities.entity AND claims.entity NOT IN disputed
"""
_IS_TAKEN = f"""
SELECT {_is_held("?1", "?2")}
    OR EXISTS (SELECT 1 FROM claims WHERE id = ?2 AND entity NOT IN disputed)
"""
_WRITE = """
UPDATE members SET present = 0 WHERE id IN (SELECT id FROM released) AND present = 1
    AND NOT EXISTS (
        SELECT 1 FROM new_members WHERE kind = members.kind AND member = members.member
    );
INSERT INTO members SELECT new_members.kind, member, id, '', 1
    FROM new_members CROSS JOIN entities USING (entity) WHERE true ORDER BY new_members.kind, member
    ON CONFLICT DO UPDATE
    SET earlier = iif(id = excluded.id, earlier, id), id = excluded.id, present = 1
    WHERE id != excluded.id OR NOT present;
DELETE FROM merged WHERE EXISTS (SELECT 1 FROM members WHERE id = merged.id AND present = 1)
"""
# An old address leads to the present one in a single hop.
_SHORTEN_REDIRECTS = """
UPDATE merged SET successor = next.successor FROM merged AS next
WHERE next.kind = merged.kind AND next.id = merged.successor
"""


def encode_members(members: Sequence[str]) -> str:
    """Returns the members as the register stores them. An empty list is an empty text."""
    return msgspec.json.encode(members).decode() if members else ""


class Entries(Struct):
    """The groups that need an id, as a worker returns them. They are numbered from 0."""

    entities: list[tuple[int, str, bytes, str, str]] = []
    members: list[tuple[int, str, str, int]] = []

    def add(self, kind: str, rank: bytes, members: Members) -> int:
        """Adds a group and returns its number. If claims are equal, the lower rank wins."""
        number, first = len(self.entities), next(iter(members))
        self.entities.append((number, kind, rank, first, new_id(f"{kind} {first}")))
        self.members += [(number, kind, *member) for member in members.items()]
        return number


class Register:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._entered = 0
        tables.script(_TEMPORARY_TABLES)

    def enter(self, entries: Entries) -> int:
        """Returns the offset to add to an entry's number to find it in the table `entities`."""
        offset, run_many = self._entered, self._tables.run_many
        run_many(f"INSERT INTO entities VALUES (? + {offset}, ?, ?, ?, ?, NULL)", entries.entities)
        run_many(f"INSERT INTO new_members VALUES (? + {offset}, ?, ?, ?)", entries.members)
        self._entered += len(entries.entities)
        return offset

    def add_wordings(self, wordings: Iterable[tuple[str, str, str]]) -> None:
        """Notes the members that records know by their wording alone, to recognise corrections.

        Each row is a kind, a record's key and its encoded members. Records come in key order.
        """
        rows = ((kind, record, members) for kind, record, members in wordings if members)
        self._tables.run_many("INSERT INTO new_wordings VALUES (?, ?, ?)", rows)

    def assign_ids(self, kinds: Sequence[str], old_paths: str) -> None:
        """Fills in `entities.id`. `old_paths` is a query for the paths that the mentions had."""
        tables = self._tables
        self._release(kinds, old_paths)
        tables.script(_FIND_HISTORIES)
        tables.run_many(_ADD_CORRECTED_HISTORY, self._corrections())
        tables.script(_ASSIGN_UNDISPUTED)
        self._assign_disputed()
        self._assign_fresh()
        tables.script(_WRITE)
        while tables.run(_SHORTEN_REDIRECTS).rowcount:
            pass

    def clear(self) -> None:
        """Empties the temporary tables, so that groups of other kinds can be entered."""
        self._tables.run("DROP INDEX new_members_index")
        for table in _TABLES_TO_CLEAR:
            self._tables.run(f"DELETE FROM {table}")

    def _release(self, kinds: Sequence[str], old_paths: str) -> None:
        if self._tables.whole_build:
            self._tables.run_many(
                "INSERT OR IGNORE INTO released SELECT kind, id FROM members "
                "WHERE kind = ? AND present ORDER BY id",
                [(kind,) for kind in kinds],
            )
        else:
            # A path is a kind, a slash and an id of 16 digits.
            self._tables.run(
                f"""INSERT OR IGNORE INTO released
                    SELECT substr(path, 1, length(path) - 17), substr(path, -16)
                    FROM ({old_paths}) WHERE path != ''"""
            )

    def _corrections(self) -> list[tuple[str, str, str]]:
        """Returns the kind, the old member and the new member of each corrected wording."""
        found: dict[tuple[str, str], str] = {}
        for kind, before, now in self._tables.run(
            """SELECT kind, wordings.members, new_wordings.members
               FROM new_wordings CROSS JOIN wordings USING (kind, record)
               WHERE wordings.members != new_wordings.members ORDER BY new_wordings.rowid"""
        ):
            for old, new in corrections(_MEMBERS.decode(before), _MEMBERS.decode(now)).items():
                found[kind, old] = new
                if kind == "work":
                    found["expression", old] = new
        self._tables.run(
            """INSERT INTO wordings SELECT * FROM new_wordings WHERE true
               ON CONFLICT DO UPDATE SET members = excluded.members
               WHERE members != excluded.members"""
        )
        return sorted((kind, old, new) for (kind, old), new in found.items())

    def _assign_disputed(self) -> None:
        tables = self._tables
        rows = tables.run(
            """SELECT histories.kind, entity, histories.id, earlier, present, weight
               FROM histories CROSS JOIN entities USING (entity) WHERE entity IN disputed
               ORDER BY histories.kind, rank, histories.rowid"""
        )
        for kind, of_kind in groupby(rows, lambda row: row[0]):
            groups: dict[int, list[MemberHistory]] = {}
            for _, entity, latest, earlier, present, weight in of_kind:
                history = MemberHistory(latest, earlier, present == 1, weight)
                groups.setdefault(entity, []).append(history)
            old_ids = {
                old
                for group in groups.values()
                for member in group
                for old in (member.latest, member.earlier)
            }
            taken = [old for old in old_ids if tables.one(_IS_TAKEN, kind, old)]
            ids, successors = inherit_ids(list(groups.values()), taken)
            tables.run_many(
                "UPDATE entities SET id = ? WHERE entity = ?",
                [(ids[at], entity) for at, entity in enumerate(groups) if at in ids],
            )
            tables.run_many(
                "INSERT OR REPLACE INTO merged VALUES (?, ?, ?)",
                [(kind, old, successor) for old, successor in successors.items()],
            )

    def _assign_fresh(self) -> None:
        """Gives each group that has inherited no id a new one, made from its first member.

        If that id has been used, a `+` is added to the member until the id is free. A member that
        already ends in `+` could collide with such an id, so it is left for the loop too.
        """
        tables = self._tables
        tables.run(
            f"""UPDATE entities SET id = fresh_id
                WHERE id IS NULL AND substr(first_member, -1) != '+'
                AND NOT {_was_used("entities.kind", "fresh_id")}"""
        )
        given = set()
        for entity, kind, member in tables.run(
            "SELECT entity, kind, first_member FROM entities WHERE id IS NULL ORDER BY rank"
        ).fetchall():
            key = f"{kind} {member}"
            while new_id(key) in given or tables.one(
                f"SELECT {_was_used('?1', '?2')}", kind, new_id(key)
            ):
                key += "+"
            given.add(new_id(key))
            tables.run("UPDATE entities SET id = ? WHERE entity = ?", (new_id(key), entity))

    def members_of(self, kind: str, entity: str) -> list[str]:
        """Returns the members of the entity with this id, or of the one that it was merged into."""
        rows = self._tables.run(
            """SELECT member FROM members INDEXED BY members_by_id
               WHERE kind = ?1 AND id = coalesce(
                   (SELECT successor FROM merged WHERE kind = ?1 AND id = ?2), ?2
               ) ORDER BY member""",
            (kind, entity),
        )
        return [member for (member,) in rows]

    def anchor(self, kind: str, decision: str) -> list[str]:
        """Returns the members that an address had when a decision first named it."""
        query = "SELECT members FROM anchors WHERE kind = ? AND decision = ?"
        return _MEMBERS.decode(self._tables.one(query, kind, decision) or "[]")

    def set_anchors(self, kind: str, anchors: dict[str, list[str]]) -> None:
        self._tables.run("DELETE FROM anchors WHERE kind = ?", [kind])
        self._tables.run_many(
            "INSERT INTO anchors VALUES (?, ?, ?)",
            ((kind, decision, encode_members(members)) for decision, members in anchors.items()),
        )
