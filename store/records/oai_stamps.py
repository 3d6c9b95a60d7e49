"""Notes when each record last changed in each OAI-PMH format.

These stamps are kept in the record store, and copied into each snapshot. A stamp's serial number is
made of its load's number and its place in that load. One SQL index therefore serves sets, dates and
resumption tokens, and a serial means the same in every later snapshot.
"""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from hashlib import blake2b
from itertools import islice
from pathlib import Path
from typing import Any

import msgspec

from operum.store.databases import attach
from operum.store.export.dublin_core import dublin_core
from operum.store.export.marcxml import family
from operum.store.index.rows import PublicRecord

DC, RDF, MARCXML, MARCXCHANGE = FORMATS = "oai_dc", "rdf", "marcxml", "marcxchange"
SERIALS_PER_LOAD = 2**40

Stamp = tuple[str, str, str, str, bytes | None]
"""A stamp has a source, kind, number and format, and a digest unless the record is deleted."""
Rows = list[tuple[Any, ...]]

_RECORDS_PER_TASK = 2000
_KEY = "source, kind, number"
_STAMP = """(
    source TEXT, kind TEXT, number TEXT, format TEXT, {}, serial INTEGER NOT NULL,
    PRIMARY KEY (source, kind, number, format)
) WITHOUT ROWID"""
# The table `Shelf` counts the stamps of each format, source and kind.
_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS main.stamps {_STAMP.format("digest BLOB")};
CREATE TABLE IF NOT EXISTS snapshot.Stamp {_STAMP.format("deleted INTEGER")};
CREATE TABLE IF NOT EXISTS snapshot.Shelf (
    format TEXT, source TEXT, kind TEXT, size INTEGER, PRIMARY KEY (format, source, kind)
) WITHOUT ROWID;
CREATE TABLE scratch.to_check ({_KEY}, PRIMARY KEY ({_KEY})) WITHOUT ROWID;
CREATE TABLE scratch.now ({_KEY}, format, digest);
CREATE TABLE scratch.changed (place INTEGER PRIMARY KEY, {_KEY}, format, digest, new);
"""
_INDEXES = """
CREATE INDEX IF NOT EXISTS snapshot.stamp_in_order ON Stamp (format, source, kind, serial, deleted);
CREATE INDEX IF NOT EXISTS snapshot.change_of_entity ON Change (change)
    WHERE path NOT GLOB 'record/*';
"""
# The digests of the record's XML and of its entity's triples come from the change log.
_RECORDS = """
SELECT record.source, record.kind, record.number, dialect, record.path, record, works,
    hex(own.digest), hex(entity.digest), (
        SELECT group_concat(expression || work) FROM Placing
        WHERE Placing.source = record.source AND Placing.record = record.number
            AND manifestation = record.path
    )
FROM {join} PublicRecord AS record {using}
LEFT JOIN served AS own
    ON own.path = 'record/' || record.source || '/' || record.kind || '/' || record.number
LEFT JOIN served AS entity ON entity.path = record.path
"""


def serial_before(load: int) -> int:
    """Returns the number after which the serials of a load begin."""
    return load * SERIALS_PER_LOAD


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
    database: sqlite3.Connection,
    index: Path,
    scratch: Path,
    digested: Callable[[Iterable[Rows]], Iterable[list[Stamp]]],
    *,
    whole: bool,
) -> None:
    """Stamps the records that have changed. Call it after the change log is closed.

    `digested` runs `digests` on each batch of rows. Without `whole`, the index already has the
    stamps of earlier loads.
    """
    run = database.execute
    attach(database, index, "snapshot")
    attach(database, scratch, "scratch")
    database.executescript(_SCHEMA)
    load = run("SELECT max(load) FROM Load").fetchone()[0]
    if not whole:
        _list_records_to_check(database, load)
    # An update narrows its queries to the records that may have changed.
    join, using = ("", "") if whole else ("to_check CROSS JOIN", f"USING ({_KEY})")
    for stamps in digested(_tasks(run(_RECORDS.format(join=join, using=using)))):
        database.executemany("INSERT INTO now VALUES (?, ?, ?, ?, ?)", stamps)
    run(f"CREATE INDEX scratch.now_by_key ON now ({_KEY}, format, digest)")
    run(
        f"""INSERT INTO changed SELECT NULL, {_KEY}, format, now.digest, serial IS NULL
            FROM now LEFT JOIN stamps USING ({_KEY}, format)
            WHERE now.digest IS NOT stamps.digest ORDER BY {_KEY}, format"""
    )
    run(
        f"""INSERT INTO changed SELECT NULL, {_KEY}, format, NULL, 0
            FROM {join} stamps {using} LEFT JOIN now USING ({_KEY}, format)
            WHERE stamps.digest NOT NULL AND now.digest IS NULL"""
    )
    serial = f"{serial_before(load)} + place"
    run(f"REPLACE INTO stamps SELECT {_KEY}, format, digest, {serial} FROM changed")
    if whole:
        run(f"INSERT INTO Stamp SELECT {_KEY}, format, digest IS NULL, serial FROM stamps")
    else:
        run(f"REPLACE INTO Stamp SELECT {_KEY}, format, digest IS NULL, {serial} FROM changed")
    database.executescript(_INDEXES)
    run(
        f"""INSERT INTO Shelf SELECT format, source, kind, count(*)
            FROM {"Stamp WHERE true" if whole else "changed WHERE new"} GROUP BY 1, 2, 3
            ON CONFLICT DO UPDATE SET size = size + excluded.size"""
    )
    database.executescript("DETACH snapshot; DETACH scratch;")


def _list_records_to_check(database: sqlite3.Connection, load: int) -> None:
    """Lists the records that this load changed, and those whose entity it changed."""
    for path, logged in database.execute("SELECT path, load FROM changes ORDER BY change DESC"):
        if logged != load:
            break
        if path.startswith("record/"):
            database.execute(
                "INSERT OR IGNORE INTO to_check VALUES (?, ?, ?)", path.split("/", 3)[1:]
            )
        else:
            database.execute(
                f"INSERT OR IGNORE INTO to_check SELECT {_KEY} FROM PublicRecord WHERE path = ?",
                [path],
            )


def _tasks(rows: sqlite3.Cursor) -> Iterator[Rows]:
    while task := list(islice(rows, _RECORDS_PER_TASK)):
        yield task
