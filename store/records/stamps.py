"""When each record last changed in each format of OAI-PMH. The truth has it, and each snapshot.

A stamp's serial is its load's number and then its place in that load, so one index answers for
sets, dates and resumption, and means the same in every later snapshot.
"""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from hashlib import blake2b
from itertools import islice
from pathlib import Path
from typing import Any

import msgspec

from operum.store.export.dublin_core import dublin_core
from operum.store.export.marcxml import family
from operum.store.index.rows import PublicRecord
from operum.store.records.changes import attach

DC, RDF, MARCXML, MARCXCHANGE = FORMATS = "oai_dc", "rdf", "marcxml", "marcxchange"
PLACE_BITS = 40

Stamp = tuple[str, str, str, str, bytes | None]
"""Source, kind, number, format, and the payload's digest if there is one."""
Rows = list[tuple[Any, ...]]

_RECORDS_PER_TASK = 2000
_KEY = "source, kind, number"
_STAMP = """(
    source TEXT, kind TEXT, number TEXT, format TEXT, {}, serial INTEGER NOT NULL,
    PRIMARY KEY (source, kind, number, format)
) WITHOUT ROWID"""
_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS main.stamps {_STAMP.format("digest BLOB")};
CREATE TABLE IF NOT EXISTS snapshot.Stamp {_STAMP.format("deleted INTEGER")};
CREATE TABLE IF NOT EXISTS snapshot.Shelf (
    format TEXT, source TEXT, kind TEXT, size INTEGER, PRIMARY KEY (format, source, kind)
) WITHOUT ROWID;
CREATE TABLE scratch.asked ({_KEY}, PRIMARY KEY ({_KEY})) WITHOUT ROWID;
CREATE TABLE scratch.now ({_KEY}, format, digest);
CREATE TABLE scratch.moved (place INTEGER PRIMARY KEY, {_KEY}, format, digest, new);
"""
_INDEXES = """
CREATE INDEX IF NOT EXISTS snapshot.stamp_in_order ON Stamp (format, source, kind, serial, deleted);
CREATE INDEX IF NOT EXISTS snapshot.change_of_entity ON Change (change)
    WHERE path NOT GLOB 'record/*';
"""
# The digests of the record's XML and of its entity's triples are the change log's.
_RECORDS = """
SELECT record.source, record.kind, record.number, dialect, record.path, record, works,
    hex(own.digest), hex(entity.digest), (
        SELECT group_concat(expression || work) FROM Placing
        WHERE Placing.source = record.source AND Placing.record = record.number
            AND manifestation = record.path
    )
FROM {} PublicRecord AS record {}
LEFT JOIN served AS own
    ON own.path = 'record/' || record.source || '/' || record.kind || '/' || record.number
LEFT JOIN served AS entity ON entity.path = record.path
"""


def digests(base_url: str, rows: Rows) -> list[Stamp]:
    stamps: list[Stamp] = []
    for *columns, own, entity, placings in rows:
        public = PublicRecord(*columns)
        payloads = {
            DC: dublin_core(public, base_url),
            RDF: (entity, placings),
            MARCXML if family(public.dialect) == "marc21" else MARCXCHANGE: own,
        }
        for name, payload in payloads.items():
            digest = blake2b(msgspec.msgpack.encode(payload), digest_size=8).digest()
            stamps.append((public.source, public.kind, public.number, name, digest))
    return stamps


def stamp(
    record_store: sqlite3.Connection,
    index: Path,
    scratch: Path,
    digested: Callable[[Iterable[Rows]], Iterable[list[Stamp]]],
    *,
    whole: bool,
) -> None:
    """After the change log is closed. `digested` maps `digests` over its tasks.

    Without `whole`, the index has the stamps of earlier loads.
    """
    run = record_store.execute
    attach(record_store, index, "snapshot")
    attach(record_store, scratch, "scratch")
    record_store.executescript(_SCHEMA)
    load = run("SELECT max(load) FROM Load").fetchone()[0]
    if not whole:
        _ask_about_changes(record_store, load)
    asked = ("", "") if whole else ("asked CROSS JOIN", f"USING ({_KEY})")
    for stamps in digested(_tasks(run(_RECORDS.format(*asked)))):
        record_store.executemany("INSERT INTO now VALUES (?, ?, ?, ?, ?)", stamps)
    run(f"CREATE INDEX scratch.now_by_key ON now ({_KEY}, format, digest)")
    run(
        f"""INSERT INTO moved SELECT NULL, {_KEY}, format, now.digest, serial IS NULL
            FROM now LEFT JOIN stamps USING ({_KEY}, format)
            WHERE now.digest IS NOT stamps.digest ORDER BY {_KEY}, format"""
    )
    run(
        f"""INSERT INTO moved SELECT NULL, {_KEY}, format, NULL, 0
            FROM {asked[0]} stamps {asked[1]} LEFT JOIN now USING ({_KEY}, format)
            WHERE stamps.digest NOT NULL AND now.digest IS NULL"""
    )
    serial = f"{load << PLACE_BITS} + place"
    run(f"REPLACE INTO stamps SELECT {_KEY}, format, digest, {serial} FROM moved")
    if whole:
        run(f"INSERT INTO Stamp SELECT {_KEY}, format, digest IS NULL, serial FROM stamps")
    else:
        run(f"REPLACE INTO Stamp SELECT {_KEY}, format, digest IS NULL, {serial} FROM moved")
    record_store.executescript(_INDEXES)
    run(
        f"""INSERT INTO Shelf SELECT format, source, kind, count(*)
            FROM {"Stamp WHERE true" if whole else "moved WHERE new"} GROUP BY 1, 2, 3
            ON CONFLICT DO UPDATE SET size = size + excluded.size"""
    )
    record_store.executescript("DETACH snapshot; DETACH scratch;")


def _ask_about_changes(record_store: sqlite3.Connection, load: int) -> None:
    """The records that this load changed, and those that describe an entity that it changed."""
    for path, logged in record_store.execute("SELECT path, load FROM changes ORDER BY change DESC"):
        if logged != load:
            break
        if path.startswith("record/"):
            record_store.execute(
                "INSERT OR IGNORE INTO asked VALUES (?, ?, ?)", path.split("/", 3)[1:]
            )
        else:
            record_store.execute(
                f"INSERT OR IGNORE INTO asked SELECT {_KEY} FROM PublicRecord WHERE path = ?",
                [path],
            )


def _tasks(rows: sqlite3.Cursor) -> Iterator[Rows]:
    while task := list(islice(rows, _RECORDS_PER_TASK)):
        yield task
