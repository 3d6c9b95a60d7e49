"""Defines the tables of `grouping.sqlite`, which collocation keeps from one load to the next.

The record store is attached to the same connection, because it holds the register of ids.
A whole build is an update of an empty database. Each step redoes what the temporary tables list.
"""

import sqlite3
from array import array
from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import msgspec

from operum.loader.collocate.matching import Evidence
from operum.store.databases import open_scratch
from operum.store.records.record_store import RecordStore

T = TypeVar("T")

AMONG = "IN (SELECT value FROM json_each(?1))"
"""Stands for the list of numbers in a query that is given to `Tables.among`."""
EVIDENCE = msgspec.msgpack.Decoder(Evidence)
_RECORDS_PER_TASK = 1000

# A column named `at` is a position within a record. Keys, members and numbers that are
# declared INT are digests.
_SCHEMA = """
-- The evidence is NULL from the moment that a record is removed until the end of that load.
CREATE TABLE record_evidence (
    record INTEGER PRIMARY KEY, source, kind, number, evidence, UNIQUE (source, kind, number)
);
CREATE TABLE placements (record INTEGER PRIMARY KEY, result);
CREATE TABLE misses (kind, first INT, second INT, rank, reason);
CREATE TABLE saved_values (name PRIMARY KEY, value);

CREATE TABLE numbers (record INT, use, number INT, PRIMARY KEY (record, use, number)) WITHOUT ROWID;
CREATE TABLE citations (
    record INT, at, rank, number INT, role, PRIMARY KEY (record, at, rank)
) WITHOUT ROWID;
CREATE TABLE links (record INT, at, role, target INT, PRIMARY KEY (record, at)) WITHOUT ROWID;

CREATE TABLE names (name INTEGER PRIMARY KEY, digest INT UNIQUE, features);
CREATE TABLE record_names (record INT, at, name INT, PRIMARY KEY (record, at)) WITHOUT ROWID;
CREATE TABLE aliases (alias INT, name INT);
CREATE TABLE name_keys (key INTEGER PRIMARY KEY, node INT);
CREATE TABLE name_paths (name INTEGER PRIMARY KEY, path);

CREATE TABLE mentions (
    mention INTEGER PRIMARY KEY, record INT, at, member INT, features, UNIQUE (record, at)
);
CREATE TABLE work_keys (key INTEGER PRIMARY KEY, node INT);
CREATE TABLE work_paths (mention INTEGER PRIMARY KEY, work, expression, source, outcome);
-- The paths of a record's manifestation and items.
CREATE TABLE own_paths (record INT, at, path, PRIMARY KEY (record, at)) WITHOUT ROWID;
"""
_START_OF_LOAD = """
PRAGMA store.journal_mode = OFF; PRAGMA store.synchronous = OFF;
PRAGMA main.cache_size = -32000; PRAGMA store.cache_size = -16000; PRAGMA temp.cache_size = -16000;
-- The records that are new, different or gone.
CREATE TEMP TABLE changed (record INTEGER PRIMARY KEY);
-- The changed records, and others whose mentions of works may be different.
CREATE TEMP TABLE stale (record INTEGER PRIMARY KEY);
-- The stale records, and others whose placement may be different.
CREATE TEMP TABLE unplaced (record INTEGER PRIMARY KEY);
BEGIN;
"""


class StoredEvidence(NamedTuple):
    """A record's encoded evidence, with the path of each of its names."""

    record: int
    evidence: bytes
    names: list[str]


def digest(key: str | bytes) -> int:
    """Returns a hash to store in place of a long key. At 64 bits, collisions are very unlikely."""
    data = key.encode() if isinstance(key, str) else key
    return int.from_bytes(blake2b(data, digest_size=8).digest(), signed=True)


def rank_of(words: Iterable[str], *positions: int) -> bytes:
    """Returns bytes that sort by the words first, and then by the positions."""
    return "\0".join((*words, "")).encode() + b"".join(at.to_bytes(4) for at in positions)


class Tables:
    def __init__(self, file: Path, record_store: RecordStore) -> None:
        """`file` is new, or a copy of the one that the last load left."""
        self.whole_build = not file.exists()
        record_store.database.commit()
        self.database = open_scratch(file)
        self.run, self.run_many = self.database.execute, self.database.executemany
        self.run("ATTACH ? AS store", [str(record_store.file)])
        self.database.executescript(
            _START_OF_LOAD + _SCHEMA if self.whole_build else _START_OF_LOAD
        )

    def script(self, statements: str) -> None:
        """Runs several statements. Unlike `executescript`, it commits nothing."""
        for statement in statements.split(";"):
            self.run(statement)

    def index(self, table: str, *columns: str) -> None:
        """Makes an index when it is first needed. That is much quicker once the rows are in."""
        self.run(f"CREATE INDEX IF NOT EXISTS {table}_index ON {table} ({', '.join(columns)})")

    def among(self, query: str, numbers: Iterable[int]) -> sqlite3.Cursor:
        """Runs a query whose one parameter is a list of numbers, as in `AMONG`."""
        return self.run(query, [msgspec.json.encode(list(numbers)).decode()])

    def one(self, query: str, *values: object) -> Any:
        """Returns the first value of the first row, or None if there is no row."""
        row = self.run(query, values).fetchone()
        return row[0] if row else None

    def record(self, key: Sequence[str]) -> int | None:
        """Returns the number by which these tables know the record, or None if it is not here."""
        found: int | None = self.one(
            """SELECT record FROM record_evidence
               WHERE source = ? AND kind = ? AND number = ? AND evidence NOT NULL""",
            *key,
        )
        return found

    def evidence(self, record: int) -> Evidence:
        query = "SELECT evidence FROM record_evidence WHERE record = ?"
        return EVIDENCE.decode(self.one(query, record))

    def batches(self, table: str) -> Iterator[Sequence[int]]:
        """Yields the records that a temporary table lists and that still exist, in key order."""
        rows = self.run(
            f"""SELECT record FROM {table} CROSS JOIN record_evidence USING (record)
                WHERE evidence NOT NULL ORDER BY source, kind, number"""
        )
        records = array("i", (record for (record,) in rows))
        for start in range(0, len(records), _RECORDS_PER_TASK):
            yield records[start : start + _RECORDS_PER_TASK]

    def stored_evidence(self, records: Sequence[int]) -> list[StoredEvidence]:
        query = f"SELECT record, evidence FROM record_evidence WHERE record {AMONG}"
        evidence = dict(self.among(query, records))
        paths: dict[int, list[str]] = {record: [] for record in records}
        query = f"""SELECT record, path FROM record_names CROSS JOIN name_paths USING (name)
                    WHERE record {AMONG} ORDER BY record, at"""
        for record, path in self.among(query, records):
            paths[record].append(path)
        return [StoredEvidence(record, evidence[record], paths[record]) for record in records]

    def saved(self, name: str) -> bytes:
        """Returns what `save` kept under this name, or no bytes if it kept nothing."""
        return self.one("SELECT value FROM saved_values WHERE name = ?", name) or b""

    def save(self, name: str, value: bytes) -> None:
        self.run("INSERT OR REPLACE INTO saved_values VALUES (?, ?)", (name, value))

    def exchange(self, name: str, now: T, value_type: type[T]) -> T:
        """Saves a value, and returns the one that the last load saved under the same name."""
        before = self.saved(name)
        self.save(name, msgspec.msgpack.encode(now))
        return msgspec.msgpack.decode(before, type=value_type) if before else value_type()
