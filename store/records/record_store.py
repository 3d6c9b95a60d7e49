"""Keeps the source records and the register of identifiers, which cannot be rebuilt.

A load never writes to the published file. It works on a copy, which takes the file's place in
one rename, so the database needs no journal and its readers no lock.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from operum.marc import Dialect, Kind
from operum.store.databases import open_read_only, open_scratch
from operum.store.errors import CatalogueError

FORMAT_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"OPRM")

_SCHEMA = f"""
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE records (
    source TEXT NOT NULL, kind TEXT NOT NULL, number TEXT NOT NULL,
    file TEXT NOT NULL, position INTEGER NOT NULL,
    dialect TEXT NOT NULL, rules TEXT NOT NULL, changed TEXT NOT NULL,
    notices BLOB NOT NULL, record BLOB NOT NULL,
    PRIMARY KEY (source, kind, number)
);
CREATE TABLE members (
    kind TEXT NOT NULL, member TEXT NOT NULL, id TEXT NOT NULL, earlier TEXT NOT NULL,
    present INTEGER NOT NULL,
    PRIMARY KEY (kind, member)
) WITHOUT ROWID;
CREATE INDEX members_by_id ON members (id, present);
CREATE INDEX absent_members ON members (kind, id) WHERE NOT present;
CREATE TABLE wordings (
    kind TEXT NOT NULL, record TEXT NOT NULL, members TEXT NOT NULL, PRIMARY KEY (kind, record)
) WITHOUT ROWID;
CREATE TABLE anchors (
    kind TEXT NOT NULL, decision TEXT NOT NULL, members TEXT NOT NULL, PRIMARY KEY (kind, decision)
);
CREATE TABLE merged (
    kind TEXT NOT NULL, id TEXT NOT NULL, successor TEXT NOT NULL, PRIMARY KEY (kind, id)
) WITHOUT ROWID;
CREATE TABLE snapshots (name TEXT NOT NULL, published TEXT NOT NULL);
"""


Key = tuple[str, str, str]
"""A record's source, kind and number."""


class Origin(Struct, frozen=True, array_like=True, gc=False):
    """Says which record it is, and where it was read."""

    source: str
    kind: Kind
    number: str
    file: str
    position: int

    @property
    def key(self) -> str:
        return f"{self.source}/{self.kind}/{self.number}"

    @property
    def parts(self) -> Key:
        return self.source, self.kind.value, self.number


class SourceRecord(Struct, frozen=True, array_like=True, gc=False):
    origin: Origin
    dialect: Dialect
    rules: str
    """The `--rules` of the record's load. If it is empty, the settings decide."""
    changed: str
    notices: bytes
    """The reader's notices on the record, as JSON."""
    record: bytes
    """The whole record, private fields included, as JSON."""


def _check_format(database: sqlite3.Connection, file: Path) -> None:
    try:
        application = database.execute("PRAGMA application_id").fetchone()[0]
    except sqlite3.DatabaseError:
        application = None
    if application != _APPLICATION_ID:
        raise CatalogueError(f"{file}: damaged, or not Operum's; restore it from a backup")
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        raise CatalogueError(
            f"{file}: made by a newer Operum (format {version}; this one reads up to "
            f"{FORMAT_VERSION}); upgrade Operum"
        )


def published_snapshot(file: Path) -> str:
    """Returns the name of the snapshot that this record store was published with."""
    database = open_read_only(file)
    try:
        _check_format(database, file)
        latest = database.execute("SELECT name FROM snapshots ORDER BY rowid DESC").fetchone()
        return str(latest[0])
    finally:
        database.close()


def _source_record(row: tuple[Any, ...]) -> SourceRecord:
    source, kind, number, file, position, dialect, *rest = row
    return SourceRecord(Origin(source, Kind(kind), number, file, position), Dialect(dialect), *rest)


def _found(database: sqlite3.Connection, keys: Iterable[Key]) -> list[SourceRecord]:
    query = "SELECT * FROM records WHERE source = ? AND kind = ? AND number = ?"
    return [_source_record(row) for key in keys for row in database.execute(query, key)]


class RecordStore:
    """Reads and changes a load's working copy of `catalogue.sqlite`."""

    def __init__(self, file: Path, earlier: Path | None = None) -> None:
        """`earlier` is the published record store, of which `file` is a copy."""
        new = not file.exists()
        self._earlier = open_read_only(earlier) if earlier else None
        self._touched: set[Key] = set()
        self.file = file
        self.database = open_scratch(file)
        if new:
            self.database.executescript(_SCHEMA)

    def close(self) -> None:
        self.database.close()
        if self._earlier:
            self._earlier.close()

    def put(self, stored: SourceRecord) -> None:
        origin = stored.origin
        self._touch(origin.parts)
        self.database.execute(
            "INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                *(origin.source, origin.kind, origin.number, origin.file, origin.position),
                *(stored.dialect, stored.rules, stored.changed, stored.notices, stored.record),
            ),
        )

    def delete(self, source: str, kind: Kind, number: str) -> None:
        self._touch((source, kind.value, number))
        self.database.execute(
            "DELETE FROM records WHERE source = ? AND kind = ? AND number = ?",
            (source, kind, number),
        )

    def _touch(self, key: Key) -> None:
        if self._earlier:
            self._touched.add(key)

    def find(self, keys: Iterable[Key]) -> list[SourceRecord]:
        """Returns the records with these keys. A key that has no record is skipped."""
        return _found(self.database, keys)

    def find_earlier(self, keys: Iterable[Key]) -> list[SourceRecord]:
        return _found(self._earlier, keys) if self._earlier else []

    def differences(self) -> tuple[list[Key], list[Origin]]:
        """Returns the records that this load changed, and those that only moved.

        A record has moved if it was read again, unchanged, perhaps from another file or position.
        """
        changed, moved = [], []
        for key in sorted(self._touched):
            before, after = self.find_earlier([key]), self.find([key])
            if before and after and replace(before[0], origin=after[0].origin) == after[0]:
                moved.append(after[0].origin)
            elif before or after:
                changed.append(key)
        return changed, moved

    def namesakes(self, origin: Origin) -> list[SourceRecord]:
        """Returns the record with this number, and then those kept beside it as `NUMBER~hash`."""
        same = "SELECT * FROM records WHERE source = ?1 AND kind = ?2 AND number"
        rows = self.database.execute(
            f"{same} = ?3 UNION ALL {same} BETWEEN ?3 || '~0' AND ?3 || '~g'",
            (origin.source, origin.kind, origin.number),
        )
        return list(map(_source_record, rows))

    def files(self, source: str) -> dict[tuple[Kind, str], str]:
        """Returns the file that each record of a source came from, by its kind and number."""
        rows = self.database.execute(
            "SELECT kind, number, file FROM records WHERE source = ?", [source]
        )
        return {(Kind(kind), number): file for kind, number, file in rows}

    def set_rules(self, source: str, rules: str) -> None:
        self.database.execute("UPDATE records SET rules = ? WHERE source = ?", (rules, source))

    def count(self) -> int:
        return int(self.database.execute("SELECT count(*) FROM records").fetchone()[0])

    def records(self) -> Iterator[SourceRecord]:
        """Returns every record, in an order that does not depend on how they were loaded."""
        rows = self.database.execute("SELECT * FROM records ORDER BY source, kind, number")
        return map(_source_record, rows)

    def retired(self) -> Iterator[tuple[str, str]]:
        """Returns each path that is no longer in use, with its successor if it has one."""
        return self.database.execute(
            """SELECT kind || '/' || id, iif(
                   EXISTS (SELECT 1 FROM members WHERE id = successor AND present = 1),
                   kind || '/' || successor, ''
               ) FROM (
                   SELECT kind, id FROM members INDEXED BY absent_members WHERE NOT present
                   UNION SELECT kind, id FROM merged
               ) AS old LEFT JOIN merged USING (kind, id)
               WHERE NOT EXISTS (SELECT 1 FROM members WHERE id = old.id AND present = 1)
               ORDER BY kind, id"""
        )

    def seal(self, snapshot: str, published: str) -> None:
        """Notes which snapshot was built from this record store, commits, and closes it."""
        self.database.execute("INSERT INTO snapshots VALUES (?, ?)", (snapshot, published))
        self.database.commit()
        self.close()
