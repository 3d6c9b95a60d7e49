"""Keeps the log of published changes in the record store, and copies it into each snapshot.

The content served at each path has a digest, and a change is logged only when the digest differs. A
path is that of an entity, or `record/SOURCE/KIND/NUMBER`.
"""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from itertools import accumulate
from pathlib import Path

from operum.store.databases import attach, open_scratch

OUTSIDE_CONCEPTS = "concept/outside"
"""This path stands for the triples about concepts that have another site's addresses."""

_SCHEMA = (
    """CREATE TABLE IF NOT EXISTS served (
        path TEXT PRIMARY KEY, digest BLOB, note TEXT NOT NULL, change INTEGER NOT NULL
    ) WITHOUT ROWID""",
    """CREATE TABLE IF NOT EXISTS changes (
        change INTEGER PRIMARY KEY, load INTEGER NOT NULL,
        action TEXT NOT NULL, path TEXT NOT NULL, note TEXT NOT NULL
    )""",
    "CREATE TABLE scratch.seen (path TEXT NOT NULL, digest BLOB, note TEXT NOT NULL)",
    "CREATE TABLE scratch.successors (path TEXT PRIMARY KEY, successor TEXT) WITHOUT ROWID",
)
_TIMES = "SELECT published FROM snapshots ORDER BY rowid"


class ChangeLog:
    def __init__(self, database: sqlite3.Connection, scratch: Path) -> None:
        self._database = database
        attach(database, scratch, "scratch")
        for statement in _SCHEMA:
            database.execute(statement)
        self.load: int = self._one("SELECT coalesce(max(rowid), 0) + 1 FROM snapshots")
        self._before = self._one("SELECT coalesce(max(change), 0) FROM changes")

    def _one(self, query: str) -> int:
        return int(self._database.execute(query).fetchone()[0])

    def see(self, served: Iterable[tuple[str, bytes | None, str]]) -> None:
        """Notes each path with its digest and a note.

        The digest is None if the path has gone. The note of a record is its dialect.
        """
        self._database.executemany("INSERT INTO scratch.seen VALUES (?, ?, ?)", served)

    def close(self, successors: Iterable[tuple[str, str]], *, whole: bool) -> None:
        """Logs the differences between what was seen and what was served before.

        With `whole`, everything that is served has been seen, so every other path has gone.
        """
        run = self._database.execute
        self._database.executemany("INSERT INTO scratch.successors VALUES (?, ?)", successors)
        run("CREATE INDEX scratch.seen_by_path ON seen (path)")
        if whole:
            run(
                """INSERT INTO seen SELECT path, NULL, '' FROM served
                   WHERE digest NOT NULL AND path NOT IN (SELECT path FROM seen)"""
            )
        # The entity that a merge leads to is logged before the merge.
        run(
            """INSERT INTO changes (load, action, path, note)
               SELECT ?, iif(served.digest IS NULL, 'create', 'update'), path, seen.note
               FROM seen LEFT JOIN served USING (path)
               WHERE seen.digest NOT NULL AND seen.digest IS NOT served.digest ORDER BY path""",
            [self.load],
        )
        run(
            """INSERT INTO changes (load, action, path, note)
               SELECT ?, iif(successor > '', 'merge', 'delete'), path,
                   iif(successor > '', successor, served.note)
               FROM seen JOIN served USING (path) LEFT JOIN successors USING (path)
               WHERE seen.digest IS NULL AND served.digest NOT NULL ORDER BY path""",
            [self.load],
        )
        run(
            """INSERT OR REPLACE INTO served SELECT path, digest, changes.note, change
               FROM changes JOIN seen USING (path) WHERE change > ?""",
            [self._before],
        )
        self._database.commit()
        run("DETACH scratch")

    def copy_to(self, index: Path, *, whole: bool) -> None:
        """Copies the log into an index. Without `whole`, it already has the earlier changes."""
        run = self._database.execute
        since = [0 if whole else self._before]
        attach(self._database, index, "snapshot")
        run("INSERT INTO snapshot.Change SELECT * FROM changes WHERE change > ?", since)
        run(
            "INSERT OR REPLACE INTO snapshot.Latest SELECT path, change FROM "
            + ("served WHERE change > ?" if whole else "changes WHERE change > ?"),
            since,
        )
        self._database.commit()
        run("DETACH snapshot")

    def date(self, index: Path, published: str) -> None:
        """Writes the time of every load, this one included, into the index.

        No load gets an earlier time than the load before it, even if the clock was set back.
        """
        times = [time for (time,) in self._database.execute(_TIMES)]
        with closing(open_scratch(index)) as index_database, index_database:
            rising = enumerate(accumulate([*times, published], max), 1)
            index_database.executemany("INSERT OR REPLACE INTO Load VALUES (?, ?)", rising)
