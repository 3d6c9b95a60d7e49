"""What grouping keeps from one load to the next, in a database that has the truth attached.

A whole build is an update of an empty one. Each step redoes what the temporary tables list.
"""

import sqlite3
from array import array
from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from operum.loader.collocate.matching.evidence.features import Evidence
from operum.store.records.record_store import RecordStore, open_scratch

Value = TypeVar("Value")

AMONG = "IN (SELECT value FROM json_each(?1))"
"""In a query for `Tables.among`."""
EVIDENCE = msgspec.msgpack.Decoder(Evidence)
_RECORDS_PER_TASK = 1000

_KEPT = """
CREATE TABLE witnesses (
    record INTEGER PRIMARY KEY, source, kind, number, evidence, UNIQUE (source, kind, number)
);
CREATE TABLE placements (record INTEGER PRIMARY KEY, placed);
CREATE TABLE misses (kind, first INT, second INT, rank, reason);
CREATE TABLE notes (name PRIMARY KEY, value);

CREATE TABLE numbers (record INT, use, number INT, PRIMARY KEY (record, use, number)) WITHOUT ROWID;
CREATE TABLE citations (
    record INT, at, rank, number INT, role, PRIMARY KEY (record, at, rank)
) WITHOUT ROWID;
CREATE TABLE links (record INT, at, role, target INT, PRIMARY KEY (record, at)) WITHOUT ROWID;

CREATE TABLE names (name INTEGER PRIMARY KEY, digest INT UNIQUE, sign);
CREATE TABLE namings (record INT, at, name INT, PRIMARY KEY (record, at)) WITHOUT ROWID;
CREATE TABLE handles (handle INT, name INT);
CREATE TABLE name_keys (key INTEGER PRIMARY KEY, node INT);
CREATE TABLE name_paths (name INTEGER PRIMARY KEY, path);

CREATE TABLE mentions (
    mention INTEGER PRIMARY KEY, record INT, at, member INT, sign, UNIQUE (record, at)
);
CREATE TABLE work_keys (key INTEGER PRIMARY KEY, node INT);
CREATE TABLE outcomes (
    mention INTEGER PRIMARY KEY, work, expression, reason, disowned, relationship, source
);
CREATE TABLE own_paths (record INT, at, path, PRIMARY KEY (record, at)) WITHOUT ROWID;
"""
_PASSING = """
PRAGMA truth.journal_mode = OFF; PRAGMA truth.synchronous = OFF;
PRAGMA main.cache_size = -32000; PRAGMA truth.cache_size = -16000; PRAGMA temp.cache_size = -16000;
-- Records that are new, different or gone.
CREATE TEMP TABLE changed (record INTEGER PRIMARY KEY);
-- Those, and others whose mentions of works may be different.
CREATE TEMP TABLE stale (record INTEGER PRIMARY KEY);
-- Those, and others whose placement may be different.
CREATE TEMP TABLE unplaced (record INTEGER PRIMARY KEY);
"""


def digest(key: str | bytes) -> int:
    """Keys are long, and at 64 bits their hashes all but never collide."""
    data = key.encode() if isinstance(key, str) else key
    return int.from_bytes(blake2b(data, digest_size=8).digest(), signed=True)


def rank_of(words: Iterable[str], *places: int) -> bytes:
    """Bytes that sort as the words, and then the places, would."""
    return "\0".join((*words, "")).encode() + b"".join(place.to_bytes(4) for place in places)


class Tables:
    def __init__(self, file: Path, record_store: RecordStore) -> None:
        """`file` is new, or a copy of the one that the last load left."""
        self.whole = not file.exists()
        record_store.database.commit()
        self.database = open_scratch(file)
        self.run, self.run_many = self.database.execute, self.database.executemany
        self.run("ATTACH ? AS truth", [str(record_store.file)])
        self.database.executescript(f"{_PASSING} BEGIN; {_KEPT * self.whole}")

    def script(self, statements: str) -> None:
        """Unlike `executescript`, it commits nothing."""
        for statement in statements.split(";"):
            self.run(statement)

    def index(self, table: str, *columns: str) -> None:
        """An index is made when it is first needed: after a table's rows, that is far quicker."""
        self.run(f"CREATE INDEX IF NOT EXISTS {table}_index ON {table} ({', '.join(columns)})")

    def among(self, query: str, numbers: Iterable[int]) -> sqlite3.Cursor:
        return self.run(query, [msgspec.json.encode(list(numbers)).decode()])

    def one(self, query: str, *values: object) -> Any:
        """The first value, or None."""
        return next(iter(self.run(query, values).fetchone() or ()), None)

    def record(self, key: Sequence[str]) -> int | None:
        found: int | None = self.one(
            """SELECT record FROM witnesses
               WHERE source = ? AND kind = ? AND number = ? AND evidence NOT NULL""",
            *key,
        )
        return found

    def evidence(self, record: int) -> Evidence:
        return EVIDENCE.decode(self.one("SELECT evidence FROM witnesses WHERE record = ?", record))

    def batches(self, listed: str) -> Iterator[Sequence[int]]:
        """The records in a temporary table that have not gone, in the truth's order."""
        rows = self.run(
            f"""SELECT record FROM {listed} CROSS JOIN witnesses USING (record)
                WHERE evidence NOT NULL ORDER BY source, kind, number"""
        )
        records = array("i", (record for (record,) in rows))
        for start in range(0, len(records), _RECORDS_PER_TASK):
            yield records[start : start + _RECORDS_PER_TASK]

    def witnessed(self, records: Sequence[int]) -> list[tuple[int, bytes, list[str]]]:
        """Each record with its evidence, and the paths of its names."""
        query = f"SELECT record, evidence FROM witnesses WHERE record {AMONG}"
        evidence = dict(self.among(query, records))
        paths: dict[int, list[str]] = {record: [] for record in records}
        query = f"""SELECT record, path FROM namings CROSS JOIN name_paths USING (name)
                    WHERE record {AMONG} ORDER BY record, at"""
        for record, path in self.among(query, records):
            paths[record].append(path)
        return [(record, evidence[record], paths[record]) for record in records]

    def recall(self, name: str) -> bytes:
        return self.one("SELECT value FROM notes WHERE name = ?", name) or b""

    def note(self, name: str, value: bytes) -> None:
        self.run("INSERT OR REPLACE INTO notes VALUES (?, ?)", (name, value))

    def exchange(self, name: str, now: Value, shape: type[Value]) -> Value:
        """Note a value, and give the one that the last load noted."""
        before = self.recall(name)
        self.note(name, msgspec.msgpack.encode(now))
        return msgspec.msgpack.decode(before, type=shape) if before else shape()
