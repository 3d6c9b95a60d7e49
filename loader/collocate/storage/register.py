"""The register of identifiers, in the truth: an id for each group that has been made again.

Groups are entered, the ids that their mentions had are released, and then all is settled. Most
groups are new, or the only heir of one id, and SQLite deals with those. Only the groups of a merge
or a split are read into memory.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby

import msgspec
from msgspec import Struct

from operum.loader.collocate.ids import new_id
from operum.loader.collocate.storage.inheritance import Members, Past, corrections, inheritances
from operum.loader.collocate.storage.tables import Tables

_WORDING = msgspec.json.Decoder(list[str])

_ROUND = """
CREATE TEMP TABLE entities (entity INTEGER PRIMARY KEY, kind, rank, namer, fresh TEXT, id TEXT);
CREATE TEMP TABLE offers (entity INT, kind TEXT, member TEXT, weight);
CREATE TEMP TABLE released (kind TEXT, id TEXT, PRIMARY KEY (kind, id)) WITHOUT ROWID;
CREATE TEMP TABLE worded (kind TEXT, record TEXT, members TEXT);
CREATE TEMP TABLE pasts (entity INT, kind TEXT, id TEXT, earlier TEXT, present, weight);
CREATE TEMP TABLE claims (id TEXT, entity INT, kind TEXT, PRIMARY KEY (id, entity)) WITHOUT ROWID;
CREATE TEMP TABLE disputed (entity INTEGER PRIMARY KEY)
"""
_ROUND_TABLES = ("entities", "offers", "released", "worded", "pasts", "claims", "disputed")
_PASTS = """
CREATE INDEX offers_by_member ON offers (kind, member, entity);
INSERT INTO pasts SELECT entity, kind, id, earlier, present, weight
    FROM offers CROSS JOIN members USING (kind, member) ORDER BY offers.rowid
"""


def _held(kind: str, entity_id: str) -> str:
    """In SQL: a group that is not being made again has this id."""
    return f"""(
        NOT EXISTS (SELECT 1 FROM released WHERE kind = {kind} AND id = {entity_id})
        AND EXISTS (SELECT 1 FROM members WHERE id = {entity_id} AND present = 1)
    )"""


def _used(kind: str, entity_id: str) -> str:
    """In SQL: an earlier load has given out this id."""
    return f"""(
        EXISTS (SELECT 1 FROM members WHERE id = {entity_id})
        OR EXISTS (SELECT 1 FROM merged WHERE kind = {kind} AND id = {entity_id})
    )"""


_CORRECT = f"""
INSERT INTO pasts SELECT offers.entity, old.kind, id, earlier, present, 0
FROM members AS old, offers
WHERE old.kind = ?1 AND old.member = ?2 AND offers.kind = ?1 AND offers.member = ?3
    AND NOT EXISTS (SELECT 1 FROM offers WHERE kind = ?1 AND member = ?2)
    AND NOT (present AND {_held("?1", "old.id")})
"""
_SOLE_HEIRS = f"""
INSERT INTO claims SELECT DISTINCT id, entity, kind FROM pasts ORDER BY id;
INSERT OR IGNORE INTO disputed SELECT entity FROM claims GROUP BY entity HAVING count(*) > 1;
INSERT OR IGNORE INTO disputed SELECT entity FROM claims AS own
    WHERE EXISTS (SELECT 1 FROM claims WHERE id = own.id AND entity != own.entity)
    OR {_held("own.kind", "own.id")};
UPDATE entities SET id = claims.id FROM claims
    WHERE claims.entity = entities.entity AND claims.entity NOT IN disputed
"""
_ELSEWHERE = f"""
SELECT {_held("?1", "?2")}
    OR EXISTS (SELECT 1 FROM claims WHERE id = ?2 AND entity NOT IN disputed)
"""
_WRITE = """
UPDATE members SET present = 0 WHERE id IN (SELECT id FROM released) AND present = 1
    AND NOT EXISTS (SELECT 1 FROM offers WHERE kind = members.kind AND member = members.member);
INSERT INTO members SELECT offers.kind, member, id, '', 1
    FROM offers CROSS JOIN entities USING (entity) WHERE true ORDER BY offers.kind, member
    ON CONFLICT DO UPDATE
    SET earlier = iif(id = excluded.id, earlier, id), id = excluded.id, present = 1
    WHERE id != excluded.id OR NOT present;
DELETE FROM merged WHERE EXISTS (SELECT 1 FROM members WHERE id = merged.id AND present = 1)
"""
# An old address leads to the present one in a single hop.
_SHORTEN = """
UPDATE merged SET successor = next.successor FROM merged AS next
WHERE next.kind = merged.kind AND next.id = merged.successor
"""


def wording(members: Sequence[str]) -> str:
    """A record's members that are known by their wording alone, as the register keeps them."""
    return msgspec.json.encode(members).decode() if members else ""


class Entries(Struct):
    """Groups that want an id, as a worker hands them in. They are numbered from 0."""

    entities: list[tuple[int, str, bytes, str, str]] = []
    offers: list[tuple[int, str, str, int]] = []

    def add(self, kind: str, rank: bytes, members: Members) -> int:
        """Of groups with equal claims, the one of the lowest rank prevails."""
        number, name = len(self.entities), next(iter(members))
        self.entities.append((number, kind, rank, name, new_id(f"{kind} {name}")))
        self.offers += [(number, kind, *member) for member in members.items()]
        return number


class Register:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._entered = 0
        tables.script(_ROUND)

    def enter(self, entries: Entries) -> int:
        """Gives what must be added to their numbers to find them in the table `entities`."""
        first, run_many = self._entered, self._tables.run_many
        run_many(f"INSERT INTO entities VALUES (? + {first}, ?, ?, ?, ?, NULL)", entries.entities)
        run_many(f"INSERT INTO offers VALUES (? + {first}, ?, ?, ?)", entries.offers)
        self._entered += len(entries.entities)
        return first

    def word(self, wordings: Iterable[tuple[str, str, str]]) -> None:
        """Each is a kind, a record's key and its `wording`. Records come in the truth's order."""
        self._tables.run_many("INSERT INTO worded VALUES (?, ?, ?)", (w for w in wordings if w[2]))

    def settle(self, kinds: Sequence[str], paths: str) -> None:
        """Fill in `entities.id`. `paths` is a query for those that the groups' mentions had."""
        tables = self._tables
        self._release(kinds, paths)
        tables.script(_PASTS)
        tables.run_many(_CORRECT, self._corrections())
        tables.script(_SOLE_HEIRS)
        self._settle_disputes()
        self._name_the_rest()
        tables.script(_WRITE)
        while tables.run(_SHORTEN).rowcount:
            pass

    def clear(self) -> None:
        """Make ready for other kinds."""
        self._tables.run("DROP INDEX offers_by_member")
        for table in _ROUND_TABLES:
            self._tables.run(f"DELETE FROM {table}")

    def _release(self, kinds: Sequence[str], paths: str) -> None:
        if self._tables.whole:
            self._tables.run_many(
                "INSERT OR IGNORE INTO released SELECT kind, id FROM members "
                "WHERE kind = ? AND present ORDER BY id",
                zip(kinds),
            )
        else:
            self._tables.run(
                f"""INSERT OR IGNORE INTO released
                    SELECT substr(path, 1, length(path) - 17), substr(path, -16)
                    FROM ({paths}) WHERE path != ''"""
            )

    def _corrections(self) -> list[tuple[str, str, str]]:
        found: dict[tuple[str, str], str] = {}
        for kind, before, now in self._tables.run(
            """SELECT kind, wordings.members, worded.members
               FROM worded CROSS JOIN wordings USING (kind, record)
               WHERE wordings.members != worded.members ORDER BY worded.rowid"""
        ):
            for old, new in corrections(_WORDING.decode(before), _WORDING.decode(now)).items():
                found[kind, old] = new
                if kind == "work":
                    found["expression", old] = new
        self._tables.run(
            """INSERT INTO wordings SELECT * FROM worded WHERE true
               ON CONFLICT DO UPDATE SET members = excluded.members
               WHERE members != excluded.members"""
        )
        return sorted((*corrected, new) for corrected, new in found.items())

    def _settle_disputes(self) -> None:
        tables = self._tables
        rows = tables.run(
            """SELECT pasts.kind, entity, pasts.id, earlier, present, weight
               FROM pasts CROSS JOIN entities USING (entity) WHERE entity IN disputed
               ORDER BY pasts.kind, rank, pasts.rowid"""
        )
        for kind, of_kind in groupby(rows, lambda row: row[0]):
            groups: dict[int, list[tuple[Past, int]]] = {}
            for _, entity, latest, earlier, present, weight in of_kind:
                groups.setdefault(entity, []).append((Past(latest, earlier, present == 1), weight))
            named = {old for own in groups.values() for past, _ in own for old in past[:2]}
            elsewhere = [str(old) for old in named if tables.one(_ELSEWHERE, kind, old)]
            ids, absorbed = inheritances(list(groups.values()), elsewhere)
            tables.run_many(
                "UPDATE entities SET id = ? WHERE entity = ?",
                [(ids[at], entity) for at, entity in enumerate(groups) if at in ids],
            )
            tables.run_many(
                "INSERT OR REPLACE INTO merged VALUES (?, ?, ?)",
                [(kind, *merge) for merge in absorbed.items()],
            )

    def _name_the_rest(self) -> None:
        """A name whose id is taken gets a `+`, so names that end in one must wait their turn."""
        tables = self._tables
        tables.run(
            f"""UPDATE entities SET id = fresh WHERE id IS NULL AND substr(namer, -1) != '+'
                AND NOT {_used("entities.kind", "fresh")}"""
        )
        given = set()
        for entity, kind, name in tables.run(
            "SELECT entity, kind, namer FROM entities WHERE id IS NULL ORDER BY rank"
        ).fetchall():
            key = f"{kind} {name}"
            while new_id(key) in given or tables.one(
                f"SELECT {_used('?1', '?2')}", kind, new_id(key)
            ):
                key += "+"
            given.add(new_id(key))
            tables.run("UPDATE entities SET id = ? WHERE entity = ?", (new_id(key), entity))

    def members_of(self, kind: str, entity: str) -> list[str]:
        """Those of the entity with this id, or of the one that it was merged into."""
        rows = self._tables.run(
            """SELECT member FROM members INDEXED BY members_by_id
               WHERE kind = ?1 AND id = coalesce(
                   (SELECT successor FROM merged WHERE kind = ?1 AND id = ?2), ?2
               ) ORDER BY member""",
            (kind, entity),
        )
        return [member for (member,) in rows]

    def anchor(self, kind: str, decision: str) -> list[str]:
        """The members that an address had when a decision first named it."""
        query = "SELECT members FROM anchors WHERE kind = ? AND decision = ?"
        return _WORDING.decode(self._tables.one(query, kind, decision) or "[]")

    def set_anchors(self, kind: str, anchors: dict[str, list[str]]) -> None:
        self._tables.run("DELETE FROM anchors WHERE kind = ?", [kind])
        self._tables.run_many(
            "INSERT INTO anchors VALUES (?, ?, ?)",
            ((kind, decision, wording(members)) for decision, members in anchors.items()),
        )
