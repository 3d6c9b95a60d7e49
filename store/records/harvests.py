"""Remembers how far each harvest has come, and which record each OAI-PMH identifier stands for."""

import sqlite3
from contextlib import closing
from typing import NamedTuple

from operum.store.catalogue import Catalogue
from operum.store.databases import open_read_only
from operum.store.records.record_store import Key

_SCHEMA = """
CREATE TABLE IF NOT EXISTS harvests (
    url TEXT NOT NULL, source TEXT NOT NULL, set_spec TEXT NOT NULL, prefix TEXT NOT NULL,
    since TEXT NOT NULL, PRIMARY KEY (url, source, set_spec, prefix)
);
CREATE TABLE IF NOT EXISTS harvested (
    url TEXT NOT NULL, name TEXT NOT NULL, identifier TEXT NOT NULL, prefix TEXT NOT NULL,
    source TEXT NOT NULL, kind TEXT NOT NULL, number TEXT NOT NULL,
    PRIMARY KEY (url, name, identifier, prefix)
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS harvested_by_record ON harvested (source, kind, number);
"""
_OF_IDENTIFIER = "url = ? AND name = ? AND identifier = ? AND prefix = ?"


class Harvest(NamedTuple):
    url: str
    source: str
    set_spec: str


def progress(catalogue: Catalogue, harvest: Harvest) -> dict[str, str]:
    """Returns, for each metadata prefix, the time from which the next harvest should ask."""
    file = catalogue.record_store_file
    if not file.exists():
        return {}
    with closing(open_read_only(file)) as database:
        if not database.execute("SELECT 1 FROM sqlite_schema WHERE name = 'harvests'").fetchone():
            return {}
        query = "SELECT prefix, since FROM harvests WHERE url = ? AND source = ? AND set_spec = ?"
        return dict(database.execute(query, harvest))


class HarvestTables:
    """Reads and writes the harvest tables in a load's copy of the record store.

    All sets of one server share their identifiers.
    """

    def __init__(self, database: sqlite3.Connection, harvest: Harvest) -> None:
        database.executescript(_SCHEMA)
        self._run, self._harvest = database.execute, harvest
        self._server = harvest.url, harvest.source

    def reach(self, prefix: str, since: str) -> None:
        self._run("REPLACE INTO harvests VALUES (?, ?, ?, ?, ?)", (*self._harvest, prefix, since))

    def note(self, identifier: str, prefix: str, key: Key) -> None:
        row = *self._server, identifier, prefix, *key
        self._run("REPLACE INTO harvested VALUES (?, ?, ?, ?, ?, ?, ?)", row)

    def forget(self, identifier: str, prefix: str) -> Key | None:
        """Forgets an identifier, and returns the key of the record that it stood for."""
        keys: list[Key] = self._run(
            f"DELETE FROM harvested WHERE {_OF_IDENTIFIER} RETURNING source, kind, number",
            (*self._server, identifier, prefix),
        ).fetchall()
        return keys[0] if keys else None

    def identifiers_of(self, key: Key) -> list[str]:
        """Returns the identifiers that this server has for the record."""
        rows = self._run(
            """SELECT identifier FROM harvested INDEXED BY harvested_by_record
               WHERE source = ? AND kind = ? AND number = ? AND url = ? AND name = ?""",
            (*key, *self._server),
        )
        return [identifier for (identifier,) in rows]

    def numbers(self) -> sqlite3.Cursor:
        """Returns each identifier with the number of its record."""
        query = "SELECT identifier, number FROM harvested WHERE url = ? AND name = ?"
        return self._run(query, self._server)

    def is_foreign(self, source: str) -> bool:
        """Says whether the source has records, of which none came from this server."""
        found = self._run(
            """SELECT EXISTS (SELECT 1 FROM records WHERE source = ?1) AND NOT EXISTS (
                   SELECT 1 FROM harvested WHERE source = ?1 AND url = ?2
               )""",
            (source, self._harvest.url),
        )
        return bool(found.fetchone()[0])
