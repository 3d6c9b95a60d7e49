"""The log of published changes, kept in the truth. Each snapshot has a copy, to serve.

What is served at a path has a digest, and a change is logged only when that differs. A path is an
entity's, or `record/SOURCE/KIND/NUMBER`.
"""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from itertools import accumulate
from pathlib import Path

from operum.store.records.record_store import open_scratch

OUTSIDE_CONCEPTS = "concept/outside"
"""Stands for the statements on concepts that have another site's addresses."""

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
    def __init__(self, record_store: sqlite3.Connection, scratch: Path) -> None:
        self._database = record_store
        attach(record_store, scratch, "scratch")
        for statement in _SCHEMA:
            record_store.execute(statement)
        self.load: int = self._one("SELECT coalesce(max(rowid), 0) + 1 FROM snapshots")
        self._before = self._one("SELECT coalesce(max(change), 0) FROM changes")

    def _one(self, query: str) -> int:
        return int(self._database.execute(query).fetchone()[0])

    def see(self, served: Iterable[tuple[str, bytes | None, str]]) -> None:
        """Each path with its digest, or None if it has gone. A record's note is its dialect."""
        self._database.executemany("INSERT INTO scratch.seen VALUES (?, ?, ?)", served)

    def close(self, successors: Iterable[tuple[str, str]], *, whole: bool) -> None:
        """With `whole`, everything that is served has been seen, and the rest has gone."""
        run = self._database.execute
        self._database.executemany("INSERT INTO scratch.successors VALUES (?, ?)", successors)
        run("CREATE INDEX scratch.seen_by_path ON seen (path)")
        if whole:
            run(
                """INSERT INTO seen SELECT path, NULL, '' FROM served
                   WHERE digest NOT NULL AND path NOT IN (SELECT path FROM seen)"""
            )
        # What a merge leads to is logged before the merge.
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
        """Without `whole`, the index already has the changes of earlier loads."""
        run, since = self._database.execute, [0 if whole else self._before]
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
        """Give the index the time of each load, and last that of this one. None goes back."""
        times = [time for (time,) in self._database.execute(_TIMES)]
        with closing(open_scratch(index)) as database, database:
            rising = enumerate(accumulate([*times, published], max), 1)
            database.executemany("INSERT OR REPLACE INTO Load VALUES (?, ?)", rising)


def attach(database: sqlite3.Connection, file: Path, name: str) -> None:
    database.commit()
    database.execute(f"ATTACH ? AS {name}", [str(file)])
    database.executescript(f"PRAGMA {name}.journal_mode = OFF; PRAGMA {name}.synchronous = OFF;")
